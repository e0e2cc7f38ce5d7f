package post

import (
	"maps"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/flat"
)

func (m *Model) allDifferent(c *flat.AllDifferent) {
	const maxLiterals = 1 << 19
	n := int64(len(c.Vars))
	limit := min(max(maxChannelled, 8*n), max(maxLiterals/max(n, 1), eagerSize))
	byValue := !slices.ContainsFunc(c.Vars, func(v flat.Var) bool { return !m.small(v, limit) })
	switch {
	case byValue:
		m.distinctValues(c)
	case len(c.Except) > 0:
		m.distinctPairs(c)
	}
	if len(c.Except) == 0 && (!byValue || n > 3) {
		global.HallIntervals(m.Solver, m.views(c.Vars), c.Offsets, byValue)
	}
}

// distinctValues gives each value at most one taker. With few values to spare,
// it also limits how many go untaken.
func (m *Model) distinctValues(c *flat.AllDifferent) {
	const maxSpare = 3
	s, takers := m.Solver, map[int64][]lcg.Lit{}
	for i, v := range c.Vars {
		for value := range m.Flat.Domains[v].All() {
			if shifted := value + c.Offsets[i]; len(c.Except) == 0 || !c.Except.Contains(shifted) {
				takers[shifted] = append(takers[shifted], m.equals(v, value))
			}
		}
	}
	spare := len(takers) - len(c.Vars)
	var untaken []lcg.Term
	for _, value := range slices.Sorted(maps.Keys(takers)) {
		s.AddAtMostOne(takers[value])
		if len(c.Except) > 0 || spare > maxSpare || spare > len(c.Vars)/4 {
			continue
		}
		unused := lcg.False
		if spare > 0 {
			unused = s.NewLit()
		}
		s.AddClause(append(slices.Clone(takers[value]), unused)...)
		untaken = append(untaken, unused.Times(1))
	}
	if untaken != nil {
		s.AddLinear(lcg.True, untaken, int64(spare))
	}
}

func (m *Model) distinctPairs(c *flat.AllDifferent) {
	s := m.Solver
	for i, v := range c.Vars {
		counts := s.NewLit()
		clause := []lcg.Lit{counts}
		for _, in := range c.Except {
			excepted := s.NewLit()
			s.AddClause(excepted.Not(), s.Literal(m.AtMost(v, in.Max-c.Offsets[i])))
			s.AddClause(excepted.Not(), s.Literal(m.AtMost(v, in.Min-c.Offsets[i]-1)).Not())
			clause = append(clause, excepted)
		}
		s.AddClause(clause...)
		for j, other := range c.Vars[:i] {
			m.differ(counts, minus(v, other), c.Offsets[j]-c.Offsets[i])
		}
	}
}
