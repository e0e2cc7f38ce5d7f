package lns

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// addPackingKinds enters the kinds for items that go into bins, are selected, or
// lie side by side.
func (c *Chooser) addPackingKinds() {
	m := c.config.Model
	var items, flags []flat.Var
	for _, v := range c.config.Candidates {
		// Bins hold several items, so there are fewer values than variables.
		switch size := m.Domains[v].Size(); {
		case size == 2:
			flags = append(flags, v)
		case 2*size <= int64(len(c.config.Candidates)):
			items = append(items, v)
		}
	}
	if 2*len(items) > len(c.config.Candidates) {
		c.Add(Kind{Name: "bins", Select: func(n *Neighbourhood) { releaseBins(n, items) }})
	}
	if 2*len(flags) > len(c.config.Candidates) {
		c.Add(Kind{Name: "selection", Select: func(n *Neighbourhood) { c.releaseSelection(n, flags) }})
	}
	if boxes := constraintsOfType[*flat.Boxes](m); len(boxes) > 0 {
		c.Add(Kind{Name: "region", KeepOrder: true, Select: func(n *Neighbourhood) { releaseRegion(n, pick(n, boxes)) }})
	}
}

// releaseBins empties whole bins, a bin being the variables of one value. Half of
// the time it starts with the one of fewest items, which is the easiest to do without.
func releaseBins(n *Neighbourhood, items []flat.Var) {
	var bins [][]flat.Var
	for rest := sortedByValue(n, items); len(rest) > 0; {
		count := 1
		for count < len(rest) && n.Solution[rest[count]] == n.Solution[rest[0]] {
			count++
		}
		bins, rest = append(bins, rest[:count]), rest[count:]
	}
	shuffle(n, bins)
	if n.random.IntN(2) == 0 {
		n.releaseUntilFull(slices.MinFunc(bins, func(a, b []flat.Var) int { return len(a) - len(b) }))
	}
	for _, bin := range bins {
		n.releaseUntilFull(bin)
	}
}

// releaseSelection keeps most of what is selected, and frees all that is not. Where
// few flags are set, as in a cover, any replacement lies among the many others.
func (c *Chooser) releaseSelection(n *Neighbourhood, flags []flat.Var) {
	var selected []flat.Var
	for _, v := range flags {
		if n.Solution[v] > c.config.Model.Domains[v].Min() {
			selected = append(selected, v)
		} else {
			n.Release(v)
		}
	}
	if n.random.IntN(2) == 0 {
		shuffle(n, selected)
	}
	if len(selected) > 0 {
		n.releaseRuns(selected, n.portion(len(selected)), 2)
	}
}

// releaseRegion frees the boxes around one of them.
func releaseRegion(n *Neighbourhood, b *flat.Boxes) {
	centre := n.random.IntN(len(b.X))
	distance := func(i int) int64 {
		dx, dy := n.Solution[b.X[i]]-n.Solution[b.X[centre]], n.Solution[b.Y[i]]-n.Solution[b.Y[centre]]
		return max(dx, -dx, dy, -dy)
	}
	for _, i := range sortedBy(n, positions(len(b.X)), distance)[:n.portion(len(b.X))] {
		for _, v := range [...]flat.Var{b.X[i], b.Y[i], b.Widths[i], b.Heights[i]} {
			n.Release(v)
		}
	}
}

func positions(count int) []int {
	list := make([]int, count)
	for i := range list {
		list[i] = i
	}
	return list
}

// constraintsOfType leaves out those without a variable.
func constraintsOfType[T flat.Constraint](m *flat.Model) []T {
	var list []T
	for _, c := range m.Constraints {
		if typed, ok := c.(T); ok && len(typed.Scope()) > 0 {
			list = append(list, typed)
		}
	}
	return list
}
