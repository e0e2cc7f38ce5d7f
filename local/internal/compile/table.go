package compile

import (
	"encoding/binary"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/params"
	"github.com/tandem-csp/tandem/local/internal/degree"
	"github.com/tandem-csp/tandem/local/internal/network"
)

const (
	// gridCellsPerRow bounds the size of a grid by that of its table, and
	// smallGrid is a size that is always allowed.
	gridCellsPerRow = 16
	smallGrid       = 1 << 14
	// mostGridColumns is the arity up to which a table is checked on a grid. Wider
	// ones gain more from knowing how near the nearest row is.
	mostGridColumns = 3
	// mostKeyColumns is the most columns of which another is tried as a function.
	mostKeyColumns = 9
	// noRow marks a cell of a grid that no row covers.
	noRow = csp.Star
)

// tableKey names a table and one use of it.
type tableKey struct {
	table     *csp.Table
	conflicts bool
	// output is the column that is computed, or -1 for a test.
	output int
	// spans spells the ranges of a grid.
	spans string
}

// compiledTable is a grid, a function, or neither if the table does not suit that use.
type compiledTable struct {
	grid *network.Table
	// total says that a row covers each cell.
	total bool
	test  network.Func
	most  int64
}

// gridSize returns the number of cells over some ranges, if they are few enough.
func (c *compiler) gridSize(t *csp.Table, spans []csp.Interval) (size int64, ok bool) {
	limit := min(max(smallGrid, gridCellsPerRow*int64(t.Len())), int64(params.LocalGridCells.In(c.params)))
	size = 1
	for _, s := range spans {
		if s.Max-s.Min >= limit/size {
			return 0, false
		}
		size *= s.Max - s.Min + 1
	}
	return size, true
}

// eachCell visits the cells of a grid that a tuple covers, until visit returns false.
func (c *compiler) eachCell(tuple []int64, spans []csp.Interval, cell int64, visit func(cell int64) bool) bool {
	c.meter.Charge(5)
	if len(spans) == 0 {
		return visit(cell)
	}
	lo, hi := spans[0].Min, spans[0].Max
	if tuple[0] != csp.Star {
		lo, hi = max(lo, tuple[0]), min(hi, tuple[0])
	}
	for value := lo; value <= hi; value++ {
		if !c.eachCell(tuple[1:], spans[1:], cell*(spans[0].Max-spans[0].Min+1)+value-spans[0].Min, visit) {
			return false
		}
	}
	return true
}

// cellOf returns the position in a grid that the nodes name.
func (c *compiler) cellOf(nodes []Node, spans []csp.Interval) Node {
	var f network.Form
	stride := int64(1)
	for i, s := range slices.Backward(spans) {
		f.Add(nodes[i], stride)
		f.Offset -= stride * s.Min
		stride *= s.Max - s.Min + 1
	}
	return c.net.Sum(f)
}

// cachedTable builds one use of a table once.
func (c *compiler) cachedTable(k *csp.Extension, output int, spans []csp.Interval, build func(*compiledTable)) *compiledTable {
	var spelled []byte
	for _, s := range spans {
		spelled = binary.AppendVarint(binary.AppendVarint(spelled, s.Min), s.Max)
	}
	key := tableKey{k.Table, k.Conflicts, output, string(spelled)}
	c.meter.Charge(2 * workPerConstraint)
	if c.tables[key] == nil {
		c.tables[key] = &compiledTable{}
		build(c.tables[key])
	}
	return c.tables[key]
}

// declaredSpans returns the ranges of terms. Those of variables are taken as
// declared, so that more constraints share a grid.
func (c *compiler) declaredSpans(list []csp.Expr, nodes []Node) []csp.Interval {
	spans := make([]csp.Interval, len(list))
	for i, e := range list {
		if v, ok := e.(*csp.Var); ok {
			spans[i] = csp.Interval{Min: v.Domain.Min(), Max: v.Domain.Max()}
		} else {
			spans[i] = c.span(nodes[i : i+1])
		}
	}
	return spans
}

