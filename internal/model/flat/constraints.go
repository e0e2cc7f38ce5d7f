package flat

import "github.com/tandem-csp/tandem/csp"

// Constraint is a pointer to one of the types below. Slices, tables and
// automata may be shared, so engines never change them.
type Constraint interface {
	// Scope returns the variables, perhaps with repeats.
	Scope() []Var
}

// Clause requires one of Lits. It may be empty.
type Clause struct{ Lits []Lit }

// Bind makes Bool, whose values lie in 0..1, equal 1 exactly when Lit holds.
// Bool is mostly a fresh auxiliary variable, which an engine can alias to Lit.
type Bind struct {
	Bool Var
	Lit  Lit
}

// Xor requires an odd number of Lits to hold.
type Xor struct{ Lits []Lit }

// Term is Coeff * Var.
type Term struct {
	Coeff int64
	Var   Var
}

// Linear requires sum(Terms) Rel RHS whenever If holds. Rel is Eq, Ne or Le,
// and If is True for a plain constraint. Terms has distinct variables and no
// zero coefficient; the magnitudes of RHS and all terms add up to under 2^62.
// An equivalence arrives as two constraints, under a literal and its negation.
type Linear struct {
	Terms []Term
	Rel   Rel
	RHS   int64
	If    Lit
}

// Product requires X * Y = Result. X may be Y. No product of values overflows.
type Product struct{ X, Y, Result Var }

// Abs requires |X| = Result.
type Abs struct{ X, Result Var }

// Extremum requires Result to be the least of Vars or, with Largest, the
// greatest. Vars is not empty.
type Extremum struct {
	Vars    []Var
	Largest bool
	Result  Var
}

// Element requires List[Index-Start] = Result. Index's domain names only
// positions of List, which is often all constants.
type Element struct {
	List   []Var
	Index  Var
	Start  int64
	Result Var
}

// Table requires Vars, which are distinct and at least two, to match a tuple
// or, with Conflicts, none. Tuples may repeat, hold csp.Star and hold any value
// outside the domains. Many constraints share one *csp.Table.
type Table struct {
	Vars      []Var
	Tuples    *csp.Table
	Conflicts bool
	// Expression, if not nil, is what the table was made of. Engines ignore it.
	Expression *Expression
}

// Expression says the same as a Table, for an engine to which that is too large.
type Expression struct {
	// Expr must equal 1. Its variable of Index i stands for Args[i].
	Expr csp.Expr
	Args []Var
	// Assignments is the number of them that were tabulated.
	Assignments int64
}

// Regular requires the automaton to accept Vars. See [Unroll].
type Regular struct {
	Vars      []Var
	Automaton *csp.Automaton
}

// AllDifferent requires the values Vars[i] + Offsets[i] to differ, apart from
// those in Except. Offsets is as long as Vars.
type AllDifferent struct {
	Vars    []Var
	Offsets []int64
	Except  csp.Domain
}

// Cumulative keeps the total height of the running tasks at most Limit at all
// times. Lengths, Heights and Limit have no negative values. A task of length
// 0 never runs.
type Cumulative struct {
	Starts, Lengths, Heights []Var
	Limit                    Var
}

// Circuit is [csp.Circuit] without a size. The domains name only nodes. An
// AllDifferent on Next always comes with it.
type Circuit struct {
	Next  []Var
	Start int64
}

// Count (optional) makes Result the number of Vars whose value is in Values.
type Count struct {
	Vars   []Var
	Values csp.Domain
	Result Var
}

// NValues (optional) makes Result the number of distinct values of Vars.
type NValues struct {
	Vars   []Var
	Result Var
}

// Lex (optional) requires X <= Y lexicographically or, with Strict, X < Y.
// The lists have one length, which is not 0.
type Lex struct {
	X, Y   []Var
	Strict bool
}

// Precedence (optional) is [csp.Precedence] without Covered. Values are distinct.
type Precedence struct {
	Vars   []Var
	Values []int64
}

// Inverse (optional) requires X[i] = j + YStart exactly when Y[j] = i + XStart.
// The lists have one length, may be the same, and name only positions.
type Inverse struct {
	X, Y           []Var
	XStart, YStart int64
}

// BinPacking (optional) makes Loads[b] the total size of the items i with
// Bins[i] = b. Bins name only positions of Loads, and Sizes are not negative.
type BinPacking struct {
	Bins  []Var
	Sizes []int64
	Loads []Var
}

// DistinctLists (optional) requires each two of Lists to differ somewhere. They have
// one length, which is not 0.
type DistinctLists struct{ Lists [][]Var }

// Disjunctive (optional) requires of each two tasks that one ends no later than
// the other starts. Lengths are positive.
type Disjunctive struct{ Starts, Lengths []Var }

// Boxes (optional) requires each two rectangles to lie apart horizontally or
// vertically. Widths and Heights are positive.
type Boxes struct{ X, Y, Widths, Heights []Var }
