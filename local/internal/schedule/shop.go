package schedule

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/order"
	"github.com/tandem-csp/tandem/local/internal/state"
)

const (
	nobody = -1
	// mostTabuPairs bounds the pairs of tasks that share a machine.
	mostTabuPairs = 1 << 24
	// A reversed pair stays so for leastTenure moves, and up to as many again.
	leastTenure = 8
	// After this many moves without a gain, the search returns to the best schedule and
	// makes a few moves at random.
	stallLimit  = 20_000
	randomMoves = 6
)

// operation is a task of a shop.
type operation struct {
	// links holds the predecessors in each direction of time, and bound the least head and tail.
	links [2][]lagged
	bound [2]int64
	// reach holds the head, which is the earliest start, and the tail, which is the least
	// time from the start to the makespan.
	reach  [2]int64
	length int64
	// machine is nobody or the task's machine. Place is its position there now, and number
	// its position at first.
	machine, place, number int32
	waiting                int32
}

type lagged struct {
	other int32
	lag   int64
}

// shop is tabu search for a makespan where each task needs at most one machine. A move
// takes a task to an end of its block on a critical path, or one from an end inside, and is
// rated by an estimate (Balas and Vazacopoulos, 1998; Zhang, Li, Guan and Rao, 2007).
type shop struct {
	*project
	operations []operation
	sequences  [][]int32
	// tabu holds, for each machine and pair of numbers, until when the first may not pass
	// back before the second.
	tabu [][]int64
	news state.News

	moves, lastGain int64
	// floor is the part of the makespan that no task decides.
	makespan, floor int64
	best            []int64
	shortest        int64

	sorted, path, trial []int32
	heads               []int64
}

// newShop returns nil unless the project is a shop.
func newShop(p *project) *shop {
	if !p.pure || slices.Contains(p.owned, false) || p.Net.Op(p.Cost) == network.Constant {
		return nil
	}
	s := &shop{project: p, operations: make([]operation, len(p.tasks)), sequences: make([][]int32, len(p.resources))}
	for i, t := range p.tasks {
		o := operation{machine: nobody, bound: [2]int64{t.domain.Min(), t.tail}}
		if len(t.uses) > 1 || len(t.rivals) > 0 || len(t.domain) > 1 {
			return nil
		}
		for _, u := range t.uses {
			r := p.resources[u.resource]
			if u.offset != 0 || len(r.fixed) > 0 || 2*p.value(u.height) <= p.value(r.capacity) {
				return nil
			}
			if o.length = p.value(u.length); o.length > 0 {
				o.machine, o.number = u.resource, int32(len(s.sequences[u.resource]))
				s.sequences[u.resource] = append(s.sequences[u.resource], int32(i))
			}
		}
		for direction, links := range t.links {
			for _, l := range links {
				o.links[direction] = append(o.links[direction], lagged{l.other, p.Net.Evaluate(l.lag)})
			}
		}
		s.operations[i] = o
	}
	s.floor = noTail
	for _, end := range p.ends {
		if end.task == nobody {
			s.floor = max(s.floor, end.plus.Offset)
		}
	}
	pairs := 0
	for _, sequence := range s.sequences {
		if pairs += len(sequence) * len(sequence); pairs > mostTabuPairs || !p.Meter.Fits(8*int64(pairs)) {
			return nil
		}
		s.tabu = append(s.tabu, make([]int64, len(sequence)*len(sequence)))
	}
	return s
}

func (s *shop) run(deadline int64) {
	if s.news.Arrived(s.State) {
		point := s.BestPoint()
		s.best, s.shortest = s.best[:0], s.Best
		for _, t := range s.tasks {
			s.best = append(s.best, point[t.input])
		}
		s.restart()
	}
	for s.Before(deadline) {
		if s.moves-s.lastGain > stallLimit {
			s.restart()
			for range randomMoves {
				s.step(true)
			}
		}
		if !s.step(false) {
			break
		}
	}
	if s.Beats(s.shortest) {
		s.Replay(s.appendSteps(nil, s.best))
		s.Keep()
		s.news.Know(s.State)
	}
}

