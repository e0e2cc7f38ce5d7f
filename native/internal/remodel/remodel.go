// Package remodel moves constraints from one model to another.
package remodel

import "github.com/tandem-csp/tandem/csp"

// Mapping gives the variable that takes the place of each old one.
type Mapping func(*csp.Var) *csp.Var

// ByIndex maps a variable to the one at its index in vars.
func ByIndex(vars []*csp.Var) Mapping { return func(v *csp.Var) *csp.Var { return vars[v.Index] } }

// Constraint returns c over the new variables.
func (to Mapping) Constraint(c csp.Constraint) csp.Constraint { return csp.Map(c, to.expr) }

// Objective returns o, which may be nil, over the new variables.
func (to Mapping) Objective(o *csp.Objective) *csp.Objective {
	if o == nil {
		return nil
	}
	moved := *o
	moved.List, moved.Coeffs = to.list(o.List), to.list(o.Coeffs)
	return &moved
}

func (to Mapping) expr(e csp.Expr) csp.Expr {
	switch e := e.(type) {
	case *csp.Var:
		return to(e)
	case *csp.Call:
		call := *e
		call.Args = to.list(e.Args)
		return &call
	}
	return e
}

func (to Mapping) list(terms []csp.Expr) (moved []csp.Expr) {
	for _, e := range terms {
		moved = append(moved, to.expr(e))
	}
	return moved
}

func (to Mapping) vars(vars []*csp.Var) (moved []*csp.Var) {
	for _, v := range vars {
		if v != nil {
			v = to(v)
		}
		moved = append(moved, v)
	}
	return moved
}

// Declare adds a copy of v to m.
func Declare(m *csp.Model, v *csp.Var) *csp.Var {
	duplicate := m.NewVar(v.Name, v.Domain)
	duplicate.Symbolic = v.Symbolic
	return duplicate
}

// WithConstraints returns a model with copies of m's variables and objective,
// and with the given constraints over those copies.
func WithConstraints(m *csp.Model, constraints []csp.Constraint) *csp.Model {
	out := &csp.Model{Symbols: m.Symbols}
	for _, v := range m.Vars {
		Declare(out, v)
	}
	to := ByIndex(out.Vars)
	for _, a := range m.Arrays {
		out.Arrays = append(out.Arrays, &csp.Array{Name: a.Name, Size: a.Size, Cells: to.vars(a.Cells)})
	}
	for _, c := range constraints {
		out.Add(to.Constraint(c))
	}
	out.Objective, out.Decision = to.Objective(m.Objective), to.vars(m.Decision)
	return out
}

// Alone returns the model of just c, whose variables are copies of scope.
func Alone(c csp.Constraint, scope []*csp.Var) *csp.Model {
	m, copies := &csp.Model{}, map[*csp.Var]*csp.Var{}
	for _, v := range scope {
		copies[v] = m.NewVar(v.Name, v.Domain)
	}
	m.Add(Mapping(func(v *csp.Var) *csp.Var { return copies[v] }).Constraint(c))
	return m
}

// Contradiction returns a constraint that no assignment of m satisfies.
func Contradiction(m *csp.Model) csp.Constraint {
	var term csp.Expr = csp.Int(0)
	if len(m.Vars) > 0 {
		term = m.Vars[0]
	}
	return &csp.Intension{Expr: csp.Ne.Of(term, term)}
}
