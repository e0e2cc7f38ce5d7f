// Package move changes the inputs of a network in ways that keep its structure: a
// permutation stays one, and so does a circuit.
package move

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/state"
)

const (
	workPerSet = 35
	// longestEjection bounds the members of a group that pass values round in one move.
	longestEjection = 5
	// sparsestGroup bounds the values per member for which holders are an array.
	sparsestGroup = 16
	// One change in this many ignores its group, since swaps alone may not reach
	// every assignment.
	ungroupedOdds = 32
)

// Step gives an input a value.
type Step struct {
	Input int32
	Value int64
}

// Mover builds one move at a time. Its methods report whether they have changed
// anything, and leave the network propagated.
type Mover struct {
	*state.State
	Adviser network.Adviser
	// Frozen, if not nil, marks the inputs that advice must leave alone.
	Frozen []bool
	// Steps is the move so far.
	Steps []Step

	plan []Step
	// holders holds the member with each value, for each group. It may be stale.
	holders []holders
	// before holds the predecessor of each node, for each circuit.
	before   [][]int32
	rerouted bool
	// labels holds the rules for each successor, or is nil.
	labels [][]label
}

type holders struct {
	lo      int64
	byValue []int32
}

// New returns a mover, which needs Sync before its first move.
func New(s *state.State) *Mover {
	m := &Mover{State: s, Adviser: network.Adviser{Network: s.Net, Random: s.Random}}
	for _, members := range s.Groups {
		lo, hi := int64(network.Infinity), int64(-network.Infinity)
		for _, input := range members {
			lo, hi = min(lo, s.Inputs[input].Domain.Min()), max(hi, s.Inputs[input].Domain.Max())
		}
		h := holders{lo: lo}
		if hi-lo < sparsestGroup*int64(len(members)) {
			h.byValue = slices.Repeat(members[:1], int(hi-lo+1))
		}
		m.holders = append(m.holders, h)
	}
	for _, c := range s.Circuits {
		m.before = append(m.before, make([]int32, len(c.Successors)))
	}
	m.labels = m.findLabels()
	return m
}

// Sync catches up with what others have done to the network.
func (m *Mover) Sync() {
	for input := range m.Inputs {
		m.index(int32(input))
	}
	m.Meter.Charge(workPerSet / 2 * int64(len(m.Inputs)))
}

func (m *Mover) index(input int32) {
	switch in := &m.Inputs[input]; {
	case in.Group >= 0:
		if h := m.holders[in.Group]; h.byValue != nil {
			h.byValue[m.Value(input)-h.lo] = input
		}
	case in.Circuit >= 0:
		m.before[in.Circuit][m.Value(input)-m.Circuits[in.Circuit].Start] = in.Place
	}
}

// Value returns the current value of an input.
func (m *Mover) Value(input int32) int64 { return m.Net.Value(m.Net.Inputs()[input]) }

// Keep commits the move.
func (m *Mover) Keep() {
	for _, step := range m.Steps {
		m.index(step.Input)
	}
	m.Steps, m.rerouted = m.Steps[:0], false
	m.Commit()
}

// Drop takes the move back.
func (m *Mover) Drop() {
	m.Steps, m.rerouted = m.Steps[:0], false
	m.Net.Undo()
}

// Replay makes steps that were a move from the same point.
func (m *Mover) Replay(steps []Step) {
	for _, step := range steps {
		m.Net.Set(m.Net.Inputs()[step.Input], step.Value)
	}
	m.Steps = append(m.Steps, steps...)
	m.Meter.Add(workPerSet * int64(len(steps)))
	m.Net.Propagate()
}

// Put tries a value, and keeps no structure. The move must be dropped, or a later step must
// give the input a value, unless it is in no group or circuit and is to keep this one.
func (m *Mover) Put(input int32, value int64) {
	m.Meter.Add(workPerSet)
	m.Net.Set(m.Net.Inputs()[input], value)
	m.Net.Propagate()
}

