package move

import (
	"slices"

	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// Exchanging two values, or two rows or columns of the arrays, often keeps most constraints
// of a model: two colours, two periods of a timetable, two teams. The moves here begin such an
// exchange at one input, and carry it only as far as the constraints that it breaks ask for.
// For two colours of a graph that is a Kempe chain, and for two rows of a Latin square a cycle.

const (
	// mostGuesses bounds the times that an exchange goes on where it has several ways to.
	mostGuesses = 2
	// partnerSamples bounds the slices that are looked at for one with the wanted value.
	partnerSamples = 4
	workPerOrbit   = 12
)

// exchange maps a to b and b to a.
type exchange struct {
	a, b int64
	// siblings is the inputs whose values are exchanged, if layout is nil.
	siblings []int32
	// Otherwise a and b are positions along a dimension of that size and stride.
	layout       *compile.Layout
	size, stride int64
	// renaming exchanges them as values too, in the layers whose values may name such positions.
	renaming bool
}

func (e *exchange) image(x int64) int64 {
	switch x {
	case e.a:
		return e.b
	case e.b:
		return e.a
	}
	return x
}

// ExchangeValues gives an input a value, and exchanges that with its old one in at most so many
// of its siblings.
func (m *Mover) ExchangeValues(step Step, longest int) bool {
	e := exchange{a: m.Value(step.Input), b: step.Value, siblings: m.Inputs[step.Input].Siblings}
	return len(e.siblings) > 0 && m.spread(&e, step.Input, longest)
}

// ExchangeSlices exchanges the row or column of an input with another in at most so many places.
// It prefers one that gives the input the step's value.
func (m *Mover) ExchangeSlices(step Step, renaming bool, longest int) bool {
	in := &m.Inputs[step.Input]
	if in.Layout == nil {
		return false
	}
	dimension := m.Random.IntN(len(in.Layout.Size))
	e := exchange{layout: in.Layout, size: int64(in.Layout.Size[dimension]), stride: 1, renaming: renaming}
	for _, size := range in.Layout.Size[dimension+1:] {
		e.stride *= int64(size)
	}
	e.a = int64(in.Cell) / e.stride % e.size
	for range 1 + m.Random.IntN(partnerSamples) {
		e.b = m.Random.Int64N(e.size)
		m.planOrbit(&e, step.Input)
		if slices.Contains(m.plan, step) {
			break
		}
	}
	return e.a != e.b && m.spread(&e, step.Input, longest)
}

// spread makes an exchange at one input, and then wherever a constraint that has got worse
// leaves only one place for it. When there is none, it may guess.
func (m *Mover) spread(e *exchange, first int32, longest int) bool {
	m.planOrbit(e, first)
	if longest == 0 || !m.perform() {
		return false
	}
	guesses, next := m.Random.IntN(mostGuesses+1), 0
	for guessing := false; longest > 1; {
		if next == len(m.Net.Worsened()) {
			if guessing || guesses == 0 || next == 0 {
				break
			}
			guessing, guesses, next = true, guesses-1, 0
		}
		m.Meter.Add(5)
		penalty := m.Net.Penalties()[m.Net.Worsened()[next]].Node
		if m.Net.Value(penalty) > 0 && m.extend(e, penalty, guessing) {
			// It may have passed its violation on, and be as it was.
			guessing = false
			longest--
		} else {
			next++
		}
	}
	return true
}

// extend makes the exchange at one more place that a penalty depends on. Unless it is guessing,
// that must be the only one.
func (m *Mover) extend(e *exchange, penalty network.Node, guessing bool) bool {
	chosen, chosenOrbit, ways := int32(-1), int64(-1), 0
	for _, x := range m.Adviser.Suspects(penalty) {
		input := int32(m.Net.InputNumber(x))
		orbit := m.planOrbit(e, input)
		if orbit == chosenOrbit || !m.isPlanned(input) {
			continue
		}
		ways++
		if ways > 1 && !guessing {
			return false
		}
		if m.Random.IntN(ways) == 0 {
			chosen, chosenOrbit = input, orbit
		}
	}
	if ways == 0 {
		return false
	}
	m.planOrbit(e, chosen)
	return m.perform()
}

// planOrbit plans the changes that the exchange makes to an input and to those that go with it:
// the inputs in its cell and in the opposite one. It returns a number that they all share.
func (m *Mover) planOrbit(e *exchange, input int32) int64 {
	m.plan = m.plan[:0]
	m.Meter.Add(workPerOrbit)
	in := &m.Inputs[input]
	if e.layout == nil {
		if len(in.Siblings) > 0 && &in.Siblings[0] == &e.siblings[0] {
			m.planChange(input, e.image(m.Value(input)))
		}
		return int64(input)
	}
	if in.Layout != e.layout {
		return -1
	}
	cell := int64(in.Cell)
	position := cell / e.stride % e.size
	opposite := cell + (e.image(position)-position)*e.stride
	m.Meter.Add(workPerOrbit * int64(len(e.layout.Layers)))
	for i := range e.layout.Layers {
		layer := &e.layout.Layers[i]
		here, there := layer.Inputs[cell], layer.Inputs[opposite]
		if here < 0 || there < 0 {
			continue
		}
		m.planChange(here, e.renamed(layer, m.Value(there)))
		if there != here {
			m.planChange(there, e.renamed(layer, m.Value(here)))
		}
	}
	return min(cell, opposite)
}

func (e *exchange) renamed(layer *compile.Layer, value int64) int64 {
	if !e.renaming || layer.Span.Max-layer.Span.Min+1 != e.size {
		return value
	}
	return layer.Span.Min + e.image(value-layer.Span.Min)
}

// planChange plans a step unless it changes nothing, or the input has had its turn.
func (m *Mover) planChange(input int32, value int64) {
	if x := m.Net.Inputs()[input]; m.Net.Value(x) != value && !m.Net.Moved(x) {
		m.plan = append(m.plan, Step{input, value})
	}
}
