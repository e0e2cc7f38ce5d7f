package judge

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/compare/internal/process"
	"github.com/tandem-csp/tandem/internal/system/lazy"
)

const (
	// searchedOutput is how much of the end of standard output is looked at.
	searchedOutput = 64 << 10
	quotedLines    = 3
)

var (
	colour    = lazy.Regexp(`\x1b\[[0-9;]*[A-Za-z]`)
	complaint = lazy.Regexp(`(?i)exception|error|panic|fatal|assert|abort|cannot|can't|^problem(:| when)|missing impl|unimplemented|not (implemented|supported)|out of memory`)
	// noise is a frame of a stack trace, in Java, Python or Go, a runtime's remark, or a rule.
	noise = lazy.Regexp(`^(\s+at |\s+\.\.\. \d+ more|  File "|    |\t|Traceback |goroutine \d|Picked up |note: run with|\W+$)`)
	// preamble says only that a message follows.
	preamble = lazy.Regexp(`^Exception in thread "[^"]*" `)
)

// lastWords quotes the lines that most likely say what went wrong. Both streams
// count: a Java solver may print its reason, and then throw a bare exception.
func lastWords(r *process.Result) string {
	output := plainLines(r.Output[max(0, len(r.Output)-searchedOutput):])
	errors := plainLines(r.Errors)
	// Competition lines may mention errors in passing, as in "c errors: 0".
	prose := slices.DeleteFunc(slices.Clone(output), isTagged)
	told := complaints(errors)
	if len(told) == 0 {
		told = last(errors)
	}
	told = slices.Concat(last(complaints(prose)), told)
	if len(told) == 0 {
		told = last(complaints(output))
	}
	if len(told) == 0 {
		told = last(output)
	}
	if len(told) == 0 {
		return ", and no output"
	}
	// Of a chain of causes, the last is the deepest.
	told = slices.Compact(told)
	if len(told) > quotedLines {
		told = slices.Delete(told, quotedLines-1, len(told)-1)
	}
	for i, line := range told {
		told[i] = fmt.Sprintf("%.240q", line)
	}
	return ": " + strings.Join(told, ", ")
}

func isTagged(line string) bool {
	tag, _, _ := strings.Cut(line, " ")
	return slices.Contains([]string{"c", "d", "o", "s", "v"}, tag)
}

func plainLines(text []byte) (lines []string) {
	for line := range strings.Lines(colour().ReplaceAllString(string(text), "")) {
		if trimmed := strings.TrimSpace(line); trimmed != "" && !noise().MatchString(line) {
			lines = append(lines, preamble().ReplaceAllString(trimmed, ""))
		}
	}
	return lines
}

// complaints returns the lines that speak of a failure. C++, Rust and others put
// the message itself on the next line, which is then joined to them.
func complaints(lines []string) (found []string) {
	for i := 0; i < len(lines); i++ {
		line := lines[i]
		if !complaint().MatchString(line) && !strings.HasPrefix(line, "terminate called") {
			continue
		}
		if i+1 < len(lines) && (strings.HasSuffix(line, ":") || strings.HasPrefix(lines[i+1], "what():")) {
			i++
			line += " " + lines[i]
		}
		found = append(found, line)
	}
	return found
}

func last(lines []string) []string { return lines[max(0, len(lines)-1):] }
