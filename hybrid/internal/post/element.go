package post

import (
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/flat"
)

func (m *Model) element(c *flat.Element) {
	// Up to this many pairs of an index and a value, clauses link the values.
	const maxPairs = 2500
	var chosen []lcg.Lit
	var items []flat.Var
	var pairs int64
	for i := range m.Flat.Domains[c.Index].All() {
		item := c.List[i-c.Start]
		chosen, items = append(chosen, m.equals(c.Index, i)), append(items, item)
		pairs += min(m.size(item), maxPairs)
	}
	n := int64(len(items))
	if pairs == n && m.size(c.Result) <= 2*n {
		m.lookUp(chosen, items, c.Result)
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
	if m.size(c.Result) > 1 {
		global.ElementBounds(m.Solver, chosen, m.views(items), m.view(c.Result))
	}
}

// lookUp is an element whose items are constants.
func (m *Model) lookUp(chosen []lcg.Lit, items []flat.Var, result flat.Var) {
	supports := map[int64][]lcg.Lit{}
	for i, item := range items {
		value := m.Flat.Domains[item].Min()
		supports[value] = append(supports[value], chosen[i])
		m.Solver.AddClause(chosen[i].Not(), m.equals(result, value))
	}
	for value := range m.Flat.Domains[result].All() {
		m.Solver.AddClause(append(supports[value], m.equals(result, value).Not())...)
	}
}
