package count

import (
	"container/heap"
	"math"
	"slices"
)

const (
	// A decomposition wider than this guides no better than conflicts do.
	widestUseful = 200
	// eliminationWork bounds the effort of looking for one, in neighbours visited.
	eliminationWork = 300_000_000
	greatestBonus   = 1e7
)

// decompositionBonuses scores each variable by how early it falls into a separator
// when a tree decomposition is halved again and again. The narrower the decomposition
// is for the size of the formula, the more the scores outweigh activity.
func (c *counter) decompositionBonuses() []float64 {
	bonuses := make([]float64, len(c.levels))
	neighbours, vertices := c.primalGraph()
	tree := c.eliminate(neighbours)
	if tree == nil || tree.width == 0 {
		return bonuses
	}
	depths := tree.separatorDepths()
	deepest := float64(slices.Max(depths))
	n := float64(vertices)
	weight := min(100*math.Exp(n/float64(tree.width))/n, greatestBonus)
	for v, depth := range depths {
		bonuses[v] = weight * (deepest - float64(depth)) / deepest
	}
	return bonuses
}

// primalGraph returns the sorted neighbours of each open variable, and how many
// have any. It returns nil if a clause alone makes the graph too wide.
func (c *counter) primalGraph() (neighbours [][]int32, vertices int) {
	neighbours = make([][]int32, len(c.levels))
	for v := range neighbours {
		l := positive(int32(v))
		if c.values[l] != 0 {
			continue
		}
		met := slices.Concat(c.implied[l], c.implied[l.not()])
		for _, id := range c.clausesOf[v] {
			if len(c.clauses[id].lits) > widestUseful {
				return nil, 0
			}
			if !c.satisfied(id) {
				met = append(met, c.clauses[id].lits...)
			}
		}
		for _, other := range met {
			if c.values[other] == 0 && other.variable() != int32(v) {
				neighbours[v] = append(neighbours[v], other.variable())
			}
		}
		slices.Sort(neighbours[v])
		neighbours[v] = slices.Compact(neighbours[v])
		vertices += min(len(neighbours[v]), 1)
		c.meter.Charge(40 * int64(1+len(met)))
	}
	return neighbours, vertices
}

// eliminationTree is a tree decomposition with a node for each variable. Its bag
// holds that variable, and the neighbours that it had when it was eliminated.
type eliminationTree struct {
	bags, adjacent [][]int32
	width          int
}

// eliminate takes out a vertex of least degree each time. It returns nil where that
// gets too wide or too costly.
func (c *counter) eliminate(neighbours [][]int32) *eliminationTree {
	if neighbours == nil {
		return nil
	}
	queue := make(byDegree, len(neighbours))
	for v := range queue {
		queue[v] = vertexDegree{int32(v), len(neighbours[v])}
	}
	heap.Init(&queue)
	tree := &eliminationTree{bags: make([][]int32, len(neighbours)), adjacent: make([][]int32, len(neighbours))}
	position, effort := make([]int, len(neighbours)), 0
	for step := 1; len(queue) > 0; step++ {
		next := heap.Pop(&queue).(vertexDegree)
		v, clique := next.vertex, neighbours[next.vertex]
		if position[v] > 0 || next.degree != len(clique) {
			continue
		}
		if len(clique) > widestUseful || effort > eliminationWork {
			return nil
		}
		position[v], tree.bags[v], tree.width = step, clique, max(tree.width, len(clique))
		for _, u := range clique {
			neighbours[u] = unionWithout(neighbours[u], clique, u, v)
			heap.Push(&queue, vertexDegree{u, len(neighbours[u])})
			effort += len(neighbours[u])
			c.meter.Charge(100 + 5*int64(len(neighbours[u])))
		}
	}
	for v, clique := range tree.bags {
		if len(clique) > 0 {
			parent := slices.MinFunc(clique, func(a, b int32) int { return position[a] - position[b] })
			tree.adjacent[v], tree.adjacent[parent] = append(tree.adjacent[v], parent), append(tree.adjacent[parent], int32(v))
		}
		tree.bags[v] = append(clique, int32(v))
	}
	return tree
}

// unionWithout merges two sorted lists, and leaves out two vertices.
func unionWithout(a, b []int32, x, y int32) []int32 {
	union := make([]int32, 0, len(a)+len(b))
	for len(a) > 0 || len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0] < a[0] {
			a, b = b, a
		}
		if v := a[0]; v != x && v != y && (len(union) == 0 || union[len(union)-1] != v) {
			union = append(union, v)
		}
		a = a[1:]
	}
	return union
}

type vertexDegree struct {
	vertex int32
	degree int
}

// byDegree is a heap. An entry whose degree has changed since is skipped.
type byDegree []vertexDegree

func (h byDegree) Len() int           { return len(h) }
func (h byDegree) Less(i, j int) bool { return h[i].degree < h[j].degree }
func (h byDegree) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *byDegree) Push(x any)        { *h = append(*h, x.(vertexDegree)) }

func (h *byDegree) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// separatorDepths cuts the tree at its centroid, and each piece likewise. It returns,
// from 1, the depth of the first cut whose bag holds each variable.
func (t *eliminationTree) separatorDepths() []int {
	n := len(t.bags)
	depths, cut := make([]int, n), make([]bool, n)
	parents, sizes := make([]int32, n), make([]int, n)
	var halve func(start int32, depth int)
	halve = func(start int32, depth int) {
		centre := t.centroid(start, cut, parents, sizes)
		cut[centre] = true
		for _, v := range t.bags[centre] {
			if depths[v] == 0 {
				depths[v] = depth
			}
		}
		for _, next := range t.adjacent[centre] {
			if !cut[next] {
				halve(next, depth+1)
			}
		}
	}
	for node := range int32(n) {
		if !cut[node] {
			halve(node, 1)
		}
	}
	return depths
}

// centroid returns the node of start's piece that leaves no part over half its size.
func (t *eliminationTree) centroid(start int32, cut []bool, parents []int32, sizes []int) int32 {
	piece := []int32{start}
	parents[start] = -1
	for head := 0; head < len(piece); head++ {
		node := piece[head]
		sizes[node] = 1
		for _, next := range t.adjacent[node] {
			if !cut[next] && next != parents[node] {
				parents[next], piece = node, append(piece, next)
			}
		}
	}
	for _, node := range slices.Backward(piece) {
		if 2*sizes[node] > len(piece) {
			return node
		}
		sizes[parents[node]] += sizes[node]
	}
	return start
}
