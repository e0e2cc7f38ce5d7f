package shrink

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Rebuild returns a copy of a model over copies of the given variables, in that
// order, which must include all that the model uses. Arrays are dissolved.
func Rebuild(m *csp.Model, vars []*csp.Var) *csp.Model {
	rebuilt := &csp.Model{Symbols: m.Symbols}
	copies := make([]*csp.Var, len(m.Vars))
	for _, v := range vars {
		copies[v.Index] = rebuilt.NewVar(v.Name, v.Domain)
		copies[v.Index].Symbolic = v.Symbolic
	}
	var translate func(csp.Expr) csp.Expr
	translate = func(e csp.Expr) csp.Expr {
		switch e := e.(type) {
		case *csp.Var:
			return copies[e.Index]
		case *csp.Call:
			return e.Op.Of(mapped(e.Args, translate)...)
		}
		return e
	}
	for _, c := range m.Constraints {
		rebuilt.Add(csp.Map(c, translate))
	}
	if m.Objective != nil {
		o := *m.Objective
		o.List, o.Coeffs = mapped(o.List, translate), mapped(o.Coeffs, translate)
		rebuilt.Objective = &o
	}
	return rebuilt
}

// Compact returns a copy of a model without the variables that it does not use.
func Compact(m *csp.Model) *csp.Model {
	var used []*csp.Var
	for _, c := range m.Constraints {
		used = append(used, csp.Scope(c)...)
	}
	if m.Objective != nil {
		used = append(used, m.Objective.Scope()...)
	}
	slices.SortFunc(used, func(a, b *csp.Var) int { return a.Index - b.Index })
	return Rebuild(m, slices.Compact(used))
}

func mapped[T any](list []T, f func(T) T) []T {
	list = slices.Clone(list)
	for i, item := range list {
		list[i] = f(item)
	}
	return list
}
