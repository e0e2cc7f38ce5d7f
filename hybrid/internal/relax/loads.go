package relax

import (
	"maps"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// A vehicle's load is a variable at each node of a circuit that changes by a demand along
// each arc. This file reads such loads from the constraints, for capacity cuts.

// maxLoad keeps the sum of all demands from overflowing.
const maxLoad = 1 << 40

// transfer says that if the circuit goes from one node to another, then
// greater >= lesser + gap.
type transfer struct {
	from, to        int
	lesser, greater flat.Var
	gap             int64
}

// transferReader collects the transfers of one circuit.
type transferReader struct {
	domains flat.Domains
	circuit *flat.Circuit
	nodeOf  map[flat.Var]int
	// chosen holds, by its result, each element whose index is a successor.
	chosen    map[flat.Var]*flat.Element
	transfers []transfer
}

// readTransfers finds the sums that hold if a successor has some value, and those over
// items that a successor chooses, as in load[next[i]] >= load[i] + demand[next[i]].
func readTransfers(f *flat.Model, circuit *flat.Circuit) []transfer {
	r := transferReader{domains: f.Domains, circuit: circuit, nodeOf: map[flat.Var]int{}, chosen: map[flat.Var]*flat.Element{}}
	for i, v := range circuit.Next {
		r.nodeOf[v] = i
	}
	for _, c := range f.Constraints {
		if c, ok := c.(*flat.Element); ok {
			if _, isSuccessor := r.nodeOf[c.Index]; isSuccessor {
				r.chosen[c.Result] = c
			}
		}
	}
	for _, c := range f.Constraints {
		if c, ok := c.(*flat.Linear); ok && c.Rel != flat.Ne && len(c.Terms) <= 3 {
			r.readSum(c)
		}
	}
	return r.transfers
}

func (r *transferReader) readSum(c *flat.Linear) {
	if _, isSuccessor := r.nodeOf[c.If.Var]; isSuccessor && c.If.Rel == flat.Eq && r.domains[c.If.Var].Contains(c.If.Value) {
		r.readArc(c, c.If.Var, c.If.Value)
	}
	at := slices.IndexFunc(c.Terms, func(t flat.Term) bool { return r.chosen[t.Var] != nil })
	if c.If == flat.True && at >= 0 {
		next := r.chosen[c.Terms[at].Var].Index
		for value := range r.domains[next].All() {
			r.readArc(c, next, value)
		}
	}
}

// readArc takes what is left of a sum where a successor has a value.
func (r *transferReader) readArc(c *flat.Linear, next flat.Var, value int64) {
	t := transfer{from: r.nodeOf[next], to: int(value - r.circuit.Start), gap: -c.RHS}
	for _, term := range c.Terms {
		v := term.Var
		if e := r.chosen[v]; e != nil && e.Index == next {
			v = e.List[value-e.Start]
		}
		switch {
		case r.domains.Magnitude(v) > maxLoad || abs(term.Coeff) != 1:
			return
		case r.domains.Fixed(v):
			t.gap += term.Coeff * r.domains.Min(v)
		case term.Coeff == 1 && t.lesser == flat.Zero:
			t.lesser = v
		case term.Coeff == -1 && t.greater == flat.Zero:
			t.greater = v
		default:
			return
		}
	}
	if t.lesser == flat.Zero || t.greater == flat.Zero || abs(t.gap) > maxLoad {
		return
	}
	r.transfers = append(r.transfers, t)
	if c.Rel == flat.Eq {
		r.transfers = append(r.transfers, transfer{t.from, t.to, t.greater, t.lesser, -t.gap})
	}
}

// byQuantity groups the transfers with a positive gap by the variables that they link,
// which keeps a weight apart from a volume.
func byQuantity(transfers []transfer) (groups [][]transfer) {
	parent := map[flat.Var]flat.Var{}
	root := func(v flat.Var) flat.Var {
		for parent[v] != flat.Zero {
			v = parent[v]
		}
		return v
	}
	transfers = slices.DeleteFunc(transfers, func(t transfer) bool { return t.gap <= 0 })
	for _, t := range transfers {
		if a, b := root(t.lesser), root(t.greater); a != b {
			parent[max(a, b)] = min(a, b)
		}
	}
	byRoot := map[flat.Var][]transfer{}
	for _, t := range transfers {
		byRoot[root(t.lesser)] = append(byRoot[root(t.lesser)], t)
	}
	for _, v := range slices.Sorted(maps.Keys(byRoot)) {
		groups = append(groups, byRoot[v])
	}
	return groups
}

// demands holds a demand for each customer, and 0 for other nodes. Customers that follow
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

// findDemands reads transfers as a load that rises along the route, or falls, by the
// demand of the node that is left, or reached. It returns the strongest reading.
func findDemands(domains flat.Domains, circuit *flat.Circuit, transfers []transfer) (best demands) {
	for _, sign := range []int64{1, -1} {
		for _, ofReached := range []bool{false, true} {
			if d := readDemands(domains, circuit, transfers, sign, ofReached); d.vehicles() > best.vehicles() {
				best = d
			}
		}
	}
	return best
}

// readDemands takes as a node's load the first variable that a transfer offers. Whichever
// that is, the demands are right, since each arc between two customers is then checked.
func readDemands(domains flat.Domains, circuit *flat.Circuit, transfers []transfer, sign int64, ofReached bool) demands {
	n := len(circuit.Next)
	loads, gaps := make([]flat.Var, n), make([]int64, n*n)
	for _, t := range transfers {
		before, after := t.lesser, t.greater
		if sign < 0 {
			before, after = after, before
		}
		if loads[t.from] == flat.Zero {
			loads[t.from] = before
		}
		if loads[t.to] == flat.Zero {
			loads[t.to] = after
		}
		if loads[t.from] == before && loads[t.to] == after {
			gaps[n*t.from+t.to] = max(gaps[n*t.from+t.to], t.gap)
		}
	}
	d := demands{of: slices.Repeat([]int64{math.MaxInt64}, n)}
	for from, v := range circuit.Next {
		for value := range domains[v].All() {
			to, payer := int(value-circuit.Start), from
			if ofReached {
				payer = to
			}
			if loads[from] != flat.Zero && loads[to] != flat.Zero {
				d.of[payer] = min(d.of[payer], gaps[n*from+to])
			}
		}
	}
	// Along a path, sign·load rises by all demands but that of the first or last node.
	lowest, highest := int64(maxLoad), int64(-maxLoad)
	for i, demand := range d.of {
		if demand == math.MaxInt64 || demand == 0 {
			d.of[i] = 0
			continue
		}
		lo, hi := domains.TermBounds(loads[i].Times(sign))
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
