package compile

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/degree"
	"github.com/tandem-csp/tandem/local/internal/network"
)

func (c *compiler) postConnecting(constraint csp.Constraint) bool {
	// Partial: post offers the others elsewhere.
	switch k := constraint.(type) {
	case *csp.Element:
		if k.Index != nil {
			return false
		}
		degrees := c.terms(k.List)
		for i, item := range degrees {
			degrees[i] = c.unmet(formOf(item), k.Condition)
		}
		c.demand(c.any(degrees...))
	case *csp.Channel:
		return c.postChannel(k)
	case *csp.ChannelValue:
		if len(k.List) == 0 {
			return false
		}
		c.demand(c.net.Gap(c.occurrences(c.terms(k.List), c.net.Constant(1)), 1, 1))
		c.demand(c.net.Gap(c.element(c.position(k.Value, k.Start, len(k.List)), k.List), 1, 1))
	case *csp.Circuit:
		successors := c.positions(k.List, k.Start, len(k.List))
		c.demand(c.repeats(successors, nil))
		c.demand(c.net.Function(degree.Detours(len(successors)), 0, int64(len(successors))+1, successors...))
		c.demandSize(k)
	case *csp.Regular:
		if c.automata[k.Automaton] == nil {
			c.meter.Charge(workPerConstraint * int64(len(k.Automaton.Transitions)))
			c.automata[k.Automaton] = degree.Rejections(k.Automaton)
		}
		c.demand(c.net.Function(c.automata[k.Automaton], 0, int64(len(k.List))+1, c.terms(k.List)...))
	case *csp.Extension:
		c.postTable(k)
	case *csp.Unary:
		if k.Conflicts {
			c.demand(c.inside(c.term(k.Term), k.Set))
		} else {
			c.demand(c.outside(c.term(k.Term), k.Set))
		}
	default:
		return false
	}
	return true
}

func (c *compiler) demandSize(k *csp.Circuit) {
	if k.Size == nil {
		return
	}
	size := network.Form{Offset: int64(len(k.List))}
	for i, successor := range c.terms(k.List) {
		size.Add(c.net.Is(successor, k.Start+int64(i)), -1)
	}
	c.demand(c.unmet(size, csp.Condition{Op: csp.Eq, Operand: k.Size}))
}

// position returns an index that counts from 0, and demands that it is below count.
func (c *compiler) position(index csp.Expr, start int64, count int) Node {
	x := c.net.Affine(c.term(index), 1, -start)
	c.demand(c.net.Gap(x, 0, int64(count)-1))
	return c.net.Clamp(x, 0, int64(count)-1)
}

func (c *compiler) positions(indices []csp.Expr, start int64, count int) []Node {
	nodes := make([]Node, len(indices))
	for i, index := range indices {
		nodes[i] = c.position(index, start, count)
	}
	return nodes
}

// element returns the cell at a position in rows that are laid end to end.
func (c *compiler) element(position Node, rows ...[]csp.Expr) Node {
	if table := c.constantTable(rows...); table != nil {
		return c.net.Lookup(position, table)
	}
	return c.net.Element(position, slices.Concat(c.rows(rows)...)...)
}

// listKey knows a list or a matrix by where it is stored.
type listKey struct {
	first       *csp.Expr
	matrix      *[]csp.Expr
	rows, cells int
}

// constantTable returns the table of rows that hold only constants, or nil.
func (c *compiler) constantTable(rows ...[]csp.Expr) *network.Table {
	if len(rows[0]) == 0 {
		return nil
	}
	if _, ok := rows[0][0].(csp.Int); !ok {
		return nil
	}
	key := listKey{first: &rows[0][0], rows: len(rows), cells: len(rows) * len(rows[0])}
	if len(rows) > 1 {
		key.matrix = &rows[0]
	}
	if table, ok := c.constants[key]; ok {
		return table
	}
	c.constants[key] = nil
	cells := c.newCells(key.cells)[:0]
	for _, row := range rows {
		for _, e := range row {
			value, ok := e.(csp.Int)
			if !ok {
				return nil
			}
			cells = append(cells, int64(value))
		}
	}
	c.constants[key] = c.net.NewTable(cells)
	return c.constants[key]
}

func (c *compiler) newCells(count int) []int64 {
	if count >= 1<<17 {
		c.meter.Reserve(8 * int64(count))
	}
	c.meter.Charge(6 * int64(count))
	return make([]int64, count)
}

// inversion is one side of a channel, as it follows from the other.
type inversion struct {
	terms  []csp.Expr
	values []Node
}

// invert returns, for each position that a permutation names, the place that names it.
func (c *compiler) invert(list []csp.Expr, start, inverseStart int64) []Node {
	successors := c.positions(list, inverseStart, len(list))
	c.demand(c.repeats(successors, nil))
	places := make([]int64, len(list))
	for i := range places {
		places[i] = int64(i)
	}
	inverse := c.net.Tally(successors, places, places)
	for j, x := range inverse {
		inverse[j] = c.net.Affine(c.net.Clamp(x, 0, int64(len(list))-1), 1, start)
	}
	return inverse
}

func (c *compiler) postChannel(k *csp.Channel) bool {
	if inverted, ok := c.inverses[k]; ok && c.nesting == 0 {
		for j, x := range c.terms(inverted.terms) {
			c.demand(c.unequal(inverted.values[j], x))
		}
		return true
	}
	inverse, inverseStart := k.Inverse, k.InverseStart
	if inverse == nil {
		inverse, inverseStart = k.List, k.Start
	}
	if len(inverse) == 0 {
		return false
	}
	items := c.terms(inverse)
	for i, position := range c.positions(k.List, inverseStart, len(inverse)) {
		c.demand(c.net.Not(c.net.Is(c.net.Element(position, items...), k.Start+int64(i))))
	}
	return true
}
