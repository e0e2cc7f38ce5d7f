package tasks

import (
	"slices"
)

// rival is a task in one mode, as a node of the graph of rivalries.
type rival struct {
	task  int32
	mode  *Mode
	edges []edge
	// place is its position in the clique in hand, or nobody.
	place int32
	// known says that the clique in hand has considered it.
	known bool
}

// edge says that another rival starts at least lag later, if it is the later one.
type edge struct {
	other   int32
	covered bool
	lag     int64
}

// coverRivalries covers the rivalries by cliques, which become machines with setups.
func (r *reader) coverRivalries() {
	if r.dissolvePairs(); len(r.rivalries) == 0 {
		return
	}
	rivals := r.rivalGraph()
	ordered := r.ancestry()
	for first := range rivals {
		for at := range rivals[first].edges {
			if e := rivals[first].edges[at]; !e.covered {
				r.addMachine(rivals, r.growClique(rivals, int32(first), e.other, ordered))
			}
		}
	}
}

// dissolvePairs turns each machine with just two tasks into rivalries.
func (r *reader) dissolvePairs() {
	for i, users := range r.users() {
		resource := &r.whole.Resources[i]
		if len(users) < 2 || !resource.IsMachine() || len(resource.Fixed) > 0 {
			continue
		}
		second := slices.IndexFunc(users, func(u user) bool { return u.task != users[0].task })
		if second < 0 || users[second].task != users[len(users)-1].task {
			continue
		}
		for _, a := range users[:second] {
			for _, b := range users[second:] {
				r.meter.Charge(workPerFact)
				lags := [2]int64{a.Offset + a.Length - b.Offset, b.Offset + b.Length - a.Offset}
				r.rivalries = append(r.rivalries, rivalry{[2]int32{a.task, b.task}, [2]int32{a.number, b.number}, lags})
			}
		}
		release(int32(i), users)
	}
}

func (r *reader) rivalGraph() (rivals []rival) {
	first := make([]int32, len(r.drafts)+1)
	for t := range r.drafts {
		for m := range r.drafts[t].Modes {
			rivals = append(rivals, rival{task: int32(t), mode: &r.drafts[t].Modes[m], place: nobody})
		}
		first[t+1] = int32(len(rivals))
	}
	nodes := func(task, mode int32) (from, to int32) {
		if mode == nobody {
			return first[task], first[task+1]
		}
		return first[task] + mode, first[task] + mode + 1
	}
	for _, v := range r.rivalries {
		fromA, toA := nodes(v.tasks[0], v.modes[0])
		fromB, toB := nodes(v.tasks[1], v.modes[1])
		for a := fromA; a < toA; a++ {
			for b := fromB; b < toB; b++ {
				r.meter.Charge(workPerFact)
				rivals[a].edges = append(rivals[a].edges, edge{other: b, lag: v.lags[0]})
				rivals[b].edges = append(rivals[b].edges, edge{other: a, lag: v.lags[1]})
			}
		}
	}
	return rivals
}

// growClique starts from an edge. Models leave out the rivalries that are implied, so two
// members may also be ordered by precedences, or share a machine already.
func (r *reader) growClique(rivals []rival, a, b int32, ordered func(a, b int32) bool) []int32 {
	var members, waiting []int32
	var adjacent []bool
	enter := func(x int32) {
		rivals[x].place, rivals[x].known = int32(len(members)), true
		members = append(members, x)
		for _, e := range rivals[x].edges {
			if !e.covered && !rivals[e.other].known {
				rivals[e.other].known = true
				waiting = append(waiting, e.other)
			}
		}
	}
	fits := func(x *rival, strictly bool) bool {
		r.meter.Charge(2 * int64(workPerTerm+len(x.edges)+len(members)))
		adjacent = append(adjacent[:0], make([]bool, len(members))...)
		for _, e := range x.edges {
			if place := rivals[e.other].place; place != nobody {
				adjacent[place] = true
			}
		}
		for place, member := range members {
			y := &rivals[member]
			if !adjacent[place] && (strictly || x.task != y.task && !ordered(x.task, y.task) && !r.shareMachine(x.mode, y.mode)) {
				return false
			}
		}
		return true
	}
	enter(a)
	enter(b)
	for _, strictly := range [...]bool{true, false} {
		for i := 0; i < len(waiting); i++ {
			if x := &rivals[waiting[i]]; x.place == nobody && fits(x, strictly) {
				enter(waiting[i])
			}
		}
	}
	for _, x := range slices.Concat(waiting, members) {
		rivals[x].known = false
	}
	return members
}

func (r *reader) shareMachine(a, b *Mode) bool {
	for _, u := range a.Uses {
		if r.whole.Resources[u.Resource].IsMachine() && slices.ContainsFunc(b.Uses, func(other Use) bool { return other.Resource == u.Resource }) {
			return true
		}
	}
	return false
}

// addMachine splits each lag of a clique into a part that the earlier task decides, one that
// the later decides, and a setup. The first two make up the lengths.
func (r *reader) addMachine(rivals []rival, members []int32) {
	n := len(members)
	r.meter.Charge(workPerFact*int64(n) + 4*int64(n*n))
	eachEdge := func(visit func(from, to int32, e *edge)) {
		for from, x := range members {
			r.meter.Charge(3 * int64(len(rivals[x].edges)))
			for at := range rivals[x].edges {
				if e := &rivals[x].edges[at]; rivals[e.other].place != nobody {
					visit(int32(from), rivals[e.other].place, e)
				}
			}
		}
	}
	after, before := slices.Repeat([]int64{farthest}, n), slices.Repeat([]int64{farthest}, n)
	eachEdge(func(from, _ int32, e *edge) { e.covered, after[from] = true, min(after[from], e.lag) })
	eachEdge(func(from, to int32, e *edge) { before[to] = min(before[to], e.lag-after[from]) })
	machine := Resource{Capacity: 1}
	eachEdge(func(from, to int32, e *edge) {
		if setup := e.lag - after[from] - before[to]; setup > 0 {
			if machine.Setups == nil {
				r.meter.Reserve(8 * int64(n*n))
				machine.Setups = slices.Collect(slices.Chunk(make([]int64, n*n), n))
			}
			machine.Setups[from][to] = max(machine.Setups[from][to], setup)
		}
	})
	for place, x := range members {
		use := Use{int32(len(r.whole.Resources)), int32(place), -before[place], max(before[place]+after[place], 1), 1}
		rivals[x].mode.Uses = append(rivals[x].mode.Uses, use)
		rivals[x].place = nobody
	}
	r.whole.Resources = append(r.whole.Resources, machine)
}
