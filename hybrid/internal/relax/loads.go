package relax

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// The shape says which literals are legs, and which variables may be a load. It can be wrong, so
// this file takes from the constraints alone by how much a load rises along each leg.

const (
	// maxLoad keeps the sum of all demands from overflowing.
	maxLoad = 1 << 40
	// longestTransfer is the most terms of a sum about one leg: two loads, a demand, and the
	// arcs there and back.
	longestTransfer = 5
)

// leg is an arc between two customers, with its literal in the flat model and in the solver.
type leg struct {
	arc
	meaning flat.Lit
	lit     lcg.Lit
	// rises holds the least by which the load rises along it, and the least by which it falls.
	rises [2]int64
}

// carriage is a variable at each customer that may be a load, or flat.Zero.
type carriage struct {
	model   *post.Model
	domains flat.Domains
	loads   []flat.Var
	// legs holds those from each customer, in the order of their heads.
	legs       [][]leg
	customerOf map[flat.Var]int
	// elements holds them by their results, and implies the clauses of two literals.
	elements map[flat.Var]*flat.Element
	implies  map[[2]lcg.Lit]bool
	// linked marks the customers at which some constraint makes the load change along a leg.
	linked []bool
}

// proveDemands returns the strongest demands that the constraints give a load: one that rises
// along the route, or falls, by the demand of the customer that is left, or reached.
func proveDemands(m *post.Model, legs [][]leg, loads []flat.Var) (best demands) {
	c := &carriage{
		model: m, domains: m.Flat.Domains, loads: loads, legs: legs, linked: make([]bool, len(loads)),
		customerOf: map[flat.Var]int{}, elements: map[flat.Var]*flat.Element{}, implies: map[[2]lcg.Lit]bool{},
	}
	for i, v := range loads {
		if c.domains.Fixed(v) || c.domains.Magnitude(v) > maxLoad {
			loads[i] = flat.Zero
		} else {
			c.customerOf[v] = i
		}
	}
	for from := range legs {
		for i := range legs[from] {
			l := &legs[from][i]
			tail, head := loads[from], loads[l.to]
			l.rises = [2]int64{c.domains.Min(head) - c.domains.Max(tail), c.domains.Min(tail) - c.domains.Max(head)}
		}
		m.Solver.Charge(60 * len(legs[from]))
	}
	c.readConstraints()
	for direction := range 2 {
		for _, ofReached := range []bool{false, true} {
			if d := c.demands(direction, ofReached); d.vehicles() > best.vehicles() {
				best = d
			}
		}
	}
	return best
}

func (c *carriage) readConstraints() {
	var sums []*flat.Linear
	for _, constraint := range c.model.Flat.Constraints {
		c.model.Solver.Charge(40)
		// Partial: a constraint that is passed over only makes the demands smaller.
		switch k := constraint.(type) {
		case *flat.Element:
			c.elements[k.Result] = k
		case *flat.Clause:
			if len(k.Lits) == 2 {
				a, b := c.model.Lit(k.Lits[0]), c.model.Lit(k.Lits[1])
				c.implies[[2]lcg.Lit{a.Not(), b}], c.implies[[2]lcg.Lit{b.Not(), a}] = true, true
				c.model.Solver.Charge(150)
			}
		case *flat.Linear:
			if k.Rel != flat.Ne && len(k.Terms) <= longestTransfer {
				sums = append(sums, k)
			}
		}
	}
	for _, sum := range sums {
		c.readSum(sum)
	}
}

// readSum tries a sum on the legs between the two customers whose loads it has. If it has one
// load, and an item that a successor may choose, it tries all legs from that customer.
func (c *carriage) readSum(sum *flat.Linear) {
	var customers []int
	chooses := false
	for _, t := range sum.Terms {
		if i, isLoad := c.customerOf[t.Var]; isLoad {
			customers = append(customers, i)
		}
		chooses = chooses || c.elements[t.Var] != nil
	}
	c.model.Solver.Charge(40 * len(sum.Terms))
	for k, from := range customers {
		legs := c.legs[from]
		if len(customers) == 2 {
			at, found := slices.BinarySearchFunc(legs, customers[1-k], func(l leg, to int) int { return l.to - to })
			if !found {
				continue
			}
			legs = legs[at : at+1]
		} else if !chooses {
			continue
		}
		for i := range legs {
			if l := &legs[i]; c.holdsOn(l, sum.If) {
				c.transfer(from, l, sum, 1)
				if sum.Rel == flat.Eq {
					c.transfer(from, l, sum, -1)
				}
			}
		}
	}
}

