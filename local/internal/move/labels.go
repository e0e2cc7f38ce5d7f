package move

import (
	"slices"

	"github.com/tandem-csp/tandem/local/internal/network"
)

// A routing model labels the nodes of a circuit, with loads, times or vehicles:
//
//	load[next[i]] >= load[i] + demand[i]
//
// A new arc makes the labels behind it wrong. They are set again along the route, each to
// the least value that its rule allows, until one stays as it is.

// label is such a rule for one node's successor.
type label struct {
	// element selects the successor's label.
	element network.Node
	// The rule is met if sum, in which element has the given sign, equals target or lies
	// beyond it. The penalty may be 0 without that, if the rule has an exception.
	sum          network.Form
	penalty      network.Node
	sign, target int64
}

const (
	// deepestRule and widestRule bound the nodes that are searched for a rule.
	deepestRule, widestRule = 4, 12
	// mostWaves bounds how often one move sets each label, on average.
	mostWaves = 3
)

// findLabels returns the rules for each input, or nil if there are none.
func (m *Mover) findLabels() [][]label {
	var labels [][]label
	var visit func(x, penalty network.Node, depth int)
	visit = func(x, penalty network.Node, depth int) {
		m.Meter.Charge(20)
		switch op := m.Net.Op(x); {
		case op != network.Gap && op != network.Is && op != network.Same && op != network.Min && op != network.All && op != network.Sum:
		case depth == deepestRule || len(m.Net.Args(x)) > widestRule:
		default:
			if input, l, ok := m.labelAt(x, penalty); ok {
				if labels == nil {
					labels = make([][]label, len(m.Inputs))
				}
				labels[input] = append(labels[input], l)
				return
			}
			for _, arg := range m.Net.Args(x) {
				visit(arg, penalty, depth+1)
			}
		}
	}
	for _, p := range m.Net.Penalties() {
		if !p.Goal && len(m.Circuits) > 0 {
			visit(p.Node, p.Node, 0)
		}
	}
	return labels
}

// labelAt reads a comparison as a rule, and returns the successor that it concerns.
func (m *Mover) labelAt(x, penalty network.Node) (input int, l label, ok bool) {
	op, args := m.Net.Op(x), m.Net.Args(x)
	equality := op == network.Is || op == network.Same
	if op != network.Gap && (!equality || x == penalty) {
		return 0, l, false
	}
	l = label{penalty: penalty}
	var terms []network.Term
	for i, arg := range args {
		sign := int64(1 - 2*i)
		l.sum.Add(arg, sign)
		for _, t := range m.Net.Expand(arg, widestRule).Terms {
			terms = append(terms, network.Term{Node: t.Node, Coeff: sign * t.Coeff})
		}
	}
	lo, hi := m.Net.Params(x)
	if equality {
		hi = lo
	}
	least, most := m.Net.Bounds(args[0])
	for _, t := range terms {
		if m.Net.Op(t.Node) != network.Element || len(terms) == 1 && lo != hi {
			continue
		}
		index := m.Net.Expand(m.Net.Args(t.Node)[0], widestRule).Terms
		if len(index) != 1 {
			continue
		}
		if input = m.Net.InputNumber(index[0].Node); input < 0 || m.Inputs[input].Circuit < 0 {
			continue
		}
		l.element, l.sign = t.Node, t.Coeff
		if t.Coeff == 1 && (lo > least || lo == hi) {
			l.target = lo
			return input, l, true
		}
		if t.Coeff == -1 && (hi < most || lo == hi) {
			l.target = hi
			return input, l, true
		}
	}
	return 0, l, false
}

// Follow sets the labels behind the new arcs of this move.
func (m *Mover) Follow() {
	if m.labels != nil && m.rerouted {
		m.relabel(slices.Clone(m.Steps))
	}
}

// Relabel sets the labels of all nodes.
func (m *Mover) Relabel() {
	for _, c := range m.Circuits {
		var arcs []Step
		for _, input := range c.Successors {
			arcs = append(arcs, Step{Input: input})
		}
		for range mostWaves {
			if m.labels != nil {
				m.relabel(arcs)
			}
		}
	}
}

func (m *Mover) relabel(arcs []Step) {
	c := m.Circuits[m.Inputs[arcs[0].Input].Circuit]
	left := mostWaves * len(c.Successors)
	for _, arc := range arcs {
		for input := arc.Input; left > 0 && m.applyLabels(input); left-- {
			input = c.Successors[m.Value(input)-c.Start]
		}
	}
}

func (m *Mover) applyLabels(successor int32) (changed bool) {
	for _, l := range m.labels[successor] {
		m.Meter.Add(workPerSet)
		args := m.Net.Args(l.element)
		input := int32(m.Net.InputNumber(args[1+m.Net.Value(args[0])]))
		missing := l.sign * (l.target - m.Net.Evaluate(l.sum))
		excepted := missing > 0 && m.Net.Value(l.penalty) == 0
		if input < 0 || m.Inputs[input].Circuit >= 0 || excepted {
			continue
		}
		old := m.Value(input)
		if value := Snap(m.Inputs[input].Domain, old+missing, old+missing-1); value != old {
			m.Replay([]Step{{input, value}})
			changed = true
		}
	}
	return changed
}
