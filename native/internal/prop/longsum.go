package prop

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// longSum enforces sum <= rhs when a literal holds. The store keeps its slack,
// and its terms are in order of falling reach, so a run looks only at those
// that could use the slack up.
type longSum struct {
	store.Budget
	when Lit
	lits []weightedLit
	ints []reachingTerm
	// The terms before these positions are fixed.
	firstLit, firstInt int
}

type weightedLit struct {
	weight int64
	lit    Lit
}

// reachingTerm is a term with the distance between its bounds at the start.
type reachingTerm struct {
	flat.Term
	reach int64
}

func newLongSum(rhs int64, when Lit) *longSum {
	return &longSum{Budget: store.Budget{Slack: rhs}, when: when}
}

func (p *poster) longSum(terms []flat.Term, rhs int64, when Lit) {
	sum := newLongSum(rhs, when)
	for _, t := range terms {
		if _, aliased := p.alias[t.Var]; aliased {
			sum.addLit(t.Coeff, p.is(t.Var, 1))
		} else {
			sum.addTerm(p.s, t)
		}
	}
	p.postSum(sum)
}

func (p *longSum) addTerm(s *Store, t flat.Term) {
	lo, hi := termBounds(s, t)
	p.Slack -= lo
	if lo < hi {
		p.ints = append(p.ints, reachingTerm{t, hi - lo})
	}
}

func (p *longSum) addLit(weight int64, l Lit) {
	if weight < 0 {
		p.Slack -= weight
		weight, l = -weight, l.Not()
	}
	if l == store.True {
		p.Slack -= weight
	} else if l != store.False && weight > 0 {
		p.lits = append(p.lits, weightedLit{weight, l})
	}
}

func (p *poster) postSum(sum *longSum) {
	s := p.s
	slices.SortStableFunc(sum.lits, func(a, b weightedLit) int { return cmp.Compare(b.weight, a.weight) })
	slices.SortStableFunc(sum.ints, func(a, b reachingTerm) int { return cmp.Compare(b.reach, a.reach) })
	scope := append(make([]Var, 0, len(sum.lits)+len(sum.ints)+1), s.VarOf(sum.when))
	for _, t := range sum.lits {
		scope = append(scope, s.VarOf(t.lit))
	}
	for _, t := range sum.ints {
		scope = append(scope, t.Var)
	}
	s.Add(sum, store.Cheap, scope)
	s.OnLit(sum.when)
	for _, t := range sum.lits {
		s.UseOnLit(&sum.Budget, t.lit, t.weight)
	}
	for _, t := range sum.ints {
		s.UseOnVar(&sum.Budget, t.Var, t.Coeff)
	}
}

func (*longSum) Name() string { return "long-sum" }

func (p *longSum) Filter(s *Store) bool {
	if p.Slack < 0 {
		return s.Enforce(p.when.Not()) && s.Entail()
	} else if !s.IsTrue(p.when) {
		return true
	}
	threshold, ok := p.filterLits(s)
	s.SetThreshold(&p.Budget, max(threshold, p.filterInts(s)))
	return ok
}

// filterLits falsifies the literals that weigh more than the slack, and returns
// the greatest weight that is left.
func (p *longSum) filterLits(s *Store) (threshold int64, ok bool) {
	i := p.firstLit
	for ; i < len(p.lits); i++ {
		if t := p.lits[i]; s.IsOpen(t.lit) {
			if t.weight <= p.Slack {
				threshold = t.weight
				break
			} else if !s.Enforce(t.lit.Not()) {
				return 0, false
			}
		}
	}
	s.Meter.Add(int64(3 * (i - p.firstLit)))
	s.SetInt(&p.firstLit, i)
	return threshold, true
}

// filterInts trims the terms to the slack, and returns a bound on their reach.
func (p *longSum) filterInts(s *Store) (threshold int64) {
	i := p.firstInt
	for i < len(p.ints) && s.Fixed(p.ints[i].Var) {
		i++
	}
	s.SetInt(&p.firstInt, i)
	for ; i < len(p.ints); i++ {
		t := &p.ints[i]
		if t.reach <= p.Slack {
			threshold = max(threshold, t.reach)
			break
		}
		reach := abs(t.Coeff) * (s.Span(t.Var) - 1)
		if reach > p.Slack {
			limitRise(s, t.Term, p.Slack)
			reach = abs(t.Coeff) * (s.Span(t.Var) - 1)
		}
		threshold = max(threshold, reach)
	}
	s.Meter.Add(int64(4 * (i - p.firstInt)))
	return threshold
}
