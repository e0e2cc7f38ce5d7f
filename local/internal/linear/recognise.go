package linear

import (
	"math"

	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// mostValues bounds a domain that is written as a few columns.
const mostValues = 256

// Recognise returns the search for a problem that is mostly linear, or nil.
func Recognise(mover *move.Mover) state.Strategy {
	m := &model{State: mover.State, others: mover.Here(nil)}
	m.Meter.Reserve(100 * int64(len(m.Inputs)))
	m.columns = make([]column, 0, len(m.Inputs))
	for i := range m.Inputs {
		m.first = append(m.first, int32(len(m.columns)))
		if hasFewValues(&m.Inputs[i]) {
			m.addColumns(int32(i))
		}
	}
	m.first = append(m.first, int32(len(m.columns)))
	if len(m.columns) == 0 {
		return nil
	}
	choiceRows := len(m.rows)
	cost, sideCost := m.entriesOf(m.Cost)
	m.cost = sideCost.Offset
	for _, e := range cost {
		m.columns[e.at].cost += e.coeff
		m.columns[e.at].linearCost += e.coeff
	}
	var sidePenalties []network.Node
	for _, p := range m.Net.Penalties() {
		if !p.Goal && !m.addPenalty(p.Node) {
			sidePenalties = append(sidePenalties, p.Node)
		}
	}
	size := len(cost)
	for _, r := range m.rows[choiceRows:] {
		size += len(r.entries)
	}
	if !m.addSideParts(sideCost.Terms, sidePenalties, size) {
		return nil
	}
	m.transpose()
	m.violated, m.costly = newSet(len(m.rows)), newSet(len(m.columns))
	for i := range m.rows {
		m.violated.put(int32(i), m.rows[i].violation(0) > 0)
	}
	for j := range m.columns {
		m.costly.put(int32(j), m.columns[j].saves())
	}
	return &search{model: m}
}

// hasFewValues reports whether an input can be columns. Flips would break a circuit or a
// permutation, which the general moves keep.
func hasFewValues(in *compile.Input) bool {
	if in.Options != nil {
		return in.Circuit < 0
	}
	return in.Circuit < 0 && in.Group < 0 && len(in.Domain) == 1 && in.Domain.Size() <= mostValues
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

// entriesOf splits a node into a linear function of columns, and the terms that are none.
func (m *model) entriesOf(x network.Node) (entries []entry, rest network.Form) {
	f := m.Net.Expand(x, 4*m.Net.Len())
	entries, rest.Offset = make([]entry, 0, len(f.Terms)), f.Offset
	for _, t := range f.Terms {
		source := t.Node
		indicator := m.Net.Op(source) == network.Is
		if indicator {
			source = m.Net.Args(source)[0]
		}
		input := int32(m.Net.InputNumber(source))
		if input < 0 || !hasFewValues(&m.Inputs[input]) || m.isChoice(input) != indicator {
			rest.Add(t.Node, t.Coeff)
			continue
		}
		d := m.Inputs[input].Domain
		switch value, _ := m.Net.Params(t.Node); {
		case !indicator:
			rest.Offset += t.Coeff * d.Min()
			for j := m.first[input]; j < m.first[input+1]; j++ {
				entries = append(entries, entry{j, t.Coeff * m.columns[j].value})
			}
		case d.Contains(value):
			entries = append(entries, entry{m.first[input] + int32(value-d.Min()), t.Coeff})
		default:
			rest.Add(t.Node, t.Coeff)
		}
	}
	return entries, rest
}

// addPenalty reports whether a penalty is linear, and then makes it a row.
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
	entries, rest := m.entriesOf(x)
	if rest.Terms == nil {
		m.addRow(entries, lo-rest.Offset, hi-rest.Offset)
	}
	return rest.Terms == nil
}

func (m *model) addRow(entries []entry, lo, hi int64) {
	const bytesPerEntry, largeRow = 16, 1 << 15
	if len(entries) >= largeRow {
		m.Meter.Reserve(bytesPerEntry * int64(len(entries)))
	}
	m.Meter.Charge(100 + 20*int64(len(entries)))
	var total float64
	for _, e := range entries {
		total += math.Abs(float64(e.coeff))
	}
	unit := float64(len(entries)) / max(total, 1)
	m.rows = append(m.rows, row{lo: lo, hi: hi, weight: unit, unit: unit, entries: entries})
}

// transpose gives the columns their entries, all in one block of memory. It waits until the search is
// known to suit the problem.
func (m *model) transpose() {
	const bytesPerEntry, workPerTransposed = 16, 15
	counts, total := make([]int, len(m.columns)), 0
	m.eachEntry(func(_ int32, e entry) { counts[e.at], total = counts[e.at]+1, total+1 })
	m.Meter.Reserve(bytesPerEntry * int64(total))
	m.Meter.Charge(workPerTransposed * int64(total+len(counts)))
	block := make([]entry, total)
	for j, count := range counts {
		if count > 0 {
			m.columns[j].entries, block = block[:0:count], block[count:]
		}
	}
	m.eachEntry(func(row int32, e entry) {
		m.columns[e.at].entries = append(m.columns[e.at].entries, entry{row, e.coeff})
	})
}

// eachEntry visits the coefficients of the linear rows.
func (m *model) eachEntry(visit func(row int32, e entry)) {
	for i, r := range m.rows {
		for k := 0; !r.side && k < len(r.entries); k++ {
			visit(int32(i), r.entries[k])
		}
	}
}
