package lns

import "github.com/tandem-csp/tandem/internal/model/flat"

// stepsPerVariable ends a walk that is caught in a small part of the graph.
const stepsPerVariable = 100

// graph links the open variables through the constraints that they share.
type graph struct {
	// The scope of constraint c is vars[firstVar[c]:firstVar[c+1]], and the
	// constraints of a variable lie in constraints in the same way.
	vars                      []flat.Var
	constraints               []int32
	firstVar, firstConstraint []int32
}

func newGraph(config Config) *graph {
	m := config.Model
	g := &graph{firstVar: []int32{0}, firstConstraint: make([]int32, len(m.Domains)+1)}
	open := make([]bool, len(m.Domains))
	for v, d := range m.Domains {
		open[v] = d.Min() < d.Max() && (config.Fixed == nil || !config.Fixed(flat.Var(v)))
	}
	for _, c := range m.Constraints {
		scope := c.Scope()
		config.Meter.Spend(40 + 20*int64(len(scope)))
		for _, v := range scope {
			if open[v] {
				g.vars = append(g.vars, v)
				g.firstConstraint[v]++
			}
		}
		g.firstVar = append(g.firstVar, int32(len(g.vars)))
	}
	// Each entry first becomes the end of its list, and filling moves it to the start.
	for v := range m.Domains {
		g.firstConstraint[v+1] += g.firstConstraint[v]
	}
	g.constraints = make([]int32, len(g.vars))
	for c := range int32(len(m.Constraints)) {
		for _, v := range g.scope(c) {
			g.firstConstraint[v]--
			g.constraints[g.firstConstraint[v]] = c
		}
	}
	return g
}

func (g *graph) scope(c int32) []flat.Var { return g.vars[g.firstVar[c]:g.firstVar[c+1]] }

func (g *graph) constraintsOf(v flat.Var) []int32 {
	return g.constraints[g.firstConstraint[v]:g.firstConstraint[v+1]]
}

// spread fills a neighbourhood by random steps from its free variables.
func (g *graph) spread(n *Neighbourhood) {
	if len(n.reached) == 0 {
		n.Release(pick(n, n.Candidates))
	}
	for steps := stepsPerVariable * n.Size; steps > 0 && !n.Full(); steps-- {
		n.meter.Add(30)
		n.Release(g.neighbour(n, pick(n, n.reached)))
	}
	releaseAtRandom(n)
}

// neighbour takes the smaller of two constraints, since a large one relates little.
func (g *graph) neighbour(n *Neighbourhood, v flat.Var) flat.Var {
	constraints := g.constraintsOf(v)
	if len(constraints) == 0 {
		return v
	}
	scope, other := g.scope(pick(n, constraints)), g.scope(pick(n, constraints))
	if len(other) < len(scope) {
		scope = other
	}
	return pick(n, scope)
}

// releaseScopes frees whole constraints, each of which meets an earlier one: the
// rows and columns of a matrix, say.
func (g *graph) releaseScopes(n *Neighbourhood) {
	n.Release(pick(n, n.Candidates))
	for steps := n.Size; steps > 0 && !n.Full(); steps-- {
		constraints := g.constraintsOf(pick(n, n.reached))
		if len(constraints) == 0 {
			continue
		}
		scope := g.scope(pick(n, constraints))
		n.releaseRuns(scope, min(len(scope), n.Size/2+1), 1)
	}
}
