package flat

import "github.com/tandem-csp/tandem/csp"

// Holds evaluates a constraint under values, which is indexed by Var.
func Holds(c Constraint, values []int64) bool { return c.holds(values) }

// assignment holds a value for each variable. Its methods restate a global constraint
// in package csp, over constants, so that the meaning is defined once.
type assignment []int64

func (a assignment) countTrue(lits ...Lit) (n int64) {
	for _, l := range lits {
		if l.Holds(a) {
			n++
		}
	}
	return n
}

func (a assignment) list(vars ...Var) []csp.Expr {
	list := make([]csp.Expr, len(vars))
	for i, v := range vars {
		list[i] = csp.Int(a[v])
	}
	return list
}

func (a assignment) is(op csp.Op, v Var) csp.Condition {
	return csp.Condition{Op: op, Operand: csp.Int(a[v])}
}

func (a assignment) rows(columns ...[]Var) [][]csp.Expr {
	rows := make([][]csp.Expr, len(columns[0]))
	for _, column := range columns {
		for i, v := range column {
			rows[i] = append(rows[i], csp.Int(a[v]))
		}
	}
	return rows
}
