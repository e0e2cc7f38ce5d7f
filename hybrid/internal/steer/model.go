package steer

import (
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/hybrid/internal/relax"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/shape"
)

// Model steers the solver of a [post.Model], in terms of the flat model's variables.
// Its fields but Shape are that model's.
type Model struct {
	Solver         Solver
	Flat           *flat.Model
	Cost           lcg.View
	Scale          int64
	Orders         []post.Order
	Starts, Loaded []bool
	Shape          shape.View

	m *post.Model
}

// New takes a model that has been built.
func New(m *post.Model, view shape.View) Model {
	return Model{
		Solver: Solver{m.Solver}, Flat: m.Flat, Cost: m.Cost, Scale: m.Scale,
		Orders: m.Orders, Starts: m.Starts, Loaded: m.Loaded, Shape: view, m: m,
	}
}

// Bounds returns the current least and greatest value of v.
func (m *Model) Bounds(v flat.Var) (lo, hi int64) { return m.m.Bounds(v) }

// Fixed reports whether v has one value left.
func (m *Model) Fixed(v flat.Var) bool { return m.m.Fixed(v) }

// Choices estimates how many values v, which is not fixed, has left.
func (m *Model) Choices(v flat.Var) int64 { return m.m.Choices(v) }

// Weight returns about how many of the last conflicts involved v.
func (m *Model) Weight(v flat.Var) float64 { return m.m.Weight(v) }

// AtMost states that v is at most a value.
func (m *Model) AtMost(v flat.Var, value int64) lcg.Atom { return m.m.AtMost(v, value) }

// Equality returns the literal of v = value, if there is one.
func (m *Model) Equality(v flat.Var, value int64) (lcg.Lit, bool) { return m.m.Equality(v, value) }

// Terms returns a sum as the solver's terms and a constant.
func (m *Model) Terms(terms []flat.Term) ([]lcg.Term, int64) { return m.m.Terms(terms, 1) }

// Narrow returns a decision that moves v, which is not fixed, towards its preferred value.
func (m *Model) Narrow(v flat.Var) lcg.Atom { return m.m.Narrow(v) }

// PreferLow makes the search start from low values of the term.
func (m *Model) PreferLow(t flat.Term) { m.m.PreferLow(t) }

// ExportClauses has each learnt clause of 2 to maxSize literals passed to export.
func (m *Model) ExportClauses(maxSize int, export func([]flat.Lit)) {
	m.m.ExportClauses(maxSize, export)
}

// ExportRoot passes on what has been fixed at the root since the last call.
func (m *Model) ExportRoot(export func(flat.Lit)) { m.m.ExportRoot(export) }

// Import adds another worker's clause for good, at the root.
func (m *Model) Import(clause []flat.Lit) { m.m.Import(clause) }

// Relax builds the linear relaxation. See [relax.New].
func (m *Model) Relax(auxiliaries int) (r *relax.Relaxation, abridged bool) {
	return relax.New(m.m, m.Shape, auxiliaries)
}
