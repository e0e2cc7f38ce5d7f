package compile

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/local/internal/degree"
	"github.com/tandem-csp/tandem/local/internal/network"
)

const (
	// mostFlatColumns is the arity up to which a violated table counts 1. Wider
	// ones gain from knowing how near the nearest row is.
	mostFlatColumns = 3
	// widestFunction is the arity up to which columns are tried as functions of the others,
	// and mostOutputs the number of last columns that are tried together.
	widestFunction = 10
	mostOutputs    = 3
	// A function has a row for at least one in this many combinations of its arguments.
	sparsestFunction = 3
	// mostTriedValues bounds the domains of an equation that is made a table.
	mostTriedValues = 256
)

// tableKey names a table and one use of it.
type tableKey struct {
	table     *csp.Table
	conflicts bool
	outputs   outputs
	axes      string
}

// outputs is the columns of a table that are computed from the others: none in a test.
type outputs struct{ from, to int }

func keysOf[T any](row []T, o outputs) []T { return slices.Concat(row[:o.from], row[o.to:]) }

// compiledTable is grids, a function, or neither if the table does not suit that use.
type compiledTable struct {
	grids []*network.Table
	// gaps is the violation of a function that has no row for some cells, and otherwise nil.
	gaps *network.Table
	test network.Func
	most int64
}

// cachedTable builds one use of a table once.
func (c *compiler) cachedTable(k *csp.Extension, o outputs, axes []axis, build func(*compiledTable)) *compiledTable {
	key := tableKey{k.Table, k.Conflicts, o, spell(axes)}
	c.meter.Charge(3 * workPerConstraint)
	if c.tables[key] == nil {
		c.tables[key] = &compiledTable{}
		build(c.tables[key])
	}
	return c.tables[key]
}

func (c *compiler) postTable(k *csp.Extension) {
	list := c.terms(k.List)
	axes := c.axes(k.List, list)
	if size, ok := c.gridSize(k.Table, axes); ok {
		t := c.cachedTable(k, outputs{}, axes, func(t *compiledTable) { t.grids = append(t.grids, c.violationGrid(k, axes, size)) })
		c.demand(c.net.Lookup(c.cellOf(list, axes), t.grids[0]))
		return
	}
	t := c.cachedTable(k, outputs{}, nil, func(t *compiledTable) {
		c.meter.Charge(3 * workPerTerm * int64(len(k.Table.Cells)))
		if !k.Conflicts && k.Table.Len() <= params.LocalScannedRows.In(c.params) {
			t.test, t.most = degree.Mismatches(k.Table), degree.MostMismatches
		} else {
			t.test, t.most = degree.Membership(k.Table, k.Conflicts), 1
		}
	})
	c.demand(c.net.Function(t.test, 0, t.most, list...))
}

func (c *compiler) violationGrid(k *csp.Extension, axes []axis, size int64) *network.Table {
	cells := c.newCells(int(size))
	for row := range k.Table.Len() {
		c.eachCell(k.Table.Tuple(row), axes, 0, func(cell int64) bool {
			cells[cell] = 1
			return true
		})
	}
	if k.Conflicts {
		return c.net.NewTable(cells)
	}
	for i := range cells {
		cells[i] = 1 - cells[i]
	}
	return c.gradedGrid(cells, axes)
}

// gradedGrid takes cells that are 1 where a table is violated. If the table is wide, it replaces
// each 1 by the number of coordinates in which the nearest 0 differs, one axis after another.
func (c *compiler) gradedGrid(cells []int64, axes []axis) *network.Table {
	if len(axes) <= mostFlatColumns {
		return c.net.NewTable(cells)
	}
	for i := range cells {
		cells[i] *= degree.MostMismatches
	}
	stride := 1
	for _, a := range slices.Backward(axes) {
		c.meter.Charge(3 * int64(len(cells)))
		for block := range slices.Chunk(cells, stride*int(a.size())) {
			for first := range stride {
				levelLine(block[first:], stride)
			}
		}
		stride *= int(a.size())
	}
	return c.net.NewTable(cells)
}

// levelLine lowers the cells at multiples of a stride to at most 1 more than the least of them.
func levelLine(cells []int64, stride int) {
	least := cells[0]
	for i := 0; i < len(cells); i += stride {
		least = min(least, cells[i])
	}
	for i := 0; i < len(cells); i += stride {
		cells[i] = min(cells[i], least+1)
	}
}

