package schedule

import (
	"slices"

	"github.com/tandem-csp/tandem/local/internal/network"
)

// when returns the one 0/1 input on which an arc depends, and the value at which the arc
// bites, with its lag there. That covers b -> x + 3 <= y, and x + 3 <= y + 1000 * (1 - b).
func (r *reader) when(a arc) (input int32, value, lag int64, ok bool) {
	f := a.lag
	if len(a.guards) == 1 && len(f.Terms) == 0 {
		f = r.net.Expand(a.guards[0], network.SmallForm)
	} else if len(a.guards) > 0 {
		return 0, 0, 0, false
	}
	if len(f.Terms) != 1 {
		return 0, 0, 0, false
	}
	t := f.Terms[0]
	lo, hi := r.net.Bounds(t.Node)
	if value = lo; t.Coeff > 0 {
		value = hi
	}
	lag = a.lag.Offset
	if len(a.guards) == 0 {
		lag += t.Coeff * value
	}
	input = int32(r.net.InputNumber(t.Node))
	return input, value, lag, input >= 0 && hi-lo == 1
}

// pairSwitchedArcs finds opposite arcs between which a 0/1 input chooses. The order of the
// tasks then decides the input.
func (r *reader) pairSwitchedArcs() {
	type key struct{ input, before, after int32 }
	waiting := map[key]int{}
	paired := make([]bool, len(r.arcs))
	for i, a := range r.arcs {
		r.Meter.Charge(150)
		input, value, lag, ok := r.when(a)
		if !ok || r.owned[input] {
			continue
		}
		j, found := waiting[key{input, a.after, a.before}]
		if !found {
			waiting[key{input, a.before, a.after}] = i
			continue
		}
		if _, otherValue, otherLag, _ := r.when(r.arcs[j]); otherValue != value {
			paired[i], paired[j], r.owned[input] = true, true, true
			r.switches = append(r.switches, switched{input, r.taskOf[a.before], r.taskOf[a.after], lag, value, otherValue})
			r.pairs = append(r.pairs, [2]arc{
				{before: a.before, after: a.after, lag: network.Form{Offset: lag}},
				{before: a.after, after: a.before, lag: network.Form{Offset: otherLag}},
			})
		}
	}
	kept := r.arcs[:0]
	for i, a := range r.arcs {
		if !paired[i] {
			kept = append(kept, a)
		}
	}
	r.arcs = kept
}

// linkTasks keeps the arcs that lead forward in time and close no cycle. The others, such
// as greatest lags, are left to their penalties.
func (r *reader) linkTasks() {
	successors := make([][]arc, len(r.tasks))
	for _, a := range r.arcs {
		if lag := r.net.Evaluate(a.lag); lag < 0 || lag > farthest {
			r.pure = false
		} else {
			successors[r.taskOf[a.before]] = append(successors[r.taskOf[a.before]], a)
		}
	}
	const unseen, open, closed = 0, 1, 2
	status := make([]uint8, len(r.tasks))
	var visit func(before int32)
	visit = func(before int32) {
		status[before] = open
		for _, a := range successors[before] {
			r.Meter.Charge(200)
			after := r.taskOf[a.after]
			if status[after] == open {
				r.pure = false
				continue
			}
			r.tasks[after].links[forward] = append(r.tasks[after].links[forward], link{before, a.lag, a.guards})
			r.tasks[before].links[backward] = append(r.tasks[before].links[backward], link{after, a.lag, a.guards})
			if status[after] == unseen {
				visit(after)
			}
		}
		status[before] = closed
	}
	for i := range r.tasks {
		if status[i] == unseen {
			visit(int32(i))
		}
	}
}

func (r *reader) addRivals() {
	const bytesPerPair = 300
	r.Meter.Reserve(bytesPerPair * int64(len(r.pairs)))
	for _, pair := range r.pairs {
		r.Meter.Charge(300)
		first, second := r.taskOf[pair[0].before], r.taskOf[pair[0].after]
		r.tasks[second].rivals = append(r.tasks[second].rivals, rival{first, [2]network.Form{pair[0].lag, pair[1].lag}, pair[0].guards})
		r.tasks[first].rivals = append(r.tasks[first].rivals, rival{second, [2]network.Form{pair[1].lag, pair[0].lag}, pair[0].guards})
	}
	clique := make([]int, len(r.tasks))
	for i := range r.tasks {
		if clique[i] == 0 && len(r.tasks[i].rivals) > 0 {
			r.mergeRivals(i, clique)
		}
	}
}

// mergeRivals makes a machine of a task and its rivals, if they are all each other's rivals
// and nobody else's, and each keeps all others waiting for the same time.
func (r *reader) mergeRivals(first int, clique []int) {
	members := []int32{int32(first)}
	for _, v := range r.tasks[first].rivals {
		members = append(members, v.other)
	}
	for _, i := range members {
		if clique[i] != 0 {
			return
		}
		clique[i] = first + 1
	}
	for _, i := range members {
		rivals := r.tasks[i].rivals
		r.Meter.Charge(20 * int64(len(rivals)))
		if len(rivals) != len(members)-1 || slices.ContainsFunc(rivals, func(v rival) bool {
			own := v.lags[backward]
			return clique[v.other] != first+1 || len(v.guards)+len(own.Terms) > 0 || own.Offset != rivals[0].lags[backward].Offset || own.Offset <= 0
		}) {
			return
		}
	}
	for _, i := range members {
		t := &r.tasks[i]
		t.uses = append(t.uses, use{resource: int32(len(r.resources)), length: fixed(t.rivals[0].lags[backward].Offset), height: fixed(1)})
		t.rivals = nil
	}
	r.resources = append(r.resources, resource{capacity: fixed(1)})
}

// mostModes bounds the values of an input that is chosen while its task is placed.
const mostModes = 64

// findModes gives each task the input, if there is one, on which all that varies about it depends.
func (r *reader) findModes() {
	if !slices.Contains(r.owned, false) {
		return
	}
	supports := r.net.Supports(func(x network.Node) bool { return !r.owned[r.net.InputNumber(x)] })
	claims := make([]int, len(r.Inputs))
	for i := range r.tasks {
		t := &r.tasks[i]
		var nodes []network.Node
		for _, u := range t.uses {
			nodes = append(nodes, u.length.node, u.height.node)
		}
		for _, v := range t.rivals {
			nodes = append(nodes, v.guards...)
		}
		r.Meter.Charge(20 * int64(len(nodes)))
		var common []network.Node
		known := false
		for _, x := range nodes {
			if x == network.None || supports[x].Count == 0 || supports[x].Count == network.Many {
				continue
			}
			inputs := supports[x].Inputs[:supports[x].Count]
			if !known {
				common, known = slices.Clone(inputs), true
			}
			common = slices.DeleteFunc(common, func(input network.Node) bool { return !slices.Contains(inputs, input) })
		}
		if len(common) == 1 {
			t.mode = int32(r.net.InputNumber(common[0]))
			claims[t.mode]++
		}
	}
	for i := range r.tasks {
		if t := &r.tasks[i]; t.mode >= 0 {
			if in := &r.Inputs[t.mode]; claims[t.mode] > 1 || in.Domain.Size() > mostModes || in.Circuit >= 0 {
				t.mode = -1
			}
		}
	}
}
