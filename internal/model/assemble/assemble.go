// Package assemble builds the parts of a model that several readers need.
package assemble

import "github.com/tandem-csp/tandem/csp"

// Connect applies an associative operator to any number of operands.
func Connect(op csp.Op, operands []csp.Expr, ifNone csp.Int) csp.Expr {
	switch len(operands) {
	case 0:
		return ifNone
	case 1:
		return operands[0]
	}
	return op.Of(operands...)
}
