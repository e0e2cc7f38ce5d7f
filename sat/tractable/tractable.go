// Package tractable recognises the classes of formulas that need no search,
// and solves them in polynomial time.
package tractable

import (
	"context"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
)

// Class is a kind of formula that can be solved in polynomial time.
type Class uint8

// The classes. A formula that is in several has the first.
const (
	None     Class = iota
	Horn           // no clause has two positive literals
	DualHorn       // no clause has two negative literals
	TwoSAT         // no clause has three literals
	XOR            // the clauses spell out parity equations in full
)

func (c Class) String() string {
	return [...]string{"none", "Horn", "dual Horn", "2-SAT", "XOR"}[c]
}

// Classify returns the class of f. On most other formulas it takes one quick pass.
func Classify(f *dimacs.CNF) Class {
	if class := classByShape(f); class != None {
		return class
	}
	if _, ok := equationsOf(f); ok {
		return XOR
	}
	return None
}

// Solve decides f, with a model if it is satisfiable. It returns Unknown if f
// has the class None, if ctx ends, or if Gaussian elimination would need more
// than 512 MiB.
func Solve(ctx context.Context, f *dimacs.CNF) (dimacs.Status, dimacs.Model) {
	var model dimacs.Model
	switch classByShape(f) {
	case Horn:
		model = solveHorn(f, 1)
	case DualHorn:
		model = solveHorn(f, -1)
	case TwoSAT:
		model = solveTwoSAT(f)
	default:
		status, solved := solveXOR(ctx, f)
		if status != dimacs.Satisfiable {
			return status, nil
		}
		model = solved.model()
	}
	if model == nil {
		return dimacs.Unsatisfiable, nil
	}
	return dimacs.Satisfiable, model
}

// Count returns the number of models of an XOR system, over all f.Vars
// variables. It returns nil for other formulas, since counting is hard in the
// other classes, and where [Solve] would give up.
func Count(ctx context.Context, f *dimacs.CNF) *big.Int {
	switch status, solved := solveXOR(ctx, f); status {
	case dimacs.Satisfiable:
		return new(big.Int).Lsh(big.NewInt(1), uint(f.Vars-solved.rank()))
	case dimacs.Unsatisfiable:
		return new(big.Int)
	}
	return nil
}

// SolveDNF decides a disjunction of terms, each a conjunction of literals. The
// model covers the variables up to the highest in any term.
func SolveDNF(terms [][]dimacs.Lit) (dimacs.Status, dimacs.Model) {
	vars := 0
	for _, term := range terms {
		for _, l := range term {
			vars = max(vars, l.Var())
		}
	}
	partial := make(dimacs.Model, vars)
	for _, term := range terms {
		for _, l := range term {
			partial[l.Var()-1] = l
		}
		if !slices.ContainsFunc(term, func(l dimacs.Lit) bool { return !partial.Value(l) }) {
			return dimacs.Satisfiable, dimacs.NewModel(vars, partial.Value)
		}
	}
	return dimacs.Unsatisfiable, nil
}

// classByShape tries the classes that each clause decides alone.
func classByShape(f *dimacs.CNF) Class {
	horn, dual, binary := true, true, true
	for _, clause := range f.Clauses() {
		horn = horn && hasOneHead(clause, 1)
		dual = dual && hasOneHead(clause, -1)
		if binary {
			_, _, binary = pairOf(clause)
		}
		if !horn && !dual && !binary {
			return None
		}
	}
	switch {
	case horn:
		return Horn
	case dual:
		return DualHorn
	}
	return TwoSAT
}
