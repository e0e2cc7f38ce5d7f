package logic

import (
	"math"
	"slices"
)

// Pairs need no new variables but n²/2 clauses, a ladder takes 3n clauses, and
// Chen's product a little over 2n.
const (
	mostForPairs  = 9
	mostForLadder = 24
)

// AtMostOne lets at most one of the literals hold.
func (b *Builder) AtMostOne(lits []Lit) {
	switch i := slices.Index(lits, True); {
	case i >= 0:
		for j, l := range lits {
			if j != i {
				b.Add(-l)
			}
		}
	case len(lits) <= mostForPairs:
		b.NoPair(lits)
	case len(lits) <= mostForLadder:
		b.atMostOneByLadder(lits)
	default:
		b.atMostOneByProduct(lits)
	}
}

// NoPair is AtMostOne by a clause for each pair.
func (b *Builder) NoPair(lits []Lit) {
	for i, l := range lits {
		for _, earlier := range lits[:i] {
			b.Add(-earlier, -l)
		}
	}
}

// atMostOneByLadder takes three literals to a rung, which is the cheapest.
func (b *Builder) atMostOneByLadder(lits []Lit) {
	seen, rest := lits[0], lits[1:]
	for ; len(rest) > 4; rest = rest[2:] {
		next := b.New()
		b.NoPair([]Lit{seen, rest[0], rest[1], -next})
		seen = next
	}
	b.NoPair(append([]Lit{seen}, rest...))
}

func (b *Builder) atMostOneByProduct(lits []Lit) {
	width := int(math.Ceil(math.Sqrt(float64(len(lits)))))
	rows, columns := b.NewLits((len(lits)+width-1)/width), b.NewLits(width)
	for i, l := range lits {
		b.Add(-l, rows[i/width])
		b.Add(-l, columns[i%width])
	}
	b.AtMostOne(rows)
	b.AtMostOne(columns)
}

// NewLits returns n fresh literals that solvers try false first.
func (b *Builder) NewLits(n int) []Lit {
	lits := make([]Lit, n)
	for i := range lits {
		lits[i] = -b.New()
	}
	return lits
}
