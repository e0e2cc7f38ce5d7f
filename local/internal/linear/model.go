// Package linear searches problems whose constraints and objective are all linear
// in variables with few values: covering, packing, knapsacks, clauses.
package linear

import (
	"math"

	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// mostValues bounds a domain that is written as a few columns.
const mostValues = 256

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
}

func (r *row) violation(activity int64) int64 { return max(r.lo-activity, activity-r.hi, 0) }

// column is 1 while a choice has a value. Any other input is its least value plus the values
// of those of its columns that are 1.
type column struct {
	entries []entry
	cost    int64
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

// model is the problem as a sparse matrix, with a current assignment.
type model struct {
	*state.State
	rows    []row
	columns []column
	// first holds the first column of each input, and then the number of columns.
	first []int32
	cost  int64
	// violated holds rows, and costly the columns whose flip lowers the cost.
	violated, costly set
}

// Recognise returns the search for a problem that is linear, or nil.
func Recognise(mover *move.Mover) state.Strategy {
	m := &model{State: mover.State}
	for i := range m.Inputs {
		in := &m.Inputs[i]
		if in.Circuit >= 0 || in.Group >= 0 && in.Options == nil ||
			in.Options == nil && (len(in.Domain) > 1 || in.Domain.Size() > mostValues) {
			return nil
		}
	}
	m.Meter.Reserve(100 * int64(len(m.Inputs)))
	m.columns = make([]column, 0, len(m.Inputs))
	for i := range m.Inputs {
		m.addColumns(int32(i))
	}
	m.first = append(m.first, int32(len(m.columns)))
	cost, offset, ok := m.entriesOf(m.Cost)
	if !ok {
		return nil
	}
	m.cost = offset
	for _, e := range cost {
		m.columns[e.at].cost += e.coeff
	}
	for _, p := range m.Net.Penalties() {
		if !p.Goal && !m.addPenalty(p.Node) {
			return nil
		}
	}
	m.violated, m.costly = newSet(len(m.rows)), newSet(len(m.columns))
	for i := range m.rows {
		m.violated.put(int32(i), m.rows[i].violation(0) > 0)
	}
	for j := range m.columns {
		m.costly.put(int32(j), m.columns[j].cost < 0)
	}
	return &search{model: m}
}

// isChoice leaves out a choice between two adjacent values, whose nodes are sums.
func (m *model) isChoice(input int32) bool {
	in := &m.Inputs[input]
	return in.Options != nil && in.Domain.Max()-in.Domain.Min() > 1
}

// addColumns gives a choice a column for each value, and a row that wants one of them. An input
// of 0..9 gets columns for 1, 2, 4 and 2.
func (m *model) addColumns(input int32) {
	d := m.Inputs[input].Domain
	m.first = append(m.first, int32(len(m.columns)))
	m.Meter.Charge(50 * (d.Max() - d.Min()))
	if !m.isChoice(input) {
		for left, value := d.Max()-d.Min(), int64(1); left > 0; left, value = left-value, 2*value {
			m.columns = append(m.columns, column{input: input, value: min(value, left)})
		}
		return
	}
	var entries []entry
	for value := d.Min(); value <= d.Max(); value++ {
		if d.Contains(value) {
			entries = append(entries, entry{int32(len(m.columns)), 1})
		}
		m.columns = append(m.columns, column{input: input, value: value})
	}
	m.addRow(entries, 1, 1)
}

func (m *model) entriesOf(x network.Node) (entries []entry, offset int64, ok bool) {
	f := m.Net.Expand(x, 4*m.Net.Len())
	entries, offset = make([]entry, 0, len(f.Terms)), f.Offset
	for _, t := range f.Terms {
		source := t.Node
		indicator := m.Net.Op(source) == network.Is
		if indicator {
			source = m.Net.Args(source)[0]
		}
		input := int32(m.Net.InputNumber(source))
		if input < 0 || m.isChoice(input) != indicator {
			return nil, 0, false
		}
		d := m.Inputs[input].Domain
		switch value, _ := m.Net.Params(t.Node); {
		case !indicator:
			offset += t.Coeff * d.Min()
			for j := m.first[input]; j < m.first[input+1]; j++ {
				entries = append(entries, entry{j, t.Coeff * m.columns[j].value})
			}
		case d.Contains(value):
			entries = append(entries, entry{m.first[input] + int32(value-d.Min()), t.Coeff})
		default:
			return nil, 0, false
		}
	}
	return entries, offset, true
}

func (m *model) addPenalty(x network.Node) bool {
	var lo, hi int64
	switch m.Net.Op(x) {
	case network.Gap:
		lo, hi = m.Net.Params(x)
		x = m.Net.Args(x)[0]
	case network.Is:
		// To differ from the least or the greatest value is an inequality.
		banned, _ := m.Net.Params(x)
		if least, most := m.Net.Bounds(m.Net.Args(x)[0]); banned == least {
			lo, hi, x = least+1, most, m.Net.Args(x)[0]
		} else if banned == most {
			lo, hi, x = least, most-1, m.Net.Args(x)[0]
		}
	}
	entries, offset, ok := m.entriesOf(x)
	if ok {
		m.addRow(entries, lo-offset, hi-offset)
	}
	return ok
}

func (m *model) addRow(entries []entry, lo, hi int64) {
	const bytesPerEntry, largeRow = 48, 1 << 15
	if len(entries) >= largeRow {
		m.Meter.Reserve(bytesPerEntry * int64(len(entries)))
	}
	m.Meter.Charge(100 + 50*int64(len(entries)))
	var total float64
	for _, e := range entries {
		total += math.Abs(float64(e.coeff))
		m.columns[e.at].entries = append(m.columns[e.at].entries, entry{int32(len(m.rows)), e.coeff})
	}
	unit := float64(len(entries)) / max(total, 1)
	m.rows = append(m.rows, row{lo: lo, hi: hi, weight: unit, unit: unit, entries: entries})
}

const workPerEntry = 6

// gain returns by how much a flip lowers the weighted violation.
func (m *model) gain(c *column) float64 {
	var gain float64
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
	m.cost += direction * c.cost
	c.set = !c.set
	m.costly.put(j, direction*c.cost > 0)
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

// point returns the current assignment. A choice with no column set takes its first value.
func (m *model) point(p state.Point) state.Point {
	p = p[:0]
	for i := range m.Inputs {
		p = append(p, m.Inputs[i].Domain.Min())
	}
	for j := range m.columns {
		if c := &m.columns[j]; c.set && m.isChoice(c.input) {
			p[c.input] = c.value
		} else if c.set {
			p[c.input] += c.value
		}
	}
	m.Meter.Charge(8 * int64(len(m.columns)))
	return p
}

// set is a set of small numbers from which one can be drawn at random.
type set struct {
	members []int32
	place   []int32 // in members, plus one
}

func newSet(size int) set { return set{place: make([]int32, size)} }

func (s *set) put(i int32, member bool) {
	switch at := s.place[i]; {
	case member && at == 0:
		s.members = append(s.members, i)
		s.place[i] = int32(len(s.members))
	case !member && at > 0:
		last := s.members[len(s.members)-1]
		s.members[at-1], s.place[last] = last, at
		s.members, s.place[i] = s.members[:len(s.members)-1], 0
	}
}
