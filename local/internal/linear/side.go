package linear

import (
	"slices"

	"github.com/tandem-csp/tandem/local/internal/network"
)

const (
	// A flip that a side part depends on costs several plain ones. So the search is only
	// used where the matrix has this many entries for each such dependence.
	entriesPerDependence = 4
	// After a flip, the costs of the other columns of a side part are brought up to date if
	// they are at most this many. Otherwise each is when it is next considered.
	mostRepriced = 16
)

// sidePart is a constraint or a term of the cost that is not linear in the columns. The
// network computes it: it is kept at the matrix's point in all inputs that a part depends on.
type sidePart struct {
	node network.Node
	// A term of the cost has a coefficient, and a constraint has a row, or else -1.
	coeff   int64
	row     int32
	value   int64
	columns []entry
}

// addSideParts reports whether they are small beside a matrix of that many entries. A constraint
// on other inputs alone is left to the other strategies.
func (m *model) addSideParts(terms []network.Term, penalties []network.Node, entries int) bool {
	if terms == nil && penalties == nil {
		return true
	}
	m.markIdleInputs()
	w := &walk{model: m, visited: make([]int32, m.Net.Len()), left: entries / entriesPerDependence}
	w.supports = m.Net.Supports(func(x network.Node) bool { return !m.idle[m.Net.InputNumber(x)] })
	for _, t := range terms {
		m.addSidePart(sidePart{node: t.Node, coeff: t.Coeff, row: -1, columns: w.columnsBelow(t.Node)})
	}
	for _, penalty := range penalties {
		if columns := w.columnsBelow(penalty); columns != nil {
			m.addSidePart(sidePart{node: penalty, row: int32(len(m.rows)), columns: columns})
			unit := 1 / max(m.Net.Step(penalty), 1)
			m.rows = append(m.rows, row{weight: unit, unit: unit, entries: columns, side: true})
		}
	}
	return w.left > 0
}

func (m *model) addSidePart(p sidePart) {
	for _, e := range p.columns {
		m.columns[e.at].parts = append(m.columns[e.at].parts, int32(len(m.parts)))
	}
	m.parts = append(m.parts, p)
}

// markIdleInputs leaves to the other strategies the inputs that have no coefficient in any row or in the cost.
func (m *model) markIdleInputs() {
	m.idle = make([]bool, len(m.Inputs))
	for i := range m.idle {
		m.idle[i] = !slices.ContainsFunc(m.columns[m.first[i]:m.first[i+1]], func(c column) bool { return c.cost != 0 })
	}
	m.eachEntry(func(_ int32, e entry) { m.idle[m.columns[e.at].input] = false })
}

// walk finds the columns on which nodes depend, until it has found too many.
type walk struct {
	*model
	supports []network.Support
	// visited holds the number of the last walk that reached each node.
	visited []int32
	number  int32
	left    int
}

func (w *walk) columnsBelow(root network.Node) (columns []entry) {
	w.number++
	for open := []network.Node{root}; len(open) > 0 && w.left > 0; {
		x := open[len(open)-1]
		open = open[:len(open)-1]
		if w.Meter.Charge(10); w.supports[x].Count == 0 || w.visited[x] == w.number {
			continue
		}
		w.visited[x] = w.number
		open = append(open, w.Net.Args(x)...)
		if input := w.Net.InputNumber(x); input >= 0 {
			for j := w.first[input]; j < w.first[input+1]; j++ {
				columns, w.left = append(columns, entry{at: j}), w.left-1
			}
		}
	}
	return columns
}

// probe returns by how much a flip lowers the weighted violation of the side parts, and
// brings the column's cost up to date.
func (m *model) probe(j int32) (gain float64) {
	c := &m.columns[j]
	c.set = !c.set
	m.Net.Set(m.Inputs[c.input].Node, m.value(c.input))
	c.set = !c.set
	m.Net.Propagate()
	c.cost = c.linearCost
	for _, at := range c.parts {
		p := &m.parts[at]
		rise := m.Net.Value(p.node) - p.value
		c.cost += c.direction() * p.coeff * rise
		if p.row >= 0 {
			gain -= m.rows[p.row].weight * float64(rise)
		}
	}
	m.Net.Undo()
	m.costly.put(j, c.saves())
	return gain
}

// follow takes the network along after a flip.
func (m *model) follow(j int32) {
	c := &m.columns[j]
	m.Net.Set(m.Inputs[c.input].Node, m.value(c.input))
	m.Net.Propagate()
	m.Net.Commit()
	for _, at := range c.parts {
		m.read(&m.parts[at])
	}
	for _, at := range c.parts {
		m.reprice(&m.parts[at])
	}
}

// resume brings the network back to the matrix's point, after it has been elsewhere.
func (m *model) resume() {
	if m.parts == nil {
		return
	}
	m.Go(m.point(nil))
	for i := range m.parts {
		m.read(&m.parts[i])
	}
	for i := range m.parts {
		m.reprice(&m.parts[i])
	}
}

func (m *model) read(p *sidePart) {
	value := m.Net.Value(p.node)
	m.cost += p.coeff * (value - p.value)
	if p.value = value; p.row >= 0 {
		m.rows[p.row].activity = value
		m.violated.put(p.row, value > 0)
	}
}

func (m *model) reprice(p *sidePart) {
	if p.coeff != 0 && len(p.columns) <= mostRepriced {
		for _, e := range p.columns {
			m.probe(e.at)
		}
	}
}
