package veripb_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// file is the text of a problem.
type file struct{ format, text string }

// randomWeight has the magnitude of 2^bits, or is 0 now and then.
func randomWeight(r *rand.Rand, bits int) int64 {
	if r.IntN(20) == 0 {
		return 0
	}
	return 1 + r.Int64N(1<<bits)
}

// randomBits reaches beyond the 30 bits that cutting planes keep, and close to the readers' limit.
func randomBits(r *rand.Rand) int { return []int{0, 1, 3, 6, 33, 54}[r.IntN(6)] }

// randomOPB repeats variables, and has all relations, both directions and sums without terms.
func randomOPB(r *rand.Rand, variables int) file {
	var text strings.Builder
	// The prover's own names start with _y.
	prefix, planted := []string{"x", "x", "_y", "a[-"}[r.IntN(4)], r.Uint64()
	sum := func(terms int) (value, spread int64) {
		bits := randomBits(r)
		for range terms {
			coeff, v, negated := randomWeight(r, bits)*int64(1-2*r.IntN(2)), r.IntN(variables), r.IntN(4)/3
			fmt.Fprintf(&text, "%+d %s%s%d ", coeff, "~"[:negated], prefix, v+1)
			value += coeff * (int64(planted>>v&1) ^ int64(negated))
		}
		return value, 1 << bits
	}
	fmt.Fprintln(&text, "* random")
	if goal := []string{"", "min: ", "min: ", "max: "}[r.IntN(4)]; goal != "" {
		text.WriteString(goal)
		sum(r.IntN(2 * variables))
		text.WriteString(";\n")
	}
	// Near the planted values the constraints are tight, and seldom false by themselves.
	for range 1 + r.IntN(variables) {
		value, spread := sum(r.IntN(variables + 2))
		switch shift := r.Int64N(spread+1) - r.Int64N(spread+1)/2; r.IntN(8) {
		case 0:
			fmt.Fprintf(&text, "= %d ;\n", value+r.Int64N(8)/7)
		case 1, 2:
			fmt.Fprintf(&text, "<= %d ;\n", value+shift)
		default:
			fmt.Fprintf(&text, ">= %d ;\n", value-shift)
		}
	}
	return file{"opb", text.String()}
}

// randomWCNF has empty, unit and tautological clauses, repeated literals and weights of 0.
func randomWCNF(r *rand.Rand, variables int) file {
	var text strings.Builder
	clause := func(weight any, size int) {
		fmt.Fprint(&text, weight)
		for range size {
			fmt.Fprint(&text, " ", (1+r.IntN(variables))*(1-2*r.IntN(2)))
		}
		text.WriteString(" 0\n")
	}
	clause("h", 3)
	bits, hardShare := min(randomBits(r), 52), r.IntN(7)
	for range r.IntN(7 * variables) {
		if r.IntN(10) < hardShare {
			clause("h", 2+r.IntN(2))
		} else {
			clause(randomWeight(r, bits), []int{0, 1, 1, 1, 1, 1, 2, 2, 2, 3}[r.IntN(10)])
		}
	}
	return file{"wcnf", text.String()}
}
