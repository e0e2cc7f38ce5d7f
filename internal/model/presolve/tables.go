package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

const (
	// maxCopiedCells bounds the tables that one run makes. A table that many constraints
	// share could otherwise be copied for each of them.
	maxCopiedCells = 2_000_000
	// maxCompressedCells bounds the tables in which stars are sought.
	maxCompressedCells = 200_000
	// Engines are faster on tables without stars, so these must save most of the tuples.
	minCompression = 4
	// maxClausalConflicts is the most conflicts that become clauses.
	maxClausalConflicts = 2
	// A table this short is cheaper for any engine than the expression that it came from.
	maxShortTuples = 256
)

// reduction is a table on some of the columns of another. Tuples is nil if the other
// is best left as it is.
type reduction struct {
	columns []int
	tuples  *csp.Table
}

// reduceTables takes out of each table the tuples outside the domains, the fixed columns
// and those that do not matter. Tuples that differ in one column and cover its domain
// become one with a star (Jefferson and Nightingale, "Extending simple tabular reduction
// with short supports", 2013). A table that spells a clause becomes one.
func (p *presolver) reduceTables() {
	copied := 0
	for i, c := range p.constraints {
		table, ok := c.(*flat.Table)
		if !ok || p.stopped() || copied > maxCopiedCells {
			continue
		}
		key := tableKey{table.Tuples, string(bit(table.Conflicts)) + p.spellDomains(table.Vars)}
		r, seen := p.reducedTables[key]
		if !seen {
			r = p.reduce(table)
			p.reducedTables[key] = r
			if r.tuples != nil {
				copied += len(r.tuples.Cells)
			}
		}
		if r.tuples != nil {
			c = p.table(r.applyTo(table))
			p.replace(i, c)
		}
		if table, ok := c.(*flat.Table); ok {
			p.restateTable(i, table)
		}
	}
}

func (r reduction) applyTo(c *flat.Table) *flat.Table {
	reduced := &flat.Table{Tuples: r.tuples, Conflicts: c.Conflicts}
	for _, column := range r.columns {
		reduced.Vars = append(reduced.Vars, c.Vars[column])
	}
	if r.tuples.Len() > maxShortTuples {
		reduced.Expression = c.Expression
	}
	return reduced
}

func (p *presolver) reduce(c *flat.Table) reduction {
	// A tabulated function has one result for each assignment, so no stars.
	compressible := !c.Conflicts && len(c.Vars) > 2 && c.Expression == nil && !p.incompressible[c.Tuples]
	if !compressible && p.looksIntact(c) {
		return reduction{}
	}
	var rows [][]int64
	for k := range c.Tuples.Len() {
		if tuple := c.Tuples.Tuple(k); p.matchable(c.Vars, tuple) {
			rows = append(rows, tuple)
		}
	}
	if compressible {
		rows = p.compressedIfWorthIt(c, rows)
	}
	var r reduction
	for column, v := range c.Vars {
		if !p.Fixed(v) && slices.ContainsFunc(rows, func(row []int64) bool { return row[column] != csp.Star }) {
			r.columns = append(r.columns, column)
		}
	}
	if r.columns == nil {
		r.columns = []int{0}
	}
	// A copy is no longer shared, so it must be much smaller, or lose a column and be short.
	halved := 2*len(rows)*len(r.columns) <= len(c.Tuples.Cells)
	if !halved && (len(r.columns) == len(c.Vars) || len(rows) > maxShortTuples) {
		return reduction{}
	}
	p.charge(workPerOccurrence * len(rows) * len(r.columns))
	r.tuples = &csp.Table{Arity: len(r.columns), Cells: make([]int64, 0, len(rows)*len(r.columns))}
	for _, row := range rows {
		for _, column := range r.columns {
			r.tuples.Cells = append(r.tuples.Cells, row[column])
		}
	}
	return r
}

// looksIntact samples a long table, to spare a scan where most tuples would stay.
func (p *presolver) looksIntact(c *flat.Table) bool {
	const samples = 31
	n, matched := c.Tuples.Len(), 0
	if n <= maxShortTuples {
		return false
	}
	for k := range samples {
		if p.matchable(c.Vars, c.Tuples.Tuple(k*(n-1)/(samples-1))) {
			matched++
		}
	}
	return 2*matched > samples
}

func (p *presolver) compressedIfWorthIt(c *flat.Table, rows [][]int64) [][]int64 {
	if len(rows)*len(c.Vars) <= maxCompressedCells {
		if short := p.compressed(c.Vars, rows); minCompression*len(short) <= len(rows) {
			return short
		}
	}
	p.incompressible[c.Tuples] = true
	return rows
}

// compressed takes the columns in turn, and changes none of the rows.
func (p *presolver) compressed(vars []flat.Var, rows [][]int64) [][]int64 {
	rows = slices.Clone(rows)
	for column, v := range slices.Backward(vars) {
		if p.Fixed(v) || p.Domains[v].Size() > int64(len(rows)) || p.stopped() {
			continue
		}
		compareRest := func(a, b []int64) int {
			p.meter.Add(workPerVisit)
			if order := slices.Compare(a[:column], b[:column]); order != 0 {
				return order
			}
			return slices.Compare(a[column+1:], b[column+1:])
		}
		slices.SortFunc(rows, compareRest)
		kept := rows[:0]
		var values []int64
		for rest := rows; len(rest) > 0; rest = rest[len(values):] {
			values = values[:0]
			for len(values) < len(rest) && compareRest(rest[0], rest[len(values)]) == 0 {
				values = append(values, rest[len(values)][column])
			}
			if !covers(values, p.Domains[v]) {
				kept = append(kept, rest[:len(values)]...)
				continue
			}
			starred := slices.Clone(rest[0])
			starred[column] = csp.Star
			kept = append(kept, starred)
		}
		rows = kept
		p.charge(workPerVisit)
	}
	return rows
}

// covers reports whether values of a domain, or stars, make up all of it.
func covers(values []int64, d csp.Domain) bool {
	return slices.Contains(values, csp.Star) || int64(len(values)) >= d.Size() && csp.Values(values...).Size() == d.Size()
}

// restateTable writes as clauses a few conflicts, or supports that name one value each.
func (p *presolver) restateTable(i int, c *flat.Table) {
	if c.Conflicts && c.Tuples.Len() > maxClausalConflicts {
		return
	}
	var clauses [][]flat.Lit
	var either []flat.Lit
	for k := range c.Tuples.Len() {
		var differs []flat.Lit
		for column, value := range c.Tuples.Tuple(k) {
			if value != csp.Star {
				differs = append(differs, c.Vars[column].Ne(value))
			}
		}
		p.charge(workPerRewrite)
		switch {
		case c.Conflicts:
			clauses = append(clauses, differs)
		case len(differs) == 1 && !slices.ContainsFunc(either, func(l flat.Lit) bool { return l.Var == differs[0].Var }):
			either = append(either, differs[0].Not())
		default:
			return
		}
	}
	if !c.Conflicts {
		clauses = append(clauses, either)
	}
	p.drop(i)
	for _, lits := range clauses {
		p.addClause(i, lits...)
	}
}
