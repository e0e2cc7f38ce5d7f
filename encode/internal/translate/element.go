package translate

import "github.com/tandem-csp/tandem/internal/model/flat"

func (t *Translation) element(c *flat.Element) {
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
