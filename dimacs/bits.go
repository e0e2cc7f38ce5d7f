package dimacs

import (
	"io"
	"slices"
	"strings"
)

// ReadAnswer is like the function [ReadAnswer], for a solver's output on this formula.
// For WCNF it also takes a string of bits that has spaces, or goes on over several lines.
func (f *Extended) ReadAnswer(name string, r io.Reader) (*Answer, error) {
	p := answerParser{scanner: newScanner(name, r)}
	if f.Weights != nil {
		p.weighted = f.File
	}
	return p.read()
}

// onlyBits reports whether the "v" lines hold nothing but 0 and 1. A list of literals
// can look like that only as "1 0", which gives variable 1 the same value.
func onlyBits(lines []valueLine) bool {
	return !slices.ContainsFunc(lines, func(line valueLine) bool { return strings.Trim(line.text, "01 \t") != "" })
}

// mergeBits joins lines until each variable has its bit, as the MaxSAT Evaluations do.
// What follows is a further model.
func mergeBits(lines []valueLine, vars int) []Model {
	var b modelBuilder
	for _, line := range lines {
		if line.number == 0 {
			b.end()
			continue
		}
		if b.open == nil && (line.text != "" || vars == 0) {
			b.open = Model{}
		}
		for _, bit := range line.text {
			switch next := Lit(len(b.open) + 1); bit {
			case '1':
				b.open = append(b.open, next)
			case '0':
				b.open = append(b.open, -next)
			}
		}
		if len(b.open) >= vars {
			b.end()
		}
	}
	b.end()
	return b.models
}
