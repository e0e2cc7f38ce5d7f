package translate

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

type linearEncoder struct{ *flat.Linear }

func (c linearEncoder) leastClauses(*Translation) float64 { return float64(len(c.Terms)) }

func (c linearEncoder) estimates(t *Translation) []estimate {
	t.spend(workPerClause * int64(len(c.Terms)))
	return []estimate{newSum(t.weighted(c.Terms), c.RHS).estimate(c.Rel)}
}

func (c linearEncoder) write(t *Translation) {
	t.linear(t.literal(c.If), t.weighted(c.Terms), c.Rel, c.RHS)
}

// linear requires sum(terms) rel bound whenever cond holds. It takes over the slice.
func (t *Translation) linear(cond lit, terms []term, rel flat.Rel, bound int64) {
	if cond == logic.False {
		return
	}
	t.spend(workPerClause * int64(len(terms)))
	t.compare(cond, newSum(t.grouped(terms), bound), rel)
}

// relate requires x rel y whenever cond holds.
func (t *Translation) relate(cond lit, x term, rel flat.Rel, y term) {
	t.linear(cond, []term{x, y.times(-1)}, rel, 0)
}

func (t *Translation) compare(cond lit, s sum, rel flat.Rel) {
	switch {
	case s.bound < 0 || s.bound > s.span || s.span == 0 || rel == flat.Le && s.bound == s.span:
		t.Add(-cond, logic.Constant(rel.Holds(0, s.bound)))
	case len(s.terms) == 1 && rel == flat.Le:
		t.Add(-cond, t.atMost(s.terms[0], s.bound))
	case len(s.terms) == 1:
		t.Add(-cond, signed(t.equals(s.terms[0], s.bound), rel == flat.Eq))
	case t.byTuples():
		t.sumByTuples(cond, s, rel)
	case rel == flat.Le:
		t.sumAtMost(cond, s)
	case rel == flat.Eq:
		t.sumEquals(cond, s)
	default:
		t.sumDiffers(cond, s)
	}
}

func (t *Translation) sumAtMost(cond lit, s sum) {
	switch {
	case s.bound == 0:
		for _, x := range s.terms {
			t.Add(-cond, t.atMost(x, 0))
		}
	case s.isClause():
		t.Add(append(t.lowest(s.terms), -cond)...)
	case cond == logic.True && s.isAtMostOne():
		lits := t.lowest(s.terms)
		for i := range lits {
			lits[i] = -lits[i]
		}
		t.AtMostOne(lits)
		t.groups.add(lits)
	case !t.inUnary(s.estimate(flat.Le)):
		t.sumByAdders(cond, s, flat.Le)
	case s.diagramSize() < s.treeSize():
		t.sumByDiagram(cond, s)
	default:
		t.sumByTree(cond, s, false)
	}
}

// isClause reports whether it is enough for any one term to be 0.
func (s sum) isClause() bool { return s.span-s.terms[0].span() <= s.bound && s.twoValued() }

// isAtMostOne reports whether any one term may be positive, but no two.
func (s sum) isAtMostOne() bool {
	n := len(s.terms)
	return n > 2 && s.terms[0].span()+s.terms[1].span() > s.bound && s.terms[n-1].span() <= s.bound && s.twoValued()
}

func (s sum) twoValued() bool {
	return !slices.ContainsFunc(s.terms, func(x term) bool { return x.size > 2 })
}

func (t *Translation) lowest(terms []term) []lit {
	lits := make([]lit, len(terms))
	for i, x := range terms {
		lits[i] = t.atMost(x, 0)
	}
	return lits
}

func (t *Translation) sumEquals(cond lit, s sum) {
	mirror := s.mirrored()
	switch {
	case s.bound == 0 || mirror.bound == 0 || s.isClause() || mirror.isClause():
		t.compare(cond, s, flat.Le)
		t.compare(cond, mirror, flat.Le)
	case t.suitsValues(s):
		for last := range s.terms {
			t.sumByValues(cond, s, last, true)
		}
	case !t.inUnary(s.estimate(flat.Eq)):
		t.sumByAdders(cond, s, flat.Eq)
	case s.diagramSize() < s.treeSize():
		t.sumByDiagram(cond, s)
		t.sumByDiagram(cond, mirror)
	default:
		t.sumByTree(cond, s, true)
	}
}

