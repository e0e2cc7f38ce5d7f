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
}

// isCachet reports whether the line is one of Cachet's weights, which is no comment.
func (d directive) isCachet() bool { return d.text[0] == 'w' }

// directiveStarts holds the first letter of each comment that is a directive.
const directiveStarts = "ptiM"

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
	}
	return words[0] == "t" && len(words) == 2 && (strings.HasSuffix(words[1], "mc") || strings.HasPrefix(words[1], "amc-"))
}

// cachetLine keeps the rest of a "w" line.
func (p *parser) cachetLine() error {
	if p.lastLine != 0 {
		return p.errorAt(p.lastLine, "this line lacks its closing 0")
	}
	var text strings.Builder
	text.WriteByte('w')
	p.restOfLine(&text)
	p.file.directives = append(p.file.directives, directive{line: p.line, text: text.String()})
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
