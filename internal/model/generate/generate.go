// Package generate makes seeded random problems for tests and for the fuzzer.
//
// Each model is built around a hidden assignment. Most constraints are made to
// hold there, often only just, and a few are not, which puts the models near
// the border of satisfiability.
package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Options selects what a model may hold. The zero value gives small models of
// every form whose meaning XCSP3 settles.
type Options struct {
	// Kinds, if not empty, narrows the constraints to these names from [Kinds]. If
	// it names only meta-constraints, their parts are of every kind.
	Kinds []string
	// Corners adds the corners that the specification leaves open, such as zero
	// divisors, negative lengths, and any term in any place. It also adds what few
	// solvers take: meta-constraints, and objectives of mixed directions.
	Corners bool
	// Large makes models that need search, and are too large to enumerate.
	Large bool
	// Shape, unless it is Mixed, takes the place of Kinds and Corners.
	Shape Shape
}

type maker struct {
	kind string
	make func(*builder) csp.Constraint
}

func makers() []maker { return append(coreMakers(), logicMakers()...) }

// coreMakers lists a form several times when it deserves more of the cases.
func coreMakers() []maker {
	type b = *builder
	return []maker{
		{"intension", b.intension}, {"intension", b.intension}, {"intension", b.intension},
		{"intension", b.primitive}, {"intension", b.primitive}, {"intension", b.primitive},
		{"extension", b.extension}, {"extension", b.extension}, {"extension", b.unary},
		{"regular", b.regular}, {"mdd", b.mdd},
		{"allDifferent", b.allDifferent}, {"allDifferent", b.allDifferent},
		{"allDifferent", b.allDifferentMatrix}, {"allDifferent", b.allDifferentLists},
		{"allEqual", b.allEqual}, {"ordered", b.ordered}, {"lex", b.lex}, {"precedence", b.precedence},
		{"sum", b.sum}, {"sum", b.sum}, {"sum", b.sum},
		{"count", b.count}, {"nValues", b.nValues}, {"cardinality", b.cardinality},
		{"minimum", func(g b) csp.Constraint { return g.extremum(false) }},
		{"maximum", func(g b) csp.Constraint { return g.extremum(true) }},
		{"minimumArg", func(g b) csp.Constraint { return g.extremumArg(false) }},
		{"maximumArg", func(g b) csp.Constraint { return g.extremumArg(true) }},
		{"element", b.element}, {"element", b.element}, {"element", b.elementMatrix},
		{"channel", b.channel}, {"channel", b.channelValue},
		{"noOverlap", b.noOverlap}, {"noOverlap", b.noOverlap},
		{"cumulative", b.cumulative}, {"cumulative", b.cumulative},
		{"binPacking", b.binPacking}, {"knapsack", b.knapsack}, {"circuit", b.circuit},
		{"instantiation", b.instantiation}, {"clause", b.clause},
	}
}

// Kinds returns the names of the constraints, as csp.Constraint.Kind has them.
func Kinds() []string {
	var kinds []string
	for _, m := range makers() {
		kinds = append(kinds, m.kind)
	}
	return slices.Compact(kinds)
}

// Model returns the valid model that a seed and valid options stand for.
func Model(seed uint64, o Options) *csp.Model {
	forms := slices.DeleteFunc(makers(), func(m maker) bool {
		return len(o.Kinds) > 0 && !slices.Contains(o.Kinds, m.kind)
	})
	if len(o.Kinds) == 0 && !o.Corners {
		forms = coreMakers()
	}
	random := newDice(seed)
	for {
		// The few attempts that could overflow are thrown away.
		if m := newBuilder(random, o).build(forms); len(m.Vars) > 0 && m.Validate() == nil {
			return m
		}
	}
}

func (b *builder) build(forms []maker) *csp.Model {
	if b.Shape != Mixed {
		return b.shaped()
	}
	n := pick(b.dice, 1, 1, 1, 2, 2, 3, 3, 4, 6)
	if b.Large {
		n = b.between(8, 24)
	}
	if b.chance(40) {
		// A few forms that meet often find other faults than many that meet once.
		forms = []maker{pick(b.dice, forms...), pick(b.dice, forms...)}
	}
	for range n {
		b.constrain(pick(b.dice, forms...), !b.chance(max(6, 70/(n+1))))
	}
	if b.chance(35) || b.Large && b.chance(40) {
		b.model.Objective = b.objective()
	}
	return b.model
}

// constrain adds a constraint. It is drawn until it holds at the hidden
// assignment or, unless planted, fails there, if that happens soon.
func (b *builder) constrain(form maker, planted bool) {
	const attempts = 12
	vars, space := len(b.hidden), b.space
	for attempt := 1; ; attempt++ {
		b.faithful = planted
		c := form.make(b)
		if attempt == attempts || csp.Holds(c, b.hidden) == planted {
			b.model.Add(c)
			return
		}
		b.model.Vars, b.hidden, b.space = b.model.Vars[:vars], b.hidden[:vars], space
	}
}

func (b *builder) objective() *csp.Objective {
	o := &csp.Objective{Maximize: b.chance(50)}
	if b.chance(25) && !b.Large {
		o.List = []csp.Expr{b.integer(b.between(0, 2))}
		return o
	}
	o.Aggregate = pick(b.dice, csp.SumOf, csp.SumOf, csp.SumOf, csp.ProductOf, csp.MinimumOf, csp.MaximumOf, csp.NValuesOf)
	n := b.length(1, 4)
	switch {
	case b.chance(12):
		o.Aggregate, n = csp.LexOf, b.between(2, 3)
	case o.Aggregate == csp.ProductOf:
		n = b.between(1, 3)
	case b.Large && o.Aggregate == csp.SumOf:
		n = b.between(6, 14)
	}
	o.List = b.terms(n)
	if o.Aggregate != csp.LexOf && b.chance(55) {
		o.Coeffs = b.coefficients(n)
	}
	if o.Aggregate == csp.LexOf && b.corner(50) {
		o.Reversed = make([]bool, n)
		o.Reversed[b.between(1, n-1)] = true
	}
	return o
}

// dice draws random choices.
type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, seed*0x9e3779b97f4a7c15+1))} }

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

func (d dice) between(lo, hi int) int { return lo + d.IntN(hi-lo+1) }

func (d dice) number(lo, hi int64) int64 { return lo + d.Int64N(hi-lo+1) }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

func repeat[T any](n int, draw func() T) []T {
	list := make([]T, n)
	for i := range list {
		list[i] = draw()
	}
	return list
}

func each[T, U any](list []T, f func(T) U) []U {
	mapped := make([]U, len(list))
	for i, item := range list {
		mapped[i] = f(item)
	}
	return mapped
}
