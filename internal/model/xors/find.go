// Package xors finds the parity equations that clauses spell out. Variables count from 0,
// and a literal is twice its variable, plus 1 if negated.
package xors

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"
)

// An equation on n variables takes 2^(n-1) clauses, so encoders cut long ones into pieces
// within MaxWidth. Those below MinWidth are equivalences, which the binary clauses show.
const (
	MinWidth = 3
	MaxWidth = 8
)

// Equation says whether an odd number of its variables is true.
type Equation struct {
	Vars []int32
	Odd  bool
	// Clause is the position of one of its clauses.
	Clause int32
}

// piece is a clause that may be one of an equation's. It forbids one assignment.
type piece struct {
	// vars are sorted, and odd is the parity that the forbidden assignment lacks.
	vars  [MaxWidth]int32
	width uint8
	odd   bool
	// ones has a bit for each variable that the forbidden assignment makes true.
	ones   uint8
	clause int32
}

func comparePieces(a, b piece) int {
	return cmp.Or(cmp.Compare(a.width, b.width), slices.Compare(a.vars[:], b.vars[:]), bits.OnesCount8(a.ones)%2-bits.OnesCount8(b.ones)%2)
}

// Find returns the equations of which all clauses are there, in the order of the clauses,
// and the positions of those. It reads about count clauses, twice.
func Find[L ~uint32](clauses iter.Seq[[]L], count int) (equations []Equation, positions []int32) {
	pieces := likelyPieces(clauses, count)
	slices.SortFunc(pieces, func(a, b piece) int { return cmp.Or(comparePieces(a, b), cmp.Compare(a.clause, b.clause)) })
	var firsts []piece
	for start, end := 0, 0; start < len(pieces); start = end {
		var forbidden [1 << MaxWidth]bool
		different := 0
		for ; end < len(pieces) && comparePieces(pieces[start], pieces[end]) == 0; end++ {
			if ones := pieces[end].ones; !forbidden[ones] {
				forbidden[ones], different = true, different+1
			}
		}
		if different == 1<<(pieces[start].width-1) {
			firsts = append(firsts, pieces[start])
			for _, p := range pieces[start:end] {
				positions = append(positions, p.clause)
			}
		}
	}
	slices.SortFunc(firsts, func(a, b piece) int { return cmp.Compare(a.clause, b.clause) })
	for _, p := range firsts {
		equations = append(equations, Equation{slices.Clone(p.vars[:p.width]), p.odd, p.clause})
	}
	return equations, positions
}

// likelyPieces counts the clauses by a hash of their variables and parity, and keeps those
// with enough company. That turns nearly all others away without sorting them.
func likelyPieces[L ~uint32](clauses iter.Seq[[]L], count int) (pieces []piece) {
	shift := 63 - bits.Len(uint(count))
	tallies := make([]uint8, 1<<(64-shift))
	for clause := range clauses {
		if len(clause) >= MinWidth && len(clause) <= MaxWidth {
			tally := &tallies[hash(clause)>>shift]
			*tally = min(*tally+1, 1<<(MaxWidth-1))
		}
	}
	position := int32(-1)
	for clause := range clauses {
		position++
		if len(clause) < MinWidth || len(clause) > MaxWidth || tallies[hash(clause)>>shift] < 1<<(len(clause)-1) {
			continue
		}
		if p, ok := newPiece(clause, position); ok {
			pieces = append(pieces, p)
		}
	}
	return pieces
}

// hash does not depend on the order of the literals.
func hash[L ~uint32](clause []L) uint64 {
	const golden = 0x9e3779b97f4a7c15
	var sum, negations uint64
	for _, l := range clause {
		mixed := uint64(l>>1+1) * golden
		sum, negations = sum+(mixed^mixed>>29), negations^uint64(l&1)
	}
	return (sum + negations) * golden
}

// newPiece returns false for a clause that has a variable twice.
func newPiece[L ~uint32](clause []L, position int32) (piece, bool) {
	var buffer [MaxWidth]L
	sorted := append(buffer[:0], clause...)
	slices.Sort(sorted)
	p := piece{width: uint8(len(clause)), clause: position}
	for i, l := range sorted {
		if i > 0 && l>>1 == sorted[i-1]>>1 {
			return p, false
		}
		p.vars[i], p.ones = int32(l>>1), p.ones|uint8(l&1)<<i
	}
	p.odd = bits.OnesCount8(p.ones)%2 == 0
	return p, true
}
