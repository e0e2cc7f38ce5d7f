package translate

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/clausal"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// differenceEstimate compares at-most-one for each value with a comparison of each pair.
func differenceEstimate(terms []term) estimate {
	const perValue, perBit = 7, 2
	var e estimate
	for _, x := range terms {
		e.unary += perValue * float64(x.size)
		e.binary += perBit * float64(x.width()*len(terms))
	}
	return e
}

type allDifferentEncoder struct{ *flat.AllDifferent }

func (c allDifferentEncoder) survey(t *Translation) {
	if differenceEstimate(t.list(c.Vars)).within(globalAllowance) {
		t.markByValue(c.Vars...)
	}
}

func (c allDifferentEncoder) leastClauses(t *Translation) float64 {
	e := differenceEstimate(t.list(c.Vars))
	if t.differsByValue(e) {
		return e.unary
	}
	return e.binary
}

func (c allDifferentEncoder) write(t *Translation) {
	terms := t.list(c.Vars)
	for i := range terms {
		terms[i] = terms[i].plus(c.Offsets[i])
	}
	if e := differenceEstimate(terms); !t.differsByValue(e) {
		t.reserve(e.binary)
		t.differentPairs(terms, c.Except)
	} else {
		t.reserve(e.unary)
		t.differentValues(terms, c.Except)
	}
}

func (t *Translation) differsByValue(e estimate) bool {
	return t.Style != Log && (t.Style != Auto || e.within(globalAllowance))
}

func (t *Translation) differentValues(terms []term, except csp.Domain) {
	// With more unused values than this, counting them hardly ever propagates.
	const mostSpare = 2
	takers := clausal.Takers[lit]{}
	for _, x := range terms {
		t.spend(4 * workPerItem * x.size)
		for rank, value := range x.values() {
			if !except.Contains(value) {
				takers[value] = append(takers[value], t.rankIs(x.variable, rank))
			}
		}
	}
	maxSpare := mostSpare
	if len(except) > 0 {
		maxSpare = -1
	}
	unused, spare := t.Writer.Distinct(takers, len(terms), maxSpare, t.exclusive)
	if unused == nil {
		return
	}
	count := make([]term, len(unused))
	for i, l := range unused {
		count[i] = t.indicator(l)
	}
	t.linear(logic.True, count, flat.Le, int64(spare))
}

func (t *Translation) differentPairs(terms []term, except csp.Domain) {
	for i, x := range terms {
		counts := logic.True
		for _, in := range except {
			counts = t.And(counts, -t.And(t.atLeast(x, in.Min), t.atMost(x, in.Max)))
		}
		for _, y := range terms[:i] {
			if s := newSum([]term{x, y.times(-1)}, 0); len(s.terms) == 2 && s.bound >= 0 && s.bound <= s.span {
				t.sumByAdders(counts, s, flat.Ne)
			} else {
				t.compare(counts, s, flat.Ne)
			}
		}
	}
}
