package lcg

import "slices"

// An equality literal x = v must agree with the bounds of x. Three clauses over
// two bound literals can say so, which suits a small domain. For the others the
// solver applies the same four rules itself, and a value costs one literal and no
// clause:
//
//	x = v                 gives  x >= v, x <= v, and x != w for the other values
//	x >= v+1              gives  x != v
//	x >= v and x != v     gives  x >= v+1
//	x >= v and x <= v     gives  x = v
//
// The literal of the least or the greatest value is always that of a bound.

// EncodeEagerly gives a new variable all its bound literals at once, and has clauses
// tie its equality literals to them.
func (s *Solver) EncodeEagerly(x View) {
	n := &s.integers[x>>1]
	n.byClauses = true
	for value := range n.domain.All() {
		s.Literal(x.AtLeast(value))
	}
}

// NewEquality returns a literal for x = v, at the root. x is not negated, and v is
// a value of its domain that has no literal yet.
func (s *Solver) NewEquality(x View, v int64) Lit {
	switch {
	case v < s.Min(x) || v > s.Max(x):
		return False
	case v == s.Min(x):
		return s.Literal(x.AtMost(v))
	case v == s.Max(x):
		return s.Literal(x.AtLeast(v))
	}
	l := s.NewLit()
	s.booleans[l>>1] = boolean{owner: x, value: v}
	s.hooks[l].equalityOf, s.hooks[l^1].equalityOf = x, x
	n := &s.integers[x>>1]
	if n.byClauses {
		from, to := s.Literal(x.AtLeast(v)), s.Literal(x.AtMost(v))
		s.AddClause(l.Not(), from)
		s.AddClause(l.Not(), to)
		s.AddClause(l, from.Not(), to.Not())
		return l
	}
	const bytesPerRung = 24
	at := above(n.equalities, v)
	s.count(len(n.equalities) - at)
	n.equalities = slices.Insert(n.equalities, at, rung{v, l})
	s.Allocate(bytesPerRung)
	return l
}

// Equality takes apart a literal that NewEquality made afresh, or its negation. It
// returns false for any other.
func (s *Solver) Equality(l Lit) (x View, v int64, equal, ok bool) {
	x = s.hooks[l].equalityOf
	return x, s.booleans[l>>1].value, l&1 == 0, x != NoView
}

// followEquality draws the consequences of l, which says that x is, or is not, some value.
func (s *Solver) followEquality(x View, l Lit) bool {
	v, n := s.booleans[l>>1].value, &s.integers[x>>1]
	if l&1 == 0 {
		return n.byClauses || s.fix(x, v, l)
	}
	lo, hi := s.Min(x), s.Max(x)
	switch {
	case lo < v && v < hi:
		s.wake(s.holeListeners[x>>1])
	case n.byClauses:
	case v == lo:
		return s.skipRemoved(x)
	case v == hi:
		return s.skipRemoved(x.Neg())
	}
	return true
}

// fix follows up on l, which says x = v.
func (s *Solver) fix(x View, v int64, l Lit) bool {
	if s.recording != nil {
		s.ActFor(Evident)
	}
	others, why := s.equalitiesIn(x, s.Min(x), s.Max(x)+1), l.Implied()
	if !s.SetMin(x, v, why) || !s.SetMax(x, v, why) {
		return false
	}
	s.count(2 * len(others))
	for _, r := range others {
		if s.values[r.lit] >= 0 && r.lit != l && !s.Assign(r.lit.Not(), why) {
			return false
		}
	}
	return true
}

// equalitiesIn returns the equality literals of the values from <= x < to.
func (s *Store) equalitiesIn(x View, from, to int64) []rung {
	all := s.integers[x>>1].equalities
	if x.Negated() {
		from, to = 1-to, 1-from
	}
	return all[above(all, from-1):above(all, to-1)]
}

// followBoundToValues removes the values that the lower bound of x has passed.
func (s *Solver) followBoundToValues(x View, old, now int64) bool {
	passed := s.equalitiesIn(x, old, now)
	s.count(10 + 2*len(passed))
	for _, r := range passed {
		if s.values[r.lit] >= 0 && !s.Assign(r.lit.Not(), Reason{byPassing, int32(x)}) {
			return false
		}
	}
	if now != s.lower[x] {
		return true // a later event does the rest
	}
	if !s.Fixed(x) {
		return s.skipRemoved(x)
	}
	only := s.equalitiesIn(x, now, now+1)
	return len(only) == 0 || s.Assign(only[0].lit, Reason{byMeeting, int32(x)})
}

// skipRemoved raises the lower bound of x past the values whose literals are false.
func (s *Solver) skipRemoved(x View) bool {
	all, bound := s.integers[x>>1].equalities, s.lower[x]
	i, step := above(all, bound-1), 1
	if x.Negated() {
		i, step = above(all, -bound)-1, -1
	}
	// The extreme values have no entry, so there is always a value to round up to.
	for ; 0 <= i && i < len(all) && s.values[all[i].lit] < 0 && bound <= s.Max(x); i += step {
		value := int64(step) * all[i].bound
		if value != bound && value != s.roundUp(x, bound) {
			break
		}
		bound = value + 1
		s.count(3)
	}
	return s.SetMin(x, bound, Reason{bySkipping, int32(x)})
}

// explainPassing explains that a value is removed, as it lies below the bound of x.
func (s *Store) explainPassing(x View, removed Lit) {
	v := s.booleans[removed>>1].value
	if x.Negated() {
		v = -v
	}
	s.BecauseMin(x, v+1)
}

// explainMeeting explains an equality by the two bounds.
func (s *Store) explainMeeting(x View, equal Lit) {
	v := s.booleans[equal>>1].value
	s.BecauseMin(x&^1, v)
	s.BecauseMax(x&^1, v)
}

// explainSkipping explains x >= bound by an earlier bound and the values between.
func (s *Store) explainSkipping(x View, bound int64, before Moment) {
	from := s.MinBefore(x, before)
	s.BecauseMin(x, from)
	for _, r := range s.equalitiesIn(x, from, bound) {
		s.Because(r.lit.Not())
	}
}
