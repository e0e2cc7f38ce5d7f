package pose

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/clausal"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// What is stated of a table speaks only of its columns. Literals for tuples or for the nodes of
// a diagram would each take a case split to justify.

// tableIndex holds the forms of a table that its constraints have asked for.
type tableIndex struct {
	starred bool
	// columns holds the values that each column allows.
	columns []csp.Domain
	tuples  *global.Tuples
	clauses *clausal.Supports
}

func (m *Model) indexOf(table *csp.Table) *tableIndex {
	index := m.tables[table]
	if index != nil {
		return index
	}
	m.Solver.Charge(50 * len(table.Cells))
	index = &tableIndex{}
	values := make([]int64, table.Len())
	for column := range table.Arity {
		for k := range values {
			values[k] = table.Tuple(k)[column]
		}
		if slices.Contains(values, csp.Star) {
			index.starred, index.columns = true, append(index.columns, csp.Range(-kernel.Limit, kernel.Limit))
		} else {
			index.columns = append(index.columns, csp.Values(values...))
		}
	}
	m.tables[table] = index
	return index
}

// conflicts gives each tuple a clause.
func (m *Model) conflicts(n *kernel.Node) {
	var clause []lcg.Lit
	for k := range n.Table.Len() {
		clause = clause[:0]
		for i, v := range n.Table.Tuple(k) {
			if v != csp.Star {
				clause = append(clause, m.equals(n.Args[i], v).Not())
			}
		}
		m.Solver.AddClause(clause...)
	}
}

// supports reports false if stars stand for too many values.
func (m *Model) supports(n *kernel.Node) bool {
	const mostStarred = 4096
	index, domains := m.indexOf(n.Table), make([]csp.Domain, len(n.Args))
	for i, t := range n.Args {
		d := m.Domain(t)
		domains[i] = d.Intersect(index.columns[i])
		if domains[i].Size() > max(mostStarred, int64(n.Table.Len())) {
			return false
		}
		m.within(lcg.True, t, d, domains[i])
	}
	equals := func(column int, v int64) lcg.Lit { return m.equals(n.Args[column], v) }
	switch {
	case len(n.Args) == 1 || m.Solver.Refuted():
	case len(n.Args) == 2 && !index.starred:
		m.partners(n, domains, 0)
		m.partners(n, domains, 1)
	case m.implicates(n, index, domains, equals):
	default:
		tuples := index.tuples
		if index.starred {
			tuples = global.NewStarredTuples(m.Solver, n.Table, domains)
		} else if tuples == nil {
			tuples = global.NewTuples(m.Solver, n.Table)
			index.tuples = tuples
		}
		lits := make([]lcg.Lit, len(tuples.Cells))
		for i, cell := range tuples.Cells {
			lits[i] = equals(cell.Column, cell.Value)
		}
		global.Table(m.Solver, tuples, m.baseViews(n.Args), lits)
	}
	return true
}

// partners gives each value on one side of a binary table a clause of its supports, or binary
// clauses if it has few conflicts.
func (m *Model) partners(n *kernel.Node, domains []csp.Domain, side int) {
	const fewConflicts = 3
	m.Solver.Charge(50 * n.Table.Len())
	partners := map[int64][]int64{}
	for k := range n.Table.Len() {
		tuple := n.Table.Tuple(k)
		partners[tuple[side]] = append(partners[tuple[side]], tuple[1-side])
	}
	other := clausal.Variable[lcg.Lit]{
		Domain:      domains[1-side],
		Equals:      func(v int64) lcg.Lit { return m.equals(n.Args[1-side], v) },
		MaxExcluded: fewConflicts,
	}
	for v := range domains[side].All() {
		slices.Sort(partners[v])
		m.Solver.Clauses().Among(m.equals(n.Args[side], v), other, slices.Compact(partners[v]))
	}
}

// implicates writes a table on tiny domains as its prime implicates, if those are few.
func (m *Model) implicates(n *kernel.Node, index *tableIndex, domains []csp.Domain, equals func(int, int64) lcg.Lit) bool {
	const tiny = 3
	if slices.ContainsFunc(domains, func(d csp.Domain) bool { return d.Size() > tiny }) {
		return false
	}
	if index.clauses == nil {
		rows := make([][]int64, n.Table.Len())
		for k := range rows {
			rows[k] = n.Table.Tuple(k)
		}
		m.Solver.Charge(120 * len(n.Table.Cells))
		index.clauses = clausal.NewSupports(n.Table, flat.Reduce(rows))
	}
	return m.Solver.Clauses().AllowDirectly(index.clauses, domains, equals, m.Solver.Meter)
}
