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
// condition holds. The solver keeps its slack up to date.
type linear struct {
	id        ID
	terms     []summand // by decreasing span
	limit     int64
	condition Lit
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
		}
	}
	slices.SortStableFunc(p.terms, func(a, b summand) int { return cmp.Compare(b.span, a.span) })
	s.Charge(100 + 60*len(terms))
	switch {
	case slack < 0:
		s.AddClause(condition.Not())
	case total <= slack:
	case !p.addAsSimpler(s, slack, total):
		p.register(s, slack)
	}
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

// addAsSimpler recognises bounds, differences, clauses and at-most-ones.
func (p *linear) addAsSimpler(s *Solver, slack, total int64) bool {
	n, first, off := len(p.terms), p.terms[0], p.condition.Not()
	var lits []Lit
	var views []summand
	for _, t := range p.terms {
		if t.View == NoView {
			lits = append(lits, t.Lit)
		} else {
			views = append(views, t)
		}
	}
	switch {
	case len(views) == 1 && n <= 2:
		x, coeff := views[0].View, views[0].Coeff
		s.AddClause(off, s.Literal(x.AtMost(floorDiv(p.limit, coeff))))
		if n == 2 {
			s.AddClause(off, lits[0].Not(), s.Literal(x.AtMost(floorDiv(p.limit-(total-views[0].span), coeff))))
		}
	case len(views) == 2 && n == 2 && first.Coeff == p.terms[1].Coeff:
		s.addDifference(p.condition, first.View, p.terms[1].View, floorDiv(p.limit, first.Coeff))
	case len(views) > 0:
		return false
	case total-p.terms[n-1].span <= slack:
		for i := range lits {
			lits[i] = lits[i].Not()
		}
		s.AddClause(append(lits, off)...)
	case p.terms[n-1].span > slack:
		for _, l := range lits {
			s.AddClause(off, l.Not())
		}
	case s.IsFalse(off) && first.span <= slack && p.terms[n-1].span+p.terms[n-2].span > slack:
		s.AddAtMostOne(lits)
	default:
		return false
	}
	return true
}

func (p *linear) register(s *Solver, slack int64) {
	const short = 12
	tier := Cheap
	if len(p.terms) > short {
		tier = Moderate
	}
	p.id = s.Add(p, tier)
	st := &s.states[p.id]
	st.slack, st.threshold, st.condition = slack, p.terms[0].span, p.condition
	s.OnTrue(p.id, p.condition)
	s.allocate(56 * len(p.terms))
	for _, t := range p.terms {
		if who := (listener{int32(p.id), t.Coeff}); t.View == NoView {
			s.listen(t.Lit, who)
		} else {
			s.listeners[t.View] = append(s.listeners[t.View], who)
		}
	}
}

const wholeSum = -1

func (p *linear) Propagate(s *Solver) bool {
	slack := s.states[p.id].slack
	if slack < 0 {
		return s.Assign(p.condition.Not(), p.id.Lazy(wholeSum))
	}
	if !s.IsTrue(p.condition) {
		return true
	}
	for i := range p.terms {
		t := &p.terms[i]
		if t.span <= slack {
			break
		}
		s.work += 4
		if x := t.View; x == NoView {
			if s.values[t.Lit] == 0 {
				s.assign(t.Lit.Not(), p.id.Lazy(int32(i)))
			}
		} else if low := s.lower[x]; t.Coeff*(s.Max(x)-low) > slack && !s.pending(x) {
			s.SetMax(x, low+slack/t.Coeff, p.id.Lazy(int32(i)))
		}
	}
	return true
}

// pending reports whether x's lower bound has moved since the slack was taken,
// as a literal of the same sum can make it. The sum then runs again.
func (s *Solver) pending(x View) bool { return int(s.latest[x]) >= s.eventHead }

// Explain spends what the premises have in excess on dropping the smallest
// ones, and then on weakening the bounds that remain.
func (p *linear) Explain(s *Solver, pushed int32, bound int64, before Moment) {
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
			if excess += t.Coeff * v; v > s.rootLower[t.View] {
				s.notes = append(s.notes, int64(i), v)
			}
		case s.values[t.Lit] > 0 && s.Since(t.Lit) < before:
			excess += t.Coeff
			if !s.atRoot(t.Lit) {
				s.notes = append(s.notes, int64(i), 1)
			}
		}
	}
	s.work += 6 * int64(len(p.terms))
	p.cite(s, s.notes[from:], excess)
	s.notes = s.notes[:from]
}

// cite takes pairs of a term's position and its value.
func (p *linear) cite(s *Solver, pairs []int64, excess int64) {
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
