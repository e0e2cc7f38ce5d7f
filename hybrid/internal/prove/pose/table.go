package pose

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/clausal"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// tableIndex holds the forms of a table that its constraints have asked for.
type tableIndex struct {
	starred bool
	// columns holds the values that each column allows.
	columns []csp.Domain
	// tuples is by the domains, which matter only with stars.
	tuples  map[string]*global.Tuples
	clauses *clausal.Supports
}

func (m *Model) indexOf(table *csp.Table) *tableIndex {
	index := m.tables[table]
	if index != nil {
		return index
	}
	m.Solver.Charge(50 * len(table.Cells))
	index = &tableIndex{tuples: map[string]*global.Tuples{}}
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

func (index *tableIndex) tuplesFor(s *lcg.Solver, table *csp.Table, domains []csp.Domain) *global.Tuples {
	var key flat.Key
	for _, d := range domains {
		if index.starred {
			key = key.WithDomain(d)
		}
	}
	tuples := index.tuples[string(key)]
	switch {
	case tuples != nil:
	case index.starred:
		tuples = global.NewStarredTuples(s, table, domains)
	default:
		tuples = global.NewTuples(s, table)
	}
	index.tuples[string(key)] = tuples
	return tuples
}

func isWide(d csp.Domain) bool { return d.Size() > fewValues }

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

func (m *Model) supports(t kernel.Term, n *kernel.Node) {
	mostTuples := params.CertifiedTuples.In(m.Solver.Params)
	index, domains := m.indexOf(n.Table), make([]csp.Domain, len(n.Args))
	for i, arg := range n.Args {
		d := m.Domain(arg)
		domains[i] = d.Intersect(index.columns[i])
		m.within(lcg.True, arg, d, domains[i])
	}
	equals := func(column int, v int64) lcg.Lit { return m.equals(n.Args[column], v) }
	switch {
	case len(n.Args) == 1 || m.Solver.Refuted():
	case len(n.Args) == 2 && !index.starred:
		m.partners(n, domains, 0)
		m.partners(n, domains, 1)
	case m.implicates(n, index, domains, equals):
	case n.Table.Len() <= mostTuples || index.starred && slices.ContainsFunc(domains, isWide):
		tuple := m.Graph.Tuple(t)
		m.by(tuple, func() { m.chooseTuple(tuple, n, domains) })
	default:
		tuples := index.tuplesFor(m.Solver, n.Table, domains)
		lits := make([]lcg.Lit, len(tuples.Cells))
		for i, cell := range tuples.Cells {
			lits[i] = equals(cell.Column, cell.Value)
		}
		global.Table(m.Solver, tuples, m.baseViews(n.Args), lits)
	}
}

// chooseTuple gives each possible tuple a literal that needs its values, and makes each value
// need one of its tuples (Bacchus, "GAC via unit propagation", 2007).
func (m *Model) chooseTuple(tuple kernel.Term, n *kernel.Node, domains []csp.Domain) {
	var all []lcg.Lit
	readers := map[global.Cell][]lcg.Lit{}
	for k := range n.Table.Len() {
		values := n.Table.Tuple(k)
		m.Solver.Charge(20 * len(values))
		if !slices.EqualFunc(values, domains, func(v int64, d csp.Domain) bool { return v == csp.Star || d.Contains(v) }) {
			continue
		}
		l := m.literal(kernel.Atom{Term: tuple, Rel: kernel.Equal, Value: int64(k)})
		all = append(all, l)
		for column, v := range values {
			cell := global.Cell{Column: column, Value: v}
			if readers[cell] = append(readers[cell], l); v != csp.Star {
				m.Solver.AddClause(l.Not(), m.equals(n.Args[column], v))
			}
		}
	}
	m.Solver.AddClause(all...)
	for column, d := range domains {
		// A value that most tuples allow is seldom ruled out, and is not worth a long clause.
		wild := readers[global.Cell{Column: column, Value: csp.Star}]
		if len(wild) > 0 && (2*len(wild) > len(all) || isWide(d)) {
			continue
		}
		// A star leaves a column as wide as it was, even if its tuple is impossible.
		if isWide(d) && d.Size() > int64(n.Table.Len()) {
			continue
		}
		for v := range d.All() {
			m.Solver.AddClause(slices.Concat(wild, readers[global.Cell{Column: column, Value: v}], []lcg.Lit{m.equals(n.Args[column], v).Not()})...)
		}
	}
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
