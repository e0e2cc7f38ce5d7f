package kernel

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// This file evaluates AllDifferent, Cumulative and Connected.

// canDiffer gives each term a value of its own, by augmenting paths. Leaving a term out can
// only make that easier, so it leaves out those that cannot be to blame.
func (ds domains) canDiffer(list []Term, except csp.Domain) bool {
	var needy []csp.Domain
	for _, t := range list {
		if len(ds[t].Intersect(except)) == 0 {
			needy = append(needy, ds[t])
		}
	}
	// Of k terms that lack values, each has fewer than k.
	for before := -1; before != len(needy); {
		before = len(needy)
		needy = slices.DeleteFunc(needy, func(d csp.Domain) bool { return d.Size() >= int64(before) })
	}
	owner := make(map[int64]int, len(needy))
	tried := make([]bool, len(needy))
	var place func(i int) bool
	place = func(i int) bool {
		tried[i] = true
		for _, evict := range []bool{false, true} {
			for v := range needy[i].All() {
				if other, taken := owner[v]; !taken || evict && !tried[other] && place(other) {
					owner[v] = i
					return true
				}
			}
		}
		return false
	}
	for i := range needy {
		if clear(tried); !place(i) {
			return false
		}
	}
	return true
}

// Window is the times from From up to, but not at, To. The zero value is none.
type Window struct{ From, To int64 }

// overloaded reports whether the tasks need more than the limit within the window or, without
// one, at some time.
func (ds domains) overloaded(args []Term, w Window) bool {
	n := len(args) / 3
	starts, lengths, heights, limit := args[:n], args[n:2*n], args[2*n:3*n], ds[args[3*n]].Max()
	if w.From < w.To {
		var need, part big.Int
		for i := range n {
			// A task has the least time inside when it is short, and starts first or last.
			start, length := ds[starts[i]], max(ds[lengths[i]].Min(), 0)
			inside := func(at int64) int64 { return min(at+length, w.To) - max(at, w.From) }
			if least := min(inside(start.Min()), inside(start.Max())); least > 0 {
				need.Add(&need, part.Mul(big.NewInt(least), big.NewInt(ds[heights[i]].Min())))
			}
		}
		if need.Cmp(part.Mul(big.NewInt(w.To-w.From), big.NewInt(limit))) > 0 {
			return true
		}
	}
	// A task surely runs from its latest start to its earliest end.
	type change struct{ time, height int64 }
	var changes []change
	for i := range n {
		start, height := ds[starts[i]], ds[heights[i]].Min()
		if end := start.Min() + ds[lengths[i]].Min(); start.Max() < end {
			changes = append(changes, change{start.Max(), height}, change{end, -height})
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.height, b.height)) })
	var load int64
	for _, c := range changes {
		if load += c.height; load > limit {
			return true
		}
	}
	return limit < 0
}

// canConnect reports whether the nodes that cannot be their own successors can all reach the
// first of them, and be reached from it.
func (ds domains) canConnect(next []Term) bool {
	isMember := func(i int) bool { return !ds[next[i]].Contains(int64(i)) }
	var nodes []int
	for i := range next {
		nodes = append(nodes, i)
	}
	root := slices.IndexFunc(nodes, isMember)
	reachesAll := func(arc func(from, to int) bool) bool {
		reached, rest := []int{root}, slices.Delete(slices.Clone(nodes), root, root+1)
		for k := 0; k < len(reached); k++ {
			rest = slices.DeleteFunc(rest, func(to int) bool {
				if !arc(reached[k], to) {
					return false
				}
				reached = append(reached, to)
				return true
			})
		}
		return !slices.ContainsFunc(rest, isMember)
	}
	return root < 0 ||
		reachesAll(func(from, to int) bool { return ds[next[from]].Contains(int64(to)) }) &&
			reachesAll(func(from, to int) bool { return ds[next[to]].Contains(int64(from)) })
}
