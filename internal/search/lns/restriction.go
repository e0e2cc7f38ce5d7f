package lns

import (
	"cmp"
	"slices"
	"sort"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// Restriction states a neighbourhood as a model: it narrows domains, which holds
// those of the model, and returns the constraints to add. The solution meets both.
func (c *Chooser) Restriction(n *Neighbourhood, domains []csp.Domain) []flat.Constraint {
	var precedences []flat.Constraint
	ordered := make([]bool, len(domains))
	if n.KeepOrder {
		for _, constraint := range c.config.Model.Constraints {
			starts, lengths := tasksOf(constraint)
			precedences = keepOrder(n, starts, lengths, precedences)
			for _, v := range starts {
				ordered[v] = true
			}
		}
	}
	intervals := make([]csp.Interval, len(n.Candidates))
	for i, v := range n.Candidates {
		if value := n.Solution[v]; !n.Free[v] && !ordered[v] && domains[v].Contains(value) {
			intervals[i] = csp.Interval{Min: value, Max: value}
			domains[v] = intervals[i : i+1 : i+1]
		}
	}
	n.meter.Add(20 * int64(len(n.Candidates)))
	return precedences
}

func tasksOf(c flat.Constraint) (starts, lengths []flat.Var) {
	// Partial: only resources have tasks.
	switch c := c.(type) {
	case *flat.Cumulative:
		return c.Starts, c.Lengths
	case *flat.Disjunctive:
		return c.Starts, c.Lengths
	}
	return nil, nil
}

// keepOrder puts each kept task of a resource after the kept one that ends last
// before it starts. On a machine, that keeps the whole sequence.
func keepOrder(n *Neighbourhood, starts, lengths []flat.Var, precedences []flat.Constraint) []flat.Constraint {
	end := func(i int) int64 { return n.Solution[starts[i]] + n.Solution[lengths[i]] }
	tasks := slices.DeleteFunc(positions(len(starts)), func(i int) bool { return n.Free[starts[i]] })
	slices.SortStableFunc(tasks, func(i, j int) int { return cmp.Compare(end(i), end(j)) })
	for _, i := range tasks {
		ended := sort.Search(len(tasks), func(k int) bool { return end(tasks[k]) > n.Solution[starts[i]] })
		if ended == 0 {
			continue
		}
		start, length, later := starts[tasks[ended-1]], lengths[tasks[ended-1]], starts[i]
		// The terms of a sum have distinct variables.
		if start != later && length != start && length != later {
			terms := []flat.Term{{Coeff: 1, Var: start}, {Coeff: 1, Var: length}, {Coeff: -1, Var: later}}
			precedences = append(precedences, &flat.Linear{Terms: terms, Rel: flat.Le})
		}
	}
	n.meter.Add(300 * int64(len(starts)))
	return precedences
}
