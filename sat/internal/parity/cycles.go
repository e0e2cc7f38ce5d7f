package parity

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/xors"
)

// Tangled returns the equations on which elimination can beat unit propagation.
//
// Take the graph that joins each equation to its variables. On a tree, as the adders of a
// circuit form, unit propagation finds all that follows. On a part with few independent
// cycles, clause learning soon makes up the rest. So the equations that lie on no cycle go,
// and so do the connected parts with fewer than minCycles.
func Tangled(equations []xors.Equation, vars, minCycles int) (kept []xors.Equation) {
	g := newGraph(equations, vars)
	g.peel()
	chosen := make([]bool, len(equations))
	for first := range int32(len(equations)) {
		if part, cycles := g.takePart(first); cycles >= minCycles {
			for _, node := range part {
				if int(node) < len(equations) {
					chosen[node] = true
				}
			}
		}
	}
	for i, e := range equations {
		if chosen[i] {
			kept = append(kept, e)
		}
	}
	return kept
}

// graph has a node for each equation, and then for each of their variables.
type graph struct {
	neighbours [][]int32
	// degree counts the neighbours that peel has left, and is 0 for a node that is gone.
	degree []int
}

func newGraph(equations []xors.Equation, vars int) *graph {
	g := &graph{neighbours: make([][]int32, len(equations))}
	nodeOf := make([]int32, vars)
	for i, e := range equations {
		for _, v := range e.Vars {
			if nodeOf[v] == 0 {
				nodeOf[v], g.neighbours = int32(len(g.neighbours)), append(g.neighbours, nil)
			}
			g.neighbours[i] = append(g.neighbours[i], nodeOf[v])
			g.neighbours[nodeOf[v]] = append(g.neighbours[nodeOf[v]], int32(i))
		}
	}
	for _, list := range g.neighbours {
		g.degree = append(g.degree, len(list))
	}
	return g
}

// peel removes leaves until there is none.
func (g *graph) peel() {
	for node := range int32(len(g.degree)) {
		for leaf := node; g.degree[leaf] == 1; {
			g.degree[leaf] = 0
			list := g.neighbours[leaf]
			leaf = list[slices.IndexFunc(list, func(other int32) bool { return g.degree[other] > 0 })]
			g.degree[leaf]--
		}
	}
}

// takePart removes the nodes that are connected with the first, and counts the edges that
// they have beyond a tree's.
func (g *graph) takePart(first int32) (part []int32, cycles int) {
	ends := 0
	take := func(node int32) {
		if g.degree[node] > 0 {
			part, ends, g.degree[node] = append(part, node), ends+g.degree[node], 0
		}
	}
	take(first)
	for i := 0; i < len(part); i++ {
		for _, other := range g.neighbours[part[i]] {
			take(other)
		}
	}
	return part, ends/2 - len(part) + 1
}
