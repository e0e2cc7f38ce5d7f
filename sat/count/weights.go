package count

import (
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
)

// role is what a variable means to the count.
type role uint8

const (
	hidden role = iota
	// A defined variable has one value for each assignment of the shown ones, so it
	// makes no difference to the count whether it is taken as shown or as hidden.
	defined
	shown
)

// weights are scaled to integers: both literals of a variable are multiplied by one
// number, and the count is divided by the product of those in the end.
type weights struct {
	roles []role
	// ofLiteral is nil where a literal weighs 1.
	ofLiteral   []*big.Int
	denominator *big.Int
}

func newWeights(vars int, asked dimacs.Counting) weights {
	w := weights{roles: make([]role, vars), ofLiteral: make([]*big.Int, 2*vars), denominator: big.NewInt(1)}
	if asked.Shown == nil {
		w.roles = slices.Repeat([]role{shown}, vars)
	}
	for _, v := range asked.Shown {
		w.roles[v-1] = shown
	}
	for v := range vars {
		l := dimacs.Lit(v + 1)
		if w.roles[v] != shown || asked.Weights[l] == nil && asked.Weights[-l] == nil {
			continue
		}
		ifTrue, ifFalse := orOne(asked.Weights[l]), orOne(asked.Weights[-l])
		scale := new(big.Int).GCD(nil, nil, ifTrue.Denom(), ifFalse.Denom())
		scale.Mul(scale.Quo(ifTrue.Denom(), scale), ifFalse.Denom())
		w.ofLiteral[literalOf(l)], w.ofLiteral[literalOf(-l)] = scaled(ifTrue, scale), scaled(ifFalse, scale)
		w.denominator.Mul(w.denominator, scale)
	}
	return w
}

func orOne(weight *big.Rat) *big.Rat {
	if weight == nil {
		return big.NewRat(1, 1)
	}
	return weight
}

func scaled(weight *big.Rat, scale *big.Int) *big.Int {
	n := new(big.Int).Quo(scale, weight.Denom())
	return n.Mul(n, weight.Num())
}

// weigh multiplies the weights of the assigned variables and of the free ones.
func (w *weights) weigh(vars []int32, values []int8, free []int32) *big.Int {
	product := big.NewInt(1)
	for _, v := range vars {
		l := positive(v)
		if w.ofLiteral[l] == nil || values[l] == 0 {
			continue
		}
		if values[l] < 0 {
			l = l.not()
		}
		product.Mul(product, w.ofLiteral[l])
	}
	doublings := uint(0)
	for _, v := range free {
		if l := positive(v); w.ofLiteral[l] != nil {
			product.Mul(product, new(big.Int).Add(w.ofLiteral[l], w.ofLiteral[l.not()]))
		} else if w.roles[v] == shown {
			doublings++
		}
	}
	return product.Lsh(product, doublings)
}
