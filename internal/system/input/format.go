package input

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tandem-csp/tandem/internal/system/output"
)

// Format is the language of a file, by the name that users give it.
type Format string

// The formats. File.Description says what an Other file is.
const (
	Other    Format = ""
	XCSP3    Format = "xcsp3"
	DIMACS   Format = "cnf"
	WCNF     Format = "wcnf"
	OPB      Format = "opb"
	FlatZinc Format = "flatzinc"
)

// describeBinary names well-known files that hold no text.
func describeBinary(head []byte) string {
	const tarMagicOffset = 257
	switch {
	case hasPrefix(head, "PK\x03\x04"), hasPrefix(head, "PK\x05\x06"):
		return "a zip archive: unpack it first"
	case len(head) > tarMagicOffset && hasPrefix(head[tarMagicOffset:], "ustar") && bytes.IndexByte(head, 0) > 0:
		return "a tar archive: unpack it first"
	case hasPrefix(head, "7z\xbc\xaf"):
		return "a 7-Zip archive: unpack it first"
	case hasPrefix(head, "Rar!\x1a"):
		return "a RAR archive: unpack it first"
	case hasPrefix(head, "\x1f\x9d"), hasPrefix(head, "\x04\x22\x4d\x18"), hasPrefix(head, "LZIP"):
		return "compressed with compress, lz4 or lzip: decompress it first"
	case hasPrefix(head, "%PDF-"):
		return "a PDF document"
	}
	return ""
}

// recognise gives the format of a text from its start, or else describes it.
// Where the start holds only comments, the reader of that format has the last word.
func recognise(name string, head []byte) (Format, string) {
	cut := len(head) == headSize
	text := strings.TrimSpace(string(head))
	switch {
	case text == "" && cut:
		return Other, "a file that starts with a long run of blank space"
	case text == "" && output.Extension(name) == ".wcnf":
		// WCNF has no header, so this is the formula without clauses.
		return WCNF, ""
	case text == "":
		return Other, "an empty file"
	case text[0] == '<':
		return recogniseXML(text)
	case text[0] == '{' && regexp.MustCompile(`"variables"\s*:\s*\{|"(arrays|constraints)"\s*:\s*[{[]`).MatchString(text):
		return FlatZinc, "FlatZinc as JSON"
	case strings.HasPrefix(text, "version https://git-lfs"):
		return Other, "a Git LFS pointer: fetch the real file with git lfs pull"
	}
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		words := strings.Fields(line)
		if len(words) == 0 || words[0][0] == '%' || words[0][0] == 'c' && words[0] != "constraint" {
			continue
		}
		if words[0] == "p" && len(words) > 1 && words[1] == "cnf" {
			return recogniseCNF(text)
		}
		if words[0] == "h" || words[0] == "p" && len(words) > 1 && words[1] == "wcnf" {
			return WCNF, ""
		}
		if startsOPB(line) {
			return OPB, ""
		}
		if slices.Contains([]string{"var", "array", "predicate", "constraint", "solve", "int:", "bool:", "float:", "set"}, words[0]) {
			return recogniseZinc(name)
		}
		if description := describeLine(words); description != "" {
			return Other, description
		}
		return recogniseHeadless(name, text), ""
	}
	if text[0] == 'c' {
		return recogniseHeadless(name, text), ""
	}
	return Other, "text in an unknown format"
}

// recogniseHeadless tells CNF from WCNF where no header does. Soft clauses alone
// look exactly like CNF, and then the file's name decides.
func recogniseHeadless(name, text string) Format {
	if strings.Contains(text, "\nh ") || strings.Contains(text, "\rh ") || output.Extension(name) == ".wcnf" {
		return WCNF
	}
	return DIMACS
}

const miniZincModel = "a MiniZinc model: compile it to FlatZinc first"

// recogniseZinc goes by the name, since a MiniZinc model can start as FlatZinc does.
func recogniseZinc(name string) (Format, string) {
	if output.Extension(name) == ".mzn" {
		return Other, miniZincModel
	}
	return FlatZinc, "FlatZinc or MiniZinc"
}

