package compile

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

const (
	// mostTrials bounds the values tried on all constraints that have one variable, together.
	mostTrials = 2_000_000
	// mostRemovals bounds the work of taking fixed values from lists that must differ.
	mostRemovals = 5_000_000
)

// narrowDomains absorbs the constraints on one variable into its domain, where
// no move can violate them.
func (c *compiler) narrowDomains() {
	c.domains = make([]csp.Domain, len(c.Vars))
	for i, v := range c.Model.Vars {
		c.domains[i] = v.Domain
	}
	trials := int64(mostTrials)
	for i, constraint := range c.constraints {
		c.meter.Charge(workPerTerm)
		if c.absorbed[i] = c.narrowDirectly(constraint) || c.narrowByTrial(i, &trials); c.Hopeless {
			return
		}
	}
	removals := mostRemovals
	for again := true; again && removals > 0; {
		again = false
		c.eachDistinctList(func(list []csp.Expr) {
			again = removals > 0 && !c.Hopeless && c.removeFixedValues(list, &removals) || again
		})
	}
}

func (c *compiler) narrow(v int, d csp.Domain) {
	c.meter.Charge(workPerConstraint + workPerTerm*int64(len(d)))
	if len(d) == 0 {
		c.Hopeless = true
	} else {
		c.domains[v] = d
	}
}

func (c *compiler) narrowDirectly(constraint csp.Constraint) bool {
	// Partial: the others are posted as penalties.
	switch constraint := constraint.(type) {
	case *csp.Instantiation:
		whole := true
		for i, e := range constraint.List {
			value := constraint.Values[i]
			whole = c.restrict(e, csp.Range(value, value), false) && whole
		}
		return whole
	case *csp.Unary:
		return c.restrict(constraint.Term, constraint.Set, constraint.Conflicts)
	case *csp.Intension:
		call, ok := constraint.Expr.(*csp.Call)
		if !ok || len(call.Args) != 2 || !isComparison(call.Op) {
			return false
		}
		if value, ok := call.Args[1].(csp.Int); ok {
			lo, hi := accepted(call.Op)
			set := csp.Range(max(lo+int64(value), -csp.MaxValue), min(hi+int64(value), csp.MaxValue))
			return c.restrict(call.Args[0], set, call.Op == csp.Ne)
		}
	}
	return false
}

// restrict keeps a term inside or outside a set, and reports whether it is a variable.
func (c *compiler) restrict(e csp.Expr, set csp.Domain, outside bool) bool {
	v, ok := e.(*csp.Var)
	ok = ok && v.Index >= c.given
	switch {
	case !ok:
	case outside:
		c.narrow(v.Index, c.domains[v.Index].Without(set))
	default:
		c.narrow(v.Index, c.domains[v.Index].Intersect(set))
	}
	return ok
}

func (c *compiler) narrowByTrial(i int, trials *int64) bool {
	constraint, ok := c.constraints[i].(*csp.Intension)
	scope := c.scopes.of(i)
	if !ok || len(scope) == 0 || slices.Min(scope) != slices.Max(scope) || int(scope[0]) < c.given {
		return false
	}
	v := scope[0]
	size := c.domains[v].Size()
	if size > min(*trials, mostTrials/100) {
		return false
	}
	*trials -= size
	var kept csp.Domain
	for value := range c.domains[v].All() {
		c.meter.Charge(5 * workPerTerm * int64(len(scope)))
		c.scratch[v] = value
		switch last := len(kept) - 1; {
		case !csp.Holds(constraint, c.scratch):
		case last >= 0 && kept[last].Max == value-1:
			kept[last].Max = value
		default:
			kept = append(kept, csp.Interval{Min: value, Max: value})
		}
	}
	c.narrow(int(v), kept)
	return true
}

// removeFixedValues reports whether it has fixed a further variable of the list.
func (c *compiler) removeFixedValues(list []csp.Expr, removals *int) (fixedMore bool) {
	var values []int64
	for _, e := range list {
		if value, ok := c.fixedValue(e); ok {
			values = append(values, value)
		}
	}
	c.meter.Charge(workPerTerm * int64(len(list)))
	*removals -= len(list) * (1 + len(values))
	if len(values) == 0 || *removals < 0 {
		return false
	}
	taken := csp.Values(values...)
	for _, e := range list {
		if v, ok := e.(*csp.Var); ok && !c.fixed(v.Index) && v.Index >= c.given {
			c.narrow(v.Index, c.domains[v.Index].Without(taken))
			fixedMore = fixedMore || c.fixed(v.Index)
		}
	}
	return fixedMore
}

func (c *compiler) fixed(v int) bool { return c.width(v) == 0 }

func (c *compiler) width(v int) int64 { return c.domains[v].Max() - c.domains[v].Min() }

func (c *compiler) isBinary(v *csp.Var) bool {
	return c.domains[v.Index].Min() >= 0 && c.domains[v.Index].Max() <= 1
}

func (c *compiler) fixedValue(e csp.Expr) (value int64, ok bool) {
	switch e := e.(type) {
	case csp.Int:
		return int64(e), true
	case *csp.Var:
		return c.domains[e.Index].Min(), c.fixed(e.Index)
	}
	return 0, false
}

// fixedValues returns the values of terms that are all fixed.
func (c *compiler) fixedValues(terms []csp.Expr) (values []int64, ok bool) {
	values = make([]int64, len(terms))
	for i, e := range terms {
		if values[i], ok = c.fixedValue(e); !ok {
			return nil, false
		}
	}
	return values, true
}
