package compile

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// inputOf returns the number of the input that a term is, if moves may set it freely.
func (c *compiler) inputOf(e csp.Expr) (input int32, ok bool) {
	v, ok := e.(*csp.Var)
	if !ok {
		return 0, false
	}
	number := c.net.InputNumber(c.Vars[v.Index])
	return int32(number), number >= 0 && c.Inputs[number].Circuit < 0
}

// inputsOf returns the inputs among some terms, each once.
func (c *compiler) inputsOf(list []csp.Expr) []int32 {
	c.meter.Charge(2 * workPerTerm * int64(len(list)))
	var inputs []int32
	seen := c.scopes.counts
	for _, e := range list {
		if input, ok := c.inputOf(e); ok && c.Inputs[input].Var >= 0 && seen[c.Inputs[input].Var] == 0 {
			seen[c.Inputs[input].Var] = 1
			inputs = append(inputs, input)
		}
	}
	for _, input := range inputs {
		seen[c.Inputs[input].Var] = 0
	}
	return inputs
}

// looseness is the number of values for each member of a list: 1 in a permutation.
func (c *compiler) looseness(members []int32) float64 {
	var widest int64
	for _, input := range members {
		widest = max(widest, c.Inputs[input].Domain.Size())
	}
	return max(1, float64(widest)/float64(len(members)))
}

// findGroups finds the inputs that must differ, however that is spelled.
func (c *compiler) findGroups() {
	if !params.LocalStructure.In(c.params) {
		return
	}
	type ranked struct {
		members   []int32
		looseness float64
	}
	var lists []ranked
	add := func(members []int32) {
		if len(members) >= 2 {
			lists = append(lists, ranked{members, c.looseness(members)})
		}
	}
	c.eachDistinctList(func(list []csp.Expr) { add(c.inputsOf(list)) })
	c.eachClique(add)
	c.eachAssignment(add)
	slices.SortStableFunc(lists, func(a, b ranked) int { return cmp.Compare(a.looseness, b.looseness) })
	for _, l := range lists {
		c.Distinct = append(c.Distinct, l.members)
		if slices.ContainsFunc(l.members, func(input int32) bool { return c.Inputs[input].Group >= 0 }) {
			continue
		}
		for place, input := range l.members {
			c.Inputs[input].Group, c.Inputs[input].Place = int32(len(c.Groups)), int32(place)
		}
		c.Groups = append(c.Groups, l.members)
	}
}

// differingPair returns the two inputs of a constraint that is x != y, or begins with that.
func (c *compiler) differingPair(constraint csp.Constraint) (x, y int32, ok bool) {
	k, ok := constraint.(*csp.Intension)
	if !ok {
		return 0, 0, false
	}
	call, ok := k.Expr.(*csp.Call)
	if ok && call.Op == csp.And {
		call, ok = call.Args[0].(*csp.Call)
	}
	if !ok || call.Op != csp.Ne || len(call.Args) != 2 {
		return 0, 0, false
	}
	x, okX := c.inputOf(call.Args[0])
	y, okY := c.inputOf(call.Args[1])
	return x, y, okX && okY && x != y
}

// eachClique finds cliques of x != y greedily, and visits those that use most of their values.
// Each round takes the edges of its cliques away, so one finds rows and the next columns.
func (c *compiler) eachClique(visit func(members []int32)) {
	const rounds, smallest, loosest = 3, 3, 1.5
	neighbours := make([][]int32, len(c.Inputs))
	for _, constraint := range c.constraints {
		c.meter.Charge(2 * workPerTerm)
		if x, y, ok := c.differingPair(constraint); ok {
			neighbours[x], neighbours[y] = append(neighbours[x], y), append(neighbours[y], x)
		}
	}
	for x, list := range neighbours {
		c.meter.Charge(4 * workPerTerm * int64(len(list)))
		slices.Sort(list)
		neighbours[x] = slices.Compact(list)
	}
	for range rounds {
		for _, clique := range c.takeCliques(neighbours) {
			if len(clique) >= smallest && c.looseness(clique) <= loosest {
				visit(clique)
			}
		}
	}
}

