package picture

import (
	"cmp"
	"math"
	"slices"
)

// layOut places each component on its own, packs them in rows, and returns the
// size of the whole.
func (p *Picture) layOut(boxes []box) (width, height float64) {
	neighbours := make([][]int, len(boxes))
	for _, e := range p.Edges {
		neighbours[e[0]], neighbours[e[1]] = append(neighbours[e[0]], e[1]), append(neighbours[e[1]], e[0])
	}
	var components [][]int
	seen := make([]bool, len(boxes))
	area := 0.0
	for start := range boxes {
		if seen[start] {
			continue
		}
		nodes, _ := reach(neighbours, start)
		for _, v := range nodes {
			seen[v] = true
		}
		if components = append(components, nodes); p.Tree {
			placeTree(boxes, neighbours, nodes)
		} else {
			placeByStress(boxes, neighbours, nodes)
		}
		w, h := moveTo(boxes, nodes, 0, 0)
		area += (w + 2*gap) * (h + 2*gap)
	}
	slices.SortStableFunc(components, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	x, y := 0.0, 0.0
	for _, nodes := range components {
		if x > 1.3*math.Sqrt(area) {
			x, y = 0, height
		}
		w, h := moveTo(boxes, nodes, x+gap, y+gap)
		x += w + 2*gap
		width, height = max(width, x), max(height, y+h+2*gap)
	}
	return max(width, gap), max(height, gap)
}

// reach returns the nodes that start reaches, nearest first, and each node's distance.
func reach(neighbours [][]int, start int) (nodes []int, distances []float64) {
	nodes, distances = []int{start}, make([]float64, len(neighbours))
	for i := 0; i < len(nodes); i++ {
		for _, u := range neighbours[nodes[i]] {
			if u != start && distances[u] == 0 {
				nodes, distances[u] = append(nodes, u), distances[nodes[i]]+1
			}
		}
	}
	return nodes, distances
}

// moveTo puts the top left corner of the nodes' frame at x, y, and returns its size.
func moveTo(boxes []box, nodes []int, x, y float64) (width, height float64) {
	left, top, right, bottom := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for _, v := range nodes {
		b := boxes[v]
		left, right = min(left, b.x-b.width/2), max(right, b.x+b.width/2)
		top, bottom = min(top, b.y-b.height/2), max(bottom, b.y+b.height/2)
	}
	for _, v := range nodes {
		boxes[v].x += x - left
		boxes[v].y += y - top
	}
	return right - left, bottom - top
}

// placeTree gives each subtree a strip of its own, and each depth a row. The
// nodes come root first.
func placeTree(boxes []box, neighbours [][]int, nodes []int) {
	rowHeight := 0.0
	strips, below := make([]float64, len(boxes)), make([]float64, len(boxes))
	for _, v := range slices.Backward(nodes) {
		for _, child := range neighbours[v] {
			if child > v {
				below[v] += strips[child]
			}
		}
		strips[v], rowHeight = max(below[v], boxes[v].width+gap), max(rowHeight, boxes[v].height+3*gap)
	}
	for _, v := range nodes {
		left := boxes[v].x - below[v]/2
		for _, child := range neighbours[v] {
			if child > v {
				boxes[child].x, boxes[child].y = left+strips[child]/2, boxes[v].y+rowHeight
				left += strips[child]
			}
		}
	}
}
