package compile

import (
	"encoding/binary"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/local/internal/network"
)

const (
	// gridCellsPerRow bounds the size of a grid by that of its table, and smallGrid is a
	// size that is always allowed.
	gridCellsPerRow = 16
	smallGrid       = 1 << 14
	// widestRanked bounds the range of a domain whose values are numbered by a lookup.
	widestRanked = 1 << 16
)

// axis is one dimension of a grid: a range or, if a domain has many holes, its values.
type axis struct {
	span   csp.Interval
	ranked *ranking
}

// ranking numbers the values of a domain.
type ranking struct {
	number int64
	size   int64
	// ranks holds the rank of each value of the range, or -1.
	ranks []int32
	table *network.Table
}

func (a axis) size() int64 {
	if a.ranked != nil {
		return a.ranked.size
	}
	return a.span.Max - a.span.Min + 1
}

// coordinate returns -1 for a value that is not on the axis.
func (a axis) coordinate(value int64) int64 {
	switch {
	case value < a.span.Min || value > a.span.Max:
		return -1
	case a.ranked != nil:
		return int64(a.ranked.ranks[value-a.span.Min])
	}
	return value - a.span.Min
}

// axes returns an axis for each term. Variables count with their domains as declared, so that
// more constraints share a grid. The nodes are needed only for other terms.
func (c *compiler) axes(list []csp.Expr, nodes []Node) []axis {
	axes := make([]axis, len(list))
	for i, e := range list {
		if v, ok := e.(*csp.Var); ok {
			axes[i] = axis{csp.Interval{Min: v.Domain.Min(), Max: v.Domain.Max()}, c.rank(v.Domain)}
		} else {
			axes[i] = axis{span: c.span(nodes[i : i+1])}
		}
	}
	return axes
}

// rank returns nil for a domain that is not worth numbering.
func (c *compiler) rank(d csp.Domain) *ranking {
	width := d.Max() - d.Min() + 1
	if len(d) <= 2 || width > widestRanked {
		return nil
	}
	key := domainKey{&d[0], len(d)}
	r, known := c.rankings[key]
	if !known && 2*d.Size() <= width {
		r = &ranking{number: int64(len(c.rankings)) + 1, ranks: slices.Repeat([]int32{-1}, int(width))}
		cells := c.newCells(int(width))
		for value := range d.All() {
			r.ranks[value-d.Min()], cells[value-d.Min()] = int32(r.size), r.size
			r.size++
		}
		// A hole has the rank of the value before it, so that the table is sorted.
		for i := 1; i < len(cells); i++ {
			cells[i] = max(cells[i], cells[i-1])
		}
		r.table = c.net.NewTable(cells)
	}
	c.rankings[key] = r
	return r
}

// domainKey knows a domain by where it is stored.
type domainKey struct {
	first     *csp.Interval
	intervals int
}

func spell(axes []axis) string {
	var text []byte
	for _, a := range axes {
		var number int64
		if a.ranked != nil {
			number = a.ranked.number
		}
		text = binary.AppendVarint(binary.AppendVarint(binary.AppendVarint(text, a.span.Min), a.span.Max), number)
	}
	return string(text)
}

// gridSize returns the number of cells, if they are few enough for a table.
func (c *compiler) gridSize(t *csp.Table, axes []axis) (size int64, ok bool) {
	limit := min(max(smallGrid, gridCellsPerRow*int64(t.Len())), int64(params.LocalGridCells.In(c.params)))
	size = 1
	for _, a := range axes {
		if a.size() > limit/size {
			return 0, false
		}
		size *= a.size()
	}
	return size, true
}

// eachCell visits the cells of a grid that a tuple covers, until visit returns false.
func (c *compiler) eachCell(tuple []int64, axes []axis, cell int64, visit func(cell int64) bool) bool {
	c.meter.Charge(workPerTerm)
	for i, a := range axes {
		if tuple[i] == csp.Star {
			for coordinate := range a.size() {
				if !c.eachCell(tuple[i+1:], axes[i+1:], cell*a.size()+coordinate, visit) {
					return false
				}
			}
			return true
		}
		coordinate := a.coordinate(tuple[i])
		if coordinate < 0 {
			return true
		}
		cell = cell*a.size() + coordinate
	}
	return visit(cell)
}

// cellOf returns the position in a grid that the nodes name.
func (c *compiler) cellOf(nodes []Node, axes []axis) Node {
	var f network.Form
	stride := int64(1)
	for i, a := range slices.Backward(axes) {
		coordinate := c.net.Affine(nodes[i], 1, -a.span.Min)
		if a.ranked != nil {
			coordinate = c.net.Lookup(coordinate, a.ranked.table)
		}
		f.Add(coordinate, stride)
		stride *= a.size()
	}
	return c.net.Sum(f)
}