// suitsValues reports whether a short equation is better stated value by value,
// which carries holes from one domain to another.
func (t *Translation) suitsValues(s sum) bool {
	if t.Style != Auto || len(s.terms) > 3 {
		return false
	}
	var byValue int
	var size float64
	for _, x := range s.terms {
		if x.byValue || x.size <= 3 {
			byValue++
		}
		size += tuples(s.terms) / float64(x.size)
	}
	// Going value by value propagates best, but only short sums can afford it.
	const mostClauses = 3000
	return byValue == len(s.terms) && size <= mostClauses && estimate{size, s.adderSize()}.within(t.allowance)
}

func (t *Translation) sumDiffers(cond lit, s sum) {
	widest := 0
	for i, x := range s.terms {
		if x.size > s.terms[widest].size {
			widest = i
		}
	}
	byValues := estimate{tuples(s.terms) / float64(s.terms[widest].size), s.adderSize()}
	switch e := s.estimate(flat.Ne); {
	case t.Style != Log && byValues.unary <= e.unary && byValues.within(t.allowance):
		t.sumByValues(cond, s, widest, false)
	case !t.inUnary(e):
		t.sumByAdders(cond, s, flat.Ne)
	default:
		below, above, mirror := t.New(), t.New(), s.mirrored()
		t.Add(-cond, below, above)
		s.bound--
		mirror.bound--
		t.compare(below, s, flat.Le)
		t.compare(above, mirror, flat.Le)
	}
}

// sumByValues gives the last term the value that completes the sum, or denies it.
func (t *Translation) sumByValues(cond lit, s sum, last int, equal bool) {
	others := slices.Delete(slices.Clone(s.terms), last, last+1)
	t.eachTuple(cond, others, func(unless []lit, values []int64) {
		t.Add(append(unless, signed(t.equals(s.terms[last], s.bound-total(values)), equal))...)
	})
}

func (t *Translation) sumByDiagram(cond lit, s sum) {
	parts := t.ladders(s.terms)
	slices.Reverse(parts)
	t.Add(-cond, t.Threshold(parts, s.bound))
}

// sumByTree adds up two halves, and compares them with the widest term.
func (t *Translation) sumByTree(cond lit, s sum, exact bool) {
	if s.isLopsided() {
		t.sumByBounds(cond, s)
		if exact {
			t.sumByBounds(cond, s.mirrored())
		}
		return
	}
	parts := t.ladders(s.terms)
	n := len(parts)
	w := logic.Window{Lo: s.bound, Hi: s.bound + 1, Exact: exact}
	if exact {
		w.Lo--
	}
	w = w.Beside(parts[n-1:])
	left, right := parts[:(n-1)/2], parts[(n-1)/2:n-1]
	top := []logic.Ladder{t.Totalize(left, w.Beside(right)), t.Totalize(right, w.Beside(left)), parts[n-1]}
	slices.SortStableFunc(top, func(a, b logic.Ladder) int { return cmp.Compare(len(a.Values), len(b.Values)) })
	t.SumAtMost(cond, top[0], top[1], top[2].From(s.bound), math.MaxInt64)
	if exact {
		t.SumAtMost(cond, top[0].From(0), top[1].From(0), top[2].From(0).From(-s.bound), math.MaxInt64)
	}
}

// sumByBounds asks the last of two or three terms for just the bounds that the others set.
func (t *Translation) sumByBounds(cond lit, s sum) {
	n := len(s.terms)
	parts := append(t.ladders(s.terms[:n-1]), logic.Fixed(0))
	x, y := parts[0], parts[1]
	for i, u := range x.Values {
		for j, v := range y.Values {
			t.Add(-cond, -x.Reached[i], -y.Reached[j], t.atMost(s.terms[n-1], s.bound-u-v))
		}
	}
}
