package translate

import "github.com/tandem-csp/tandem/internal/model/flat"

type elementEncoder struct{ *flat.Element }

func (c elementEncoder) survey(t *Translation) { t.markByValue(c.Index) }

func (c elementEncoder) leastClauses(t *Translation) float64 { return float64(t.terms[c.Index].size) }

func (c elementEncoder) estimates(t *Translation) (all []estimate) {
	for _, v := range c.List {
		if t.terms[v].size > 1 {
			all = append(all, t.equalityEstimate(v, c.Result))
		}
	}
	return all
}

func (c elementEncoder) write(t *Translation) {
	index, result := t.terms[c.Index].plus(-c.Start), t.terms[c.Result]
	constant := true
	for _, i := range index.values() {
		constant = constant && t.terms[c.List[i]].size == 1
	}
	if constant {
		t.function(index, result, func(i int64) int64 { return t.terms[c.List[i]].base })
		return
	}
	for rank, i := range index.values() {
		t.relate(t.rankIs(index.variable, rank), t.terms[c.List[i]], flat.Eq, result)
	}
}