// defineByTable offers the last columns if they are functions of the first, and otherwise
// each column that is a function of the others.
func (d *definer) defineByTable(i int, k *csp.Extension) {
	arity, vars := len(k.List), plainVars(k.List)
	if k.Conflicts || arity < 2 || arity > widestFunction || len(vars) < arity {
		return
	}
	for count := min(mostOutputs, arity-1); count > 1; count-- {
		if d.offerColumns(i, k, vars, outputs{arity - count, arity}) {
			return
		}
	}
	for column := range arity {
		d.offerColumns(i, k, vars, outputs{column, column + 1})
	}
}

// defineByTrial makes a table of an equation between two variables that cannot be solved for either,
// such as |x - y| = 238, as long as their domains leave one y for each x.
func (d *definer) defineByTrial(i int, k *csp.Intension) {
	call, ok := k.Expr.(*csp.Call)
	scope := d.scopes.of(i)
	if !ok || call.Op != csp.Eq || len(scope) != 2 || scope[0] == scope[1] {
		return
	}
	x, y := scope[0], scope[1]
	if d.bound(x) && d.bound(y) || max(d.domains[x].Size(), d.domains[y].Size()) > mostTriedValues || d.trials > mostTrials {
		return
	}
	table := &csp.Table{Arity: 2}
	for d.scratch[x] = range d.domains[x].All() {
		d.trials += d.domains[y].Size()
		d.meter.Charge(5 * workPerTerm * d.domains[y].Size())
		rows := table.Len()
		for d.scratch[y] = range d.domains[y].All() {
			if csp.Holds(k, d.scratch) {
				table.Cells = append(table.Cells, d.scratch[x], d.scratch[y])
			}
		}
		if table.Len() > rows+1 {
			return
		}
	}
	d.defineByTable(i, &csp.Extension{List: csp.Terms(d.Model.Vars[x], d.Model.Vars[y]), Table: table})
}

func (d *definer) offerColumns(i int, k *csp.Extension, vars []*csp.Var, o outputs) bool {
	computed, keys := vars[o.from:o.to], keysOf(k.List, o)
	axes := d.axes(keys, nil)
	size, ok := d.gridSize(k.Table, axes)
	if !ok || slices.ContainsFunc(computed, func(v *csp.Var) bool { return d.scopes.counts[v.Index] > 1 }) {
		return false
	}
	t := d.cachedTable(k, o, axes, func(t *compiledTable) { d.tabulate(t, k.Table, o, axes, size) })
	if t.grids == nil {
		return false
	}
	d.offer(definition{outputs: computed, inputs: varsOf(keys...), build: func() []Node {
		d.absorbed[i] = !slices.ContainsFunc(computed, func(v *csp.Var) bool { return !d.isOpen(v) })
		cell, values := d.cellOf(d.terms(keys), axes), make([]Node, len(computed))
		if d.absorbed[i] && t.gaps != nil {
			d.demand(d.net.Lookup(cell, t.gaps))
		}
		for j, grid := range t.grids {
			values[j] = d.net.Lookup(cell, grid)
		}
		return values
	}})
	return true
}

// tabulate makes a grid for each output if the other columns determine them, and have a row
// for a fair part of their combinations.
func (c *compiler) tabulate(t *compiledTable, table *csp.Table, o outputs, axes []axis, size int64) {
	c.meter.Charge(size)
	rowOf := make([]int32, size) // plus one
	var covered int64
	var some int32
	key := make([]int64, len(axes))
	for row := range table.Len() {
		tuple := table.Tuple(row)
		copy(key[copy(key, tuple[:o.from]):], tuple[o.to:])
		agrees := func(cell int64) bool {
			if rowOf[cell] == 0 {
				rowOf[cell], covered, some = int32(row)+1, covered+1, int32(row)+1
			}
			return slices.Equal(table.Tuple(int(rowOf[cell] - 1))[o.from:o.to], tuple[o.from:o.to])
		}
		values := tuple[o.from:o.to]
		if slices.Min(values) < -csp.MaxValue || slices.Max(values) > csp.MaxValue || !c.eachCell(key, axes, 0, agrees) {
			return
		}
	}
	if sparsestFunction*covered < size {
		return
	}
	for column := o.from; column < o.to; column++ {
		cells := c.newCells(int(size))
		for cell, row := range rowOf {
			if row == 0 {
				row = some
			}
			cells[cell] = table.Tuple(int(row - 1))[column]
		}
		t.grids = append(t.grids, c.net.NewTable(cells))
	}
	if covered < size {
		cells := c.newCells(int(size))
		for cell, row := range rowOf {
			cells[cell] = int64(1 - min(row, 1))
		}
		t.gaps = c.gradedGrid(cells, axes)
	}
}
