// Package switches has type switches with known faults.
package switches

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func faulty(c flat.Constraint, declared csp.Constraint, optional flat.Optional) {
	switch c.(type) { // lacks Cumulative
	case flat.Function, flat.Optional:
	case *flat.Clause, *flat.Xor, *flat.Linear, *flat.Table, *flat.Regular, *flat.AllDifferent, *flat.Circuit:
	}
	switch declared := declared.(type) { // lacks Sum, for which a default does not stand
	case *csp.Count:
		_ = declared
	default:
	}
	switch optional.(type) { // lacks Lex
	case *flat.Count:
	}
	// Partial: which is not true.
	switch c.(type) {
	case flat.Constraint:
	}
}

func sound(c flat.Constraint, e csp.Expr) {
	// Partial: only clauses matter.
	switch c.(type) {
	case *flat.Clause:
	}
	switch c.(type) {
	case *flat.Clause:
	case flat.Constraint:
	}
	switch e.(type) {
	case csp.Int:
	}
}
