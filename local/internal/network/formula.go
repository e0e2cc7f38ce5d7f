package network

import "slices"

// longestFormula bounds the nodes of a formula.
const longestFormula = 16

// Formula is the nodes between one input and a node that depends on it, in their order.
type Formula []Node

// FormulaOf returns the formula for x, given which nodes depend on the input. It returns nil
// if that is long, or has a node with a state.
func (n *Network) FormulaOf(x Node, depends func(Node) bool) Formula {
	f := Formula{x}
	for i := 0; i < len(f); i++ {
		if len(f) > longestFormula || n.Op(f[i]) == Tracked || len(n.Args(f[i])) > longestFormula {
			return nil
		}
		for _, arg := range n.Args(f[i]) {
			if depends(arg) && !slices.Contains(f, arg) {
				f = append(f, arg)
			}
		}
	}
	slices.Sort(f)
	return f
}

// Suppose returns the value that a formula would have if its input were as near as it can be
// to the given value. It leaves the network as it is.
func (n *Network) Suppose(f Formula, value int64) int64 {
	var old [longestFormula]int64
	value = min(max(value, n.extents[f[0]].lo), n.extents[f[0]].hi)
	for i, id := range f {
		x := &n.nodes[id]
		if i > 0 {
			value = n.evaluate(x)
		}
		old[i], x.value = x.value, value
	}
	for i, id := range f {
		n.nodes[id].value = old[i]
	}
	n.meter.Add(n.workPerNode / 2 * int64(len(f)))
	return value
}