func (c *compiler) postTable(k *csp.Extension) {
	list := c.terms(k.List)
	spans := c.declaredSpans(k.List, list)
	if size, ok := c.gridSize(k.Table, spans); ok && (len(list) <= mostGridColumns || k.Conflicts) {
		t := c.cachedTable(k, -1, spans, func(t *compiledTable) { t.grid = c.violationGrid(k, spans, size) })
		c.demand(c.net.Lookup(c.cellOf(list, spans), t.grid))
		return
	}
	t := c.cachedTable(k, -1, nil, func(t *compiledTable) {
		c.meter.Charge(3 * workPerTerm * int64(len(k.Table.Cells)))
		if !k.Conflicts && k.Table.Len() <= params.LocalScannedRows.In(c.params) {
			t.test, t.most = degree.Mismatches(k.Table), degree.MostMismatches
		} else {
			t.test, t.most = degree.Membership(k.Table, k.Conflicts), 1
		}
	})
	c.demand(c.net.Function(t.test, 0, t.most, list...))
}

func (c *compiler) violationGrid(k *csp.Extension, spans []csp.Interval, size int64) *network.Table {
	cells := c.newCells(int(size))
	for row := range k.Table.Len() {
		c.eachCell(k.Table.Tuple(row), spans, 0, func(cell int64) bool {
			cells[cell] = 1
			return true
		})
	}
	if !k.Conflicts {
		for i := range cells {
			cells[i] = 1 - cells[i]
		}
	}
	return c.net.NewTable(cells)
}

func without[T any](list []T, i int) []T { return slices.Concat(list[:i], list[i+1:]) }

// defineByTable offers each column that is a function of the others.
func (d *definer) defineByTable(i int, k *csp.Extension) {
	arity := len(k.List)
	if k.Conflicts || arity < 2 || arity > mostKeyColumns+1 || len(plainVars(k.List)) < arity {
		return
	}
	for output, e := range k.List {
		v := e.(*csp.Var)
		keys := without(k.List, output)
		spans := d.declaredSpans(keys, nil)
		size, ok := d.gridSize(k.Table, spans)
		if !ok || d.scopes.counts[v.Index] > 1 {
			continue
		}
		t := d.cachedTable(k, output, spans, func(t *compiledTable) { d.tabulateFunction(t, k, output, spans, size) })
		if t.grid == nil {
			continue
		}
		d.offer(definition{outputs: []*csp.Var{v}, inputs: varsOf(keys...), build: func() []Node {
			d.absorbed[i] = t.total
			return []Node{d.net.Lookup(d.cellOf(d.terms(keys), spans), t.grid)}
		}})
	}
}

// tabulateFunction makes a grid for a column if the other columns determine it, and
// have a row for a fair part of their combinations.
func (c *compiler) tabulateFunction(t *compiledTable, k *csp.Extension, output int, spans []csp.Interval, size int64) {
	cells := c.newCells(int(size))
	for i := range cells {
		cells[i] = noRow
	}
	var covered, some int64
	key := make([]int64, len(spans))
	for row := range k.Table.Len() {
		tuple := k.Table.Tuple(row)
		value := tuple[output]
		copy(key[copy(key, tuple[:output]):], tuple[output+1:])
		agrees := func(cell int64) bool {
			if cells[cell] == noRow {
				cells[cell], covered, some = value, covered+1, value
			}
			return cells[cell] == value
		}
		if value < -csp.MaxValue || value > csp.MaxValue || !c.eachCell(key, spans, 0, agrees) {
			return
		}
	}
	if 3*covered < size {
		return
	}
	for i := range cells {
		if cells[i] == noRow {
			cells[i] = some
		}
	}
	t.grid, t.total = c.net.NewTable(cells), covered == size
}
