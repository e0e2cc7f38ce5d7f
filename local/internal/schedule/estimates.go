package schedule

import "slices"

// stretch sums up tasks that follow each other on a machine. If the machine is free for them at some
// time, they end at max(time + length, end), and the longest path through them is
// max(time + tail, longest).
type stretch struct{ length, end, tail, longest int64 }

func (s *stop) alone() stretch { return stretch{s.length, s.head + s.length, s.tail, s.head + s.tail} }

func (a stretch) then(b stretch) stretch {
	return stretch{a.length + b.length, max(a.end+b.length, b.end), max(a.tail, a.length+b.tail), max(a.longest, b.longest, a.end+b.tail)}
}

// between returns the longest path from the time at which the machine is free to the tail of its next task.
func (a stretch) between(free, next int64) int64 {
	return max(a.longest, free+a.tail, max(free+a.length, a.end)+next)
}

// rateShifts considers the moves within a block of the critical path.
func (s *tabuSearch) rateShifts(first, last int32) {
	machine := s.seat[first].machine
	tasks := s.sequences[machine][s.place[first] : s.place[last]+1]
	s.block = slices.Grow(s.block[:0], len(tasks))[:len(tasks)]
	for i, t := range tasks {
		s.block[i] = stop{t, s.linkedTime(forward, t), s.linkedTime(backward, t), s.seat[t].length}
	}
	s.meter.Add(8 * int64(len(s.block)))
	if s.longestSetup[machine] == 0 {
		s.rateEnds()
		return
	}
	const nearby = 6
	for from := range s.block {
		for to := max(from-nearby, 0); to <= min(from+nearby, len(s.block)-1); to++ {
			if to != from && to != from-1 {
				s.rateWithSetups(from, to)
			}
		}
	}
}

// rateEnds considers the moves that change an end of the block. Without setups, no other can shorten
// the path. The stretches that they pass grow by a task at a time, so each takes constant time.
func (s *tabuSearch) rateEnds() {
	block, heads, tails := s.block, s.times[forward], s.times[backward]
	end := len(block) - 1
	before, after := s.sides[forward][block[0].task].beside, s.sides[backward][block[end].task].beside
	free, next := heads[before]+s.seat[before].length, tails[after]
	first, last := block[0].alone(), block[end].alone()
	s.meter.Add(int64(50 + 17*min(end, farthestShift)))

	// inner holds the tasks from the second up to this one, and outer those from the first, without this one.
	inner, outer := stretch{0, never, never, never}, first
	for at := 1; at < end && at <= farthestShift; at++ {
		own, next := block[at].alone(), tails[block[at+1].task]
		inner = inner.then(own)
		if longest := inner.then(first).between(free, next); float64(longest) <= s.least {
			s.considerShift(0, at, longest)
		}
		if longest := own.then(outer).between(free, next); at > 1 && float64(longest) <= s.least {
			s.considerShift(at, 0, longest)
		}
		outer = outer.then(own)
	}

	// The same from the other end.
	inner, outer = stretch{0, never, never, never}, last
	for at := end - 1; at >= 0 && end-at <= farthestShift; at-- {
		own, free := block[at].alone(), free
		if at > 0 {
			free = heads[block[at-1].task] + block[at-1].length
		}
		inner = own.then(inner)
		if longest := outer.then(own).between(free, next); float64(longest) <= s.least {
			s.considerShift(at, end, longest)
		}
		if longest := last.then(inner).between(free, next); at < end-1 && float64(longest) <= s.least {
			s.considerShift(end, at, longest)
		}
		outer = own.then(outer)
	}
}

// considerShift takes the estimate for moving the task at one position of the block to another.
func (s *tabuSearch) considerShift(from, to int, longest int64) {
	moved, other, direction := s.block[from].task, s.block[to].task, backward
	if to < from {
		direction = forward
	}
	if s.meter.Add(10); !s.mayCycle(moved, other, direction) {
		s.consider(relocation{moved, s.x.modes[moved], s.place[other]}, longest, 0)
	}
}