// perform makes the planned steps, if each stays in its domain and one changes anything.
func (m *Mover) perform() bool {
	changes := false
	m.Meter.Add(workPerSet * int64(len(m.plan)) / 2)
	for _, step := range m.plan {
		if in := &m.Inputs[step.Input]; !in.Domain.Contains(step.Value) || m.Frozen != nil && m.Frozen[step.Input] {
			return false
		}
		changes = changes || m.Value(step.Input) != step.Value
	}
	if changes {
		m.Replay(m.plan)
	}
	return changes
}

// Snap returns the value of a domain that is next to a wanted one, on the side away
// from the current one if there is such a value.
func Snap(d csp.Domain, wanted, current int64) int64 {
	wanted = min(max(wanted, d.Min()), d.Max())
	if len(d) == 1 {
		return wanted
	}
	at := sort.Search(len(d), func(i int) bool { return d[i].Max >= wanted })
	switch {
	case d[at].Min <= wanted:
		return wanted
	case wanted > current:
		return d[at].Min
	}
	return d[at-1].Max
}

// AnyValue returns a random value of an input's domain.
func (m *Mover) AnyValue(input int32) int64 {
	d := m.Inputs[input].Domain
	in := d[0]
	if len(d) > 1 {
		// The wider of two intervals is likelier, which is near enough to uniform.
		in = d[m.Random.IntN(len(d))]
		other := d[m.Random.IntN(len(d))]
		if m.Random.Int64N(in.Max-in.Min+other.Max-other.Min+2) > in.Max-in.Min {
			in = other
		}
	}
	return in.Min + m.Random.Int64N(in.Max-in.Min+1)
}

// OtherValue returns a random value that suits a change of the input.
func (m *Mover) OtherValue(input int32) int64 {
	if in := &m.Inputs[input]; len(in.Domain) == 1 && in.Circuit < 0 && in.Options == nil {
		return m.Adviser.Other(in.Node)
	}
	value := m.AnyValue(input)
	for tries := 3; tries > 0 && value == m.Value(input); tries-- {
		value = m.AnyValue(input)
	}
	return value
}

// Change gives an input a value, or one near it, and keeps its group or circuit.
func (m *Mover) Change(input int32, value int64) bool {
	in := &m.Inputs[input]
	old := m.Value(input)
	if value = Snap(in.Domain, value, old); value == old {
		return false
	}
	if in.Circuit >= 0 {
		return m.link(in.Circuit, in.Place, value)
	}
	m.plan = append(m.plan[:0], Step{input, value})
	if in.Group >= 0 && !m.eject(in.Group, old) && m.Random.IntN(ungroupedOdds) > 0 {
		return false
	}
	return m.perform()
}

// eject plans a new value for the member whose value the last step takes: the freed
// one if its domain allows, and else any, which ejects a further member.
func (m *Mover) eject(group int32, freed int64) bool {
	for len(m.plan) <= longestEjection {
		holder := m.holder(group, m.plan[len(m.plan)-1].Value)
		if holder < 0 {
			return true
		}
		if m.Net.Moved(m.Inputs[holder].Node) || m.isPlanned(holder) {
			return false
		}
		if m.Inputs[holder].Domain.Contains(freed) {
			m.plan = append(m.plan, Step{holder, freed})
			return true
		}
		m.plan = append(m.plan, Step{holder, m.OtherValue(holder)})
	}
	return false
}

func (m *Mover) isPlanned(input int32) bool {
	return slices.ContainsFunc(m.plan, func(s Step) bool { return s.Input == input })
}

// holder returns a member of a group with that value, or -1.
func (m *Mover) holder(group int32, value int64) int32 {
	candidates := m.Groups[group]
	if h := m.holders[group]; h.byValue != nil {
		candidates = h.byValue[value-h.lo:][:1]
	}
	m.Meter.Add(3 * int64(len(candidates)))
	for _, input := range candidates {
		if m.Value(input) == value {
			return input
		}
	}
	return -1
}

