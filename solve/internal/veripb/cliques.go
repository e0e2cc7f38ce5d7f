package veripb

import "slices"

// Cliques are a head start, and so get little: about a twentieth of a second, and 16 MiB.
const cliqueWork, cliqueEdges = 50_000_000, 1 << 22

// relaxCliques finds sets of costs of which all but one must be paid, and takes each as one
// core. Clause learning would need a core for each member (Ignatiev, Morgado and Marques-Silva, 2019).
func (c *coreSearch) relaxCliques() {
	limit := c.meter.Total() + cliqueWork
	forces := c.probeCosts(c.meter.Total() + cliqueWork/2)
	member := make([]bool, 2*len(c.names))
	for _, first := range c.costs {
		for first.weight > 0 && c.meter.Total() < limit {
			clique := c.growClique(first.lit, forces, member)
			if len(clique) == 1 {
				break
			}
			c.relax(clique, len(clique)-1, c.proveClique(clique))
		}
	}
}

// probeCosts returns, by literal, the costs that become true once a cost is false.
func (c *coreSearch) probeCosts(limit int64) [][]literal {
	forces, edges := make([][]literal, 2*len(c.names)), 0
	for _, cost := range c.costs {
		if c.kernel.Values()[cost.lit] != 0 || c.meter.Total() > limit || edges > cliqueEdges {
			continue
		}
		if c.decide(not(cost.lit)); !c.propagate().found() {
			implied := c.kernel.Trail()[c.levels[0].start:]
			for _, l := range implied {
				if c.costOf[l] != nil {
					forces[cost.lit] = append(forces[cost.lit], l)
				}
			}
			edges += len(forces[cost.lit])
			const workPerLookUp = 20
			c.meter.Add(workPerLookUp * int64(len(implied)))
		}
		c.kernel.Backtrack(0)
		c.meter.Charge(c.kernel.Work())
	}
	return forces
}

// growClique adds costs greedily. Each forces all that came before it. It leaves member all false.
func (c *coreSearch) growClique(first literal, forces [][]literal, member []bool) []literal {
	clique := []literal{first}
	member[first] = true
	for _, candidate := range forces[first] {
		if c.costOf[candidate].weight == 0 {
			continue
		}
		forced := 0
		for _, l := range forces[candidate] {
			if member[l] {
				forced++
			}
		}
		if forced == len(clique) {
			clique, member[candidate] = append(clique, candidate), true
		}
		c.meter.Add(int64(len(forces[candidate])))
	}
	for _, l := range clique {
		member[l] = false
	}
	c.meter.Charge(10 * termWork * int64(len(forces[first])))
	return slices.Clip(clique)
}

// proveClique adds one member at a time. From a + b >= 1 and 2 c + a + b >= 2, the sum
// divided by 2 is a + b + c >= 2.
func (c *coreSearch) proveClique(clique []literal) id {
	sum := from(c.rupClause(clique[:2]...))
	for size := 2; size < len(clique); size++ {
		forces := c.rup(atLeast(size, clique[:size]).unless(clique[size]))
		sum = sum.times(int64(size-1)).plus(1, forces).divided(int64(size))
	}
	return c.derive(sum)
}
