package lcg

import (
	"cmp"
	"slices"
)

// Term is Coeff times View or, with NoView, times the truth of Lit.
type Term struct {
	Coeff int64
	View  View
	Lit   Lit
}

// Times returns the term coeff * x.
func (x View) Times(coeff int64) Term { return Term{Coeff: coeff, View: x} }

// Times returns the term that is coeff when l holds, and otherwise 0.
func (l Lit) Times(coeff int64) Term { return Term{coeff, NoView, l} }

type summand struct {
	Term
	span int64 // how far it can move at the root
}

// linear requires a sum with positive coefficients to be at most limit whenever
// condition holds. Its slack is the limit less the least that the sum can be, and no
// term may rise by more (Harvey and Schimpf, "Bounds consistency techniques for long
// linear constraints", 2002). The solver keeps the slack up to date.
type linear struct {
	// terms holds the views and then the literals, each by decreasing span.
	terms     []summand
	limit     int64
	id        ID
	condition Lit
	views     int32
	// The literals before position open are all assigned.
	open int32
}

// AddLinear requires the sum of the terms to be at most limit whenever
// condition holds. No view occurs twice.
func (s *Solver) AddLinear(condition Lit, terms []Term, limit int64) {
	// The slack starts from the current bounds, so no event may be pending.
	if !s.drain() || s.IsFalse(condition) {
		return
	}
	p := &linear{limit: limit, condition: condition, terms: make([]summand, 0, len(terms))}
	for _, t := range terms {
		p.include(s, t)
	}
	slack, total := p.limit, int64(0)
	for _, t := range p.terms {
		total += t.span
		if t.View != NoView {
			slack -= t.Coeff * s.lower[t.View]
			p.views++
		}
	}
	slices.SortStableFunc(p.terms, compareSummands)
	s.Charge(100 + 60*len(terms))
	switch {
	case slack < 0:
		s.AddClause(condition.Not())
	case total <= slack:
	case p.views == 0 && p.addAsClauses(s, slack, total):
	case p.views > 0 && p.addAsBounds(s):
	default:
		p.register(s, slack)
	}
}

func compareSummands(a, b summand) int {
	switch {
	case a.View != NoView && b.View == NoView:
		return -1
	case a.View == NoView && b.View != NoView:
		return 1
	}
	return cmp.Compare(b.span, a.span)
}

// include adds a term with its sign moved into the view or literal, or moves a
// constant one into the limit.
func (p *linear) include(s *Solver, t Term) {
	switch {
	case t.Coeff == 0:
	case t.View != NoView && s.Fixed(t.View):
		p.limit -= t.Coeff * s.lower[t.View]
	case t.View != NoView:
		if t.Coeff < 0 {
			t = t.View.Neg().Times(-t.Coeff)
		}
		p.terms = append(p.terms, summand{t, t.Coeff * (s.Max(t.View) - s.Min(t.View))})
	case s.IsTrue(t.Lit):
		p.limit -= t.Coeff
	case s.IsFalse(t.Lit):
	case t.Coeff < 0:
		p.limit -= t.Coeff
		p.terms = append(p.terms, summand{t.Lit.Not().Times(-t.Coeff), -t.Coeff})
	default:
		p.terms = append(p.terms, summand{t, t.Coeff})
	}
}

func floorDiv(a, positive int64) int64 {
	if a%positive < 0 {
		return a/positive - 1
	}
	return a / positive
}

// addAsBounds recognises a bound, a bound that a literal tightens, and a difference.
func (p *linear) addAsBounds(s *Solver) bool {
	first, last, off := p.terms[0], p.terms[len(p.terms)-1], p.condition.Not()
	atMost := func(limit int64) Lit { return s.Literal(first.View.AtMost(floorDiv(limit, first.Coeff))) }
	switch {
	case len(p.terms) > 2:
		return false
	case len(p.terms) == 1:
		s.AddClause(off, atMost(p.limit))
	case last.View == NoView:
		s.AddClause(off, atMost(p.limit))
		s.AddClause(off, last.Lit.Not(), atMost(p.limit-last.Coeff))
	case first.Coeff == last.Coeff:
		s.addDifference(p.condition, first.View, last.View, floorDiv(p.limit, first.Coeff))
	default:
		return false
	}
	return true
}

// addAsClauses recognises "not all", "none" and "at most one" of some literals.
func (p *linear) addAsClauses(s *Solver, slack, total int64) bool {
	n, off := len(p.terms), p.condition.Not()
	largest, smallest := p.terms[0].span, p.terms[n-1].span
	lits := make([]Lit, n, n+1)
	for i, t := range p.terms {
		lits[i] = t.Lit
	}
	switch {
	case total-smallest <= slack:
		for i := range lits {
			lits[i] = lits[i].Not()
		}
		s.AddClause(append(lits, off)...)
	case smallest > slack:
		for _, l := range lits {
			s.AddClause(off, l.Not())
		}
	case s.IsFalse(off) && largest <= slack && smallest+p.terms[n-2].span > slack:
		s.AddAtMostOne(lits)
	default:
		return false
	}
	return true
}

