package post

import (
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/clausal"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// fewDistinct is the most variables on which reasoning about sets adds nothing that
// a conflict or two would not find.
const fewDistinct = 3

func (m *Model) allDifferent(c *flat.AllDifferent) {
	s := m.Solver
	switch {
	case m.byValue[c]:
		m.distinctValues(c)
		if len(c.Except) > 0 || len(c.Vars) <= fewDistinct {
			return
		}
		if params.HallIntervals.In(s.Params) {
			global.HallIntervals(s, m.views(c.Vars), c.Offsets, true)
		}
		m.matching(c)
	case len(c.Except) > 0:
		m.distinctPairs(c)
	default:
		global.HallIntervals(s, m.views(c.Vars), c.Offsets, false)
	}
}

// distinctValues gives each value at most one taker. With few values to spare,
// it also limits how many go untaken.
func (m *Model) distinctValues(c *flat.AllDifferent) {
	const mostSpare, variablesPerSpare = 3, 4
	takers := clausal.Takers[lcg.Lit]{}
	for i, v := range c.Vars {
		m.Solver.Charge(40 * int(m.size(v)))
		for value := range m.Flat.Domains[v].All() {
			if shifted := value + c.Offsets[i]; len(c.Except) == 0 || !c.Except.Contains(shifted) {
				takers[shifted] = append(takers[shifted], m.Equals(v, value))
			}
		}
	}
	maxSpare := min(mostSpare, len(c.Vars)/variablesPerSpare)
	if len(c.Except) > 0 {
		maxSpare = -1
	}
	unused, spare := m.Solver.Clauses().Distinct(takers, len(c.Vars), maxSpare, m.Solver.AddAtMostOne)
	if unused == nil {
		return
	}
	terms := make([]lcg.Term, len(unused))
	for i, l := range unused {
		terms[i] = l.Times(1)
	}
	m.Solver.AddLinear(lcg.True, terms, int64(spare))
}

func (m *Model) matching(c *flat.AllDifferent) {
	var edges int64
	for _, v := range c.Vars {
		edges += m.size(v)
	}
	if edges > int64(params.MatchingEdges.In(m.Solver.Params)) {
		return
	}
	numbers, rows := map[int64]int32{}, make([][]global.Choice, len(c.Vars))
	for i, v := range c.Vars {
		for value := range m.Flat.Domains[v].All() {
			l, shifted := m.Equals(v, value), value+c.Offsets[i]
			if m.Solver.IsFalse(l) {
				continue
			}
			if _, known := numbers[shifted]; !known {
				numbers[shifted] = int32(len(numbers))
			}
			rows[i] = append(rows[i], global.Choice{Of: numbers[shifted], Lit: l})
		}
	}
	m.Solver.Allocate(8 * int(edges))
	global.Matching(m.Solver, m.views(c.Vars), rows, len(numbers))
}

// distinctPairs makes each variable that is outside the exceptions differ from the
// earlier ones.
func (m *Model) distinctPairs(c *flat.AllDifferent) {
	s, n := m.Solver, int64(len(c.Vars))
	s.Reserve(bytesPerTaskPair * n * (n - 1) / 2)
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