// takeCliques splits the vertices that have edges into cliques, and removes the edges within these.
func (c *compiler) takeCliques(neighbours [][]int32) (cliques [][]int32) {
	cliqueOf := make([]int, len(neighbours)) // plus one
	adjacent := make([]int, len(neighbours)) // to how many of the clique in hand
	for first := range neighbours {
		if cliqueOf[first] > 0 || len(neighbours[first]) == 0 {
			continue
		}
		var clique []int32
		for _, x := range append([]int32{int32(first)}, neighbours[first]...) {
			if cliqueOf[x] > 0 || adjacent[x] < len(clique) {
				continue
			}
			c.meter.Charge(workPerTerm * int64(len(neighbours[x])))
			clique, cliqueOf[x] = append(clique, x), first+1
			for _, y := range neighbours[x] {
				adjacent[y]++
			}
		}
		for _, x := range clique {
			for _, y := range neighbours[x] {
				adjacent[y] = 0
			}
			neighbours[x] = slices.DeleteFunc(neighbours[x], func(y int32) bool { return cliqueOf[y] == first+1 })
		}
		cliques = append(cliques, clique)
	}
	return cliques
}

// eachAssignment finds the choices that are the rows of a 0/1 matrix in which each
// column has exactly one 1 too.
func (c *compiler) eachAssignment(visit func(members []int32)) {
	type cell struct{ choice, position int32 }
	cells := map[*csp.Var]cell{}
	for number, in := range c.Inputs {
		c.meter.Charge(workPerConstraint * int64(len(in.Options)))
		for position, v := range in.Options {
			cells[v] = cell{int32(number), int32(position)}
		}
	}
	if len(cells) == 0 {
		return
	}
	columns := map[int32]int{} // by their first choice
	for i, constraint := range c.constraints {
		column := plainVars(c.exactlyOne(constraint))
		if c.absorbed[i] || len(column) == 0 {
			continue
		}
		c.meter.Charge(workPerConstraint * int64(len(column)))
		var members []int32
		for _, v := range column {
			if at, ok := cells[v]; ok && at.position == cells[column[0]].position {
				members = append(members, at.choice)
			}
		}
		if len(members) < len(column) || len(slices.Compact(slices.Sorted(slices.Values(members)))) < len(members) {
			continue
		}
		if columns[members[0]]++; columns[members[0]] == len(c.Inputs[members[0]].Options) {
			visit(members)
		}
	}
}

// findPeers notes with which other inputs a swap is promising.
func (c *compiler) findPeers() {
	for _, constraint := range c.constraints {
		if k, ok := constraint.(*csp.Cardinality); ok {
			c.noteBag(k)
		}
	}
	for i, constraint := range c.constraints {
		// Partial: no other is kept by a swap of two of its variables.
		switch k := constraint.(type) {
		case *csp.BinPacking:
			c.makePeers(k.List)
		case *csp.Count:
			c.makePeers(k.List)
		case *csp.Sum:
			if k.Condition.Op == csp.Eq && !c.absorbed[i] {
				c.makePeers(k.List)
			}
		}
	}
	for _, a := range c.Model.Arrays {
		cells := slices.DeleteFunc(slices.Clone(a.Cells), func(v *csp.Var) bool { return v == nil })
		siblings := c.inputsOf(csp.Terms(cells...))
		for _, input := range siblings {
			c.Inputs[input].Siblings = siblings
		}
	}
	var loners []int32
	for number, in := range c.Inputs {
		if in.Siblings == nil && in.Circuit < 0 {
			loners = append(loners, int32(number))
		}
	}
	for _, input := range loners {
		c.Inputs[input].Siblings = loners
	}
}

// makePeers returns the inputs of a list, if none of them had peers before.
func (c *compiler) makePeers(list []csp.Expr) []int32 {
	members := c.inputsOf(list)
	if len(members) < 2 || slices.ContainsFunc(members, func(input int32) bool { return c.Inputs[input].Peers != nil }) {
		return nil
	}
	for _, input := range members {
		c.Inputs[input].Peers = members
	}
	return members
}

func (c *compiler) noteBag(k *csp.Cardinality) {
	members := c.makePeers(k.List)
	values, fixed := c.fixedValues(k.Values)
	if members == nil || !fixed {
		return
	}
	present := map[int64]int64{}
	for _, e := range k.List {
		if value, ok := c.fixedValue(e); ok {
			present[value]++
		}
	}
	bag := Bag{Members: members, Values: values, Counts: make([]int64, len(values))}
	for j, occurs := range k.Occurs {
		if count, ok := c.fixedValue(occurs.Operand); ok && (occurs.Op == csp.Eq || occurs.Op == csp.Ge) {
			bag.Counts[j] = count
		} else if occurs.Op == csp.In && len(occurs.Set) > 0 {
			bag.Counts[j] = occurs.Set.Min()
		}
		bag.Counts[j] = min(max(bag.Counts[j]-present[values[j]], 0), int64(len(members)))
	}
	c.Bags = append(c.Bags, bag)
}
