// Package pose states the terms of a certificate's graph in a recording solver. Each literal
// of the solver means an atom about a term, and each clause and propagator has a term as its
// origin. So every inference is one that the checker can repeat.
//
// A term becomes a variable of the solver only where a propagator needs one. Otherwise its
// atoms get literals, which are enforced in the directions that are used (Feydy, Somogyi and
// Stuckey, "Half reification and flattening", 2011).
package pose

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// Model is a graph as a solver holds it.
type Model struct {
	Graph  *kernel.Graph
	State  *kernel.State
	Solver *lcg.Solver
	// Terms is the number of terms that the constraints and the claim have.
	Terms kernel.Term

	variables []*variable // by term
	// The meanings, by integer and by Boolean that is no bound.
	termOf  []kernel.Term
	meaning []kernel.Atom
	// literals holds those of the atoms whose terms are no variables of the solver.
	literals map[kernel.Atom]lcg.Lit
	enforced map[lcg.Lit]bool
	tables   map[*csp.Table]*tableIndex
	// pending holds what is yet to be stated. Long chains of terms would make a recursion deep.
	pending []func()
}

// New returns a model in which nothing is stated yet.
func New(s *lcg.Solver, g *kernel.Graph, state *kernel.State) *Model {
	return &Model{
		Graph: g, State: state, Solver: s,
		literals: map[kernel.Atom]lcg.Lit{}, enforced: map[lcg.Lit]bool{}, tables: map[*csp.Table]*tableIndex{},
	}
}

// Build states all that the state knows. That is in its domains: a constraint is a term that is 1.
func (m *Model) Build() {
	m.Terms = kernel.Term(m.Graph.Len())
	for t := range kernel.Term(len(m.Graph.Model().Vars)) {
		m.variable(t)
	}
	for t := range m.Terms {
		m.Solver.Charge(50)
		if !m.Solver.Refuted() && !slices.Equal(m.State.Domain(t), m.Graph.Node(t).Range) {
			m.confine(t)
			m.Settle()
		}
	}
	m.linkBounds()
}

// confine keeps a term within its domain.
func (m *Model) confine(t kernel.Term) {
	m.by(t, func() {
		switch n, d := m.Graph.Node(t), m.State.Domain(t); {
		case n.Op == kernel.Variable || n.Op == kernel.In:
		case isAffine(n):
			m.within(lcg.True, n.Args[0], m.Domain(n.Args[0]), m.preimage(n, d))
		case n.Op >= kernel.Table && m.global(t, d.Min() == 1):
		case m.Defines(t):
			function, result := m.sides(n)
			m.within(lcg.True, result, m.Domain(result), m.Domain(function))
			m.compute(m.Graph.Node(function), result)
		default:
			m.restrict(lcg.True, t, n.Range, d)
		}
	})
}

// later has something stated by Settle, with a term as its origin.
func (m *Model) later(t kernel.Term, state func()) {
	m.pending = append(m.pending, func() { m.by(t, state) })
}

// Settle states what the literals and views that were asked for still need.
func (m *Model) Settle() {
	for i := 0; i < len(m.pending) && !m.Solver.Refuted(); i++ {
		m.Solver.Charge(100)
		m.pending[i]()
	}
	m.pending = m.pending[:0]
}

// OriginOf returns the origin that stands for a term.
func OriginOf(t kernel.Term) lcg.Origin { return lcg.Origin(t) + 1 }

// TermOf undoes OriginOf.
func TermOf(origin lcg.Origin) kernel.Term { return kernel.Term(origin - 1) }

// by gives a term as the origin to all that is stated within.
func (m *Model) by(t kernel.Term, state func()) {
	before := m.Solver.Attribute(OriginOf(t))
	state()
	m.Solver.Attribute(before)
}

// evidently is for clauses about a single term.
func (m *Model) evidently(state func()) { m.by(TermOf(lcg.Evident), state) }

// Meaning returns what an atom of the solver says. That must be neither of the constants.
func (m *Model) Meaning(a lcg.Atom) kernel.Atom {
	x, bound, isBound := a.Bound()
	switch l, _ := a.Lit(); {
	case isBound && x.Negated():
		return atMost(m.termOf[x>>1], -bound)
	case isBound:
		return atLeast(m.termOf[x>>1], bound)
	case l&1 == 1:
		return m.meaning[l>>1].Not()
	default:
		return m.meaning[l>>1]
	}
}

// newLit returns a fresh literal that means an atom.
func (m *Model) newLit(a kernel.Atom) lcg.Lit {
	l := m.Solver.NewLit()
	m.name(l, a)
	return l
}

func (m *Model) name(l lcg.Lit, a kernel.Atom) {
	if missing := int(l>>1) + 1 - len(m.meaning); missing > 0 {
		m.meaning = append(m.meaning, make([]kernel.Atom, missing)...)
	}
	m.meaning[l>>1] = a
}

func atLeast(t kernel.Term, v int64) kernel.Atom {
	return kernel.Atom{Term: t, Rel: kernel.AtLeast, Value: v}
}

func atMost(t kernel.Term, v int64) kernel.Atom {
	return kernel.Atom{Term: t, Rel: kernel.AtMost, Value: v}
}
