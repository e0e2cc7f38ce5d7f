package tractable

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
)

// maxWidth keeps sign patterns within a word. No file holds the 2^31 clauses of a wider equation.
const maxWidth = 31

// equation says whether an odd number of its variables, which are sorted, is true.
type equation struct {
	vars []int32
	odd  bool
}

// equationsOf returns the parity equations that f spells out, if it holds nothing else.
func equationsOf(f *dimacs.CNF) ([]equation, bool) {
	if !longestClauseHasSiblings(f) {
		return nil, false
	}
	var (
		equations []equation
		patterns  [][]uint32 // of the clauses of each equation
		index     = map[string]int{}
		row       forbiddenRow
		key       []byte
	)
	for _, clause := range f.Clauses() {
		if !row.set(clause) {
			continue
		}
		// Forbidding an even row asks for an odd sum.
		parity := bits.OnesCount32(row.ones) % 2
		key = append(key[:0], byte(parity))
		for _, v := range row.vars {
			key = binary.LittleEndian.AppendUint32(key, uint32(v))
		}
		i, ok := index[string(key)]
		if !ok {
			i = len(equations)
			index[string(key)] = i
			equations = append(equations, equation{slices.Clone(row.vars), parity == 0})
			patterns = append(patterns, nil)
		}
		patterns[i] = append(patterns[i], row.ones)
	}
	for i, e := range equations {
		slices.Sort(patterns[i])
		if len(e.vars) > maxWidth || len(slices.Compact(patterns[i])) < 1<<len(e.vars)/2 {
			return nil, false
		}
	}
	return equations, true
}

// longestClauseHasSiblings turns most formulas away without allocation: an
// equation over k variables has 2^(k-1) clauses.
func longestClauseHasSiblings(f *dimacs.CNF) bool {
	var longest []dimacs.Lit
	for _, clause := range f.Clauses() {
		if len(clause) > len(longest) {
			longest = clause
		}
	}
	var row forbiddenRow
	if !row.set(longest) {
		return true
	}
	if len(row.vars) > maxWidth {
		return false
	}
	outside := func(l dimacs.Lit) bool { return !slices.Contains(row.vars, int32(l.Var())) }
	siblings := 0
	for _, clause := range f.Clauses() {
		if len(clause) >= len(row.vars) && !slices.ContainsFunc(clause, outside) {
			siblings++
		}
	}
	return siblings >= 1<<len(row.vars)/2
}

// forbiddenRow is the one assignment of its variables that a clause excludes.
type forbiddenRow struct {
	vars   []int32
	ones   uint32 // bit i is the value of vars[i]
	sorted []dimacs.Lit
}

// set returns false for a tautology, which excludes nothing.
func (r *forbiddenRow) set(clause []dimacs.Lit) bool {
	r.sorted = append(r.sorted[:0], clause...)
	slices.SortFunc(r.sorted, func(a, b dimacs.Lit) int { return int(node(a) - node(b)) })
	r.sorted = slices.Compact(r.sorted)
	r.vars, r.ones = r.vars[:0], 0
	for i, l := range r.sorted {
		if i > 0 && l == -r.sorted[i-1] {
			return false
		}
		r.vars = append(r.vars, int32(l.Var()))
		if l < 0 {
			r.ones |= 1 << i
		}
	}
	return true
}