// shortSum is the most terms of a sum that is cheap to run and to explain.
const shortSum = 12

func (p *linear) register(s *Solver, slack int64) {
	const bytesPerTerm = 56
	tier := Cheap
	if len(p.terms) > shortSum {
		tier = Moderate
	}
	p.id, p.open = s.Add(p, tier), p.views
	s.OnTrue(p.id, p.condition)
	s.Allocate(bytesPerTerm * len(p.terms))
	var largest int64
	for _, t := range p.terms {
		largest = max(largest, t.span)
		if who := (listener{p.id, t.Coeff}); t.View == NoView {
			s.listen(t.Lit, who)
		} else {
			s.listeners[t.View] = append(s.listeners[t.View], who)
		}
	}
	st := &s.states[p.id]
	st.slack, st.threshold, st.condition = slack, largest, p.condition
}

func (*linear) Name() string { return "sum" }

// wholeSum is the data of a reason for the condition, where a term's is its position.
const wholeSum = -1

func (p *linear) Propagate(s *Store) bool {
	slack := s.states[p.id].slack
	if slack < 0 {
		return s.Assign(p.condition.Not(), p.id.Lazy(wholeSum))
	}
	if s.IsTrue(p.condition) {
		p.capViews(s, slack)
		p.denyLiterals(s, slack)
	}
	return true
}

func (p *linear) capViews(s *Store, slack int64) {
	i := int32(0)
	for ; i < p.views && p.terms[i].span > slack; i++ {
		x, coeff := p.terms[i].View, p.terms[i].Coeff
		if low := s.lower[x]; coeff*(s.Max(x)-low) > slack && !s.pending(x) {
			s.SetMax(x, low+slack/coeff, p.id.Lazy(i))
		}
	}
	s.count(4 * int(i))
}

func (p *linear) denyLiterals(s *Store, slack int64) {
	i := p.open
	for ; int(i) < len(p.terms) && p.terms[i].span > slack; i++ {
		if l := p.terms[i].Lit; s.values[l] == 0 {
			s.assign(l.Not(), p.id.Lazy(i))
		}
	}
	s.count(4 * int(i-p.open))
	if i-p.open > shortSum {
		s.SetTrailed(&p.open, i)
	}
}

// pending reports whether x's lower bound has moved since the slack was taken,
// as a term of its opposite view can make it. The sum then runs again.
func (s *Store) pending(x View) bool { return int(s.latest[x]) >= s.eventHead }

// Explain spends what the premises have in excess on dropping the smallest
// ones, and then on weakening the bounds that remain.
func (p *linear) Explain(s *Store, pushed int32, bound int64, before Moment) {
	excess := -p.limit - 1
	if pushed != wholeSum {
		s.Because(p.condition)
		if t := p.terms[pushed]; t.View == NoView {
			excess += t.Coeff
		} else {
			excess += t.Coeff * (1 - bound)
		}
	}
	from := len(s.notes)
	for i := len(p.terms) - 1; i >= 0; i-- {
		switch t := &p.terms[i]; {
		case i == int(pushed):
		case t.View != NoView:
			v := s.MinBefore(t.View, before)
			excess += t.Coeff * v
			if v > s.rootLower[t.View] {
				s.notes = append(s.notes, int64(i), v)
			}
		case s.TrueBefore(t.Lit, before):
			excess += t.Coeff
			if !s.AtRoot(t.Lit) {
				s.notes = append(s.notes, int64(i), 1)
			}
		}
	}
	s.count(6 * len(p.terms))
	p.cite(s, s.notes[from:], excess)
	s.notes = s.notes[:from]
}

// cite takes pairs of a term's position and its value.
func (p *linear) cite(s *Store, pairs []int64, excess int64) {
	bounds := pairs[:0]
	for ; len(pairs) > 0; pairs = pairs[2:] {
		t, v := &p.terms[pairs[0]], pairs[1]
		gain := t.Coeff
		if t.View != NoView {
			gain *= v - s.rootLower[t.View]
		}
		switch {
		case gain <= excess:
			excess -= gain
		case t.View == NoView:
			s.Because(t.Lit)
		default:
			bounds = append(bounds, pairs[0], v)
		}
	}
	for ; len(bounds) > 0; bounds = bounds[2:] {
		t, v := &p.terms[bounds[0]], bounds[1]
		if excess >= t.Coeff {
			v -= excess / t.Coeff
			excess %= t.Coeff
		}
		s.BecauseMin(t.View, v)
	}
}
