package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

func (b *builder) element(c *csp.Element) {
	list := b.terms(c.List)
	matches := func(item Var) formula { return b.condition(b.of(item), c.Condition) }
	if c.Index == nil {
		var parts []formula
		for _, item := range list {
			parts = append(parts, matches(item))
		}
		b.require(or(parts...))
		return
	}
	index := b.term(c.Index)
	b.lookUp(list, index, c.Start, c.Condition)
	b.ranked(list, index, c.Start, c.Rank, matches)
}

func (b *builder) lookUp(list []Var, index Var, start int64, c csp.Condition) {
	if !b.index(index, start, len(list)) {
		return
	}
	if b.fixed(index) {
		b.require(b.condition(b.of(list[b.min(index)-start]), c))
		return
	}
	var reachable []Var
	for i := range b.domain(index).All() {
		reachable = append(reachable, list[i-start])
	}
	b.emit(&flat.Element{List: list, Index: index, Start: start, Result: b.quantity(b.union(reachable), c)})
}

// ranked forbids a match before the index, or after it.
func (b *builder) ranked(list []Var, index Var, start int64, rank csp.Rank, matches func(Var) formula) {
	for i, item := range list {
		switch position := start + int64(i); rank {
		case csp.FirstRank:
			b.require(implies(matches(item), b.is(index, flat.Le, position)))
		case csp.LastRank:
			b.require(implies(matches(item), b.is(index, flat.Gt, position-1)))
		}
	}
}

func (b *builder) elementMatrix(c *csp.ElementMatrix) {
	rows, row, col := b.termRows(c.Rows), b.term(c.Row), b.term(c.Col)
	if !b.index(row, c.RowStart, len(rows)) || !b.index(col, c.ColStart, len(rows[0])) {
		return
	}
	if b.fixed(row) {
		b.lookUp(rows[b.min(row)-c.RowStart], col, c.ColStart, c.Condition)
		return
	}
	if b.fixed(col) {
		b.lookUp(layout.Columns(rows)[b.min(col)-c.ColStart], row, c.RowStart, c.Condition)
		return
	}
	cells := slices.Concat(rows...)
	if values, constant := b.values(cells); constant {
		b.table([]Var{row, col, b.quantity(csp.Values(values...), c.Condition)}, b.matrixTable(c, values), false)
		return
	}
	positions := make([]int64, len(cells))
	for i := range positions {
		positions[i] = int64(i)
	}
	k := keyOf('m', row, col).With(c.RowStart, c.ColStart, int64(len(rows[0])))
	index := b.function(k, csp.Range(0, int64(len(cells)-1)), anyVar, func(index Var) {
		b.table([]Var{row, col, index}, b.matrixTable(c, positions), false)
	})
	b.lookUp(cells, index, 0, c.Condition)
}

// matrixTable returns the shared table of row, column and value.
func (b *builder) matrixTable(c *csp.ElementMatrix, values []int64) *csp.Table {
	width := len(c.Rows[0])
	name := string(flat.Key{}.With(c.RowStart, c.ColStart, int64(width)).With(values...))
	if b.tables.matrices[name] == nil {
		t := &csp.Table{Arity: 3}
		for i, value := range values {
			t.Cells = append(t.Cells, c.RowStart+int64(i/width), c.ColStart+int64(i%width), value)
		}
		b.tables.matrices[name] = t
	}
	return b.tables.matrices[name]
}

// withRank takes what states that each position matches, and adds that it is the
// first or the last to do so.
func (b *builder) withRank(matches []formula, rank csp.Rank) []formula {
	if rank == csp.AnyRank {
		return matches
	}
	positions := slices.All(matches)
	if rank == csp.LastRank {
		positions = slices.Backward(matches)
	}
	ranked := make([]formula, len(matches))
	seen := never
	for i, match := range positions {
		match = b.named(match)
		ranked[i] = and(match, seen.not())
		seen = b.named(or(seen, match))
	}
	return ranked
}

// selected states that index, counted from start, names one of the cases, and
// that this case holds.
func (b *builder) selected(index Var, start int64, cases []formula) formula {
	rules := []formula{b.member(index, csp.Range(start, start+int64(len(cases))-1))}
	for i, f := range cases {
		rules = append(rules, implies(b.equals(index, start+int64(i)), f))
	}
	return and(rules...)
}

// meet states of each item that it meets the condition.
func (b *builder) meet(items []csp.Expr, c csp.Condition) []formula {
	met := make([]formula, len(items))
	for i, item := range items {
		met[i] = b.condition(b.linear(item), c)
	}
	return met
}

func (b *builder) hasElement(c *csp.Element) formula {
	met := b.meet(c.List, c.Condition)
	if c.Index == nil {
		return or(met...)
	}
	return b.selected(b.term(c.Index), c.Start, b.withRank(met, c.Rank))
}

func (b *builder) hasCell(c *csp.ElementMatrix) formula {
	row, col := b.term(c.Row), b.term(c.Col)
	inRow := make([]formula, len(c.Rows))
	for i, items := range c.Rows {
		inRow[i] = b.selected(col, c.ColStart, b.meet(items, c.Condition))
	}
	return b.selected(row, c.RowStart, inRow)
}

// itemAt returns the item at an index that is sure to name a position.
func (b *builder) itemAt(list []Var, index Var, start int64) Var {
	b.index(index, start, len(list))
	if b.fixed(index) {
		return list[b.min(index)-start]
	}
	item := b.newVar(b.union(list))
	b.emit(&flat.Element{List: list, Index: index, Start: start, Result: item})
	return item
}
