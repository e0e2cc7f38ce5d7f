package tasks

import (
	"slices"
)

// orderTasks sorts the arcs into precedences and returns, and numbers the tasks so that each
// precedence leads to a higher number. In a cycle, an arc with a lag that is not negative is
// a precedence unless it closes a cycle of such arcs.
func (r *reader) orderTasks() {
	n := len(r.drafts)
	r.meter.Charge(workPerFact * int64(n+len(r.arcs)))
	everyArc := func(*Precedence) bool { return true }
	// Kosaraju's algorithm finds the cycles.
	component := slices.Repeat([]int32{nobody}, n)
	successors := make([][]int32, n)
	for _, p := range r.arcs {
		successors[p.Before] = append(successors[p.Before], p.After)
	}
	var mark func(t, with int32)
	mark = func(t, with int32) {
		if component[t] == nobody {
			component[t] = with
			for _, next := range successors[t] {
				mark(next, with)
			}
		}
	}
	for _, t := range slices.Backward(r.sorted(everyArc)) {
		mark(t, t)
	}
	order := r.sorted(func(p *Precedence) bool { return component[p.Before] != component[p.After] || slices.Max(p.lags) >= 0 })
	number := make([]int32, n)
	drafts := make([]draft, n)
	for at, t := range order {
		number[t], drafts[at] = int32(at), r.drafts[t]
	}
	r.drafts = drafts
	for _, p := range r.arcs {
		leads := component[p.Before] != component[p.After] || slices.Max(p.lags) >= 0
		if p.Before, p.After = number[p.Before], number[p.After]; leads && p.Before < p.After {
			r.whole.Precedences = append(r.whole.Precedences, p)
		} else {
			r.whole.Returns = append(r.whole.Returns, p)
		}
	}
	slices.SortStableFunc(r.whole.Returns, func(a, b Precedence) int { return int(b.Before - a.Before) })
	r.renumber(number)
}

// sorted returns the tasks, each after those from which a counted arc leads to it, as far as
// cycles allow.
func (r *reader) sorted(counts func(*Precedence) bool) (order []int32) {
	predecessors := make([][]int32, len(r.drafts))
	for i := range r.arcs {
		if p := &r.arcs[i]; counts(p) {
			predecessors[p.After] = append(predecessors[p.After], p.Before)
		}
	}
	seen := make([]bool, len(r.drafts))
	var visit func(t int32)
	visit = func(t int32) {
		if !seen[t] {
			seen[t] = true
			for _, before := range predecessors[t] {
				visit(before)
			}
			order = append(order, t)
		}
	}
	for t := range r.drafts {
		visit(int32(t))
	}
	return order
}

func (r *reader) renumber(number []int32) {
	for v, t := range r.taskOf {
		if t != nobody {
			r.taskOf[v] = number[t]
		}
		for i, t := range r.owners[v] {
			r.owners[v][i] = number[t]
		}
	}
	for i := range r.rivalries {
		tasks := &r.rivalries[i].tasks
		tasks[0], tasks[1] = number[tasks[0]], number[tasks[1]]
	}
	for _, cost := range r.whole.Costs {
		for i := range cost.Ends {
			cost.Ends[i].Task = number[cost.Ends[i].Task]
		}
	}
	for i := range r.whole.switchings {
		r.whole.switchings[i].task = number[r.whole.switchings[i].task]
	}
}

// ancestry returns a test of whether precedences that always bind put two tasks in an order.
func (r *reader) ancestry() func(a, b int32) bool {
	const mostTasks = 1 << 13
	n := len(r.drafts)
	if n > mostTasks {
		return func(int32, int32) bool { return false }
	}
	words := (n + 63) / 64
	ancestors := make([]uint64, n*words)
	arcs := slices.Clone(r.whole.Precedences)
	slices.SortFunc(arcs, func(a, b Precedence) int { return int(a.After - b.After) })
	for _, p := range arcs {
		if r.meter.Charge(int64(workPerFact + words)); slices.Min(p.lags) >= 0 {
			row := ancestors[int(p.After)*words:][:words]
			for w, bits := range ancestors[int(p.Before)*words:][:words] {
				row[w] |= bits
			}
			row[p.Before/64] |= 1 << (p.Before % 64)
		}
	}
	return func(a, b int32) bool {
		a, b = min(a, b), max(a, b)
		return ancestors[int(b)*words+int(a)/64]>>(a%64)&1 == 1
	}
}
