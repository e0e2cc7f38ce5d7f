package lower

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// projection names a table whose repeated columns are merged.
type projection struct {
	table   *csp.Table
	columns string
}

func (b *builder) table(vars []Var, tuples *csp.Table, conflicts bool) {
	b.tableOf(nil, vars, tuples, conflicts)
}

// tableOf emits a table constraint, after merging the columns of a repeated variable.
func (b *builder) tableOf(e *flat.Expression, vars []Var, tuples *csp.Table, conflicts bool) {
	distinct, columns := flat.DistinctColumns(vars)
	if len(distinct) < len(vars) {
		name := projection{tuples, string(flat.Key{}.With(columns...))}
		if b.tables.projected[name] == nil {
			b.spend(workPerCell * int64(len(tuples.Cells)))
			b.tables.projected[name] = flat.MergeColumns(tuples, columns, len(distinct))
		}
		tuples = b.tables.projected[name]
	}
	switch {
	case tuples.Len() == 0:
		b.require(truthOf(conflicts))
	case len(distinct) == 1:
		listed := csp.Values(tuples.Cells...)
		b.require(xor(or(truthOf(listed.Min() == csp.Star), b.member(distinct[0], listed)), truthOf(conflicts)))
	default:
		b.emit(&flat.Table{Vars: distinct, Tuples: tuples, Conflicts: conflicts, Expression: e})
	}
}

func (b *builder) regular(c *csp.Regular) {
	if len(c.List) == 0 {
		b.require(truthOf(c.Automaton.Accepts(nil)))
		return
	}
	b.emit(&flat.Regular{Vars: b.terms(c.List), Automaton: c.Automaton})
}

// matches states that the variables fit a tuple, which may hold stars.
func (b *builder) matches(vars []Var, tuple []int64) formula {
	var cells []formula
	for i, value := range tuple {
		if value != csp.Star {
			cells = append(cells, b.equals(vars[i], value))
		}
	}
	return and(cells...)
}

func (b *builder) listed(vars []Var, table *csp.Table) formula {
	rows := make([]formula, table.Len())
	for i := range rows {
		rows[i] = b.named(b.matches(vars, table.Tuple(i)))
	}
	return or(rows...)
}

// accepts follows all runs at once: after each variable, a literal for each state
// tells whether some run is there.
func (b *builder) accepts(a *csp.Automaton, word []Var) formula {
	reached := make([]formula, a.States)
	for state := range reached {
		reached[state] = truthOf(state == a.Start)
	}
	for _, v := range word {
		arrivals := make([][]formula, a.States)
		for _, t := range a.Transitions {
			arrivals[t.To] = append(arrivals[t.To], and(reached[t.From], b.equals(v, t.Value)))
		}
		for state := range reached {
			reached[state] = b.named(or(arrivals[state]...))
		}
	}
	var ends []formula
	for _, state := range a.Final {
		ends = append(ends, reached[state])
	}
	return or(ends...)
}
