package translate

import (
	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

type extremumEncoder struct{ *flat.Extremum }

func (c extremumEncoder) estimates(t *Translation) (all []estimate) {
	for _, v := range c.Vars {
		all = append(all, t.equalityEstimate(v, c.Result))
	}
	return all
}

func (c extremumEncoder) write(t *Translation) {
	terms, result := t.list(c.Vars), t.terms[c.Result]
	if !c.Largest {
		for i := range terms {
			terms[i] = terms[i].times(-1)
		}
		result = result.times(-1)
	}
	for _, x := range terms {
		t.relate(logic.True, x, flat.Le, result)
	}
	clause := make([]lit, len(terms), len(terms)+1)
	if t.inUnary(comparisonEstimate(result)) {
		for _, value := range result.values() {
			for i, x := range terms {
				clause[i] = t.atLeast(x, value)
			}
			t.Add(append(clause, -t.atLeast(result, value))...)
		}
		return
	}
	for i, x := range terms {
		clause[i] = t.New()
		t.relate(clause[i], result, flat.Le, x)
	}
	t.Add(clause...)
}
