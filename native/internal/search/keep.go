package search

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/lns"
)

// smallDomain tells choices from times and amounts, where the order of tasks is kept.
const smallDomain = 20

// keep holds candidates to the guide, the released ones last, until as many are
// open as were released. Propagation fixes some by itself, so it may stop short of the
// released ones. It returns false if no solution is left.
func (n *neighbourhoods) keep(hood *lns.Neighbourhood) bool {
	n.assumptions = n.assumptions[:0]
	n.s.Charge(10 * len(hood.Candidates))
	if hood.KeepOrder {
		n.keepOrder(hood)
		return n.assume(math.MaxInt32)
	}
	for _, v := range hood.Kept() {
		n.addAssumption(v, flat.Eq)
	}
	for _, v := range slices.Backward(hood.Released) {
		n.addAssumption(v, flat.Eq)
	}
	return n.assume(len(n.assumptions) - len(hood.Released))
}

func (n *neighbourhoods) addAssumption(v Var, rel flat.Rel) {
	if !n.s.Fixed(v) {
		n.assumptions = append(n.assumptions, flat.Lit{Var: v, Rel: rel, Value: n.guide[v]})
	}
}

// keepOrder keeps the choices of the guide, and lets its tasks move earlier.
func (n *neighbourhoods) keepOrder(hood *lns.Neighbourhood) {
	kept := func(v Var) bool { return n.isCandidate[v] && !hood.Free[v] }
	for _, o := range n.net.Orders {
		if kept(o.A) && kept(o.B) {
			n.addAssumption(o.Var, flat.Eq)
		}
	}
	for _, v := range hood.Kept() {
		switch start := n.starts.member[v]; {
		case start && len(n.net.Orders) == 0:
			n.addAssumption(v, flat.Le)
		case !start && n.model.Domains[v].Size() <= smallDomain:
			n.addAssumption(v, flat.Eq)
		}
	}
}

// assume applies assumptions until it has fixed excess candidates. It propagates them
// in batches, which double while they succeed and shrink to a quarter when they fail or
// fix too many. A single assumption that fails gives way to its opposite.
func (n *neighbourhoods) assume(excess int) bool {
	// A batch leaves room for propagation to fix twice as many again.
	const fixedPerAssumption = 3
	s, rest := n.s, n.assumptions
	for batch := len(rest); len(rest) > 0 && excess > 0; {
		batch = min(batch, len(rest), excess/fixedPerAssumption+1)
		s.Push()
		for _, l := range rest[:batch] {
			if s.Has(l.Var, l.Value) {
				s.Apply(l)
			}
		}
		ok := s.Propagate()
		fixed := n.justFixed()
		if ok && (batch == 1 || fixed <= excess) {
			rest = rest[batch:]
			excess -= fixed
			batch *= 2
			continue
		}
		s.Pop()
		if batch > 1 {
			batch = (batch + 3) / 4
			continue
		}
		s.Push()
		if !s.Apply(rest[0].Not()) || !s.Propagate() {
			return false
		}
		rest = rest[1:]
		excess -= n.justFixed()
	}
	return true
}

// justFixed counts the candidates that the innermost level has fixed.
func (n *neighbourhoods) justFixed() (count int) {
	n.touched = n.s.Touched(n.touched[:0])
	n.s.Charge(20 + 4*len(n.touched))
	for _, v := range n.touched {
		if n.isCandidate[v] && n.s.Fixed(v) {
			count++
		}
	}
	return count
}