// restart takes the sequences of the best schedule.
func (s *shop) restart() {
	for _, sequence := range s.sequences {
		slices.SortFunc(sequence, func(a, b int32) int { return cmp.Compare(s.best[a], s.best[b]) })
		s.number(sequence)
		s.Meter.Charge(80 * int64(len(sequence)))
	}
	s.lastGain = s.moves
	s.evaluate()
}

func (s *shop) number(sequence []int32) {
	for place, i := range sequence {
		s.operations[i].place = int32(place)
	}
}

// beside returns the task some places from another on its machine, or nobody.
func (s *shop) beside(o *operation, places int32) int32 {
	if o.machine == nobody || uint(o.place+places) >= uint(len(s.sequences[o.machine])) {
		return nobody
	}
	return s.sequences[o.machine][o.place+places]
}

// linked returns the head or tail that a task would have without its machine.
func (s *shop) linked(o *operation, direction int) int64 {
	reach := o.bound[direction]
	for _, l := range o.links[direction] {
		reach = max(reach, s.operations[l.other].reach[direction]+l.lag)
	}
	return reach
}

func (s *shop) end(i int32) int64 {
	if i == nobody {
		return noTail
	}
	return s.operations[i].reach[forward] + s.operations[i].length
}

func (s *shop) tail(i int32) int64 {
	if i == nobody {
		return noTail
	}
	return s.operations[i].reach[backward]
}

// evaluate computes all heads and tails, and reports whether the sequences allow a schedule.
func (s *shop) evaluate() bool {
	s.Meter.Charge(45 * int64(len(s.operations)))
	s.sorted = s.sorted[:0]
	for i := range s.operations {
		o := &s.operations[i]
		if o.waiting = int32(len(o.links[forward])) + min(o.place, 1); o.waiting == 0 {
			s.sorted = append(s.sorted, int32(i))
		}
	}
	release := func(i int32) {
		if s.operations[i].waiting--; s.operations[i].waiting == 0 {
			s.sorted = append(s.sorted, i)
		}
	}
	s.makespan = s.floor
	inTime := true
	for at := 0; at < len(s.sorted); at++ {
		i := s.sorted[at]
		o := &s.operations[i]
		o.reach[forward] = max(s.linked(o, forward), s.end(s.beside(o, -1)))
		s.makespan = max(s.makespan, o.reach[forward]+o.bound[backward])
		for _, l := range o.links[backward] {
			release(l.other)
		}
		if next := s.beside(o, 1); next != nobody {
			release(next)
		}
	}
	if len(s.sorted) < len(s.operations) {
		return false
	}
	for _, i := range slices.Backward(s.sorted) {
		o := &s.operations[i]
		o.reach[backward] = max(s.linked(o, backward), s.tail(s.beside(o, 1))+o.length)
	}
	for i := 0; i < len(s.tasks) && s.makespan < s.shortest && inTime; i++ {
		inTime = s.operations[i].reach[forward] <= s.tasks[i].domain.Max()
	}
	if s.makespan < s.shortest && inTime {
		s.shortest, s.lastGain = s.makespan, s.moves
		for i := range s.best {
			s.best[i] = s.operations[i].reach[forward]
		}
	}
	return true
}

// criticalPath finds a random longest path, from its end to its start.
func (s *shop) criticalPath() {
	s.path = s.path[:0]
	here, ties := int32(nobody), 0
	consider := func(i int32, critical bool) {
		if critical {
			if ties++; s.Random.IntN(ties) == 0 {
				here = i
			}
		}
	}
	for i := range s.operations {
		consider(int32(i), s.operations[i].reach[forward]+s.operations[i].bound[backward] == s.makespan)
	}
	for here != nobody {
		o := &s.operations[here]
		s.path, here, ties = append(s.path, here), nobody, 0
		consider(s.beside(o, -1), s.end(s.beside(o, -1)) == o.reach[forward])
		for _, l := range o.links[forward] {
			consider(l.other, s.operations[l.other].reach[forward]+l.lag == o.reach[forward])
		}
	}
	s.Meter.Charge(int64(3*len(s.operations) + 30*len(s.path)))
}

// shift moves the task at one place of a machine to another.
type shift struct{ machine, from, to int32 }

