package repair

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/move"
)

const (
	// mostGreedyWork bounds a sweep.
	mostGreedyWork = 400_000_000
	// A domain of up to this many values is tried whole. Of a larger one, only the first
	// value that no input has taken yet is tried beyond those that some have.
	triedWhole = 128
)

// Sweep gives each input in turn its best value: the least violation, then the least
// cost, then the first. It takes the inputs with the most effect first. From a start at
// which all are equal, that is first-fit decreasing for bins, and largest-first colouring.
func Sweep(m *move.Mover) {
	deadline := m.Meter.Total() + mostGreedyWork
	m.Net.Weights = m.Net.EvenWeights()
	m.Aim(false)
	m.Sync()
	m.Relabel()
	m.Keep()
	dealt := make([]bool, len(m.Inputs))
	for _, bag := range m.Bags {
		for _, input := range bag.Members {
			dealt[input] = true
		}
	}
	var inputs []int32
	effect := make([]float64, len(m.Inputs))
	for i, in := range m.Inputs {
		if in.Group >= 0 || in.Circuit >= 0 || dealt[i] {
			continue
		}
		inputs = append(inputs, int32(i))
		if m.Net.Broken() > 0 && m.Before(deadline-mostGreedyWork/2) {
			m.Put(int32(i), move.Snap(in.Domain, m.Value(int32(i))+1, m.Value(int32(i))))
			effect[i], _ = m.Net.Delta()
			m.Drop()
		}
	}
	m.Meter.Charge(50 * int64(len(inputs)))
	slices.SortStableFunc(inputs, func(a, b int32) int { return cmp.Compare(effect[a], effect[b]) })
	scatter(m, inputs)
	used := 0
	for _, input := range inputs {
		if !m.Before(deadline) {
			break
		}
		used = max(used, 1+takeBest(m, input, used))
	}
}

// scatter gives the inputs of a solution random values, if that is a better solution. For a cut or
// a correlation, all being equal is the worst start.
func scatter(m *move.Mover, inputs []int32) {
	if m.Net.Broken() > 0 {
		return
	}
	steps := make([]move.Step, len(inputs))
	for i, input := range inputs {
		steps[i] = move.Step{Input: input, Value: m.AnyValue(input)}
	}
	if m.Replay(steps); m.Net.Broken() == 0 && m.Beats(m.Net.Value(m.Cost)) {
		m.Keep()
	} else {
		m.Drop()
	}
}

// takeBest returns the rank in its domain of the value that it has moved the input to, or 0.
func takeBest(m *move.Mover, input int32, used int) int {
	d := m.Inputs[input].Domain
	best, bestRank, rank := m.Value(input), 0, 0
	leastViolation, leastCost := 0.0, m.Net.Value(m.Cost)
	for value := range d.All() {
		m.Put(input, value)
		violation, _ := m.Net.Delta()
		cost := m.Net.Value(m.Cost)
		if violation < leastViolation-tolerance || violation <= leastViolation+tolerance && cost < leastCost {
			best, bestRank, leastViolation, leastCost = value, rank, violation, cost
		}
		m.Drop()
		if rank++; rank > max(used, 1) && d.Size() > triedWhole {
			break
		}
	}
	m.Put(input, best)
	m.Keep()
	return bestRank
}
