// Package workload finds how long a resource needs for its tasks, and so bounds a makespan.
//
// A task's head is its earliest start, and its tail is the time that the precedences put
// between its end and the makespan. The makespan is at least the least head of some tasks,
// plus their energy (length times height) over the capacity, plus their least tail (Carlier,
// "The one-machine sequencing problem", 1982). All of it follows from the constraints.
package workload

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

const (
	// maxTime and maxEnergy keep all sums and products here far from overflow.
	maxTime, maxEnergy = 1 << 40, 1 << 56
	// maxMakespans is how many terms of the objective are tried, the widest first. Each
	// takes a pass over all precedences.
	maxMakespans = 3
	// maxHeads is about how many heads Bound tries, which keeps it nearly linear.
	maxHeads = 200
)

// Workload is some tasks of one resource, which all end before a variable.
type Workload struct {
	// End is that variable. With flat.Zero, a tail is minus the task's deadline.
	End      flat.Var
	capacity int64
	tasks    []task
}

type task struct {
	head, tail int64
	// energy is at most the task's own, and least is the least that it can be.
	energy flat.Term
	least  int64
}

// resource is a Cumulative, or a Disjunctive with nil heights.
type resource struct {
	starts, lengths, heights []flat.Var
	capacity                 int64
}

// Find returns the workloads before the horizon, and before the widest terms of the
// objective. It passes over nil constraints.
func Find(domains flat.Domains, constraints []flat.Constraint, objective *flat.Objective, meter *work.Meter) []Workload {
	var resources []resource
	for _, c := range constraints {
		if c, ok := c.(*flat.Cumulative); ok && domains.Max(c.Limit) > 0 {
			resources = append(resources, resource{c.Starts, c.Lengths, c.Heights, domains.Max(c.Limit)})
		}
		if c, ok := c.(*flat.Disjunctive); ok {
			resources = append(resources, resource{c.Starts, c.Lengths, nil, 1})
		}
	}
	meter.Charge(2 * int64(len(constraints)))
	if len(resources) == 0 {
		return nil
	}
	g := newPrecedences(domains, constraints, meter)
	var workloads []Workload
	for _, end := range append(makespans(domains, objective), flat.Zero) {
		g.measureTo(end)
		for _, r := range resources {
			if w := g.workload(r, end); len(w.tasks) > 1 {
				workloads = append(workloads, w)
			}
		}
	}
	return workloads
}

func makespans(domains flat.Domains, objective *flat.Objective) (vars []flat.Var) {
	if objective == nil {
		return nil
	}
	for _, t := range objective.Terms {
		if t.Coeff > 0 && domains.Magnitude(t.Var) <= maxTime {
			vars = append(vars, t.Var)
		}
	}
	width := func(v flat.Var) int64 { return domains.Max(v) - domains.Min(v) }
	slices.SortStableFunc(vars, func(a, b flat.Var) int { return cmp.Compare(width(b), width(a)) })
	return vars[:min(len(vars), maxMakespans)]
}

// workload takes the tasks that have a tail. It has none if the numbers are too large.
func (g *precedences) workload(r resource, end flat.Var) Workload {
	w := Workload{End: end, capacity: r.capacity}
	d, total, span := g.domains, 0.0, float64(g.domains.Magnitude(end))
	for i, start := range r.starts {
		length, gate := r.lengths[i], r.lengths[i]
		t := task{head: d.Min(start), energy: length.Times(1)}
		if r.heights != nil {
			t.energy = length.Times(d.Min(r.heights[i]))
			if d.Fixed(length) || t.energy.Coeff == 0 {
				t.energy, gate = r.heights[i].Times(d.Min(length)), r.heights[i]
			}
		}
		var known bool
		if t.tail, known = g.tail(start, length, gate); !known || t.energy.Coeff == 0 {
			continue
		}
		t.least = t.energy.Coeff * d.Min(t.energy.Var)
		total += float64(t.energy.Coeff) * float64(max(d.Max(t.energy.Var), 1))
		span = max(span, math.Abs(float64(t.head)), math.Abs(float64(t.tail)))
		w.tasks = append(w.tasks, t)
	}
	if total+float64(r.capacity)*(span+1) > maxEnergy {
		w.tasks = nil
	}
	return w
}

// Bound returns a lower bound on End, from the tasks that are sure to be present. It tries
// each set of those whose heads and tails reach some two thresholds.
func (w Workload) Bound(meter *work.Meter) int64 {
	tasks := slices.DeleteFunc(slices.Clone(w.tasks), func(t task) bool { return t.least == 0 })
	slices.SortStableFunc(tasks, func(a, b task) int { return cmp.Compare(b.tail, a.tail) })
	heads := make([]int64, len(tasks))
	for i, t := range tasks {
		heads[i] = t.head
	}
	slices.Sort(heads)
	heads = slices.Compact(heads)
	bound := int64(math.MinInt64)
	for k := 0; k < len(heads); k += 1 + len(heads)/maxHeads {
		meter.Charge(5 * int64(len(tasks)))
		var energy int64
		for _, t := range tasks {
			if t.head >= heads[k] {
				energy += t.least
				bound = max(bound, heads[k]+(energy+w.capacity-1)/w.capacity+t.tail)
			}
		}
	}
	return bound
}

// Sum states that the energy of all the tasks fits between the least head and the least
// tail. It is nil if their energy is fixed, for then Bound says more.
func (w Workload) Sum(domains flat.Domains) *flat.Linear {
	head, tail, varies := int64(math.MaxInt64), int64(math.MaxInt64), false
	terms := []flat.Term{w.End.Times(-w.capacity)}
	for _, t := range w.tasks {
		head, tail, varies = min(head, t.head), min(tail, t.tail), varies || !domains.Fixed(t.energy.Var)
		terms = append(terms, t.energy)
	}
	if !varies {
		return nil
	}
	terms, constant := domains.Normal(terms)
	return &flat.Linear{Terms: terms, Rel: flat.Le, RHS: -w.capacity*(head+tail) - constant}
}