// mayCycle reports whether a path may lead from a task, by a link in a direction, to another.
func (s *tabuSearch) mayCycle(t, other int32, direction int) bool {
	heads, tails := s.times[forward], s.times[backward]
	for _, l := range s.links[direction][t] {
		early, late := l.other, other
		if direction == forward {
			early, late = late, early
		}
		if length := s.seat[early].length; early == late ||
			s.rank[early] < s.rank[late] && heads[early]+length <= heads[late] && tails[early]-length >= tails[late] {
			return true
		}
	}
	return false
}

// rateWithSetups considers moving the task at one position of the block to another.
func (s *tabuSearch) rateWithSetups(from, to int) {
	moved, passed := &s.block[from], s.block[min(from+1, to):max(from-1, to)+1]
	before, after := s.sides[forward][s.block[min(from, to)].task].beside, s.sides[backward][s.block[max(from, to)].task].beside
	longest, time := int64(never), s.times[forward][before]
	visit := func(next *stop) {
		if before != s.sentinel() {
			time += s.gap(&s.seat[before], &s.seat[next.task])
		}
		time, before = max(time, next.head), next.task
		longest = max(longest, time+next.tail)
	}
	if to < from {
		visit(moved)
	}
	for i := range passed {
		visit(&passed[i])
	}
	if to > from {
		visit(moved)
	}
	if after != s.sentinel() {
		visit(&stop{after, never, s.times[backward][after], 0})
	}
	if s.meter.Add(int64(25 + 6*len(passed))); float64(longest) <= s.least {
		s.considerShift(from, to, longest)
	}
}

// rateModes considers each other mode of a task, at the best place on its machine.
func (s *tabuSearch) rateModes(t int32) {
	now, in, out := &s.seat[t], &s.sides[forward][t], &s.sides[backward][t]
	for mode := range int32(len(s.seats[t])) {
		if s.meter.Add(4); !s.mayTake(t, mode) {
			continue
		}
		seat := &s.seats[t][mode]
		head, tail := max(seat.first, s.timeIn(forward, t, mode)), max(s.dueTail(seat), s.timeIn(backward, t, mode))
		surcharge := s.thrift * float64(seat.length-now.length)
		if s.hasModeCosts {
			surcharge += float64(s.Tasks[t].Modes[mode].Cost-s.mode(s.x, t).Cost) / s.weight
		}
		m, longest := relocation{t, mode, s.place[t]}, head+tail
		s.meter.Add(14)
		switch {
		case float64(longest)+surcharge > s.least || seat.machine == nobody:
		case seat.machine == now.machine:
			longest = s.between(in.beside, out.beside, seat, head, tail)
		default:
			m.place, longest = s.bestPlace(seat, head, tail)
		}
		s.consider(m, longest, surcharge)
	}
}

// between returns the longest path through a seat between two tasks of its machine.
func (s *tabuSearch) between(before, after int32, seat *seat, head, tail int64) int64 {
	if before != s.sentinel() {
		head = max(head, s.times[forward][before]+s.gap(&s.seat[before], seat))
	}
	if after != s.sentinel() {
		tail = max(tail, s.times[backward][after]+s.gap(seat, &s.seat[after]))
	}
	return head + tail
}

// bestPlace looks between the last task that ends before the head and the first that needs less
// than the tail. No other place is better, and none of these closes a cycle.
func (s *tabuSearch) bestPlace(seat *seat, head, tail int64) (place int32, longest int64) {
	sequence, heads, tails := s.sequences[seat.machine], s.times[forward], s.times[backward]
	lo, hi := 0, len(sequence)
	for lo < hi {
		if middle := (lo + hi) / 2; heads[sequence[middle]]+s.seat[sequence[middle]].length <= head && tails[sequence[middle]] > tail-seat.length {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	longest = -never
	before := s.sentinel()
	if lo > 0 {
		before = sequence[lo-1]
	}
	for at := lo; ; at++ {
		after := s.sentinel()
		if at < len(sequence) {
			after = sequence[at]
		}
		if length := s.between(before, after, seat, head, tail); length < longest {
			place, longest = int32(at), length
		}
		if at == len(sequence) || heads[after]+s.seat[after].length > head && tails[after] <= tail-seat.length {
			s.meter.Add(int64(35 + 7*(at-lo)))
			return place, longest
		}
		before = after
	}
}
