// Package consistency computes the textbook closures of a constraint network.
// Each is exactly what its definition says, whatever that costs: the solver's
// own propagators take shortcuts, and these do not.
package consistency

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/native/internal/remodel"
)

// Options steers [Enforce].
type Options struct {
	// Level is one of [Levels], with a number in the place of N.
	Level string
	// Order, for the directional levels, lists each variable once. Nil means as
	// declared, or min-fill for "adc" where the declared order is costly.
	Order []*csp.Var
	// Assign fixes variables beforehand.
	Assign map[*csp.Var]int64
	// Memory is the budget for induced constraints, in bytes. 0 means 2 GiB.
	Memory int64
	// Trace, if not nil, hears of each removal.
	Trace func(Removal)
}

// Removal takes values from a domain, or a tuple from several variables.
type Removal struct {
	Vars []*csp.Var
	// Values holds what each of Vars loses: one value each, if they are several.
	Values []csp.Domain
	// Causes are the constraints that leave no support. Induced ones have line 0.
	Causes []csp.Constraint
	// Blocked, if not nil, is the variable for which Causes leave no value.
	Blocked *csp.Var
}

// Result is a closure.
type Result struct {
	// Model has the same solutions as the original under Options.Assign. Its
	// variables are copies with tighter domains, and the induced constraints
	// follow the original ones.
	Model *csp.Model
	// Refuted says that a domain was wiped out. Model then has its original
	// domains, and ends with a constraint that nothing satisfies.
	Refuted bool
	// Order is the one that a directional level followed.
	Order []*csp.Var
	// Skipped counts the constraints on over two variables, for the levels that
	// are defined on binary networks and leave those out. They take an
	// allDifferent as its pairs.
	Skipped int
}

// Enforce computes a closure of a valid model. It refuses one that may not fit
// in memory beforehand, with an error that wraps [csp.ErrTooLarge].
func Enforce(ctx context.Context, m *csp.Model, o Options) (*Result, error) {
	l, err := parseLevel(o.Level)
	if err != nil {
		return nil, err
	}
	o.Memory = cmp.Or(o.Memory, 2<<30)
	n := newNetwork(worker.Start(ctx, nil).Meter, m, o, l)
	if err := cmp.Or(n.Err(), n.assign(), checkOrder(m, o.Order, l)); err != nil {
		return nil, err
	}
	consistent := n.nodeConsistency() && l.enforce(ctx, n)
	if n.Err() != nil {
		return nil, n.Err()
	}
	return n.result(consistent), nil
}

func declares(m *csp.Model, v *csp.Var) bool {
	return v.Index >= 0 && v.Index < len(m.Vars) && m.Vars[v.Index] == v
}

func (n *network) assign() error {
	for v, value := range n.Assign {
		if !declares(n.model, v) {
			return fmt.Errorf("%s is not a variable of the model", v.Name)
		}
		if !v.Domain.Contains(value) {
			return fmt.Errorf("%s=%s is outside the domain of %[1]s", v.Name, n.model.FormatValue(v, value))
		}
		n.domains[v.Index] = csp.Values(value)
	}
	return nil
}

func checkOrder(m *csp.Model, order []*csp.Var, l level) error {
	if order == nil {
		return nil
	} else if !l.directional {
		return fmt.Errorf("the level %s follows no order", l.name)
	}
	listed := make([]bool, len(m.Vars))
	for _, v := range order {
		if !declares(m, v) {
			return fmt.Errorf("%s is not a variable of the model", v.Name)
		} else if listed[v.Index] {
			return fmt.Errorf("the order repeats %s", v.Name)
		}
		listed[v.Index] = true
	}
	if missing := slices.Index(listed, false); missing >= 0 {
		return fmt.Errorf("the order misses %s", m.Vars[missing].Name)
	}
	return nil
}

func (n *network) result(consistent bool) *Result {
	r := &Result{Refuted: !consistent, Order: n.Order, Skipped: n.skipped}
	constraints := slices.Clone(n.model.Constraints)
	if r.Refuted {
		r.Model = remodel.WithConstraints(n.model, append(constraints, remodel.Contradiction(n.model)))
		return r
	}
	for _, c := range n.constraints {
		if c.forbidden != nil && n.fillTable(c) {
			constraints = append(constraints, c.Constraint)
		}
	}
	r.Model = remodel.WithConstraints(n.model, constraints)
	for i, v := range r.Model.Vars {
		v.Domain = n.domains[i]
	}
	return r
}
