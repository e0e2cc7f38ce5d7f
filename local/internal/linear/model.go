// Package linear searches problems that are mostly linear in variables with few values:
// covering, packing, knapsacks, clauses. They become a sparse matrix, and the network
// prices what does not fit into it.
package linear

import "github.com/tandem-csp/tandem/local/internal/state"

// entry is a coefficient, in the list of its row or of its column.
type entry struct {
	at    int32
	coeff int64
}

type row struct {
	lo, hi, activity int64
	// weight starts at unit, which makes a typical coefficient count 1.
	weight, unit float64
	entries      []entry
	// side marks a row whose activity is a side part's value. Its entries have no coefficients.
	side bool
}

func (r *row) violation(activity int64) int64 { return max(r.lo-activity, activity-r.hi, 0) }

// column is 1 while a choice has a value. Any other input is its least value plus the values
// of those of its columns that are 1.
type column struct {
	entries []entry
	// cost is what setting it adds. The part of that which is not linearCost is as last probed.
	cost, linearCost int64
	// parts holds the side parts that depend on it.
	parts   []int32
	set     bool
	flipped int64 // when
	input   int32
	value   int64
}

// direction is what a flip adds to the column.
func (c *column) direction() int64 {
	if c.set {
		return -1
	}
	return 1
}

// saves reports whether a flip lowers the cost.
func (c *column) saves() bool { return c.direction()*c.cost < 0 }

// model is the problem as a sparse matrix, with a current assignment.
type model struct {
	*state.State
	rows    []row
	columns []column
	// first holds the first column of each input, and then the number of columns.
	first []int32
	cost  int64
	parts []sidePart
	// idle, if not nil, marks the inputs that are no part of the matrix, and others has their values.
	idle   []bool
	others state.Point
	// violated holds rows, and costly the columns whose flip lowers the cost.
	violated, costly set
}

const workPerEntry = 6

// gain returns by how much a flip lowers the weighted violation.
func (m *model) gain(j int32) float64 {
	var gain float64
	c := &m.columns[j]
	if c.parts != nil {
		gain = m.probe(j)
	}
	direction := c.direction()
	for _, e := range c.entries {
		r := &m.rows[e.at]
		gain += r.weight * float64(r.violation(r.activity)-r.violation(r.activity+direction*e.coeff))
	}
	m.Meter.Charge(30 + workPerEntry*int64(len(c.entries)))
	return gain
}

func (m *model) flip(j int32) {
	c := &m.columns[j]
	direction := c.direction()
	for _, e := range c.entries {
		r := &m.rows[e.at]
		r.activity += direction * e.coeff
		m.violated.put(e.at, r.violation(r.activity) > 0)
	}
	m.cost += direction * c.linearCost
	c.set = !c.set
	if c.parts != nil {
		m.follow(j)
	}
	m.costly.put(j, c.saves())
	m.Meter.Charge(20 + 2*workPerEntry*int64(len(c.entries)))
}

// assign sets each column as wanted, from the last to the first.
func (m *model) assign(wanted func(c *column) bool) {
	for j := len(m.columns) - 1; j >= 0; j-- {
		if c := &m.columns[j]; c.set != wanted(c) {
			m.flip(int32(j))
		}
	}
	m.Meter.Charge(5 * int64(len(m.columns)))
}

// load sets the columns to a point, which it uses up.
func (m *model) load(p state.Point) {
	copy(m.others, p)
	defer m.resume()
	m.assign(func(c *column) bool {
		if m.isChoice(c.input) {
			return p[c.input] == c.value
		}
		wanted := p[c.input]-m.Inputs[c.input].Domain.Min() >= c.value
		if wanted {
			p[c.input] -= c.value
		}
		return wanted
	})
}

// value returns an input's current value. A choice with no column set takes its first value.
func (m *model) value(input int32) int64 {
	columns := m.columns[m.first[input]:m.first[input+1]]
	if len(columns) == 0 || m.idle != nil && m.idle[input] {
		return m.others[input]
	}
	value, choice := m.Inputs[input].Domain.Min(), m.isChoice(input)
	for j := range columns {
		if c := &columns[j]; c.set && choice {
			value = c.value
		} else if c.set {
			value += c.value
		}
	}
	m.Meter.Add(8 * int64(len(columns)))
	return value
}

// point returns the current assignment.
func (m *model) point(p state.Point) state.Point {
	p = p[:0]
	for i := range m.Inputs {
		p = append(p, m.value(int32(i)))
	}
	return p
}
