package schedule

// rateShifts considers the moves within a block of the critical path. Without setups, only those
// that change an end of the block can shorten the path.
func (s *tabuSearch) rateShifts(first, last int32) {
	machine := s.seat[first].machine
	s.block = s.block[:0]
	for _, t := range s.sequences[machine][s.place[first] : s.place[last]+1] {
		s.block = append(s.block, stop{t, s.linkedTime(forward, t), s.linkedTime(backward, t), s.seat[t].length})
	}
	s.meter.Add(8 * int64(len(s.block)))
	end := len(s.block) - 1
	if s.longestSetup[machine] > 0 {
		const nearby = 6
		for from := range s.block {
			for to := max(from-nearby, 0); to <= min(from+nearby, end); to++ {
				if to != from && to != from-1 {
					s.rateShift(from, to)
				}
			}
		}
		return
	}
	for at := range end {
		if end-at <= farthestShift {
			if s.rateShift(at, end); at < end-1 {
				s.rateShift(end, at)
			}
		}
		if at > 0 && at <= farthestShift {
			if s.rateShift(0, at); at > 1 {
				s.rateShift(at, 0)
			}
		}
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

// rateShift considers moving the task at one position of the block to another.
func (s *tabuSearch) rateShift(from, to int) {
	block, moved := s.block, &s.block[from]
	lo, hi, direction := from, to, backward
	passed := block[min(from+1, to) : max(from-1, to)+1]
	if to < from {
		lo, hi, direction = to, from, forward
	}
	s.meter.Add(int64(10 + 2*len(passed)))
	before, after := s.sides[forward][block[lo].task].beside, s.sides[backward][block[hi].task].beside
	var longest int64 = never
	if s.longestSetup[s.seat[moved.task].machine] > 0 {
		longest = s.throughSetups(before, after, moved, passed, direction)
	} else {
		time := s.times[forward][before] + s.seat[before].length
		if direction == forward {
			time = max(time, moved.head)
			longest, time = time+moved.tail, time+moved.length
		}
		for i := range passed {
			time = max(time, passed[i].head)
			longest, time = max(longest, time+passed[i].tail), time+passed[i].length
		}
		if direction == backward {
			time = max(time, moved.head)
			longest, time = max(longest, time+moved.tail), time+moved.length
		}
		longest = max(longest, time+s.times[backward][after])
	}
	if float64(longest) <= s.least && !s.mayCycle(moved.task, block[to].task, direction) {
		s.consider(relocation{moved.task, s.x.modes[moved.task], s.place[block[to].task]}, longest, 0)
	}
}

func (s *tabuSearch) throughSetups(before, after int32, moved *stop, passed []stop, direction int) int64 {
	longest, time := int64(never), s.times[forward][before]
	visit := func(next *stop) {
		if before != s.sentinel() {
			time += s.gap(&s.seat[before], &s.seat[next.task])
		}
		time, before = max(time, next.head), next.task
		longest = max(longest, time+next.tail)
	}
	if direction == forward {
		visit(moved)
	}
	for i := range passed {
		visit(&passed[i])
	}
	if direction == backward {
		visit(moved)
	}
	if after != s.sentinel() {
		visit(&stop{after, never, s.times[backward][after], 0})
	}
	s.meter.Add(int64(15 + 4*len(passed)))
	return longest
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
