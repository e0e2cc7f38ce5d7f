package global

import "github.com/tandem-csp/tandem/hybrid/internal/lcg"

// distinctList keeps one list different from the others. A decomposition needs a
// literal for each pair of lists and each position, though long lists seldom come
// close. So this sleeps, like a clause with two watched literals, until at most one
// of its variables is open.
type distinctList struct {
	lists   [][]lcg.View
	own     int
	watches [2]int
}

// DistinctLists makes each two of the lists, which have one length, differ somewhere.
func DistinctLists(s Registry, lists [][]lcg.View) {
	for i, list := range lists {
		s.OnFixed(s.Add(&distinctList{lists: lists, own: i}, lcg.Moderate), list...)
	}
}

func (*distinctList) Name() string { return "distinct-lists" }

func (p *distinctList) Propagate(s *lcg.Store) bool {
	if p.watchTwo(s) {
		return true
	}
	for i, other := range p.lists {
		if i != p.own && !differ(s, p.lists[p.own], other) {
			return false
		}
	}
	return true
}

// watchTwo reports whether two variables are open, and remembers them.
func (p *distinctList) watchTwo(s *lcg.Store) bool {
	list := p.lists[p.own]
	if a, b := p.watches[0], p.watches[1]; a != b && !s.Fixed(list[a]) && !s.Fixed(list[b]) {
		return true
	}
	s.Charge(2 * len(list))
	found := 0
	for k := len(list) - 1; k >= 0 && found < 2; k-- {
		if !s.Fixed(list[k]) {
			p.watches[found] = k
			found++
		}
	}
	return found == 2
}

// differ acts once two lists agree in all positions, or in all but one.
func differ(s *lcg.Store, a, b []lcg.View) bool {
	const none = -1
	open := none
	for k := range a {
		s.Charge(4)
		fixed := s.Fixed(a[k]) && s.Fixed(b[k])
		switch {
		case fixed && s.Min(a[k]) == s.Min(b[k]):
		case fixed || open != none:
			return true
		default:
			open = k
		}
	}
	if open == none {
		return s.Fail(s.Close(citeAgreement(s, a, b, none)))
	}
	// A value between the bounds stays, and fails if it is ever taken.
	x, y := a[open], b[open]
	for _, pair := range [...][2]lcg.View{{x, y}, {y, x}, {x.Neg(), y.Neg()}, {y.Neg(), x.Neg()}} {
		fixed, moved := pair[0], pair[1]
		if v := s.Min(fixed); s.Fixed(fixed) && s.Min(moved) == v {
			why := citeAgreement(s, a, b, open)
			citeValue(s, fixed)
			s.BecauseMin(moved, v)
			return s.SetMin(moved, v+1, s.Close(why))
		}
	}
	return true
}

// citeAgreement starts an explanation with the values of all positions but one.
func citeAgreement(s *lcg.Store, a, b []lcg.View, except int) lcg.Reason {
	why := s.Explanation()
	for k := range a {
		if k != except {
			citeValue(s, a[k])
			citeValue(s, b[k])
		}
	}
	return why
}

func citeValue(s *lcg.Store, fixed lcg.View) {
	s.BecauseMin(fixed, s.Min(fixed))
	s.BecauseMax(fixed, s.Max(fixed))
}
