package csp

import (
	"fmt"
	"strings"
)

// Violation is one reason why an assignment is not a solution.
type Violation struct {
	// Constraint is the violated constraint, or nil when a value lies outside
	// its domain or the objective divides by zero.
	Constraint Constraint
	// Line is the line of the constraint or the objective, or 0.
	Line int
	// Message names what is violated and the values involved.
	Message string
}

// Check returns every violation by an assignment, and none for a solution.
// The model must have passed [Model.Validate].
func Check(m *Model, values []int64) []Violation {
	if len(values) != len(m.Vars) {
		return []Violation{{Message: fmt.Sprintf("%d values for %d variables", len(values), len(m.Vars))}}
	}
	var found []Violation
	for i, v := range m.Vars {
		if !v.Domain.Contains(values[i]) {
			found = append(found, Violation{Message: m.describe([]*Var{v}, values) + " is outside its domain"})
		}
	}
	if found != nil {
		// Outside the domains, expressions could overflow.
		return found
	}
	for _, c := range m.Constraints {
		if !Holds(c, values) {
			what := c.Kind()
			if in, ok := c.(*Intension); ok {
				what += " " + in.Expr.String()
			}
			found = append(found, Violation{c, c.Where().Line, what + " is violated by " + m.describe(Scope(c), values)})
		}
	}
	if o := m.Objective; o != nil && o.Cost(values) == nil {
		found = append(found, Violation{Line: o.Line, Message: "the objective divides by zero at " + m.describe(o.Scope(), values)})
	}
	return found
}

// Holds reports whether an assignment satisfies a constraint. It reads only
// the values of the constraint's variables.
func Holds(c Constraint, values []int64) bool {
	// Partial: the others are false if any term lacks a value.
	switch c.(type) {
	case *Intension, *Logic:
		// A term without a value makes only the nearest Boolean part false.
		return c.holds(values)
	}
	defined := true
	c.slots(slots{visit: func(e Expr) Expr {
		if call, ok := e.(*Call); ok && defined && !call.Op.IsBoolean() {
			_, defined = call.eval(values)
		}
		return e
	}})
	return defined && c.holds(values)
}

func (m *Model) describe(vars []*Var, values []int64) string {
	if len(vars) == 0 {
		return "its constants"
	}
	words := make([]string, len(vars))
	for i, v := range vars {
		words[i] = v.Name + "=" + m.FormatValue(v, values[v.Index])
	}
	return strings.Join(words, " ")
}
