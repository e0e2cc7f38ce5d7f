// Package flat holds the types of a lowered model: a few primitive constraints
// over plain integer variables, which all engines read.
//
// Unless a constraint's comment says otherwise, a variable may be fixed, may
// have a wide domain or holes, and may occur several times in one constraint.
// Values stay within ±csp.MaxValue.
package flat

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// Var is a position in Model.Domains. A constant is a variable with one value.
type Var int32

// Zero is the constant 0 in every model.
const Zero Var = 0

// Model is a flattened problem.
type Model struct {
	// Domains holds each variable's domain. None is empty.
	Domains Domains
	// Declared holds the variable of each csp.Var. Presolve may map several to
	// one, and maps those that it removes to a constant. All other variables are
	// auxiliary.
	Declared []Var
	// Constraints holds pointers to this package's constraint types. A problem
	// that is refuted has one empty Clause and nothing else.
	Constraints []Constraint
	// Origins holds the source of each constraint, or nil for the objective.
	Origins []csp.Constraint
	// Objective is nil in a satisfaction problem and for enumeration.
	Objective *Objective
	// Decision is the model's branching advice.
	Decision []Var
	// Search is the modeller's own, stage by stage.
	Search []Branching
}

// Clone returns a model whose lists and objective may be changed. It shares the
// constraints and domains in them.
func (m *Model) Clone() *Model {
	clone := *m
	clone.Domains = slices.Clone(m.Domains)
	clone.Constraints, clone.Origins = slices.Clone(m.Constraints), slices.Clone(m.Origins)
	if m.Objective != nil {
		objective := *m.Objective
		clone.Objective = &objective
	}
	return &clone
}

// Add appends a constraint.
func (m *Model) Add(c Constraint, origin csp.Constraint) {
	m.Constraints, m.Origins = append(m.Constraints, c), append(m.Origins, origin)
}

// Sweep closes the gaps where constraints have been set to nil.
func (m *Model) Sweep() {
	kept := 0
	for i, c := range m.Constraints {
		if c != nil {
			m.Constraints[kept], m.Origins[kept] = c, m.Origins[i]
			kept++
		}
	}
	clear(m.Constraints[kept:])
	m.Constraints, m.Origins = m.Constraints[:kept], m.Origins[:kept]
}

// Refutation returns the model that stands for m once m is known to have no solution.
func (m *Model) Refutation() *Model {
	out := &Model{Domains: Domains{Zero: csp.Range(0, 0)}, Declared: make([]Var, len(m.Declared))}
	for i, v := range m.Declared {
		out.Declared[i] = Var(len(out.Domains))
		out.Domains = append(out.Domains, csp.Range(m.Domains.Min(v), m.Domains.Min(v)))
	}
	out.Add(&Clause{}, nil)
	if m.Objective != nil {
		out.Objective = &Objective{Negated: m.Objective.Negated}
	}
	return out
}

// Refuted reports whether m is a [Model.Refutation].
func (m *Model) Refuted() bool {
	if len(m.Constraints) != 1 {
		return false
	}
	c, ok := m.Constraints[0].(*Clause)
	return ok && len(c.Lits) == 0
}

// Project returns the assignment of the declared variables, reusing buffer.
func (m *Model) Project(value func(Var) int64, buffer []int64) []int64 {
	buffer = buffer[:0]
	for _, v := range m.Declared {
		buffer = append(buffer, value(v))
	}
	return buffer
}

// Objective is a sum to minimise: Offset plus Terms, which have distinct
// variables and may be empty. Take bounds on it from [Objective.Cutoff].
type Objective struct {
	Terms  []Term
	Offset int64
	// Negated says that the sum is minus the declared objective.
	Negated bool
}

// Cutoff returns the greatest value of the sum of Terms, without Offset, that
// beats the monitor's incumbent, and false if there is no incumbent.
func (o *Objective) Cutoff(monitor csp.Monitor) (int64, bool) {
	values, cost := monitor.Incumbent()
	if o.Negated {
		cost = -cost
	}
	return cost - o.Offset - 1, values != nil
}

// Cost turns a value of the sum of Terms into the declared objective's value.
func (o *Objective) Cost(sum int64) int64 {
	if o.Negated {
		return -sum - o.Offset
	}
	return sum + o.Offset
}
