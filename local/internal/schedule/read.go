package schedule

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// farthest bounds the start times, so that sums of them are safe.
const farthest = 1 << 40

// arc says that the input after is at least lag above the input before, while all its
// guards are positive.
type arc struct {
	before, after int32
	lag           network.Form
	guards        []network.Node
}

// reader finds a project in the network, which makes it blind to spelling: an ordered, a
// sum and an intension that say the same have the same nodes.
type reader struct {
	*project
	net *network.Network
	// isAmount marks the inputs that are lengths or heights, and so no start times.
	isAmount []bool
	// timed holds the start times on which each node depends.
	timed  []network.Support
	taskOf []int32
	arcs   []arc
	pairs  [][2]arc
}

func readProject(m *move.Mover) *project {
	r := &reader{project: &project{Mover: m, owned: make([]bool, len(m.Inputs)), pure: true}, net: m.Net}
	if !r.findStarts() {
		return nil
	}
	r.timed = r.net.Supports(func(x network.Node) bool { return r.owned[r.net.InputNumber(x)] })
	r.taskOf = make([]int32, len(m.Inputs))
	for input, owned := range r.owned {
		if r.taskOf[input] = int32(len(r.tasks)); owned {
			r.tasks = append(r.tasks, task{input: int32(input), domain: m.Inputs[input].Domain, mode: -1, tail: noTail})
		}
	}
	understood := map[network.Node]bool{}
	for _, resource := range m.Resources {
		understood[resource.Penalty] = r.readResource(resource)
	}
	r.makespan = r.readEnds(r.Cost, network.Form{})
	r.pure = r.pure && r.makespan
	for _, p := range r.net.Penalties() {
		if !p.Goal && !understood[p.Node] && !r.readPenalty(p.Node) {
			r.pure = false
			r.readCalendar(p.Node)
		}
	}
	r.pairSwitchedArcs()
	if len(r.resources)+len(r.pairs) == 0 {
		return nil
	}
	r.linkTasks()
	r.addRivals()
	r.findModes()
	return r.project
}

// mayStart reports whether a node is an input that could be a start time.
func (r *reader) mayStart(x network.Node) bool {
	input := r.net.InputNumber(x)
	lo, hi := r.net.Bounds(x)
	return input >= 0 && !r.isAmount[input] && r.Inputs[input].Circuit < 0 && r.Inputs[input].Options == nil &&
		hi-lo > 1 && max(-lo, hi) < farthest
}

func (r *reader) arcsOf(degree network.Node, counts func(network.Node) bool) (arcs []arc) {
	for _, a := range r.net.Arcs(degree, counts) {
		arcs = append(arcs, arc{before: a.Before, after: a.After, lag: a.Lag})
	}
	return arcs
}

// findStarts marks the origins of tasks on resources, the pairs of inputs that may come in
// either order, and all that precedences join to these. It reports whether there are any.
func (r *reader) findStarts() bool {
	r.isAmount = make([]bool, len(r.Inputs))
	var open []int32
	for _, resource := range r.Resources {
		for _, t := range resource.Tasks {
			for _, x := range []network.Node{t.Length, t.Height, resource.Capacity} {
				if input := r.net.InputNumber(x); input >= 0 {
					r.isAmount[input] = true
				}
			}
			for _, term := range r.net.Expand(t.Start, network.SmallForm).Terms {
				open = append(open, int32(r.net.InputNumber(term.Node)))
			}
		}
	}
	joined := make([][]int32, len(r.Inputs))
	optional := map[[2]int32]bool{}
	for _, p := range r.net.Penalties() {
		r.Meter.Charge(20)
		alternatives := r.net.Alternatives(p.Node)
		for _, degree := range alternatives {
			for _, a := range r.arcsOf(degree, r.mayStart) {
				r.Meter.Charge(300)
				joined[a.before], joined[a.after] = append(joined[a.before], a.after), append(joined[a.after], a.before)
				if len(alternatives) > 1 || len(a.lag.Terms) > 0 {
					optional[[2]int32{a.before, a.after}] = true
					if optional[[2]int32{a.after, a.before}] {
						open = append(open, a.before)
					}
				}
			}
		}
	}
	found := false
	for len(open) > 0 {
		input := open[len(open)-1]
		if open = open[:len(open)-1]; input >= 0 && !r.owned[input] && r.mayStart(r.Inputs[input].Node) {
			r.owned[input], found = true, true
			open = append(open, joined[input]...)
		}
	}
	return found
}

func (r *reader) isTimed(x network.Node) bool { return r.timed[x].Count > 0 }

// startOf reads a node as the start of a task plus an offset. The task is -1 for a constant.
func (r *reader) startOf(x network.Node) (task int32, offset int64, ok bool) {
	f := r.net.Expand(x, network.SmallForm)
	if len(f.Terms) == 0 {
		return -1, f.Offset, max(f.Offset, -f.Offset) < farthest
	}
	input := r.net.InputNumber(f.Terms[0].Node)
	if len(f.Terms) > 1 || f.Terms[0].Coeff != 1 || input < 0 || !r.owned[input] {
		return 0, 0, false
	}
	return r.taskOf[input], f.Offset, max(f.Offset, -f.Offset) < farthest
}

