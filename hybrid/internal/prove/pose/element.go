package pose

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
	"github.com/tandem-csp/tandem/internal/search/params"
)

func (m *Model) element(t, index kernel.Term, list []kernel.Term) {
	positions := csp.Range(0, int64(len(list))-1)
	inside := len(m.Domain(index).Without(positions)) == 0
	if !inside {
		zero := m.implying(t, csp.Range(0, 0))
		m.Solver.AddClause(m.atLeast(index, 0), zero)
		m.Solver.AddClause(m.atMost(index, int64(len(list))-1), zero)
	}
	var chosen []lcg.Lit
	var items []kernel.Term
	for i := range m.Domain(index).Intersect(positions).All() {
		chosen, items = append(chosen, m.equals(index, i)), append(items, list[i])
	}
	switch {
	case len(items) == 0:
	case inside && !slices.ContainsFunc(items, func(item kernel.Term) bool { return m.size(item) > 1 }):
		m.lookUp(t, index, list, chosen, items)
	default:
		m.chooseAmong(t, chosen, items)
		if inside && m.size(t) > 2 {
			global.ElementBounds(m.Solver, chosen, m.views(items), m.View(t))
		}
		if inside && m.size(t) == 2 && len(items) == 2 {
			m.agree(t, items)
		}
	}
}

// chooseAmong makes a term equal the chosen item.
func (m *Model) chooseAmong(t kernel.Term, chosen []lcg.Lit, items []kernel.Term) {
	mostPairs := int64(params.ElementPairs.In(m.Solver.Params))
	var pairs int64
	for _, item := range items {
		pairs += min(max(m.size(item), m.size(t)), mostPairs+1)
	}
	for i, item := range items {
		if pairs > mostPairs && m.size(t) > 1 {
			m.equate(chosen[i], t, item, 1)
			continue
		}
		for v := range m.Domain(t).All() {
			m.Solver.AddClause(chosen[i].Not(), m.equals(t, v).Not(), m.equals(item, v))
		}
		if m.size(t) > 1 {
			for v := range m.Domain(item).All() {
				m.Solver.AddClause(chosen[i].Not(), m.equals(item, v).Not(), m.equals(t, v))
			}
		}
	}
}

// agree gives a term the value that both its items have, whichever is chosen.
func (m *Model) agree(t kernel.Term, items []kernel.Term) {
	for v := range m.Domain(t).All() {
		m.Solver.AddClause(m.equals(t, v).Not(), m.equals(items[0], v), m.equals(items[1], v))
	}
}

// lookUp is an element whose items are fixed.
func (m *Model) lookUp(t, index kernel.Term, list []kernel.Term, chosen []lcg.Lit, items []kernel.Term) {
	if len(items) <= params.LookUpClauses.In(m.Solver.Params) || m.size(t) <= fewValues {
		m.tabulate(t, index, func(i int64) int64 { return m.Domain(list[i]).Min() })
		return
	}
	entries := make([]global.Entry, len(items))
	for i, item := range items {
		entries[i] = global.Entry{Value: m.Domain(item).Min(), Chosen: chosen[i]}
	}
	global.LookUp(m.Solver, m.View(Base(m.Graph, index)), entries, m.View(t))
}
