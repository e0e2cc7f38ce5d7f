package flat

import (
	"fmt"
	"math/big"

	"github.com/tandem-csp/tandem/csp"
)

// Holds evaluates a constraint under values, which is indexed by Var.
func Holds(c Constraint, values []int64) bool {
	switch c := c.(type) {
	case *Clause:
		return countTrue(c.Lits, values) > 0
	case *Xor:
		return countTrue(c.Lits, values)%2 == 1
	case *Bind:
		return values[c.Bool] == countTrue([]Lit{c.Lit}, values)
	case *Linear:
		var total int64
		for _, t := range c.Terms {
			total += t.Coeff * values[t.Var]
		}
		return !c.If.Holds(values) || c.Rel.Holds(total, c.RHS)
	case *Product:
		return new(big.Int).Mul(big.NewInt(values[c.X]), big.NewInt(values[c.Y])).Cmp(big.NewInt(values[c.Result])) == 0
	case *Abs:
		return values[c.Result] == max(values[c.X], -values[c.X])
	}
	return csp.Holds(ground(values).global(c), nil)
}

func countTrue(lits []Lit, values []int64) (n int64) {
	for _, l := range lits {
		if l.Holds(values) {
			n++
		}
	}
	return n
}

// ground restates a global constraint in package csp, over constants.
type ground []int64

func (g ground) list(vars ...Var) []csp.Expr {
	list := make([]csp.Expr, len(vars))
	for i, v := range vars {
		list[i] = csp.Int(g[v])
	}
	return list
}

func (g ground) is(op csp.Op, v Var) csp.Condition {
	return csp.Condition{Op: op, Operand: csp.Int(g[v])}
}

func (g ground) rows(columns ...[]Var) [][]csp.Expr {
	rows := make([][]csp.Expr, len(columns[0]))
	for _, column := range columns {
		for i, v := range column {
			rows[i] = append(rows[i], csp.Int(g[v]))
		}
	}
	return rows
}

func (g ground) global(c Constraint) csp.Constraint {
	switch c := c.(type) {
	case *Extremum:
		return &csp.Extremum{List: g.list(c.Vars...), Largest: c.Largest, Condition: g.is(csp.Eq, c.Result)}
	case *Element:
		return &csp.Element{List: g.list(c.List...), Index: csp.Int(g[c.Index]), Start: c.Start, Condition: g.is(csp.Eq, c.Result)}
	case *Table:
		return &csp.Extension{List: g.list(c.Vars...), Table: c.Tuples, Conflicts: c.Conflicts}
	case *Regular:
		return &csp.Regular{List: g.list(c.Vars...), Automaton: c.Automaton}
	case *AllDifferent:
		list := make([]csp.Expr, len(c.Vars))
		for i, v := range c.Vars {
			list[i] = csp.Int(g[v] + c.Offsets[i])
		}
		return &csp.AllDifferent{List: list, Except: c.Except}
	case *Cumulative:
		return &csp.Cumulative{Origins: g.list(c.Starts...), Lengths: g.list(c.Lengths...), Heights: g.list(c.Heights...), Condition: g.is(csp.Le, c.Limit)}
	case *Circuit:
		return &csp.Circuit{List: g.list(c.Next...), Start: c.Start}
	case *Count:
		var n csp.Int
		for _, v := range c.Vars {
			if c.Values.Contains(g[v]) {
				n++
			}
		}
		return &csp.Intension{Expr: csp.Eq.Of(n, csp.Int(g[c.Result]))}
	case *NValues:
		return &csp.NValues{List: g.list(c.Vars...), Condition: g.is(csp.Eq, c.Result)}
	case *Lex:
		op := csp.Le
		if c.Strict {
			op = csp.Lt
		}
		return &csp.Lex{Lists: [][]csp.Expr{g.list(c.X...), g.list(c.Y...)}, Op: op}
	case *Precedence:
		return &csp.Precedence{List: g.list(c.Vars...), Values: c.Values}
	case *Inverse:
		return &csp.Channel{List: g.list(c.X...), Inverse: g.list(c.Y...), Start: c.XStart, InverseStart: c.YStart}
	case *BinPacking:
		return &csp.BinPacking{List: g.list(c.Bins...), Sizes: c.Sizes, Loads: g.list(c.Loads...)}
	case *DistinctLists:
		lists := make([][]csp.Expr, len(c.Lists))
		for i, list := range c.Lists {
			lists[i] = g.list(list...)
		}
		return &csp.AllDifferentLists{Lists: lists}
	case *Disjunctive:
		return &csp.NoOverlap{Origins: g.rows(c.Starts), Lengths: g.rows(c.Lengths)}
	case *Boxes:
		return &csp.NoOverlap{Origins: g.rows(c.X, c.Y), Lengths: g.rows(c.Widths, c.Heights)}
	}
	panic(fmt.Sprintf("flat: unknown constraint %T", c))
}
