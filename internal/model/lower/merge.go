package lower

import "github.com/tandem-csp/tandem/csp"

// declare creates the declared variables. Those that the model equates become one.
func (b *builder) declare(m *csp.Model) {
	leader := make([]int, len(m.Vars))
	for i := range leader {
		leader[i] = i
	}
	find := func(i int) int {
		for leader[i] != i {
			leader[i] = leader[leader[i]]
			i = leader[i]
		}
		return i
	}
	for _, c := range m.Constraints {
		first := -1
		for _, e := range equated(c) {
			if v, ok := e.(*csp.Var); ok && !b.NoSharing {
				if first < 0 {
					first = v.Index
				}
				x, y := find(first), find(v.Index)
				leader[max(x, y)] = min(x, y)
			}
		}
	}
	b.declared = make([]Var, len(m.Vars))
	for i, v := range m.Vars {
		if root := find(i); root == i {
			b.declared[i] = b.newVar(v.Domain)
		} else {
			b.declared[i] = b.declared[root]
			b.restrict(b.declared[i], v.Domain)
		}
	}
	b.out.Declared = b.declared
}

// equated returns terms that a constraint makes equal.
func equated(c csp.Constraint) []csp.Expr {
	// Partial: presolve finds the other equalities.
	switch c := c.(type) {
	case *csp.AllEqual:
		if len(c.Except) == 0 {
			return c.List
		}
	case *csp.Intension:
		if call, ok := c.Expr.(*csp.Call); ok && (call.Op == csp.Eq || call.Op == csp.Iff) {
			return call.Args
		}
	}
	return nil
}
