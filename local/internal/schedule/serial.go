package schedule

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/order"
)

// serial is the serial schedule generation scheme (Kelley, 1963). For a makespan it then
// pushes all tasks to the end and back, which closes gaps (Valls, Ballestín and
// Quintanilla, "Justification and RCPSP: a technique that pays", 2005).
type serial struct {
	*project
	// at holds the start of each task. Backward, it holds the start negated.
	at       []int64
	placed   []bool
	profiles []profile
	// choosing makes the next placement choose each task's mode.
	choosing bool

	blocked []interval
	keys    []int64
	list    []int32
	steps   []move.Step
}

// interval is the times between two, both excluded.
type interval struct{ after, before int64 }

func newSerial(p *project) *serial {
	n := len(p.tasks)
	return &serial{project: p, at: make([]int64, n), placed: make([]bool, n), keys: make([]int64, n), profiles: make([]profile, len(p.resources))}
}

func (s *serial) Owned() []bool { return s.owned }

// sort orders tasks by their keys, but each after its predecessors in a direction.
func (s *serial) sort(list []int32, direction int) {
	s.list = s.list[:0]
	for i := range s.tasks {
		s.list = append(s.list, int32(i))
	}
	slices.SortFunc(s.list, func(a, b int32) int { return cmp.Or(cmp.Compare(s.keys[a], s.keys[b]), cmp.Compare(a, b)) })
	s.Meter.Charge(int64(len(list) * (20 + 10*bits.Len(uint(len(list))))))
	clear(s.placed)
	list = list[:0]
	var visit func(i int32)
	visit = func(i int32) {
		s.placed[i] = true
		for _, l := range s.tasks[i].links[direction] {
			if !s.placed[l.other] {
				visit(l.other)
			}
		}
		list = append(list, i)
	}
	for _, i := range s.list {
		if !s.placed[i] {
			visit(i)
		}
	}
}

// duration returns for how long a task holds anything up.
func (s *serial) duration(t *task) int64 {
	var longest int64
	for _, u := range t.uses {
		longest = max(longest, u.offset+s.value(u.length))
	}
	if len(t.uses) == 0 && len(t.rivals) > 0 {
		longest = s.Net.Evaluate(t.rivals[0].lags[backward])
	}
	return longest
}

// First orders the tasks by their latest starts, with more noise in later attempts.
func (s *serial) First(attempt int) []int32 {
	for _, r := range s.resources {
		if r.capacity.node != network.None && !s.Solved {
			s.widen(r.capacity.node)
		}
	}
	list := make([]int32, len(s.tasks))
	s.sort(list, backward)
	var horizon int64
	for i := range s.tasks {
		horizon = max(horizon, s.tasks[i].domain.Max())
	}
	for _, i := range list {
		t := &s.tasks[i]
		s.keys[i] = min(t.domain.Max(), horizon-s.duration(t))
		for _, l := range t.links[backward] {
			s.keys[i] = min(s.keys[i], s.keys[l.other]-s.Net.Evaluate(l.lag))
		}
	}
	if attempt > 0 {
		noise := 1 + (slices.Max(s.keys)-slices.Min(s.keys))>>s.Random.IntN(4)
		for i := range s.keys {
			s.keys[i] += s.Random.Int64N(noise)
		}
	}
	s.sort(list, forward)
	s.choosing = true
	return list
}

// widen raises a capacity that is searched to its upper bound.
func (s *serial) widen(capacity network.Node) {
	_, most := s.Net.Bounds(capacity)
	if step, ok := s.Advice(capacity, most); ok {
		s.Change(step.Input, step.Value)
	}
}

// Sprawl is the moment of the work about time 0, which only idle time raises. A makespan
// needs no such help.
func (s *serial) Sprawl() (total float64) {
	for i := 0; i < len(s.at) && !s.makespan; i++ {
		duration := float64(s.duration(&s.tasks[i]))
		total += duration * (float64(s.at[i]) + duration/2)
	}
	return total
}

func (s *serial) Read() []int32 {
	list := make([]int32, len(s.tasks))
	for i, t := range s.tasks {
		s.keys[i] = s.Value(t.input)
	}
	s.sort(list, forward)
	return list
}

// Vary moves a few tasks, each to a place between its predecessors and its successors.
func (s *serial) Vary(list []int32) {
	const mostShifts, choosingOdds = 3, 16
	s.choosing = s.Random.IntN(choosingOdds) == 0
	for range 1 + s.Random.IntN(mostShifts) {
		from := s.Random.IntN(len(list))
		t := &s.tasks[list[from]]
		clear(s.placed)
		for _, l := range slices.Concat(t.links[forward], t.links[backward]) {
			s.placed[l.other] = true
		}
		lo, hi := from, from
		for lo > 0 && !s.placed[list[lo-1]] {
			lo--
		}
		for hi+1 < len(list) && !s.placed[list[hi+1]] {
			hi++
		}
		s.Meter.Charge(100 + 2*int64(hi-lo))
		order.Shift(list, from, lo+s.Random.IntN(hi-lo+1))
	}
}

func (s *serial) Place(list []int32) (missed float64) {
	missed = s.pass(list, forward)
	s.choosing = false
	if !s.makespan || missed > 0 && !s.pure || !s.pure && s.Random.IntN(2) == 0 {
		return missed
	}
	for i := range s.tasks {
		s.keys[i] = -s.at[i] - s.duration(&s.tasks[i])
	}
	s.sort(list, backward)
	s.pass(list, backward)
	for i := range s.tasks {
		s.keys[i] = -s.at[i]
	}
	s.sort(list, forward)
	return s.pass(list, forward)
}

