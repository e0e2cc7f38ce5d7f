package dimacs

import (
	"slices"
	"strings"
)

// directive is a line for a model counter, wherever it stands.
type directive struct {
	line int
	text string
	// late says that it follows a clause, so that it is not among File.Comments.
	late bool
	// cachet says that it is one of Cachet's weights, which is no comment.
	cachet bool
}

// directiveStarts holds the first letter of each comment that is a directive.
const directiveStarts = "ptiMw"

// isDirective leaves out comments that merely start alike, as "c ind ustrial".
func isDirective(comment string) bool {
	comment = strings.TrimSpace(comment)
	if comment == "" || !strings.ContainsAny(comment[:1], directiveStarts) {
		return false
	}
	words := strings.Fields(comment)
	switch {
	case len(words) < 2:
		return false
	case words[0] == "p":
		return words[1] == "show" || words[1] == "weight"
	case words[0] == "ind":
		return strings.Trim(words[1], "-0123456789") == ""
	case words[0] == "MUST":
		return words[1] == "MULTIPLY"
	case words[0] == "weights":
		// Prose, as in "c weights 1 to 9", has words without digits.
		return !slices.ContainsFunc(words[1:], func(word string) bool { return !strings.ContainsAny(word, "0123456789") })
	}
	return words[0] == "t" && len(words) == 2 && (strings.HasSuffix(words[1], "mc") || strings.HasPrefix(words[1], "amc-"))
}

// keepDirective keeps a comment that is a directive.
func (p *parser) keepDirective(text string, late bool) {
	p.file.directives = append(p.file.directives, directive{line: p.line, text: text, late: late})
	// The competition's own example lacks the 0, so that is no error.
	if words := strings.Fields(text); (words[0] == "ind" || words[1] == "show") && words[len(words)-1] != "0" {
		p.warn(p.line, "this list of shown variables lacks its closing 0: it may be truncated")
	}
}

// cachetLine keeps the rest of a "w" line.
func (p *parser) cachetLine() error {
	if p.lastLine != 0 {
		return p.errorAt(p.lastLine, "this line lacks its closing 0")
	}
	var text strings.Builder
	text.WriteByte('w')
	p.restOfLine(&text)
	p.file.directives = append(p.file.directives, directive{line: p.line, text: text.String(), cachet: true})
	return nil
}

// allComments returns Comments, and then the lines for a counter that stand among
// the clauses. These are the comments that a copy of the file must keep.
func (f *File) allComments() []string {
	comments := slices.Clip(f.Comments)
	for _, d := range f.directives {
		if d.late {
			comments = append(comments, d.text)
		}
	}
	return comments
}
