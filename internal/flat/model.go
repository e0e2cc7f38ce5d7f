// Package flat rewrites a [csp.Model] into a few primitive constraints over
// plain integer variables. It is the one rewriting that the engines share.
//
// Unless a constraint's comment says otherwise, a variable may be fixed, may
// have a wide domain or holes, and may occur several times in one constraint.
// Values stay within ±csp.MaxValue.
package flat

import "github.com/tandem-csp/tandem/csp"

// Var is a position in Model.Domains. A constant is a variable with one value.
type Var int32

// Zero is the constant 0 in every model.
const Zero Var = 0

// Model is a flattened problem.
type Model struct {
	// Domains holds each variable's domain. None is empty.
	Domains []csp.Domain
	// Declared holds the variable of each csp.Var. Presolve may map several to
	// one. All other variables are auxiliary.
	Declared []Var
	// Constraints holds pointers to this package's constraint types. A problem
	// that flattening refutes has one empty Clause and nothing else.
	Constraints []Constraint
	// Origins holds the source of each constraint, or nil for the objective.
	Origins []csp.Constraint
	// Objective is nil in a satisfaction problem and with Options.Enumerate.
	Objective *Objective
	// Decision is the model's branching advice.
	Decision []Var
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
// variables and may be empty. Without Options.Functional, an assignment's sum
// can exceed that of its true cost, so take bounds from [Objective.Cutoff].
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

// Options adapts the rewriting to an engine.
type Options struct {
	// Functional makes the declared variables determine all auxiliary ones.
	// Without it, a subexpression that matters in one direction only is defined
	// in that direction, which gives fewer constraints.
	Functional bool
	// Enumerate keeps each solution exactly once: it implies Functional, and
	// leaves out the objective.
	Enumerate bool
	// Keep lists the optional constraints that the engine takes. The others
	// arrive decomposed.
	Keep Globals
	// TabulateLimit is the largest number of assignments for which an expression
	// that is neither linear nor a clause becomes a Table.
	TabulateLimit int64
	// NoPresolve skips merging, tightening, sharing and cliques.
	NoPresolve bool
	// Spend is csp.Monitor's. It may be nil.
	Spend func(work int64) bool
}

// Globals is a set of optional constraint types.
type Globals uint16

// The optional constraint types.
const (
	CountGlobal Globals = 1 << iota
	NValuesGlobal
	LexGlobal
	PrecedenceGlobal
	InverseGlobal
	BinPackingGlobal
	DisjunctiveGlobal
	BoxesGlobal

	AllGlobals Globals = 1<<iota - 1
)