// eachShift visits the moves on the critical path that cannot close a cycle.
func (s *shop) eachShift(visit func(shift)) {
	for at := 0; at < len(s.path); {
		o := &s.operations[s.path[at]]
		first, last := o.place, o.place
		for at++; at < len(s.path) && s.path[at] == s.beside(o, first-last-1); at++ {
			first--
		}
		offer := func(from, to int32) {
			if m := (shift{o.machine, from, to}); s.isSafe(m) {
				visit(m)
			}
		}
		for place := first; place < last; place++ {
			offer(place, last)
			if place > first {
				offer(first, place)
			}
			if place > first+1 {
				offer(place, first)
			}
			if place < last-1 {
				offer(last, place)
			}
		}
	}
}

// isSafe reports whether no path can lead from the moved task, by a link, to one that it passes.
func (s *shop) isSafe(m shift) bool {
	moved, passed := &s.operations[s.sequences[m.machine][m.from]], s.sequences[m.machine][m.to]
	direction := forward
	if m.from < m.to {
		direction = backward
	}
	return !slices.ContainsFunc(moved.links[direction], func(l lagged) bool {
		return l.other == passed || s.operations[l.other].reach[direction] > s.operations[passed].reach[direction]
	})
}

// estimate returns the longest path through the tasks that a move shifts, if the heads and
// tails of all others stayed as they are.
func (s *shop) estimate(m shift) int64 {
	lo, hi := min(m.from, m.to), max(m.from, m.to)
	stretch := s.sequences[m.machine][lo : hi+1]
	s.trial = append(s.trial[:0], stretch...)
	order.Shift(s.trial, int(m.from-lo), int(m.to-lo))
	s.Meter.Charge(40 + 13*int64(len(stretch)))
	s.heads = s.heads[:0]
	end := s.end(s.beside(&s.operations[stretch[0]], -1))
	for _, i := range s.trial {
		head := max(end, s.linked(&s.operations[i], forward))
		s.heads, end = append(s.heads, head), head+s.operations[i].length
	}
	longest, tail := int64(noTail), s.tail(s.beside(&s.operations[stretch[len(stretch)-1]], 1))
	for at, i := range slices.Backward(s.trial) {
		tail = max(tail+s.operations[i].length, s.linked(&s.operations[i], backward))
		longest = max(longest, s.heads[at]+tail)
	}
	return longest
}

// eachReversal visits the tabu entries of the pairs that a move reverses: that of their new
// order, and that of their old one.
func (s *shop) eachReversal(m shift, visit func(made, undone *int64)) {
	sequence, tabu := s.sequences[m.machine], s.tabu[m.machine]
	moved := int(s.operations[sequence[m.from]].number)
	for place := min(m.from, m.to); place <= max(m.from, m.to); place++ {
		other := int(s.operations[sequence[place]].number)
		first, second := &tabu[moved*len(sequence)+other], &tabu[other*len(sequence)+moved]
		if place < m.from {
			visit(first, second)
		} else if place > m.from {
			visit(second, first)
		}
	}
}

// step makes the best move that is not tabu, or a random one. It reports whether there was any.
func (s *shop) step(atRandom bool) bool {
	s.criticalPath()
	var chosen, random shift
	least, count, ties := int64(network.Infinity), 0, 0
	s.eachShift(func(m shift) {
		if count++; s.Random.IntN(count) == 0 {
			random = m
		}
		estimate := s.estimate(m)
		if estimate > least {
			return
		}
		allowed := true
		s.eachReversal(m, func(made, _ *int64) { allowed = allowed && *made <= s.moves })
		if !allowed && estimate >= s.shortest {
			return
		}
		if estimate < least {
			least, ties = estimate, 0
		}
		if ties++; s.Random.IntN(ties) == 0 {
			chosen = m
		}
	})
	if count == 0 {
		return false
	}
	if atRandom || ties == 0 {
		chosen = random
	}
	s.moves++
	until := s.moves + leastTenure + s.Random.Int64N(leastTenure)
	s.eachReversal(chosen, func(_, undone *int64) { *undone = until })
	if !s.perform(chosen) {
		// Links without a lag can hide a cycle from isSafe.
		back := shift{chosen.machine, chosen.to, chosen.from}
		s.eachReversal(back, func(_, undone *int64) { *undone = until })
		s.perform(back)
	}
	return true
}

func (s *shop) perform(m shift) bool {
	order.Shift(s.sequences[m.machine], int(m.from), int(m.to))
	s.number(s.sequences[m.machine])
	return s.evaluate()
}
