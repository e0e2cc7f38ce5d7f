package presolve

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// This file lists the rules that look at one constraint at a time. A type needs none:
// checkForward serves them all. Each rule lives in the file of its constraint.

// narrowBy removes values that c alone rules out. It propagates cheaply: the strong
// algorithms are the engines' business.
func (p *presolver) narrowBy(c flat.Constraint) {
	// Partial: the others are only checked forward. A rule that does as much returns.
	switch c := c.(type) {
	case *flat.Clause:
		p.narrowClause(c.Lits...)
		return
	case *flat.Bind:
		p.narrowClause(c.Bool.Ne(1), c.Lit)
		p.narrowClause(c.Bool.Eq(1), c.Lit.Not())
		return
	case *flat.Linear:
		p.narrowLinear(c)
		return
	case *flat.Product:
		p.narrowProduct(c)
	case *flat.Abs:
		p.narrowAbs(c)
	case *flat.Extremum:
		p.narrowExtremum(c)
	case *flat.Element:
		p.narrowElement(c)
		return
	case *flat.Table:
		if !c.Conflicts {
			p.narrowToSupports(c.Tuples, c.Vars, func() []csp.Domain { return p.tableSupports(c) })
			return
		}
	case *flat.Regular:
		p.narrowToSupports(c.Automaton, c.Vars, func() []csp.Domain { return p.regularSupports(c) })
		return
	case *flat.AllDifferent:
		p.narrowAllDifferent(c)
		return
	case *flat.Cumulative:
		p.narrowCumulative(c)
	case *flat.Lex:
		p.narrowLex(c)
	case *flat.Precedence:
		p.narrowPrecedence(c)
	case *flat.Inverse:
		p.narrowInverse(c.X, c.Y, c.XStart, c.YStart)
		p.narrowInverse(c.Y, c.X, c.YStart, c.XStart)
	case *flat.BinPacking:
		p.narrowLoads(c)
	}
	p.checkForward(c)
}

// simplified returns c, a simpler constraint on some of its variables, or nil. It may
// narrow domains to make up the difference.
func (p *presolver) simplified(c flat.Constraint) flat.Constraint {
	// Partial: these are the commonest, and need no forward check.
	switch c := c.(type) {
	case nil:
		return nil
	case *flat.Clause:
		return p.simplifiedClause(c)
	case *flat.Linear:
		return p.simplifiedLinear(c)
	case *flat.Bind:
		return p.simplifiedBind(c)
	}
	if p.checkForward(c) {
		return nil
	}
	// Partial: the others stay as they are.
	switch c := c.(type) {
	case *flat.Xor:
		return p.simplifiedXor(c)
	case *flat.Product:
		return p.simplifiedProduct(c)
	case *flat.Abs:
		return p.simplifiedAbs(c)
	case *flat.Extremum:
		return p.simplifiedExtremum(c)
	case *flat.Element:
		return p.simplifiedElement(c)
	case *flat.AllDifferent:
		return p.simplifiedAllDifferent(c)
	case *flat.Cumulative:
		return p.simplifiedCumulative(c)
	case *flat.Disjunctive:
		return p.simplifiedDisjunctive(c)
	case *flat.Lex:
		return p.simplifiedLex(c)
	}
	return c
}

// checkForward serves every kind of constraint: once at most one variable is open,
// and small, it tries that one's values. It reports whether it did.
func (p *presolver) checkForward(c flat.Constraint) bool {
	const maxTriedCells = 1024
	scope, open := p.scope(c), flat.Zero
	for _, v := range scope {
		switch {
		case p.Fixed(v) || v == open:
		case open != flat.Zero:
			return false
		default:
			open = v
		}
	}
	if open != flat.Zero && p.Domains[open].Size() > int64(maxTriedCells/len(scope)) {
		return false
	}
	if len(p.assignment) < len(p.Domains) {
		p.assignment = make([]int64, 2*len(p.Domains))
	}
	for _, v := range scope {
		p.assignment[v] = p.Min(v)
	}
	var kept []int64
	for value := range p.Domains[open].All() {
		p.charge(workPerRewrite + workPerLookup*len(scope))
		p.assignment[open] = value
		if flat.Holds(c, p.assignment) {
			kept = append(kept, value)
		}
	}
	p.narrow(open, csp.Values(kept...))
	return true
}
