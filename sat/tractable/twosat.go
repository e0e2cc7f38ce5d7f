package tractable

import "github.com/tandem-csp/tandem/dimacs"

// pairOf returns the literals of a clause that has at most two distinct ones.
// They are equal for a unit, and 0 for the empty clause.
func pairOf(clause []dimacs.Lit) (a, b dimacs.Lit, ok bool) {
	for _, l := range clause {
		switch {
		case a == 0:
			a, b = l, l
		case a == b:
			b = l
		case l != a && l != b:
			return 0, 0, false
		}
	}
	return a, b, true
}

func node(l dimacs.Lit) int32 {
	return int32(2*(l.Var()-1)) + int32(uint32(l)>>31)
}

// solveTwoSAT returns a model, or nil, from the strongly connected components
// of the implication graph (Aspvall, Plass and Tarjan, 1979).
func solveTwoSAT(f *dimacs.CNF) dimacs.Model {
	for _, clause := range f.Clauses() {
		if len(clause) == 0 {
			return nil
		}
	}
	component := components(newLists(2*f.Vars, func(yield func(int32, int32) bool) {
		for _, clause := range f.Clauses() {
			if a, b, _ := pairOf(clause); !yield(node(-a), node(b)) || !yield(node(-b), node(a)) {
				return
			}
		}
	}))
	for v := range f.Vars {
		if component[2*v] == component[2*v+1] {
			return nil
		}
	}
	return dimacs.NewModel(f.Vars, func(l dimacs.Lit) bool { return component[node(l)] < component[node(-l)] })
}

// components numbers the strongly connected components from 1, so that no arc
// leads to a higher number. It is Tarjan's algorithm with an explicit stack.
func components(graph lists) []int32 {
	type frame struct{ node, arc, low int32 }
	nodes := int32(len(graph.starts) - 1)
	component := make([]int32, nodes)
	place := make([]int32, nodes) // on the open stack, from 1; 0 before the visit
	var open []int32
	var path []frame
	var found int32
	enter := func(n int32) {
		open = append(open, n)
		place[n] = int32(len(open))
		path = append(path, frame{n, graph.starts[n], place[n]})
	}
	leave := func(top frame) {
		path = path[:len(path)-1]
		if top.low < place[top.node] {
			path[len(path)-1].low = min(path[len(path)-1].low, top.low)
			return
		}
		found++
		for _, n := range open[top.low-1:] {
			component[n] = found
		}
		open = open[:top.low-1]
	}
	for root := range nodes {
		if place[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if top.arc == graph.starts[top.node+1] {
				leave(*top)
				continue
			}
			next := graph.items[top.arc]
			top.arc++
			if place[next] == 0 {
				enter(next)
			} else if component[next] == 0 {
				top.low = min(top.low, place[next])
			}
		}
	}
	return component
}
