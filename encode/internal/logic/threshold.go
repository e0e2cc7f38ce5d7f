package logic

import (
	"slices"
	"sort"
)

// MaxSpan bounds the magnitude of sums in unary, so that nothing overflows.
const MaxSpan = 1 << 60

// threshold builds the reduced decision diagram of a sum's upper bound (Abío
// and Stuckey, 2014). A node stands for all bounds that mean the same.
type threshold struct {
	*Builder
	parts []Ladder
	// least and most are the range of the sum from each level on.
	least, most []int64
	levels      [][]boundNode
}

// boundNode has a literal that keeps the rest of the sum within any bound from lo to hi.
type boundNode struct {
	lo, hi int64
	lit    Lit
}

// Threshold returns a literal that implies that the sum is at most bound.
func (b *Builder) Threshold(parts []Ladder, bound int64) Lit {
	n := len(parts)
	t := threshold{b, parts, make([]int64, n+1), make([]int64, n+1), make([][]boundNode, n)}
	for i, l := range slices.Backward(parts) {
		t.least[i], t.most[i] = t.least[i+1]+l.Min(), t.most[i+1]+l.Max()
	}
	return t.node(0, bound).lit
}

func (t *threshold) node(level int, bound int64) boundNode {
	// far is beyond every sum, and still cannot overflow.
	const far = 4 * MaxSpan
	switch {
	case bound >= t.most[level]:
		return boundNode{t.most[level], far, True}
	case bound < t.least[level]:
		return boundNode{-far, t.least[level] - 1, False}
	}
	known := t.levels[level]
	at := sort.Search(len(known), func(i int) bool { return known[i].hi >= bound })
	if at < len(known) && known[at].lo <= bound {
		return known[at]
	}
	part := t.parts[level]
	first := t.node(level+1, bound-part.Min())
	node := boundNode{first.lo + part.Min(), first.hi + part.Min(), first.lit}
	previous := first.lit
	for i := 1; i < len(part.Values) && previous != False; i++ {
		value := part.Values[i]
		child := t.node(level+1, bound-value)
		node.lo, node.hi = max(node.lo, child.lo+value), min(node.hi, child.hi+value)
		if child.lit == previous {
			continue
		}
		if node.lit == first.lit {
			node.lit = -t.New()
			t.Add(-node.lit, first.lit)
		}
		t.Add(-node.lit, -part.Reached[i], child.lit)
		previous = child.lit
	}
	t.levels[level] = slices.Insert(known, at, node)
	return node
}
