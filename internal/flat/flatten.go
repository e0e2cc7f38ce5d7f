package flat

import (
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// maxSize bounds the variables plus constraints of a flat model. Quadratic
// decompositions reach it long before they would exhaust a machine's memory.
const maxSize = 40_000_000

// Work units, about nanoseconds, and how many pass between calls to Spend.
const (
	workPerItem   = 300
	workPerCell   = 8
	workPerReport = 1_000_000
)

// builder holds one run of Flatten.
type builder struct {
	Options
	out    *Model
	origin csp.Constraint
	line   int
	work   int64

	constants map[int64]Var
	bound     map[Lit]Var // the 0/1 variable of a literal
	boundTo   map[Var]Lit
	functions map[string]Var
	gates     map[string]*gate
	key       key

	// defined collects what must hold for the terms flattened so far to have a value.
	defined []formula
	tables  tabulator
}

// interruption unwinds Flatten from any depth. A nil err is a refutation.
type interruption struct{ err error }

// Flatten rewrites a valid model. The error is csp.ErrStopped, or a *csp.Error
// that wraps csp.ErrTooLarge.
func Flatten(m *csp.Model, o Options) (out *Model, err error) {
	o.Functional = o.Functional || o.Enumerate
	b := &builder{
		Options:   o,
		out:       &Model{Domains: []csp.Domain{Zero: csp.Range(0, 0)}},
		constants: map[int64]Var{0: Zero},
		bound:     map[Lit]Var{},
		boundTo:   map[Var]Lit{},
		functions: map[string]Var{},
		gates:     map[string]*gate{},
		tables:    newTabulator(len(m.Vars)),
	}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interruption:
			if err = cause.err; err == nil {
				out = refuted(m, o)
			}
		default:
			panic(cause)
		}
	}()
	b.model(m)
	return b.out, nil
}

func refuted(m *csp.Model, o Options) *Model {
	out := &Model{
		Domains:     []csp.Domain{Zero: csp.Range(0, 0)},
		Constraints: []Constraint{&Clause{}},
		Origins:     []csp.Constraint{nil},
	}
	for _, v := range m.Vars {
		out.Declared = append(out.Declared, Var(len(out.Domains)))
		out.Domains = append(out.Domains, csp.Range(v.Domain.Min(), v.Domain.Min()))
	}
	if m.Objective != nil && !o.Enumerate {
		out.Objective = &Objective{Negated: m.Objective.Maximize}
	}
	return out
}

func (b *builder) model(m *csp.Model) {
	b.declare(m)
	// Unary constraints go first, so that the rest sees narrower domains.
	for _, unary := range []bool{true, false} {
		for _, c := range m.Constraints {
			if isUnary(c) == unary {
				b.origin, b.line = c, c.Where().Line
				b.spend(workPerItem)
				b.constraint(c)
				b.requireDefined()
			}
		}
	}
	if o := m.Objective; o != nil {
		b.origin, b.line = nil, o.Line
		b.objective(o)
	}
	for _, v := range m.Decision {
		b.out.Decision = append(b.out.Decision, b.out.Declared[v.Index])
	}
	if !b.NoPresolve {
		b.tighten()
		b.simplify()
		b.liftCliques()
	}
}

func isUnary(c csp.Constraint) bool {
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

func (b *builder) emit(c Constraint) {
	b.out.Constraints = append(b.out.Constraints, c)
	b.out.Origins = append(b.out.Origins, b.origin)
	b.grew()
}

func (b *builder) grew() {
	b.spend(workPerItem)
	if len(b.out.Constraints)+len(b.out.Domains) > maxSize {
		b.refuse(fmt.Sprintf("it decomposes into more than the limit of %d variables and constraints", maxSize))
	}
}

func (b *builder) spend(work int64) {
	if b.work += work; b.work >= workPerReport {
		if b.Spend != nil && !b.Spend(b.work) {
			panic(interruption{csp.ErrStopped})
		}
		b.work = 0
	}
}

func (b *builder) refuse(why string) {
	panic(interruption{&csp.Error{Line: b.line, Err: fmt.Errorf("%w: %s", csp.ErrTooLarge, why)}})
}

func (b *builder) refute() { panic(interruption{}) }

// keeps reports whether the engine takes an optional constraint.
func (b *builder) keeps(kind Globals) bool { return b.Keep&kind != 0 }
