package search

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// greedyOrder is a constructive heuristic.
type greedyOrder struct {
	name     string
	brancher lcg.Brancher
}

// greedyOrders returns those that suit the model.
func (s *search) greedyOrders() []greedyOrder {
	var orders []greedyOrder
	e := &earliest{search: s}
	for v, start := range s.Starts {
		if start && !s.Fixed(flat.Var(v)) {
			e.starts = append(e.starts, flat.Var(v))
		}
	}
	if len(e.starts) > 0 {
		orders = append(orders, greedyOrder{earliestStrategy, e})
	}
	orders = append(orders, greedyOrder{inOrderStrategy, inOrder{s}})
	if len(s.terms) > 1 {
		orders = append(orders, greedyOrder{cheapestStrategy, cheapest{s}})
	}
	return orders
}

// earliest starts next the task that can start first and, of those, must start first.
type earliest struct {
	*search
	starts []flat.Var
}

func (e *earliest) Branch() (lcg.Atom, bool) {
	chosen, first, deadline := flat.Zero, int64(0), int64(0)
	e.Solver.Charge(6 * len(e.starts))
	for _, v := range e.starts {
		lo, hi := e.Bounds(v)
		sooner := chosen == flat.Zero || lo < first || lo == first && hi < deadline
		if lo < hi && sooner {
			chosen, first, deadline = v, lo, hi
		}
	}
	return e.AtMost(chosen, first), chosen != flat.Zero
}

// inOrder takes the variables as they were declared, which often follows the
// steps of a plan or a route.
type inOrder struct{ *search }

func (o inOrder) Branch() (lcg.Atom, bool) {
	for s := o.Solver; s.Cursor() < len(o.decisions); s.SetCursor(s.Cursor() + 1) {
		s.Charge(5)
		if v := o.decisions[s.Cursor()]; !o.Fixed(v) {
			return o.Narrow(v), true
		}
	}
	return lcg.Atom{}, false
}

// cheapest keeps the terms of the objective low, the widest first.
type cheapest struct{ *search }

func (c cheapest) Branch() (lcg.Atom, bool) {
	// A decision keeps the cheapest eighth of the domain. The one cheapest value of a wide
	// domain would mostly fail.
	const parts = 8
	for s := c.Solver; s.Cursor() < len(c.terms); s.SetCursor(s.Cursor() + 1) {
		s.Charge(5)
		t := c.terms[s.Cursor()]
		if !c.Fixed(t.Var) {
			lo, hi := c.Bounds(t.Var)
			return c.nearCheapest(t, (hi-lo)/parts), true
		}
	}
	return lcg.Atom{}, false
}

// nearCheapest states that a term's variable is within a distance of its cheapest value.
func (s *search) nearCheapest(t flat.Term, distance int64) lcg.Atom {
	lo, hi := s.Bounds(t.Var)
	if t.Coeff > 0 {
		return s.AtMost(t.Var, lo+distance)
	}
	return s.AtMost(t.Var, hi-distance-1).Not()
}
