package move

import (
	"slices"

	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// Start returns a point at which the circuits are valid, and the groups and bags
// as far as a quick construction can make them. Other inputs are as near to 0 as they can be.
func (m *Mover) Start() state.Point {
	p := make(state.Point, len(m.Inputs))
	for i, in := range m.Inputs {
		m.Meter.Charge(workPerSet)
		p[i] = Snap(in.Domain, 0, 0)
	}
	for _, bag := range m.Bags {
		m.deal(bag, p)
	}
	m.matchGroups(p)
	for _, c := range m.Circuits {
		m.walk(c, p)
	}
	return p
}

func shuffled[T any](m *Mover, list []T) []T {
	list = slices.Clone(list)
	m.Meter.Charge(10 * int64(len(list)))
	m.Random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}

// take removes and returns the last item of a list that fits, and disturbs the order.
func take[T any](m *Mover, list *[]T, fits func(T) bool) (item T, ok bool) {
	items := *list
	for i := len(items) - 1; i >= 0; i-- {
		m.Meter.Charge(8)
		if item = items[i]; fits(item) {
			items[i] = items[len(items)-1]
			*list = items[:len(items)-1]
			return item, true
		}
	}
	return item, false
}

// deal hands out the values of a bag like cards.
func (m *Mover) deal(bag compile.Bag, p state.Point) {
	var cards []int64
	for j, value := range bag.Values {
		count := min(int(bag.Counts[j]), len(bag.Members)-len(cards))
		cards = append(cards, slices.Repeat([]int64{value}, count)...)
	}
	cards = shuffled(m, cards)
	for _, input := range shuffled(m, bag.Members) {
		p[input] = m.AnyValue(input)
		if card, ok := take(m, &cards, m.Inputs[input].Domain.Contains); ok {
			p[input] = card
		}
	}
}

// walk builds a cycle by allowed arcs where it can, until it has every node that
// may not be left out.
func (m *Mover) walk(c compile.Circuit, p state.Point) {
	r := route{Mover: m, successors: c.Successors, start: c.Start}
	// A node that is another's only successor is not to be entered from elsewhere.
	owner := slices.Repeat([]int32{-1}, len(c.Successors))
	var needed, optional []int32
	for i, input := range c.Successors {
		node, d := int32(i), m.Inputs[input].Domain
		p[input] = c.Start + int64(node)
		if only := d.Min() - c.Start; d.Size() == 1 && only >= 0 && only < int64(len(owner)) {
			owner[only] = node
		}
		if r.allows(node, node) {
			optional = append(optional, node)
		} else {
			needed = append(needed, node)
		}
	}
	needed, optional = shuffled(m, needed), shuffled(m, optional)
	step := func(fits ...func(int32) bool) int32 {
		for _, fit := range append(fits, func(int32) bool { return true }) {
			if node, ok := take(m, &needed, fit); ok {
				return node
			}
			if node, ok := take(m, &optional, fit); ok {
				return node
			}
		}
		panic("a circuit has at least two nodes")
	}
	first := step(func(node int32) bool { return owner[node] < 0 })
	here := first
	for len(needed) > 0 || here == first {
		next := step(func(node int32) bool { return (owner[node] < 0 || owner[node] == here) && r.allows(here, node) })
		p[c.Successors[here]], here = c.Start+int64(next), next
	}
	p[c.Successors[here]] = c.Start + int64(first)
}
