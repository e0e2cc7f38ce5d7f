package prop

import (
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// distinctList keeps one list different from the others, with nothing stored for
// pairs. A list with two open variables can still differ from any other, so it is
// compared only once it has fewer.
type distinctList struct {
	lists [][]Var
	own   int
	// The variables of the list before firstOpen are fixed.
	firstOpen int
}

func (p *poster) distinctLists(c *flat.DistinctLists) {
	for i, list := range c.Lists {
		p.add(&distinctList{lists: c.Lists, own: i}, store.Cheap, store.Assigned, list)
	}
}

func (*distinctList) Name() string { return "distinct-list" }

func (p *distinctList) Filter(s *Store) bool {
	list, first := p.lists[p.own], p.firstOpen
	for first < len(list) && s.Fixed(list[first]) {
		first++
	}
	s.SetInt(&p.firstOpen, first)
	for k := len(list) - 1; k > first; k-- {
		s.Meter.Add(2)
		if !s.Fixed(list[k]) {
			return true
		}
	}
	for i, other := range p.lists {
		if i != p.own && !keepApart(s, list, other) {
			return s.Blame(list...) || s.Blame(other...)
		}
	}
	return true
}

// keepApart acts on two lists that are fixed and equal in all positions, or all but one.
func keepApart(s *Store, a, b []Var) bool {
	undecided := -1
	for k := range a {
		s.Charge(5)
		switch {
		case s.Fixed(a[k]) && s.Fixed(b[k]):
			if s.Min(a[k]) != s.Min(b[k]) {
				return true
			}
		case undecided >= 0:
			return true
		default:
			undecided = k
		}
	}
	if undecided < 0 {
		return false
	}
	x, y := a[undecided], b[undecided]
	if s.Fixed(y) {
		x, y = y, x
	}
	return !s.Fixed(x) || s.Remove(y, s.Min(x))
}
