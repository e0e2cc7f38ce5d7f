package compare

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/solve"
)

// countingOf returns the projection and the weights in a formula's comments, or the
// outputs of FlatZinc.
func countingOf(p *solve.Problem) dimacs.Counting {
	if f := p.FlatZinc(); f != nil {
		shown := make([]int, f.Outputs)
		for i := range shown {
			shown[i] = i + 1
		}
		return dimacs.Counting{Shown: shown}
	}
	file := p.CNF
	if p.Extended != nil {
		file = p.Extended.File
	}
	if file == nil {
		return dimacs.Counting{}
	}
	asked, _ := file.Counting() // an engine's count reports a malformed comment
	return asked
}

func isWeighted(p *solve.Problem) bool {
	asked := countingOf(p)
	return asked.Weights != nil || asked.Factor != nil
}

// spellCount writes a weighted count as a fraction even if it is whole, so that
// weights that add up to 0 do not pass for the claim that there is no solution.
func spellCount(n *big.Rat, weighted bool) string {
	if weighted {
		return n.String()
	}
	return n.RatString()
}

// tally counts solutions one by one, as a formula's comments ask.
type tally struct {
	dimacs.Counting
	// seen holds the projections so far.
	seen      map[string]bool
	solutions int
	weight    big.Rat
}

func (t *tally) add(values []int64) {
	if t.Shown == nil && t.Weights == nil {
		t.solutions++
		return
	}
	var literals []dimacs.Lit
	var shown []int64
	for i, value := range values {
		if t.Shown == nil || slices.Contains(t.Shown, i+1) {
			literals = append(literals, dimacs.Lit(i+1)*dimacs.Lit(2*value-1))
			shown = append(shown, value)
		}
	}
	projection := fmt.Sprint(shown)
	if t.seen[projection] {
		return
	}
	t.seen[projection] = true
	t.solutions++
	product := big.NewRat(1, 1)
	for _, l := range literals {
		if weight := t.Weights[l]; weight != nil {
			product.Mul(product, weight)
		}
	}
	t.weight.Add(&t.weight, product)
}

func (t *tally) spell() string {
	total := &t.weight
	if t.Weights == nil {
		total = big.NewRat(int64(t.solutions), 1)
	}
	if t.Factor != nil {
		total = new(big.Rat).Mul(total, t.Factor)
	}
	return spellCount(total, t.Weights != nil || t.Factor != nil)
}