// startsOPB reports whether a line is a comment, an objective or a constraint of OPB.
func startsOPB(line string) bool {
	line = strings.TrimSpace(line)
	keyword, _, labelled := strings.Cut(line, ":")
	if labelled && slices.Contains([]string{"min", "max", "soft", "models", "preserved", "project"}, strings.TrimSpace(keyword)) {
		return true
	}
	first, _ := utf8.DecodeRuneInString(line)
	// The relation may be on a later line, and a clause has one only in a comment after its 0.
	return first == '*' || first == '@' && strings.Contains(line, "=") ||
		strings.ContainsRune("+-−0123456789", first) && !strings.Contains(line, " 0 c") && (strings.ContainsAny(line, "=≥≤≠") || startsWithTerm(line))
}

// startsWithTerm reports whether a line starts with a number and a name such as x1.
func startsWithTerm(line string) bool {
	name := strings.TrimLeft(line, "+-−0123456789")
	number, found := strings.CutPrefix(strings.TrimLeft(name, " \t*~"), "x")
	return found && number != "" && number[0] >= '0' && number[0] <= '9'

}

func recogniseCNF(text string) (Format, string) {
	if strings.Contains(text, "\na ") || strings.Contains(text, "\ne ") {
		return Other, "QDIMACS (a quantified formula)"
	}
	return DIMACS, ""
}

// describeLine names the format that starts with a line of these words. It
// returns "" for what may be a clause or a faulty header.
func describeLine(words []string) string {
	first, line := words[0], strings.Join(words, " ")
	switch first {
	case "p":
		return describeHeader(words)
	case "include":
		return miniZincModel
	case "w":
		return ""
	case "s", "v", "o", "SAT", "UNSAT":
		return "a solver's output"
	case "from", "import":
		return "a Python program: run a PyCSP3 model to get its XCSP3 file"
	case "aag", "aig":
		return "an AIGER circuit"
	}
	switch {
	case first[0] == '{', first[0] == '[':
		return "JSON"
	case first[0] == '(', first[0] == ';':
		return "SMT-LIB or another Lisp-like format"
	case strings.ContainsAny(line, "\x00\x01\x02"):
		return "a binary file"
	case strings.Trim(strings.TrimPrefix(first, "x"), "+-0123456789") == "":
		return ""
	}
	return fmt.Sprintf("text in an unknown format, with the line %.40q", line)
}

func describeHeader(words []string) string {
	if len(words) > 1 && (words[1] == "edge" || words[1] == "col") {
		return "a DIMACS graph"
	}
	return ""
}

// recogniseXML leaves all that it cannot name to the XCSP3 reader, whose errors have positions.
func recogniseXML(text string) (Format, string) {
	text = skipProlog(text)
	lower := strings.ToLower(text[:min(len(text), 16)])
	switch {
	case strings.HasPrefix(lower, "<!doctype html"), strings.HasPrefix(lower, "<html"), strings.HasPrefix(lower, "<head"):
		return Other, "a web page: download the raw file instead"
	case strings.HasPrefix(lower, "<instantiation"):
		return Other, "an XCSP3 solution, not an instance"
	case strings.HasPrefix(lower, "<instance"):
		_, content, _ := strings.Cut(text, ">")
		if content = skipProlog(content); strings.HasPrefix(content, "<presentation") || strings.HasPrefix(content, "<domains") {
			return Other, "XCSP 2.1, the format before XCSP3"
		}
	}
	return XCSP3, ""
}

// skipProlog drops leading space, comments and processing instructions.
func skipProlog(text string) string {
	for {
		switch text = strings.TrimSpace(text); {
		case strings.HasPrefix(text, "<?"):
			_, text, _ = strings.Cut(text, "?>")
		case strings.HasPrefix(text, "<!--"):
			_, text, _ = strings.Cut(text, "-->")
		default:
			return text
		}
	}
}