// holdsOn reports whether a literal is sure to hold if a leg is driven.
func (c *carriage) holdsOn(l *leg, condition flat.Lit) bool {
	if condition.Var == l.meaning.Var {
		return condition.Rel.Holds(l.meaning.Value, condition.Value)
	}
	if condition == flat.True {
		return true
	}
	lit := c.model.Lit(condition)
	return lit == l.lit || c.implies[[2]lcg.Lit{l.lit, lit}]
}

// transfer takes what sign·sum <= sign·RHS says of the two loads of a leg that is driven, when
// each other term is at its least.
//
//	load[i] - load[j] + 9·arc[i][j] + 2·arc[j][i] <= 5    gives    load[j] >= load[i] + 4
func (c *carriage) transfer(from int, l *leg, sum *flat.Linear, sign int64) {
	c.model.Solver.Charge(40 * len(sum.Terms))
	var ofTail, ofHead int64
	gap := -sign * sum.RHS
	for _, t := range sum.Terms {
		v, coeff := t.Var, sign*t.Coeff
		if e := c.elements[v]; e != nil && e.Index == l.meaning.Var && v != c.loads[from] {
			v = e.List[l.meaning.Value-e.Start]
		}
		lo, hi := c.domains.Min(v), c.domains.Max(v)
		switch {
		case math.Abs(float64(coeff))*float64(max(c.domains.Magnitude(v), 1)) > maxLoad:
			return
		case v == c.loads[from]:
			ofTail += coeff
		case v == c.loads[l.to]:
			ofHead += coeff
		case c.domains[v].Size() == 2 && c.holdsOn(l, v.Eq(hi)):
			gap += coeff * hi
		case c.domains[v].Size() == 2 && c.holdsOn(l, v.Eq(lo)):
			gap += coeff * lo
		default:
			gap += min(coeff*lo, coeff*hi)
		}
	}
	if abs(ofTail) != 1 || ofHead != -ofTail || gap <= 0 || gap > maxLoad {
		return
	}
	direction := (1 - ofTail) / 2
	l.rises[direction] = max(l.rises[direction], gap)
	c.linked[from], c.linked[l.to] = true, true
}

// demands holds a demand for each customer, which may be 0. Those with a demand that follow
// each other directly demand no more than capacity together, and form no cycle.
type demands struct {
	of       []int64
	capacity int64
}

// vehicles returns about how many are needed for all customers.
func (d demands) vehicles() (total float64) {
	for _, demand := range d.of {
		total += float64(demand) / float64(d.capacity)
	}
	return total
}

// demands gives each customer the least change of the load on the legs that it pays for.
func (c *carriage) demands(direction int, ofReached bool) demands {
	d := demands{of: slices.Repeat([]int64{math.MaxInt64}, len(c.loads))}
	counts := func(customer int) bool { return c.linked[customer] && c.loads[customer] != flat.Zero }
	for from, legs := range c.legs {
		for _, l := range legs {
			payer := from
			if ofReached {
				payer = l.to
			}
			if counts(from) && counts(l.to) {
				d.of[payer] = min(d.of[payer], l.rises[direction])
			}
		}
	}
	// Along a path, the load changes by all demands but that of the first or the last customer.
	lowest, highest := int64(maxLoad), int64(-maxLoad)
	for i, demand := range d.of {
		if demand == math.MaxInt64 || demand <= 0 {
			d.of[i] = 0
			continue
		}
		lo, hi := c.domains.TermBounds(c.loads[i].Times(int64(1 - 2*direction)))
		if ofReached {
			lo -= demand
		} else {
			hi += demand
		}
		lowest, highest = min(lowest, lo), max(highest, hi)
	}
	d.capacity = max(highest-lowest, 1)
	return d
}
