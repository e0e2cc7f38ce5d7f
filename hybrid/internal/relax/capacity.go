package relax

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// capacities makes routes enter each set of customers as often as their demand needs
// vehicles: the rounded capacity cuts of Laporte, Nobert and Desrochers (1985). The sets
// grow greedily from each customer (Augerat and others, "Separating capacity constraints
// in the CVRP using tabu search", 1998).
type capacities struct {
	demands
	arcs [][]arc // by tail
	// simple says that each customer with a demand is known to have at most one arc in and one out.
	simple bool
}

// addCapacities adds a separator for each label of the shape's routes that proves to be a load.
func (z *linearizer) addCapacities(view shape.View) {
	s := z.model.Solver
	if !params.CapacityCuts.In(s.Params) {
		return
	}
	// A load that fits one vehicle only cuts off short cycles, which a circuit does better.
	fewestVehicles := 0.0
	if slices.ContainsFunc(z.separators, func(p separator) bool { _, ok := p.(*subtours); return ok }) {
		fewestVehicles = 1
	}
	// Reading the legs takes about as much work as stating them has, and small models need more.
	const leastPatience = 30_000_000
	found, _ := view.Routes(s.Meter, leastPatience+s.Work())
	for _, routes := range found {
		labels := routes.Labels()
		if len(labels) == 0 {
			continue
		}
		legs, arcs := z.legsOf(routes, view)
		for _, label := range labels {
			loads := make([]flat.Var, len(label))
			for i, v := range label {
				loads[i] = view.Var(v)
			}
			if d := proveDemands(z.model, legs, loads); d.vehicles() > fewestVehicles {
				z.separators = append(z.separators, &capacities{demands: d, arcs: arcs})
			}
		}
	}
}

// legsOf returns those legs between two customers that the rows have. A cut holds without the others.
func (z *linearizer) legsOf(routes *routing.Routes, view shape.View) (legs [][]leg, arcs [][]arc) {
	legs, arcs = make([][]leg, routes.Visits), make([][]arc, routes.Visits)
	for from := range legs {
		z.model.Solver.Charge(20 * routes.Visits)
		for to := range legs {
			declared, value := routes.Leg(from, to)
			v := view.Var(declared)
			if from == to || v == flat.Zero || !z.model.Flat.Domains[v].Contains(value) || z.size(v) > 2 && !z.usage[v].encoded {
				continue
			}
			if a := (arc{to, z.literal(v.Eq(value))}); a.taken != constant(0) {
				legs[from], arcs[from] = append(legs[from], leg{arc: a, meaning: v.Eq(value), lit: z.model.Lit(v.Eq(value))}), append(arcs[from], a)
			}
		}
	}
	return legs, arcs
}

// keepSimple takes the demand from each customer that the rows do not keep to one arc in and one
// out. Only then are the arcs within a set paths, along which the demands add up.
func (p *capacities) keepSimple(c *cutter) {
	g := c.buildConflictGraph()
	out, in := make([][]affine, len(p.arcs)), make([][]affine, len(p.arcs))
	for from, arcs := range p.arcs {
		for _, a := range arcs {
			if _, hi := c.extentOf(a.taken); hi > 0 {
				out[from], in[a.to] = append(out[from], a.taken), append(in[a.to], a.taken)
			}
		}
		c.solver.Charge(60 * len(arcs))
	}
	for customer := range p.of {
		if !g.atMostOne(out[customer]) || !g.atMostOne(in[customer]) {
			p.of[customer] = 0
		}
	}
	p.simple = true
}

// atMostOne reports whether one group has all of some literals.
func (g *conflictGraph) atMostOne(literals []affine) bool {
	if len(literals) < 2 {
		return true
	}
	members := map[int32]int{}
	g.visit++
	for _, l := range literals {
		node := 2 * l.column
		if l.coeff < 0 {
			node++
		}
		// Presolve may have made two arcs one, which is then taken twice.
		if l.coeff == 0 || g.marks[node] == g.visit {
			return false
		}
		g.marks[node] = g.visit
		for _, group := range g.groupsOf[node] {
			if members[group]++; members[group] == len(literals) {
				return true
			}
		}
	}
	return false
}

// link is the flow between a node and another, in one direction.
type link struct {
	other int
	flow  float64
}

func (p *capacities) separate(c *cutter) {
	if !p.simple {
		p.keepSimple(c)
	}
	links := make([][]link, len(p.arcs))
	for from, arcs := range p.arcs {
		for _, a := range arcs {
			if flow := a.taken.at(c.point); flow > integerTolerance && p.of[from] > 0 && p.of[a.to] > 0 {
				links[from], links[a.to] = append(links[from], link{a.to, flow}), append(links[a.to], link{from, flow})
			}
		}
		c.solver.Charge(5 * len(arcs))
	}
	// Seeds within a violated set mostly lead to that set again.
	covered := make([]bool, len(p.arcs))
	for seed := range p.arcs {
		if len(links[seed]) == 0 || covered[seed] {
			continue
		}
		if set := p.grow(c, links, seed); len(set) > 0 {
			p.cut(c, set)
			for _, node := range set {
				covered[node] = true
			}
		}
	}
}

// grow adds, each time, the customer with the most flow to and from the set. It returns
// the most violated set on the way, if there is any.
func (p *capacities) grow(c *cutter, links [][]link, seed int) []int {
	// A cut must be violated by this much flow to be worth a row.
	const leastViolation = 0.05
	joined, inside := make([]float64, len(links)), make([]bool, len(links))
	var set []int
	var demand int64
	within, worst, size := 0.0, leastViolation, 0
	for frontier := []int{seed}; len(frontier) > 0; {
		at := 0
		for k, node := range frontier {
			if joined[node] > joined[frontier[at]] {
				at = k
			}
		}
		node := frontier[at]
		c.solver.Charge(40 + 2*len(frontier))
		frontier[at], frontier = frontier[len(frontier)-1], frontier[:len(frontier)-1]
		set, inside[node], within, demand = append(set, node), true, within+joined[node], demand+p.of[node]
		if violation := within - float64(p.arcsWithin(len(set), demand)); violation > worst {
			worst, size = violation, len(set)
		}
		for _, l := range links[node] {
			if joined[l.other] == 0 && !inside[l.other] {
				frontier = append(frontier, l.other)
			}
			joined[l.other] += l.flow
		}
	}
	return set[:size]
}

// arcsWithin returns the most arcs that can join some customers: one less than there are
// customers on each of the paths that they need.
func (p *capacities) arcsWithin(customers int, demand int64) int64 {
	return int64(customers) - (demand+p.capacity-1)/p.capacity
}

func (p *capacities) cut(c *cutter, set []int) {
	inside := make([]bool, len(p.arcs))
	var demand int64
	for _, node := range set {
		inside[node], demand = true, demand+p.of[node]
	}
	for _, node := range set {
		for _, a := range p.arcs[node] {
			if inside[a.to] {
				c.add(1, a.taken)
			}
		}
		c.solver.Charge(2 * len(p.arcs[node]))
	}
	c.propose(c.between(-open, p.arcsWithin(len(set), demand)))
}
