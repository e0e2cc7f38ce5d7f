package post

import (
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

func (m *Model) element(c *flat.Element) {
	maxPairs := int64(params.ElementPairs.In(m.Solver.Params))
	var chosen []lcg.Lit
	var items []flat.Var
	var pairs int64 // of an index and a value
	for i := range m.Flat.Domains[c.Index].All() {
		item := c.List[i-c.Start]
		chosen, items = append(chosen, m.Equals(c.Index, i)), append(items, item)
		pairs += min(m.size(item), maxPairs+2)
	}
	n := int64(len(items))
	if pairs == n {
		m.lookUp(c, chosen, items)
		return
	}
	byValue := m.small(c.Result, maxPairs/n) && pairs < maxPairs
	for i, item := range items {
		switch a, b := (flat.Term{Coeff: 1, Var: item}), (flat.Term{Coeff: -1, Var: c.Result}); {
		case m.size(c.Result) == 1:
			m.channel(chosen[i], b, a, 0, false)
		case byValue:
			m.channel(chosen[i], a, b, 0, false)
			m.channel(chosen[i], b, a, 0, false)
		default:
			m.equal(chosen[i], minus(item, c.Result), 0)
		}
	}
	if m.size(c.Result) > 1 && params.ElementBounds.In(m.Solver.Params) {
		global.ElementBounds(m.Solver, chosen, m.views(items), m.View(c.Result))
	}
}

// lookUp is an element whose items are constants.
func (m *Model) lookUp(c *flat.Element, chosen []lcg.Lit, items []flat.Var) {
	const valuesPerEntry = 2
	entries := make([]global.Entry, len(items))
	for i, item := range items {
		entries[i] = global.Entry{Value: m.Flat.Domains[item].Min(), Chosen: chosen[i]}
	}
	short := len(entries) <= params.LookUpClauses.In(m.Solver.Params)
	byValue := (short || m.tested[c.Result]) && m.small(c.Result, valuesPerEntry*int64(len(entries)))
	if !byValue {
		global.LookUp(m.Solver, m.View(c.Index), entries, m.View(c.Result))
		return
	}
	supports := map[int64][]lcg.Lit{}
	for _, e := range entries {
		supports[e.Value] = append(supports[e.Value], e.Chosen)
		m.Solver.AddClause(e.Chosen.Not(), m.Equals(c.Result, e.Value))
	}
	for value := range m.Flat.Domains[c.Result].All() {
		m.Solver.AddClause(append(supports[value], m.Equals(c.Result, value).Not())...)
	}
}
