package compile

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// keepCircuits leaves to the moves each circuit whose successors are its own.
func (d *definer) keepCircuits() {
	var labels map[*csp.Var]bool
	d.eachOpenConstraint(func(i int, constraint csp.Constraint) {
		k, ok := constraint.(*csp.Circuit)
		if !ok || len(k.List) < 2 || slices.ContainsFunc(k.List, d.isTaken) {
			return
		}
		if len(d.Circuits) == 1 && labels == nil {
			labels = d.selectedBySuccessors()
		}
		if slices.ContainsFunc(plainVars(k.List), func(v *csp.Var) bool { return labels[v] }) {
			// It follows from the first circuit, as predecessors do from successors.
			return
		}
		d.absorbed[i] = true
		circuit := Circuit{Start: k.Start}
		last := k.Start + int64(len(k.List)) - 1
		for place, e := range k.List {
			in := Input{Var: -1, Place: int32(place)}
			value, fixed := d.fixedValue(e)
			if fixed {
				in.Domain = csp.Range(value, value)
			} else {
				in.Var = e.(*csp.Var).Index
				in.Domain = d.domains[in.Var]
			}
			successor := d.newInput(in, k.Start, last)
			d.Inputs[len(d.Inputs)-1].Circuit = int32(len(d.Circuits))
			circuit.Successors = append(circuit.Successors, int32(len(d.Inputs)-1))
			d.demand(d.net.Not(d.net.Is(d.outside(successor, in.Domain), 0)))
			if !fixed {
				d.bind(in.Var, d.net.Clamp(successor, in.Domain.Min(), in.Domain.Max()))
			}
		}
		d.penalizeDemands()
		d.Circuits = append(d.Circuits, circuit)
	})
}

// selectedBySuccessors returns the variables in lists whose index has an input already.
func (d *definer) selectedBySuccessors() map[*csp.Var]bool {
	selected := map[*csp.Var]bool{}
	for _, constraint := range d.constraints {
		k, ok := constraint.(*csp.Element)
		if !ok {
			continue
		}
		if index, ok := k.Index.(*csp.Var); ok && !d.isOpen(index) && !d.fixed(index.Index) {
			d.meter.Charge(2 * workPerTerm * int64(len(k.List)))
			for _, v := range plainVars(k.List) {
				selected[v] = true
			}
		}
	}
	return selected
}

// isTaken reports whether a term of the constraint in hand cannot get an input of its own.
func (d *definer) isTaken(e csp.Expr) bool {
	if _, fixed := d.fixedValue(e); fixed {
		return false
	}
	v, ok := e.(*csp.Var)
	return !ok || !d.isOpen(v) || d.scopes.counts[v.Index] > 1
}

func (d *definer) keptCircuits() []*csp.Circuit {
	var kept []*csp.Circuit
	for i, constraint := range d.constraints {
		if k, ok := constraint.(*csp.Circuit); ok && d.absorbed[i] {
			kept = append(kept, k)
		}
	}
	return kept
}

// exactlyOne returns the list of 0/1 variables of which a constraint wants one to be 1.
func (c *compiler) exactlyOne(constraint csp.Constraint) []csp.Expr {
	isOne := func(e csp.Expr) bool { return e == csp.Expr(csp.Int(1)) }
	var list []csp.Expr
	// Partial: no other is taken for a row with a single 1.
	switch k := constraint.(type) {
	case *csp.Sum:
		if k.Condition.Op == csp.Eq && isOne(k.Condition.Operand) &&
			!slices.ContainsFunc(k.Coeffs, func(e csp.Expr) bool { return !isOne(e) }) {
			list = k.List
		}
	case *csp.Count:
		if k.Condition.Op == csp.Eq && isOne(k.Condition.Operand) && len(k.Values) == 1 && isOne(k.Values[0]) {
			list = k.List
		}
	}
	if len(list) == 0 || len(plainVars(list)) < len(list) || !c.areTruths(list) {
		return nil
	}
	return list
}

// makeChoices searches a row of 0/1 variables with exactly one 1 as one input: the
// position of that 1. Rows go before columns, since a mix of both would leave most of a matrix out.
func (d *definer) makeChoices() {
	var columns []int
	d.eachOpenConstraint(func(i int, constraint csp.Constraint) {
		switch options := plainVars(d.exactlyOne(constraint)); {
		case options == nil:
		case options[len(options)-1].Index-options[0].Index > len(options):
			columns = append(columns, i)
		default:
			d.makeChoice(i, options)
		}
	})
	for _, i := range columns {
		d.scopes.withCounts(i, func() { d.makeChoice(i, plainVars(d.exactlyOne(d.constraints[i]))) })
	}
}

func (d *definer) makeChoice(i int, options []*csp.Var) {
	var open []int64
	for position, v := range options {
		if value, fixed := d.fixedValue(v); fixed && value == 0 {
			continue
		}
		if d.fixed(v.Index) || d.isTaken(v) || d.defining[v.Index] >= 0 {
			return
		}
		open = append(open, int64(position))
	}
	if len(open) < 2 {
		return
	}
	d.absorbed[i] = true
	domain := csp.Values(open...)
	choice := d.newInput(Input{Domain: domain, Var: -1, Options: options}, domain.Min(), domain.Max())
	for _, position := range open {
		d.bind(options[position].Index, d.net.Is(choice, position))
	}
}

// eachDistinctList visits the lists whose terms a constraint wants all different.
func (c *compiler) eachDistinctList(visit func(list []csp.Expr)) {
	for _, constraint := range c.constraints {
		// Partial: no other keeps a whole list distinct.
		switch k := constraint.(type) {
		case *csp.AllDifferent:
			if len(k.Except) == 0 {
				visit(k.List)
			}
		case *csp.AllDifferentMatrix:
			if len(k.Except) == 0 {
				for _, line := range lines(k.Rows) {
					visit(line)
				}
			}
		case *csp.NValues:
			count, fixed := c.fixedValue(k.Condition.Operand)
			if fixed && count == int64(len(k.List)) && (k.Condition.Op == csp.Eq || k.Condition.Op == csp.Ge) {
				visit(k.List)
			}
		case *csp.Cardinality:
			if c.wantsEachOnce(k) {
				visit(k.List)
			}
		case *csp.Channel:
			visit(k.List)
			if len(k.Inverse) == len(k.List) {
				visit(k.Inverse)
			}
		}
	}
	c.meter.Charge(2 * int64(len(c.constraints)))
}

// wantsEachOnce reports whether a cardinality spells a permutation.
func (c *compiler) wantsEachOnce(k *csp.Cardinality) bool {
	if len(k.Values) != len(k.List) || slices.ContainsFunc(k.Occurs, func(occurs csp.Condition) bool {
		return occurs.Op != csp.Eq || occurs.Operand != csp.Expr(csp.Int(1))
	}) {
		return false
	}
	values, fixed := c.fixedValues(k.Values)
	return fixed && csp.Values(values...).Size() == int64(len(k.List))
}
