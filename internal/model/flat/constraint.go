package flat

import "github.com/tandem-csp/tandem/csp"

// Constraint is a pointer to one of this package's constraint types, each of which has
// a file of its name. Slices, tables and automata may be shared, so engines never
// change them.
type Constraint interface {
	// Scope returns the variables, perhaps with repeats.
	Scope() []Var

	// renamed returns a copy on other variables.
	renamed(r Renaming) Constraint
	// spell writes all that tells two constraints of the type apart. A [Function] may
	// leave out its output.
	spell(s *Speller)
	// holds is the constraint's meaning.
	holds(a assignment) bool
}

// Function is a constraint whose other variables determine one, its output. Presolve
// removes an output that nothing reads, and equates those of equal functions.
type Function interface {
	Constraint
	// Output returns the variable that is determined.
	Output() Var
	// Value computes the output from values, which is indexed by Var.
	Value(values []int64) int64
	// Image returns a set that holds every value which the function takes on the domains.
	Image(d Domains) csp.Domain
}

// Optional is a constraint that only the engines which ask for it get. For the others,
// lowering decomposes it.
type Optional interface {
	Constraint
	// Global returns the set that holds just the constraint's type.
	Global() Globals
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
	DistinctListsGlobal
	// OptionalTasksGlobal is no type of its own. It lets the lengths of a Disjunctive be 0.
	OptionalTasksGlobal

	AllGlobals Globals = 1<<iota - 1
)

// AppendScope appends the variables of c and, for a Table, those of its
// Expression. It spares the commonest constraints an allocation.
func AppendScope(vars []Var, c Constraint) []Var {
	// Partial: Scope serves the others.
	switch c := c.(type) {
	case nil:
	case *Clause:
		for _, l := range c.Lits {
			vars = append(vars, l.Var)
		}
	case *Linear:
		for _, t := range c.Terms {
			vars = append(vars, t.Var)
		}
		if c.If != True {
			vars = append(vars, c.If.Var)
		}
	case *Bind:
		vars = append(vars, c.Bool, c.Lit.Var)
	case *Table:
		vars = append(vars, c.Vars...)
		if c.Expression != nil {
			vars = append(vars, c.Expression.Args...)
		}
	default:
		vars = append(vars, c.Scope()...)
	}
	return vars
}
