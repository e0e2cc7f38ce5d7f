package translate

import (
	"encoding/binary"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/clausal"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// tableKey names a table on some domains. Constraints that agree on it share
// the compiled form.
type tableKey struct {
	tuples    *csp.Table
	conflicts bool
	domains   string
}

// compiledTable is one of a matrix, supports and a list of forbidden tuples.
// With none of them, a table of supports has no tuple within the domains.
type compiledTable struct {
	// allowed is by the ranks of two variables, row after row.
	allowed   []bool
	supports  *clausal.Supports
	forbidden [][]int64
}

type tableEncoder struct{ *flat.Table }

func (c tableEncoder) survey(t *Translation) { t.markByValue(c.Vars...) }

func (c tableEncoder) write(t *Translation) {
	terms := t.list(c.Vars)
	if t.byTuples() {
		t.relation(logic.True, terms, func(values []int64) bool { return c.Tuples.Matches(values) != c.Conflicts })
		return
	}
	switch compiled := t.compiled(c.Table, terms); {
	case compiled.allowed != nil:
		t.binaryTable(terms[0], terms[1], compiled.allowed)
	case compiled.supports != nil:
		t.Allow(compiled.supports, t.columns(c.Vars), t.Meter, func(clauses int64) { t.reserve(float64(clauses)) })
	case c.Conflicts:
		t.forbid(terms, compiled.forbidden)
	default:
		t.Add()
	}
}

func (t *Translation) compiled(c *flat.Table, terms []term) *compiledTable {
	var domains []byte
	for _, x := range terms {
		domains = binary.AppendVarint(binary.AppendVarint(domains, x.scale), x.base)
		domains = binary.AppendUvarint(domains, uint64(len(x.domain)))
		for _, in := range x.domain {
			domains = binary.AppendVarint(binary.AppendVarint(domains, in.Min), in.Max)
		}
	}
	key := tableKey{c.Tuples, c.Conflicts, string(domains)}
	if t.tables[key] == nil {
		// Constraints that share a table mostly follow each other, so a small cache serves.
		const mostKept = 1024
		if len(t.tables) == mostKept {
			clear(t.tables)
		}
		t.tables[key] = t.compile(c, terms)
	}
	return t.tables[key]
}

func (t *Translation) compile(c *flat.Table, terms []term) *compiledTable {
	var rows [][]int64
	for i := range c.Tuples.Len() {
		t.spend(workPerItem * int64(len(terms)))
		if tuple := c.Tuples.Tuple(i); fits(tuple, terms) {
			rows = append(rows, tuple)
		}
	}
	const sparsest = 1024 // cells of a matrix for each tuple
	switch {
	case len(rows) == 0:
		return &compiledTable{}
	case len(terms) == 2 && tuples(terms) <= min(sparsest*float64(len(rows)), 1<<24):
		return &compiledTable{allowed: matrix(terms[0], terms[1], rows, c.Conflicts)}
	case c.Conflicts:
		return &compiledTable{forbidden: rows}
	}
	t.spend(4 * workPerItem * int64(len(rows)*len(terms)))
	return &compiledTable{supports: clausal.NewSupports(c.Tuples, flat.Reduce(rows))}
}

func fits(tuple []int64, terms []term) bool {
	for i, value := range tuple {
		if value == csp.Star {
			continue
		}
		if _, ok := terms[i].find(value); !ok {
			return false
		}
	}
	return true
}

func matrix(x, y term, rows [][]int64, conflicts bool) []bool {
	ranks := func(x term, value int64) (first, end int64) {
		if value == csp.Star {
			return 0, x.size
		}
		rank, _ := x.find(value)
		return rank, rank + 1
	}
	allowed := slices.Repeat([]bool{conflicts}, int(x.size*y.size))
	for _, row := range rows {
		for i, rowsEnd := ranks(x, row[0]); i < rowsEnd; i++ {
			for j, end := ranks(y, row[1]); j < end; j++ {
				allowed[i*y.size+j] = !conflicts
			}
		}
	}
	return allowed
}

// binaryTable gives each value a clause of its supports or, if it has only a few
// conflicts, a clause for each of those.
func (t *Translation) binaryTable(x, y term, allowed []bool) {
	t.spend(4 * int64(len(allowed)))
	rows, columns := t.allEqualities(x.variable), t.allEqualities(y.variable)
	listed := make([]bool, len(rows))
	for i, l := range rows {
		listed[i] = t.supports(l, columns, allowed[i*len(columns):], 1, nil)
	}
	for j, l := range columns {
		t.supports(l, rows, allowed[j:], len(columns), listed)
	}
}

// supports reports whether it listed the conflicts. It skips those with the
// values that are marked as listed.
func (t *Translation) supports(value lit, others []lit, allowed []bool, stride int, listed []bool) bool {
	const fewConflicts = 3
	clause := append(make([]lit, 0, len(others)+1), -value)
	for i, l := range others {
		if allowed[i*stride] {
			clause = append(clause, l)
		}
	}
	supports := len(clause) - 1
	if conflicts := len(others) - supports; conflicts >= supports || conflicts > max(fewConflicts, supports/8) {
		t.Add(clause...)
		return false
	}
	for i, l := range others {
		if !allowed[i*stride] && (listed == nil || !listed[i]) {
			t.Add(-value, -l)
		}
	}
	return true
}

func (t *Translation) forbid(terms []term, rows [][]int64) {
	t.reserve(float64(len(rows)))
	var clause []lit
	for _, row := range rows {
		clause = clause[:0]
		for i, value := range row {
			if value != csp.Star {
				clause = append(clause, -t.equals(terms[i], value))
			}
		}
		t.Add(clause...)
	}
}

type regularEncoder struct{ *flat.Regular }

func (c regularEncoder) survey(t *Translation) { t.markByValue(c.Vars...) }

func (c regularEncoder) write(t *Translation) {
	t.spend(workPerItem * int64(len(c.Vars)*len(c.Automaton.Transitions)))
	layers := flat.Unroll(c.Regular, t.model.Domains)
	if layers == nil {
		t.Add()
		return
	}
	diagram := clausal.NewDiagram(layers)
	t.reserve(float64(diagram.Size))
	t.Follow(diagram, t.columns(c.Vars))
}

// columns gives package clausal the variables by their positions.
func (t *Translation) columns(vars []flat.Var) func(int) clausal.Variable[lit] {
	return func(i int) clausal.Variable[lit] {
		x := t.terms[vars[i]]
		equals := func(value int64) lit { return t.equals(x, value) }
		return clausal.Variable[lit]{Domain: t.domainOf(vars[i]), Equals: equals, MaxUnmentioned: widestDense}
	}
}
