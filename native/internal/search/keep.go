package search

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/flat"
)

// smallDomain tells choices from times and amounts in a loose neighbourhood.
const smallDomain = 20

// keep holds variables from the back of the order to the guide, until few enough
// are open. It returns false if that leaves no solution.
func (n *neighbourhoods) keep(m *move) bool {
	n.wishes = n.wishes[:0]
	if n.s.Spend(10 * len(n.order)); m.loose {
		n.wishSequence()
		return n.grant(math.MaxInt32)
	}
	for _, v := range slices.Backward(n.order) {
		n.wish(v, flat.Eq)
	}
	return n.grant(len(n.wishes) - n.wanted)
}

func (n *neighbourhoods) wish(v Var, rel flat.Rel) {
	if !n.s.Fixed(v) {
		n.wishes = append(n.wishes, flat.Lit{Var: v, Rel: rel, Value: n.guide[v]})
	}
}

// wishSequence keeps the choices of the guide, and lets its tasks move earlier.
func (n *neighbourhoods) wishSequence() {
	for _, o := range n.net.Orders {
		if int(min(n.rank[o.A], n.rank[o.B])) >= n.wanted {
			n.wish(o.Var, flat.Eq)
		}
	}
	for _, v := range n.order[n.wanted:] {
		if start := n.starts.member[v]; start && len(n.net.Orders) == 0 {
			n.wish(v, flat.Le)
		} else if !start && n.model.Domains[v].Size() <= smallDomain {
			n.wish(v, flat.Eq)
		}
	}
}

// grant applies wishes until it has fixed excess candidates. It propagates after
// each batch, and a single wish that fails gives way to its opposite.
func (n *neighbourhoods) grant(excess int) bool {
	s := n.s
	for rest, batch := n.wishes, len(n.wishes); len(rest) > 0 && excess > 0; {
		batch = min(batch, len(rest), excess/3+1)
		s.Push()
		for _, l := range rest[:batch] {
			if s.Has(l.Var, l.Value) {
				s.Apply(l)
			}
		}
		ok := s.Propagate()
		fixed := n.justFixed()
		if ok && (batch == 1 || fixed <= excess) {
			rest, batch, excess = rest[batch:], 2*batch, excess-fixed
			continue
		}
		if s.Pop(); batch > 1 {
			batch = (batch + 3) / 4
			continue
		}
		if s.Push(); !s.Apply(rest[0].Not()) || !s.Propagate() {
			return false
		}
		rest, excess = rest[1:], excess-n.justFixed()
	}
	return true
}

// justFixed counts the candidates that the innermost level has fixed.
func (n *neighbourhoods) justFixed() (count int) {
	n.touched = n.s.Touched(n.touched[:0])
	n.s.Spend(20 + 4*len(n.touched))
	for _, v := range n.touched {
		if n.rank[v] >= 0 && n.s.Fixed(v) {
			count++
		}
	}
	return count
}
