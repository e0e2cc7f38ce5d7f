package opb

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tandem-csp/tandem/csp"
)

// WriteSolution writes the "v" lines of the competitions, as in "v x1 -x2". It
// leaves out the variables with the value [csp.Star].
func WriteSolution(w io.Writer, m *csp.Model, values []int64) error {
	const perLine = 12
	out := bufio.NewWriter(w)
	fmt.Fprint(out, "v")
	for i, v := range m.Vars {
		if i > 0 && i%perLine == 0 {
			fmt.Fprint(out, "\nv")
		}
		switch values[i] {
		case 0:
			fmt.Fprint(out, " -", v.Name)
		case 1:
			fmt.Fprint(out, " ", v.Name)
		}
	}
	fmt.Fprintln(out)
	return out.Flush()
}

// ReadSolutions returns the solutions on the "v" lines of a solver's output. A
// variable without a value has [csp.Star]. An error is a *[csp.Error].
func ReadSolutions(name, output string, m *csp.Model) ([][]int64, error) {
	indexes := make(map[string]int, len(m.Vars))
	for _, v := range m.Vars {
		indexes[v.Name] = v.Index
	}
	var solutions [][]int64
	var open []int64
	for number, line := range strings.Split(output, "\n") {
		words := wordsOf(line)
		if len(words) == 0 || words[0] != "v" {
			continue
		}
		for i, word := range words[1:] {
			variable := strings.TrimLeft(word, "-~")
			at, known := indexes[unquoted(variable)]
			// A line that starts with a variable that has a value starts the next solution.
			if known && (open == nil || i == 0 && open[at] != csp.Star) {
				open = unassigned(len(m.Vars))
				solutions = append(solutions, open)
			}
			if !known || open[at] != csp.Star {
				return nil, &csp.Error{File: name, Line: number + 1, Err: fmt.Errorf("%.40q is no variable of the instance, or has two values", word)}
			}
			open[at] = 0
			if variable == word {
				open[at] = 1
			}
		}
		if open == nil && len(m.Vars) == 0 {
			solutions = append(solutions, []int64{})
		}
	}
	return solutions, nil
}

// wordsOf splits a line at the spaces outside quotes.
func wordsOf(line string) (words []string) {
	start, quoted := 0, false
	for at, r := range line + " " {
		quoted = quoted != (r == '"')
		if at == len(line) || !quoted && unicode.IsSpace(r) {
			if at > start {
				words = append(words, line[start:at])
			}
			start = at + utf8.RuneLen(r)
		}
	}
	return words
}

func unassigned(n int) []int64 {
	values := make([]int64, n)
	for i := range values {
		values[i] = csp.Star
	}
	return values
}
