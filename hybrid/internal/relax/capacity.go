package relax

import (
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// capacities makes a circuit enter each set of customers as often as their demand needs
// vehicles: the rounded capacity cuts of Laporte, Nobert and Desrochers (1985). The sets
// grow greedily from each customer (Augerat and others, "Separating capacity constraints
// in the CVRP using tabu search", 1998).
type capacities struct {
	demands
	arcs [][]arc // by tail
}

// addCapacities adds a separator for each load that needs more than one vehicle.
func (z *linearizer) addCapacities(c *flat.Circuit, arcs [][]arc) {
	f, s := z.model.Flat, z.model.Solver
	if !params.CapacityCuts.In(s.Params) {
		return
	}
	transfers := readTransfers(f, c)
	s.Charge(20*len(f.Constraints) + 200*len(transfers))
	for _, group := range byQuantity(transfers) {
		// A load links most nodes, unlike a precedence between a few visits.
		if len(group) < len(c.Next)/2 {
			continue
		}
		s.Charge(30 * len(c.Next) * len(c.Next))
		if d := findDemands(f.Domains, c, group); d.vehicles() > 1 {
			z.separators = append(z.separators, &capacities{d, arcs})
		}
	}
}

// link is the flow between a node and another, in one direction.
type link struct {
	other int
	flow  float64
}

func (p *capacities) separate(c *cutter) {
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
