// Package lower rewrites a [csp.Model] into a [flat.Model], and adapts that to an
// engine. It is the one rewriting that the engines share.
//
// Lowering is functional: the declared variables determine all auxiliary ones.
package lower

import (
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

type (
	// Var is a variable of the flat model.
	Var = flat.Var
	// Lit is a literal of the flat model.
	Lit = flat.Lit
	// Term is a term of the flat model.
	Term = flat.Term
)

// maxSize bounds the variables plus constraints of a flat model. Quadratic
// decompositions reach it long before they would exhaust a machine's memory.
const maxSize = 40_000_000

// Work units, about nanoseconds.
const (
	workPerItem = 300
	workPerCell = 8
)

// Options steers [Lower] and [Decompose].
type Options struct {
	// Enumerate leaves out the objective.
	Enumerate bool
	// Keep lists the optional constraints that stay whole.
	Keep flat.Globals
	// TabulateLimit is the largest number of assignments for which an expression
	// that is neither linear nor a clause becomes a Table.
	TabulateLimit int64
	// NoSharing keeps equated variables and equal subexpressions apart.
	NoSharing bool
	Params    params.Values
}

// builder adds variables and constraints to a flat model.
type builder struct {
	Options
	meter *work.Meter
	out   *flat.Model
	// declared holds the variable of each csp.Var, by its Index.
	declared []Var
	origin   csp.Constraint
	line     int
	// refuted says that the model has no solution. What is built after that is
	// thrown away, but no domain is ever empty.
	refuted bool

	constants map[int64]Var
	bound     map[Lit]Var // the 0/1 variable of a literal
	boundTo   map[Var]Lit
	functions map[string]Var
	gates     map[string]*gate
	key       flat.Key

	// defined collects what must hold for the terms lowered so far to have a value.
	defined []formula
	tables  tabulator
}

func newBuilder(out *flat.Model, o Options, meter *work.Meter) *builder {
	return &builder{
		Options:   o,
		meter:     meter,
		out:       out,
		constants: map[int64]Var{0: flat.Zero},
		bound:     map[Lit]Var{},
		boundTo:   map[Var]Lit{},
		functions: map[string]Var{},
		gates:     map[string]*gate{},
		tables:    newTabulator(),
	}
}

// Lower rewrites a valid model. The error is the meter's, or a *csp.Error.
func Lower(m *csp.Model, o Options, meter *work.Meter) (*flat.Model, error) {
	b := newBuilder(&flat.Model{Domains: flat.Domains{flat.Zero: csp.Range(0, 0)}}, o, meter)
	if m.Objective != nil && !o.Enumerate {
		b.out.Objective = &flat.Objective{Negated: m.Objective.Maximize}
	}
	return b.build(func() { b.model(m) })
}

func (b *builder) build(fill func()) (*flat.Model, error) {
	err := work.Run(func() error {
		fill()
		return nil
	})
	switch {
	case b.refuted:
		return b.out.Refutation(), nil
	case err != nil:
		return nil, err
	}
	return b.out, nil
}

func (b *builder) model(m *csp.Model) {
	b.declare(m)
	// Unary constraints go first, so that the rest sees narrower domains.
	for _, unary := range []bool{true, false} {
		for _, c := range m.Constraints {
			if isUnary(c) == unary && !b.refuted {
				b.origin, b.line = c, c.Where().Line
				b.spend(workPerItem)
				b.constraint(c)
				b.requireDefined()
			}
		}
	}
	if o := m.Objective; o != nil && !b.refuted {
		b.origin, b.line = nil, o.Line
		b.objective(o)
	}
	for _, v := range m.Decision {
		b.out.Decision = append(b.out.Decision, b.declared[v.Index])
	}
	for _, stage := range m.Search {
		views := make([]flat.View, len(stage.Vars))
		for i, v := range stage.Vars {
			views[i] = flat.View{Var: b.declared[v.Index], Scale: 1}
		}
		b.out.Search = append(b.out.Search, flat.Branching{Views: views, Variable: stage.Variable, Value: stage.Value})
	}
}

func isUnary(c csp.Constraint) bool {
	// Partial: missing one only costs narrower domains.
	switch c := c.(type) {
	case *csp.Unary, *csp.Instantiation:
		return true
	case *csp.Intension:
		call, ok := c.Expr.(*csp.Call)
		return ok && len(call.Args) == 2 && slices.ContainsFunc(call.Args, isA[csp.Int]) && slices.ContainsFunc(call.Args, isA[*csp.Var])
	}
	return false
}

func isA[T csp.Expr](e csp.Expr) bool {
	_, ok := e.(T)
	return ok
}

func (b *builder) emit(c flat.Constraint) {
	b.out.Add(c, b.origin)
	b.grew()
}

func (b *builder) grew() {
	b.spend(workPerItem)
	if len(b.out.Constraints)+len(b.out.Domains) > maxSize {
		b.refuse(fmt.Sprintf("it decomposes into more than the limit of %d variables and constraints", maxSize))
	}
}

func (b *builder) spend(work int64) { b.meter.Charge(work) }

func (b *builder) refuse(why string) {
	work.Abort(&csp.Error{Line: b.line, Err: fmt.Errorf("%w: %s", csp.ErrTooLarge, why)})
}

func (b *builder) refute() { b.refuted = true }

// keeps reports whether the engine takes an optional constraint.
func (b *builder) keeps(kind flat.Globals) bool { return b.Keep&kind != 0 }
