// Package flattest gives tests the meaning of flat constraints.
package flattest

import (
	"fmt"
	"math/big"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/flat"
)

// Holds evaluates a constraint under values, which is indexed by flat.Var.
func Holds(c flat.Constraint, values []int64) bool {
	switch c := c.(type) {
	case *flat.Clause:
		return countTrue(c.Lits, values) > 0
	case *flat.Xor:
		return countTrue(c.Lits, values)%2 == 1
	case *flat.Bind:
		return values[c.Bool] == countTrue([]flat.Lit{c.Lit}, values)
	case *flat.Linear:
		var total int64
		for _, t := range c.Terms {
			total += t.Coeff * values[t.Var]
		}
		return !c.If.Holds(values) || c.Rel.Holds(total, c.RHS)
	case *flat.Product:
		return new(big.Int).Mul(big.NewInt(values[c.X]), big.NewInt(values[c.Y])).Cmp(big.NewInt(values[c.Result])) == 0
	case *flat.Abs:
		return values[c.Result] == max(values[c.X], -values[c.X])
	}
	return csp.Holds(ground(values).global(c), nil)
}

func countTrue(lits []flat.Lit, values []int64) (n int64) {
	for _, l := range lits {
		if l.Holds(values) {
			n++
		}
	}
	return n
}

// ground restates a global constraint in package csp, over constants.
type ground []int64

func (g ground) list(vars ...flat.Var) []csp.Expr {
	list := make([]csp.Expr, len(vars))
	for i, v := range vars {
		list[i] = csp.Int(g[v])
	}
	return list
}

func (g ground) is(op csp.Op, v flat.Var) csp.Condition {
	return csp.Condition{Op: op, Operand: csp.Int(g[v])}
}

func (g ground) rows(columns ...[]flat.Var) [][]csp.Expr {
	rows := make([][]csp.Expr, len(columns[0]))
	for _, column := range columns {
		for i, v := range column {
			rows[i] = append(rows[i], csp.Int(g[v]))
		}
	}
	return rows
}

func (g ground) global(c flat.Constraint) csp.Constraint {
	switch c := c.(type) {
	case *flat.Extremum:
		return &csp.Extremum{List: g.list(c.Vars...), Largest: c.Largest, Condition: g.is(csp.Eq, c.Result)}
	case *flat.Element:
		return &csp.Element{List: g.list(c.List...), Index: csp.Int(g[c.Index]), Start: c.Start, Condition: g.is(csp.Eq, c.Result)}
	case *flat.Table:
		return &csp.Extension{List: g.list(c.Vars...), Table: c.Tuples, Conflicts: c.Conflicts}
	case *flat.Regular:
		return &csp.Regular{List: g.list(c.Vars...), Automaton: c.Automaton}
	case *flat.AllDifferent:
		list := make([]csp.Expr, len(c.Vars))
		for i, v := range c.Vars {
			list[i] = csp.Int(g[v] + c.Offsets[i])
		}
		return &csp.AllDifferent{List: list, Except: c.Except}
	case *flat.Cumulative:
		return &csp.Cumulative{Origins: g.list(c.Starts...), Lengths: g.list(c.Lengths...), Heights: g.list(c.Heights...), Condition: g.is(csp.Le, c.Limit)}
	case *flat.Circuit:
		return &csp.Circuit{List: g.list(c.Next...), Start: c.Start}
	case *flat.Count:
		var n csp.Int
		for _, v := range c.Vars {
			if c.Values.Contains(g[v]) {
				n++
			}
		}
		return &csp.Intension{Expr: csp.Eq.Of(n, csp.Int(g[c.Result]))}
	case *flat.NValues:
		return &csp.NValues{List: g.list(c.Vars...), Condition: g.is(csp.Eq, c.Result)}
	case *flat.Lex:
		op := csp.Le
		if c.Strict {
			op = csp.Lt
		}
		return &csp.Lex{Lists: [][]csp.Expr{g.list(c.X...), g.list(c.Y...)}, Op: op}
	case *flat.Precedence:
		return &csp.Precedence{List: g.list(c.Vars...), Values: c.Values}
	case *flat.Inverse:
		return &csp.Channel{List: g.list(c.X...), Inverse: g.list(c.Y...), Start: c.XStart, InverseStart: c.YStart}
	case *flat.BinPacking:
		return &csp.BinPacking{List: g.list(c.Bins...), Sizes: c.Sizes, Loads: g.list(c.Loads...)}
	case *flat.Disjunctive:
		return &csp.NoOverlap{Origins: g.rows(c.Starts), Lengths: g.rows(c.Lengths)}
	case *flat.Boxes:
		return &csp.NoOverlap{Origins: g.rows(c.X, c.Y), Lengths: g.rows(c.Widths, c.Heights)}
	}
	panic(fmt.Sprintf("flattest: unknown constraint %T", c))
}
