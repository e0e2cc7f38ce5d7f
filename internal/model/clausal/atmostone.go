package clausal

import (
	"math"
	"slices"
)

// Pairs need no new variables but n²/2 clauses. A ladder takes 3n clauses (Sinz,
// "Towards an optimal CNF encoding of Boolean cardinality constraints", 2005), and a
// product a little over 2n (Chen, "A new SAT encoding of the at-most-one
// constraint", 2010).
const (
	mostForPairs  = 9
	mostForLadder = 24
)

// AtMostOne lets at most one of the literals hold.
func (w *Writer[L]) AtMostOne(lits []L) {
	switch i := slices.Index(lits, w.yes); {
	case i >= 0:
		w.NoneBut(lits, i)
	case len(lits) <= mostForPairs:
		w.NoPair(lits)
	case len(lits) <= mostForLadder:
		w.atMostOneByLadder(lits)
	default:
		w.atMostOneByProduct(lits)
	}
}

// NoneBut makes all the literals false, but for the one at a position.
func (w *Writer[L]) NoneBut(lits []L, position int) {
	for i, l := range lits {
		if i != position {
			w.imply(l)
		}
	}
}

// NoPair is AtMostOne by a clause for each pair.
func (w *Writer[L]) NoPair(lits []L) {
	for i, l := range lits {
		for _, earlier := range lits[:i] {
			w.imply(earlier, w.sink.Not(l))
		}
	}
}

// atMostOneByLadder takes three literals to a rung, which is the cheapest.
func (w *Writer[L]) atMostOneByLadder(lits []L) {
	seen, rest := lits[0], lits[1:]
	for ; len(rest) > 4; rest = rest[2:] {
		noneYet := w.sink.NewLit()
		w.NoPair([]L{seen, rest[0], rest[1], noneYet})
		seen = w.sink.Not(noneYet)
	}
	w.NoPair(append([]L{seen}, rest...))
}

// atMostOneByProduct lays the literals out in a grid, and allows one row and one column.
func (w *Writer[L]) atMostOneByProduct(lits []L) {
	width := int(math.Ceil(math.Sqrt(float64(len(lits)))))
	rows, columns := w.newLits((len(lits)+width-1)/width), w.newLits(width)
	for i, l := range lits {
		w.imply(l, rows[i/width])
		w.imply(l, columns[i%width])
	}
	w.AtMostOne(rows)
	w.AtMostOne(columns)
}

func (w *Writer[L]) newLits(n int) []L {
	lits := make([]L, n)
	for i := range lits {
		lits[i] = w.sink.NewLit()
	}
	return lits
}