// Swap exchanges the values of two inputs that are in no circuit.
func (m *Mover) Swap(a, b int32) bool {
	if m.Inputs[a].Group != m.Inputs[b].Group {
		return false
	}
	m.plan = append(m.plan[:0], Step{a, m.Value(b)}, Step{b, m.Value(a)})
	return m.perform()
}

// Company returns the inputs with which a swap is most promising.
func (m *Mover) Company(input int32) []int32 {
	switch in := &m.Inputs[input]; {
	case in.Group >= 0:
		return m.Groups[in.Group]
	case in.Peers != nil:
		return in.Peers
	default:
		return in.Siblings
	}
}

// Trade gives an input a value by a swap with one of a list, or else any other value
// that one of them has. In a group, any partner will do.
func (m *Mover) Trade(input int32, value int64, list []int32) bool {
	const samples = 24
	partner := int32(-1)
	for range min(samples, 2*len(list)) {
		m.Meter.Add(10)
		other := list[m.Random.IntN(len(list))]
		if m.Value(other) == value || m.Inputs[input].Group >= 0 {
			return m.Swap(input, other)
		}
		if m.Value(other) != m.Value(input) {
			partner = other
		}
	}
	return partner >= 0 && m.Swap(input, partner)
}

// Rearrange reverses a random stretch of a list, or rotates it, which moves a few
// values past the others.
func (m *Mover) Rearrange(list []int32, reverse bool) bool {
	const shortest, longestBlock = 3, 3
	if len(list) < shortest {
		return false
	}
	// Each order of magnitude is about as likely as any other.
	spare := len(list) - shortest
	length := shortest + m.Random.IntN(1+spare>>m.Random.IntN(1+bits.Len(uint(spare))))
	stretch := list[m.Random.IntN(len(list)-length+1):][:length]
	shift := 1 + m.Random.IntN(min(longestBlock, length-1))
	if m.Random.IntN(2) == 0 {
		shift = length - shift
	}
	m.plan = m.plan[:0]
	for i, input := range stretch {
		source := stretch[(i+shift)%length]
		if reverse {
			source = stretch[length-1-i]
		}
		if m.Inputs[source].Group != m.Inputs[input].Group {
			return false
		}
		m.plan = append(m.plan, Step{input, m.Value(source)})
	}
	return m.perform()
}

// Advice returns a step that should bring a node nearer to the target.
func (m *Mover) Advice(x network.Node, target int64) (step Step, ok bool) {
	goal, ok := m.Adviser.Advise(network.Goal{Node: x, Value: target})
	if !ok {
		return step, false
	}
	step = Step{int32(m.Net.InputNumber(goal.Node)), goal.Value}
	return step, m.Frozen == nil || !m.Frozen[step.Input]
}

// Repair extends the move by up to that many changes, each against a constraint that
// the move has made worse: an ejection chain. A task that is delayed thus pushes its
// successors, and a variable takes along those that must agree with it.
func (m *Mover) Repair(changes int) {
	const triesPerPenalty, mostNewlyBroken = 3, 12
	m.Adviser.Forward = m.Random.IntN(2) == 0
	hopeless := m.Net.Broken() + mostNewlyBroken
	for next := 0; next < len(m.Net.Worsened()) && changes > 0 && m.Net.Broken() < hopeless; next++ {
		penalty := m.Net.Penalties()[m.Net.Worsened()[next]].Node
		m.Meter.Add(5)
		for tries := 0; tries < triesPerPenalty && changes > 0 && m.Net.Value(penalty) > 0; tries++ {
			if step, ok := m.Advice(penalty, 0); ok && m.Change(step.Input, step.Value) {
				changes--
			}
		}
	}
	m.Adviser.Forward = false
}
