package post

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/clausal"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// compiledTable holds the forms of a table that its constraints have asked for.
type compiledTable struct {
	starred bool
	// edges counts those of the reduced diagram.
	edges   int64
	clauses *clausal.Supports
	index   *global.Tuples
	// relation is for a table of two columns.
	relation *[2]relation
}

func (m *Model) table(c *flat.Table) {
	defer m.release(c.Tuples)
	if c.Conflicts {
		m.conflicts(c)
		return
	}
	t := m.tables[c.Tuples]
	if t == nil {
		t = &compiledTable{starred: slices.Contains(c.Tuples.Cells, csp.Star)}
		m.tables[c.Tuples] = t
	}
	switch n := int64(c.Tuples.Len()); {
	case n == 0:
		m.Solver.AddClause()
	case len(c.Vars) == 2 && !t.starred && m.small(c.Vars[0], 2*n) && m.small(c.Vars[1], 2*n):
		m.binaryTable(c, t)
	default:
		m.generalTable(c, t)
	}
}

// release forgets the compiled forms of a table after its last use.
func (m *Model) release(t *csp.Table) {
	m.uses[t]--
	if m.uses[t] == 0 {
		delete(m.tables, t)
	}
}

func (m *Model) conflicts(c *flat.Table) {
	m.Solver.Reserve(bytesPerLiteral * int64(len(c.Tuples.Cells)))
	var clause []lcg.Lit
	for k := range c.Tuples.Len() {
		clause = clause[:0]
		for i, value := range c.Tuples.Tuple(k) {
			if value != csp.Star {
				clause = append(clause, m.Equals(c.Vars[i], value).Not())
			}
		}
		m.Solver.AddClause(clause...)
	}
}

func (m *Model) generalTable(c *flat.Table, t *compiledTable) {
	var layers []flat.Layer
	if t.edges == 0 {
		layers = m.reduce(c.Tuples)
		t.edges = clausal.CountEdges(layers)
	}
	if m.suitsPropagator(c, t) {
		m.supports(c, t)
		return
	}
	if t.clauses == nil {
		if layers == nil {
			layers = m.reduce(c.Tuples)
		}
		t.clauses = clausal.NewSupports(c.Tuples, layers)
	}
	column := func(i int) clausal.Variable[lcg.Lit] { return m.encodable(c.Vars[i]) }
	m.Solver.Clauses().Allow(t.clauses, column, m.Solver.Meter, m.reserveClauses)
}

func (m *Model) reserveClauses(n int64) {
	const bytesPerClause = 60
	m.Solver.Reserve(bytesPerClause * n)
}

func (m *Model) reduce(t *csp.Table) []flat.Layer {
	rows := make([][]int64, t.Len())
	for i := range rows {
		rows[i] = t.Tuple(i)
		m.Solver.Charge(150 + 120*t.Arity)
	}
	return flat.Reduce(rows)
}

// suitsPropagator reports whether the diagram has so many edges for each value
// that their literals would swamp the search.
func (m *Model) suitsPropagator(c *flat.Table, t *compiledTable) bool {
	// The propagator's index grows with the tuples and the square of the arity, and its
	// explanations are poor on small domains.
	const maxArity, tuplesPerEdge, minMeanSize = 8, 4, 8
	if t.starred || len(c.Vars) > maxArity {
		return false
	}
	var values int64
	for _, v := range c.Vars {
		values += min(m.size(v), mostValuesCounted)
	}
	density := int64(params.TableDensity.In(m.Solver.Params))
	dense := t.edges/values >= density && int64(c.Tuples.Len()) < tuplesPerEdge*t.edges
	return density == 0 || dense && values >= int64(minMeanSize*len(c.Vars))
}

func (m *Model) supports(c *flat.Table, t *compiledTable) {
	if t.index == nil {
		t.index = global.NewTuples(m.Solver, c.Tuples)
	}
	lits, columns := make([]lcg.Lit, len(t.index.Cells)), make([][]int64, len(c.Vars))
	for i, cell := range t.index.Cells {
		lits[i] = m.Equals(c.Vars[cell.Column], cell.Value)
		columns[cell.Column] = append(columns[cell.Column], cell.Value)
	}
	for i, v := range c.Vars {
		m.confine(v, csp.Values(columns[i]...))
	}
	global.Table(m.Solver, t.index, m.views(c.Vars), lits)
}
