package translate

import (
	"fmt"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// An encoder writes a constraint as clauses. It lives in the file of its constraint, and
// takes part in the planning by being a surveyor, an estimator or a forecaster too.
type encoder interface{ write(t *Translation) }

// A surveyor marks the variables of which it will ask for single values.
type surveyor interface{ survey(t *Translation) }

// An estimator lists its choices between unary and binary.
type estimator interface {
	estimates(t *Translation) []estimate
}

// A forecaster estimates its smallest encoding, as far as that is quick.
type forecaster interface{ leastClauses(t *Translation) float64 }

func encoderOf(c flat.Constraint) encoder {
	switch c := c.(type) {
	case *flat.Clause:
		return clauseEncoder{c}
	case *flat.Xor:
		return xorEncoder{c}
	case *flat.Bind:
		return bindEncoder{c}
	case *flat.Linear:
		return linearEncoder{c}
	case *flat.Product:
		return productEncoder{c}
	case *flat.Abs:
		return absEncoder{c}
	case *flat.Extremum:
		return extremumEncoder{c}
	case *flat.Element:
		return elementEncoder{c}
	case *flat.Table:
		return tableEncoder{c}
	case *flat.Regular:
		return regularEncoder{c}
	case *flat.AllDifferent:
		return allDifferentEncoder{c}
	case *flat.Cumulative:
		return cumulativeEncoder{c}
	case *flat.Circuit:
		return circuitEncoder{c}
	case flat.Optional:
		// These arrive decomposed.
	}
	panic(fmt.Sprintf("encode: unexpected constraint %T", c))
}
