package consistency

import (
	"context"
	"errors"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/native/internal/limit"
	"github.com/tandem-csp/tandem/native/internal/remodel"
)

const (
	// maxListed is the largest domain that is gone through value by value.
	maxListed = 1 << 22
	// Supports are enumerated where the other variables have at most triedSpace
	// assignments, or are one with at most triedValues values. Beyond that, a
	// complete solver looks for them.
	triedSpace  = 512
	triedValues = 1 << 14
	// workPerSearch is about the nanoseconds of such a look.
	workPerSearch = 100_000
)

// listable returns v's domain, or refuses it and returns nothing.
func (n *network) listable(v *csp.Var) csp.Domain {
	const bytesPerValue = 24
	size := n.domains[v.Index].Size()
	if size > maxListed {
		n.Stop(limit.TooLarge("%s has %d values, and the level %s tries each; bc takes wide domains", v.Name, size, n.level.name))
	}
	if !limit.Reserve(n.Meter, bytesPerValue*size) {
		return nil
	}
	return n.domains[v.Index]
}

// violating returns the values that a unary constraint forbids.
func (n *network) violating(c *constraint) csp.Domain {
	v := c.scope[0]
	if d := n.domains[v.Index]; d.Size() > maxListed {
		// Flattening turns a comparison or a set into a domain, however wide.
		alone := remodel.Alone(c.Constraint, c.scope)
		alone.Vars[0].Domain = d
		f, err := pipeline.Flatten(alone, pipeline.Options{Enumerate: true}, pipeline.Needs{}, n.Meter)
		if err == nil && len(f.Constraints) == 0 {
			return d.Without(f.Domains[f.Declared[0]])
		}
	}
	return n.failing(v, func() bool { return n.holds(c) })
}

// failing returns the values of v under which passes reports false.
func (n *network) failing(v *csp.Var, passes func() bool) csp.Domain {
	var failed []int64
	for value := range n.listable(v).All() {
		n.values[v.Index] = value
		if n.Err() == nil && !passes() {
			failed = append(failed, value)
		}
	}
	return csp.Values(failed...)
}

// offered returns the values of u that a support may use.
func (n *network) offered(u *csp.Var) csp.Domain {
	d := n.domains[u.Index]
	if n.level.bounds {
		return csp.Range(d.Min(), d.Max())
	}
	return d
}

func (n *network) unsupported(ctx context.Context, a arc) csp.Domain {
	others := slices.DeleteFunc(slices.Clone(a.c.scope), func(u *csp.Var) bool { return u == a.v })
	space := 1.0
	for _, u := range others {
		space *= float64(n.offered(u).Size())
	}
	d := n.domains[a.v.Index]
	few := space <= triedSpace || len(others) == 1 && space <= triedValues
	switch {
	case n.level.bounds && (!few || d.Size() > triedValues):
		return d.Without(n.supportedRange(ctx, a))
	case !few:
		return n.searchSupports(ctx, a)
	}
	failed := n.failing(a.v, func() bool { return n.extendsOver(others, a.c) })
	if kept := d.Without(failed); n.level.bounds && len(kept) > 0 {
		return d.Without(csp.Range(kept.Min(), kept.Max()))
	}
	return failed
}

// extendsOver reports whether some assignment of vars satisfies c.
func (n *network) extendsOver(vars []*csp.Var, c *constraint) bool {
	if len(vars) == 0 {
		return n.holds(c)
	}
	for value := range n.offered(vars[0]).All() {
		n.values[vars[0].Index] = value
		if n.extendsOver(vars[1:], c) {
			return true
		}
	}
	return false
}

// searchSupports returns the values that no search can support. A tuple that it
// finds serves the constraint's other variables too.
func (n *network) searchSupports(ctx context.Context, a arc) csp.Domain {
	column := slices.Index(a.c.scope, a.v)
	a.c.supports = slices.DeleteFunc(a.c.supports, func(tuple []int64) bool {
		return !slices.EqualFunc(a.c.scope, tuple, func(u *csp.Var, value int64) bool { return n.domains[u.Index].Contains(value) })
	})
	var known []int64
	for _, tuple := range a.c.supports {
		known = append(known, tuple[column])
	}
	open := n.listable(a.v).Without(csp.Values(known...))
	for len(open) > 0 {
		tuple := n.findSupport(ctx, a, open)
		if tuple == nil {
			break
		}
		a.c.supports, open = append(a.c.supports, tuple), open.Without(csp.Values(tuple[column]))
	}
	return open
}

// supportedRange bisects for the least and the greatest value with a support.
func (n *network) supportedRange(ctx context.Context, a arc) csp.Domain {
	d := n.domains[a.v.Index]
	supported := func(lo, hi int64) bool {
		within := d.Intersect(csp.Range(lo, hi))
		return len(within) > 0 && n.findSupport(ctx, a, within) != nil
	}
	if !supported(d.Min(), d.Max()) {
		return nil
	}
	span := d.Max() - d.Min()
	below := firstTrue(span, func(i int64) bool { return supported(d.Min(), d.Min()+i) })
	above := firstTrue(span, func(i int64) bool { return supported(d.Max()-i, d.Max()) })
	return csp.Range(d.Min()+below, d.Max()-above)
}

// firstTrue bisects 0..last, where last is true. It tries 0 first, since most
// bounds keep their supports.
func firstTrue(last int64, holds func(int64) bool) int64 {
	for first, middle := int64(0), int64(0); first < last; middle = first + (last-first)/2 {
		if holds(middle) {
			last = middle
		} else {
			first = middle + 1
		}
	}
	return last
}

// findSupport returns a tuple of the arc's constraint that gives the arc's
// variable one of the wanted values, or nil.
func (n *network) findSupport(ctx context.Context, a arc, wanted csp.Domain) []int64 {
	if !n.Spend(workPerSearch) {
		return nil
	}
	alone := remodel.Alone(a.c.Constraint, a.c.scope)
	for i, u := range a.c.scope {
		alone.Vars[i].Domain = n.offered(u)
		if u == a.v {
			alone.Vars[i].Domain = wanted
		}
	}
	tuple, err := solveAlone(ctx, alone)
	if positioned, ok := errors.AsType[*csp.Error](err); ok {
		positioned.Line = a.c.Where().Line
	}
	n.Stop(err)
	return tuple
}
