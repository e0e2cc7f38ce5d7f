package count

import (
	"container/heap"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// A decomposition wider than this guides no better than conflicts do.
	widestUseful = 200
	// greedyOrders of least fill are tried at most, which differ in how they break ties.
	greedyOrders, tieBreaks = 8, 64
	// No more are tried once they have cost as much as the assignments of the bags would.
	workPerAssignment = 10
	greatestBonus     = 1e7
)

// decompositionBonuses scores each variable by how early it falls into a separator
// when a tree decomposition is halved again and again. The narrower the decomposition
// is for the size of the formula, the more the scores outweigh activity.
func (c *counter) decompositionBonuses(budget int64) []float64 {
	bonuses := make([]float64, len(c.levels))
	neighbours, vertices := c.primalGraph()
	if vertices == 0 {
		return bonuses
	}
	tree := c.decompose(neighbours, budget)
	if tree == nil {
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
	// cost is about the number of assignments to the bags.
	cost float64
}

// decompose returns the best decomposition that greedy orders give within the budget, or nil.
func (c *counter) decompose(graph [][]int32, budget int64) *eliminationTree {
	limit := c.meter.Total() + budget
	best := c.eliminate(graph, limit, func(neighbours [][]int32, v int32) int { return len(neighbours[v]) })
	random := rand.New(rand.NewPCG(0, 0))
	marked := make([]bool, len(graph))
	// However wide the bags are, only the assignments of the shown variables are visited.
	mostAssignments := 1.0
	for v, neighbours := range graph {
		if len(neighbours) > 0 && c.roles[v] == shown {
			mostAssignments *= 2
		}
	}
	for range greedyOrders {
		if best == nil || min(best.cost, mostAssignments) < float64(c.meter.Total()+budget-limit)/workPerAssignment {
			break
		}
		tree := c.eliminate(graph, limit, func(neighbours [][]int32, v int32) int {
			return c.fill(neighbours, v, marked)*tieBreaks + random.IntN(tieBreaks)
		})
		if tree != nil && tree.cost < best.cost {
			best = tree
		}
	}
	return best
}

// fill counts the edges that eliminating v would add.
func (c *counter) fill(neighbours [][]int32, v int32, marked []bool) int {
	degree := len(neighbours[v])
	missing := degree * (degree - 1)
	if degree > widestUseful {
		return missing / 2
	}
	for _, u := range neighbours[v] {
		marked[u] = true
	}
	for _, u := range neighbours[v] {
		for _, w := range neighbours[u] {
			if marked[w] {
				missing--
			}
		}
		c.meter.Add(5 + int64(len(neighbours[u])))
	}
	for _, u := range neighbours[v] {
		marked[u] = false
	}
	return missing / 2
}

// eliminate takes out a vertex of least score each time, and scores its neighbours anew.
// It returns nil where that gets too wide, or the total work reaches limit.
func (c *counter) eliminate(graph [][]int32, limit int64, score func(neighbours [][]int32, v int32) int) *eliminationTree {
	neighbours := slices.Clone(graph)
	scores := make([]int, len(graph))
	var queue byScore
	for v := range int32(len(graph)) {
		if len(graph[v]) > 0 && c.meter.Total() < limit {
			scores[v] = score(neighbours, v)
			queue = append(queue, scoredVertex{v, scores[v]})
		}
	}
	if c.meter.Total() >= limit {
		return nil
	}
	heap.Init(&queue)
	c.meter.Charge(30 * int64(len(graph)))
	tree := &eliminationTree{bags: make([][]int32, len(graph)), adjacent: make([][]int32, len(graph))}
	position := make([]int, len(graph))
	for step := 1; len(queue) > 0; step++ {
		next := heap.Pop(&queue).(scoredVertex)
		v, clique := next.vertex, neighbours[next.vertex]
		if position[v] > 0 || next.score != scores[v] {
			continue
		}
		if len(clique) > widestUseful || c.meter.Total() >= limit {
			return nil
		}
		position[v], tree.bags[v], tree.width = step, slices.Clip(clique), max(tree.width, len(clique))
		tree.cost += math.Ldexp(1, len(clique))
		for _, u := range clique {
			neighbours[u] = unionWithout(neighbours[u], clique, u, v)
		}
		for _, u := range clique {
			scores[u] = score(neighbours, u)
			heap.Push(&queue, scoredVertex{u, scores[u]})
			c.meter.Charge(200 + 5*int64(len(neighbours[u])))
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

type scoredVertex struct {
	vertex int32
	score  int
}

// byScore is a heap. An entry whose score has changed since is skipped.
type byScore []scoredVertex

func (h byScore) Len() int           { return len(h) }
func (h byScore) Less(i, j int) bool { return h[i].score < h[j].score }
func (h byScore) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *byScore) Push(x any)        { *h = append(*h, x.(scoredVertex)) }

func (h *byScore) Pop() any {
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
