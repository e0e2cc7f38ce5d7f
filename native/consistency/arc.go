package consistency

import (
	"context"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// arc asks that each value of v have a support in c.
type arc struct {
	v *csp.Var
	c *constraint
}

func (n *network) nodeConsistency() bool {
	for _, c := range n.constraints {
		switch len(c.scope) {
		case 0:
			if !n.holds(c) {
				return false
			}
		case 1:
			if !n.level.bounds && !n.remove(c.scope[0], n.violating(c), c.blame()) {
				return false
			}
		}
	}
	return true
}

func (c *constraint) blame() Removal { return Removal{Causes: []csp.Constraint{c.Constraint}} }

func (n *network) revise(ctx context.Context, a arc) bool {
	return n.remove(a.v, n.unsupported(ctx, a), a.c.blame())
}

func (n *network) allArcs() (arcs []arc) {
	for _, c := range n.constraints {
		for _, v := range c.scope {
			if len(c.scope) > 1 || n.level.bounds {
				arcs = append(arcs, arc{v, c})
			}
		}
	}
	return arcs
}

// forwardCheck revises each variable against the constraints whose other
// variables are all assigned. What that leaves with one value is not assigned.
func forwardCheck(ctx context.Context, n *network) bool {
	for _, a := range n.allArcs() {
		open := slices.ContainsFunc(a.c.scope, func(u *csp.Var) bool {
			_, assigned := n.Assign[u]
			return u != a.v && !assigned
		})
		if !open && !n.revise(ctx, a) {
			return false
		}
	}
	return true
}

// ac1 revises all arcs until a whole round changes nothing.
func ac1(ctx context.Context, n *network) bool {
	arcs := n.allArcs()
	for before := -1; before != n.removals; {
		before = n.removals
		for _, a := range arcs {
			if !n.revise(ctx, a) {
				return false
			}
		}
	}
	return true
}

// ac3 revises again only the arcs that a removal may have robbed of a support
// (Mackworth, 1977).
func (n *network) ac3(ctx context.Context, queue []arc) bool {
	queued := map[arc]bool{}
	for _, a := range queue {
		queued[a] = true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		a, before := queue[0], n.removals
		delete(queued, a)
		if !n.revise(ctx, a) {
			return false
		} else if before == n.removals {
			continue
		}
		for _, next := range n.arcsTowards(a.v) {
			// A bound that skips a hole can take supports from its own constraint.
			if !queued[next] && next != a && (next.c != a.c || n.level.bounds) {
				queued[next] = true
				queue = append(queue, next)
			}
		}
	}
	return true
}

// arcsTowards returns the arcs whose supports hold values of v. A new bound of
// v needs supports of its own, too.
func (n *network) arcsTowards(v *csp.Var) (arcs []arc) {
	for _, c := range n.on[v.Index] {
		for _, u := range c.scope {
			if u != v || n.level.bounds {
				arcs = append(arcs, arc{u, c})
			}
		}
	}
	return arcs
}

// directionalArcs revises each variable against its later neighbours, from the
// last of those to the first.
func directionalArcs(ctx context.Context, n *network) bool {
	if n.Order == nil {
		n.Order = n.model.Vars
	}
	passed := make([]bool, len(n.domains))
	for _, v := range slices.Backward(n.Order) {
		passed[v.Index] = true
		for _, a := range n.arcsTowards(v) {
			if !passed[a.v.Index] && !n.revise(ctx, a) {
				return false
			}
		}
	}
	return true
}

// singletonConsistency removes each value whose assignment makes generalised
// arc consistency wipe out a domain (Debruyne and Bessiere, 1997).
func singletonConsistency(ctx context.Context, n *network) bool {
	if !n.ac3(ctx, n.allArcs()) {
		return false
	}
	for before := -1; before != n.removals; {
		before = n.removals
		for _, v := range n.model.Vars {
			if len(n.on[v.Index]) > 0 && !n.probeValues(ctx, v) {
				return false
			}
		}
	}
	return true
}

func (n *network) probeValues(ctx context.Context, v *csp.Var) bool {
	for value := range n.listable(v).All() {
		if !n.domains[v.Index].Contains(value) {
			continue
		}
		if last, survives := n.probe(ctx, v, value); !survives {
			if n.Err() != nil || !n.remove(v, csp.Values(value), Removal{Causes: last.Causes, Blocked: last.Vars[0]}) || !n.ac3(ctx, n.arcsTowards(v)) {
				return false
			}
		}
	}
	return n.Err() == nil
}

// probe tries a value on a copy of the domains, and returns the last removal.
func (n *network) probe(ctx context.Context, v *csp.Var, value int64) (last Removal, survives bool) {
	trial := *n
	trial.domains, trial.Trace = slices.Clone(n.domains), func(r Removal) { last = r }
	trial.domains[v.Index] = csp.Values(value)
	n.Spend(int64(len(n.domains)))
	survives = trial.ac3(ctx, n.arcsTowards(v))
	return last, survives
}