// readResource reports whether it has understood every task.
func (r *reader) readResource(source compile.Resource) bool {
	whole := true
	res := resource{capacity: r.amountOf(source.Capacity)}
	if r.isTimed(source.Capacity) {
		// The capacity follows from the load, up to its bound.
		_, most := r.net.Bounds(source.Capacity)
		res.capacity, r.pure = fixed(most), false
	}
	for _, t := range source.Tasks {
		task, offset, ok := r.startOf(t.Start)
		u := use{int32(len(r.resources)), offset, r.amountOf(t.Length), r.amountOf(t.Height), nil}
		if by := r.timed[t.Height]; ok && task >= 0 && by.Count == 1 && by.Inputs[0] == r.Inputs[r.tasks[task].input].Node {
			u.timely, r.pure = r.net.FormulaOf(t.Height, r.isTimed), false
		}
		shortest, longest := r.net.Bounds(t.Length)
		switch {
		case !ok || r.isTimed(t.Length) || r.isTimed(t.Height) && u.timely == nil || shortest < 0 || longest > farthest:
			whole = false
		case task < 0:
			res.fixed = append(res.fixed, u)
		default:
			r.tasks[task].uses = append(r.tasks[task].uses, u)
		}
	}
	r.resources = append(r.resources, res)
	return whole
}

// split takes a form apart into the terms that depend on start times, and the rest.
func (r *reader) split(x network.Node) (timed []network.Term, rest network.Form) {
	f := r.net.Expand(x, network.SmallForm)
	rest.Offset = f.Offset
	for _, t := range f.Terms {
		if r.isTimed(t.Node) {
			timed = append(timed, t)
		} else {
			rest.Terms = append(rest.Terms, t)
		}
	}
	return timed, rest
}

// readEnds reads a node plus a form as the latest of some moments, and reports whether it is that.
func (r *reader) readEnds(x network.Node, plus network.Form) bool {
	timed, rest := r.split(x)
	plus = network.Form{Terms: slices.Concat(plus.Terms, rest.Terms), Offset: plus.Offset + rest.Offset}
	now := r.net.Evaluate(plus)
	switch {
	case len(timed) > 1 || len(timed) == 1 && timed[0].Coeff != 1 || max(now, -now) > farthest:
		return false
	case len(timed) == 0:
		r.ends = append(r.ends, moment{nobody, plus})
	case r.net.Op(timed[0].Node) == network.Input:
		task := r.taskOf[r.net.InputNumber(timed[0].Node)]
		r.ends = append(r.ends, moment{task, plus})
		r.tasks[task].tail = max(r.tasks[task].tail, now)
	default:
		return r.net.Op(timed[0].Node) == network.Max &&
			!slices.ContainsFunc(r.net.Args(timed[0].Node), func(arg network.Node) bool { return !r.readEnds(arg, plus) })
	}
	return true
}

// readPenalty reports whether the penalty is a precedence, a choice between two, or a
// bound.
func (r *reader) readPenalty(x network.Node) bool {
	if r.net.Op(x) == network.Gap && r.readBound(x) {
		return true
	}
	var guards []network.Node
	var arcs []arc
	alternatives := r.net.Alternatives(x)
	for _, degree := range alternatives {
		if !r.isTimed(degree) {
			guards = append(guards, degree)
			continue
		}
		found := r.arcsOf(degree, r.isTimed)
		if len(found) == 0 || len(found) > 1 && len(alternatives) > 1 {
			return false
		}
		arcs = append(arcs, found...)
	}
	for i := range arcs {
		arcs[i].guards = guards
	}
	switch {
	case len(arcs) == 1 || len(alternatives) == 1:
		r.arcs = append(r.arcs, arcs...)
	case len(arcs) == 2 && arcs[0].before == arcs[1].after && arcs[0].after == arcs[1].before:
		r.pairs = append(r.pairs, [2]arc(arcs))
	default:
		return false
	}
	return len(arcs) > 0
}

// readBound reports whether a Gap is the domain of the objective, or a bound on one start, as
// when the end of a task is a variable. A constant bound becomes part of the task's domain.
func (r *reader) readBound(gap network.Node) bool {
	x := r.net.Args(gap)[0]
	lo, hi := r.net.Params(gap)
	timed, rest := r.split(x)
	if len(timed) != 1 || timed[0].Coeff != 1 || r.net.Op(timed[0].Node) != network.Input {
		return r.net.Op(r.Cost) == network.Clamp && r.net.Args(r.Cost)[0] == x
	}
	task := r.taskOf[r.net.InputNumber(timed[0].Node)]
	if len(rest.Terms) > 0 {
		rest.Offset -= hi
		r.deadlines = append(r.deadlines, moment{task, rest})
		least, _ := r.net.Bounds(x)
		return lo == least
	}
	narrowed := r.tasks[task].domain.Intersect(csp.Range(lo-rest.Offset, hi-rest.Offset))
	if len(narrowed) > 0 {
		r.tasks[task].domain = narrowed
	}
	return len(narrowed) > 0
}

// readCalendar notes a penalty of any other form, if it concerns one start.
func (r *reader) readCalendar(x network.Node) {
	if r.timed[x].Count != 1 {
		return
	}
	if f := r.net.FormulaOf(x, r.isTimed); f != nil {
		t := &r.tasks[r.taskOf[r.net.InputNumber(f[0])]]
		t.calendars = append(t.calendars, f)
	}
}