// pass places each task in turn as early as it can go, and returns by how much they pass
// their deadlines, plus one for each that is too high for its resource.
func (s *serial) pass(list []int32, direction int) (late float64) {
	clear(s.placed)
	for i, r := range s.resources {
		s.profiles[i].reset()
		for _, u := range r.fixed {
			if direction == forward {
				s.occupy(&u, 0, forward)
			}
		}
	}
	for _, i := range list {
		t := &s.tasks[i]
		if s.choosing && t.mode >= 0 {
			s.chooseMode(t)
		}
		s.at[i], s.placed[i] = s.earliest(t, direction), true
		late += float64(max(s.at[i]-t.domain.Max(), 0))
		for j := range t.uses {
			if !s.occupy(&t.uses[j], s.at[i], direction) {
				late++
			}
		}
	}
	for _, deadline := range s.deadlines {
		late += float64(max(s.time(deadline), 0))
	}
	return late
}

// chooseMode takes the mode in which a task ends first.
func (s *serial) chooseMode(t *task) {
	in := &s.Inputs[t.mode]
	best, soonest := s.Value(t.mode), int64(network.Infinity)
	for value := range in.Domain.All() {
		s.Put(t.mode, value)
		if end := s.earliest(t, forward) + s.duration(t); end < soonest {
			best, soonest = value, end
		}
	}
	s.Replay([]move.Step{{Input: t.mode, Value: best}})
}

// extent returns where a use begins relative to its task's time, and its length and height.
func (s *serial) extent(u *use, time int64, direction int) (offset, length, height int64) {
	offset, length, height = u.offset, s.value(u.length), s.value(u.height)
	if u.timely != nil && direction == forward {
		height = s.Net.Suppose(u.timely, time)
	}
	if direction == backward {
		offset = -offset - length
	}
	return offset, length, height
}

// occupy reports whether the use is low enough for its resource.
func (s *serial) occupy(u *use, time int64, direction int) bool {
	offset, length, height := s.extent(u, time, direction)
	if length <= 0 || height == 0 {
		return true
	}
	s.profiles[u.resource].add(time+offset, length, height)
	s.Meter.Add(100 + int64(len(s.profiles[u.resource]))/8)
	return height <= s.value(s.resources[u.resource].capacity)
}

func (s *serial) binds(guards []network.Node) bool {
	for _, guard := range guards {
		if s.Net.Value(guard) == 0 {
			return false
		}
	}
	return true
}

// open returns the first time from a given one on that a task's calendars allow, or that time
// itself if there is none soon after.
func (s *serial) open(t *task, time int64) int64 {
	const longestWait = 2000
	for later := time; later <= min(time+longestWait, t.domain.Max()); later++ {
		if !slices.ContainsFunc(t.calendars, func(f network.Formula) bool { return s.Net.Suppose(f, later) > 0 }) {
			return later
		}
	}
	return time
}

func (s *serial) earliest(t *task, direction int) int64 {
	time := t.domain.Min()
	if direction == backward {
		time = max(t.tail, s.duration(t))
	}
	for _, l := range t.links[direction] {
		if s.binds(l.guards) {
			time = max(time, s.at[l.other]+s.Net.Evaluate(l.lag))
		}
	}
	s.blocked = s.blocked[:0]
	for i := range t.rivals {
		if v := &t.rivals[i]; s.placed[v.other] && s.binds(v.guards) {
			other := s.at[v.other]
			if b := (interval{other - s.Net.Evaluate(v.lags[1-direction]), other + s.Net.Evaluate(v.lags[direction])}); b.before > time {
				s.blocked = append(s.blocked, b)
			}
		}
	}
	slices.SortFunc(s.blocked, func(a, b interval) int { return cmp.Compare(a.after, b.after) })
	s.Meter.Charge(int64(30 + 8*len(t.links[direction]) + 7*len(t.rivals) + 40*len(s.blocked)))
	for next, settled := 0, false; !settled; {
		began := time
		if direction == forward && time < t.domain.Max() {
			time = s.open(t, move.Snap(t.domain, time, time-1))
		}
		for ; next < len(s.blocked) && s.blocked[next].after < time; next++ {
			time = max(time, s.blocked[next].before)
		}
		for i := range t.uses {
			u := &t.uses[i]
			offset, length, height := s.extent(u, time, direction)
			if room := s.value(s.resources[u.resource].capacity) - height; length > 0 && height > 0 {
				start, passed := s.profiles[u.resource].earliest(time+offset, length, max(room, 0))
				time = start - offset
				s.Meter.Charge(45 + 3*passed)
			}
		}
		settled = time == began
	}
	return time
}

func (s *serial) Foresee() (int64, bool) {
	cost := int64(noTail)
	for _, end := range s.ends {
		cost = max(cost, s.time(end))
	}
	return cost, s.pure
}

func (s *serial) time(m moment) int64 {
	s.Meter.Add(8)
	if m.task == nobody {
		return s.Net.Evaluate(m.plus)
	}
	return s.at[m.task] + s.Net.Evaluate(m.plus)
}

func (s *serial) Steps() []move.Step {
	s.steps = s.appendSteps(s.steps[:0], s.at)
	return s.steps
}

// appendSteps appends the values that the owned inputs have for some start times.
func (p *project) appendSteps(steps []move.Step, starts []int64) []move.Step {
	for i := range p.tasks {
		t := &p.tasks[i]
		steps = append(steps, move.Step{Input: t.input, Value: move.Snap(t.domain, starts[i], starts[i])})
	}
	for _, w := range p.switches {
		step := move.Step{Input: w.input, Value: w.otherwise}
		if starts[w.first]+w.lag <= starts[w.second] {
			step.Value = w.then
		}
		steps = append(steps, step)
	}
	return steps
}
