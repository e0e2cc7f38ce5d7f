package search

import "github.com/tandem-csp/tandem/internal/flat"

// graph links variables through the constraints that they share.
type graph struct {
	*search
	scopes      [][]flat.Var
	constraints [][]int32 // by variable
	decision    []bool
}

func newGraph(s *search) *graph {
	g := &graph{search: s, constraints: make([][]int32, len(s.Flat.Domains)), decision: make([]bool, len(s.Flat.Domains))}
	for _, v := range s.basis {
		g.decision[v] = true
	}
	for _, c := range s.Flat.Constraints {
		var scope []flat.Var
		for _, v := range c.Scope() {
			if s.Solver.Charge(40); !s.Fixed(v) {
				scope = append(scope, v)
				g.constraints[v] = append(g.constraints[v], int32(len(g.scopes)))
			}
		}
		g.scopes = append(g.scopes, scope)
	}
	return g
}

// spread grows the free variables, with the seeds, by random steps until size
// decision variables are free. Steps favour constraints of few variables.
func (g *graph) spread(free []bool, seeds []flat.Var, size int) {
	for _, v := range seeds {
		free[v] = true
	}
	var reached []flat.Var
	for v, is := range free {
		if is {
			if reached = append(reached, flat.Var(v)); g.decision[v] {
				size--
			}
		}
	}
	g.Solver.Charge(len(free))
	for steps := 100 * size; size > 0; steps-- {
		g.Solver.Charge(40)
		v := g.basis[g.random.IntN(len(g.basis))]
		if len(reached) > 0 && steps > 0 {
			v = g.neighbour(reached[g.random.IntN(len(reached))])
		}
		if !free[v] {
			free[v], reached = true, append(reached, v)
		} else if steps > 0 {
			continue
		}
		if g.decision[v] {
			size--
		}
	}
}

func (g *graph) neighbour(v flat.Var) flat.Var {
	list := g.constraints[v]
	if len(list) == 0 {
		return v
	}
	scope, other := g.scopes[list[g.random.IntN(len(list))]], g.scopes[list[g.random.IntN(len(list))]]
	if len(other) < len(scope) {
		scope = other
	}
	return scope[g.random.IntN(len(scope))]
}
