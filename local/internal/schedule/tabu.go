package schedule

import "math"

const (
	// A reversed order stays for leastTenure moves and up to moreTenure more, and a mode that was
	// left stays away for once to twice modeTenure. Half as long lets the search go in circles.
	leastTenure = 7
	moreTenure  = 8
	modeTenure  = 10
	// mostThrift bounds the weight of a mode's length beside the estimate. Short modes matter where
	// the machines are full and mislead elsewhere, so each run draws its own weight.
	mostThrift = 1.5
	// tabuBits gives the size of the table of tabus. Few hold at once, so few collide.
	tabuBits = 14
	// farthestShift bounds the tasks that a move passes, in the long blocks of a bottleneck.
	farthestShift = 40
)

// stop is a task of a block, with what an estimate needs.
type stop struct {
	task int32
	// head and tail are those without the machine.
	head, tail, length int64
}

// tabuSearch shortens the longest path of a graph. A move takes a task of a critical block to
// an end of the block, or one from an end inside (Balas and Vazacopoulos, 1998; Zhang, Li, Guan
// and Rao, 2007), or to its best place on another machine (Mastrolilli and Gambardella, 2000).
// Moves are rated by the longest path through the tasks that they shift.
//
// A deadline counts as a tail: it makes the path as long as the target when it is just met.
type tabuSearch struct {
	*graph
	// until holds, by a hash, the move until which an order of two tasks or a mode is tabu.
	until []int32
	moves int32
	// record is the best plan of this run, found idle moves ago.
	record *plan
	idle   int
	// span is the longest path, shortest the least of this run, and target the makespan to reach.
	span, shortest, target int64
	rest                   score
	thrift                 float64

	// ends holds the tasks at which a longest path may end.
	ends  []int32
	path  []int32
	block []stop
	choice
}

// choice is the best move so far that is not tabu, and a random one for want of any.
type choice struct {
	chosen, fallback relocation
	least            float64
	ties, count      int
}

func newTabuSearch(g *graph) *tabuSearch {
	return &tabuSearch{graph: g, until: make([]int32, 1<<tabuBits), record: g.newPlan()}
}

// start begins a run from a placed plan, and reports whether the graph can hold it.
func (s *tabuSearch) start(from *plan) bool {
	s.record.set(from)
	if !s.load(from) || !s.updateHeads() {
		return false
	}
	clear(s.until)
	s.thrift = mostThrift * math.Pow(s.random.Float64(), 1.5)
	s.moves, s.idle, s.rest = 0, 0, s.weighRest()
	s.aim()
	s.note()
	return true
}

// aim asks for a shorter makespan than the record's, or only for the deadlines until they are met.
func (s *tabuSearch) aim() {
	const far = 1 << 50
	s.target = far
	if len(s.Costs) == 1 && s.record.feasible() {
		s.target = latest(&s.Costs[0], s.record) - 1
	}
	for t := range s.sentinel() {
		s.sides[backward][t].bound = s.dueTail(&s.seat[t])
	}
	s.ends = s.ends[:0]
	for t := range s.sentinel() {
		if s.mayEndPath(t) {
			s.ends = append(s.ends, t)
		}
	}
	s.meter.Add(8 * int64(len(s.Tasks)))
	s.stale[backward] = s.sentinel() - 1
	s.measure()
	s.shortest = s.span
}

// mayEndPath reports false for a task whose successor ends later anyway.
func (s *tabuSearch) mayEndPath(t int32) bool {
	own := &s.sides[backward][t]
	return own.linked == s.sentinel() || len(s.seats[t])+len(s.seats[own.linked]) > 2 || own.bound > own.lag+s.sides[backward][own.linked].bound
}

func (s *tabuSearch) dueTail(seat *seat) int64 { return max(seat.end, s.target-seat.last) }

func (s *tabuSearch) measure() {
	s.updateTails()
	heads, sides := s.times[forward], s.sides[backward]
	s.span = never
	for _, t := range s.ends {
		s.span = max(s.span, heads[t]+sides[t].bound)
	}
	s.meter.Add(2 * int64(len(s.ends)))
}

func (s *tabuSearch) weighRest() score {
	if s.judge == nil {
		return score{}
	}
	if s.judge.hasTimes || s.judge.switches {
		s.export()
	}
	return s.judge.weigh(s.x)
}

// note keeps the plan if it is the best of the run.
func (s *tabuSearch) note() {
	if s.span < s.shortest {
		s.shortest, s.idle = s.span, 0
	} else if s.moves > 0 && s.judge == nil && !s.hasModeCosts {
		return
	}
	violation := s.export()
	s.x.score = score{violation + s.rest.violation, s.ownCost(s.x) + s.rest.cost}
	if s.x.beats(s.record.score) {
		s.record.set(s.x)
		s.offer(s.x)
		if s.idle = 0; s.x.feasible() {
			s.aim()
		}
	}
}

func (s *tabuSearch) entry(a, b int32) *int32 {
	return &s.until[(uint32(a)*0x9E3779B1+uint32(b)*0x85EBCA6B)*0xC2B2AE35>>(32-tabuBits)]
}

// step makes one move, and reports whether there was any.
func (s *tabuSearch) step() bool {
	s.idle++
	s.moves++
	s.findPath()
	s.choice = choice{least: math.Inf(1)}
	last := s.path[0]
	for at, t := range s.path {
		if at+1 < len(s.path) && s.path[at+1] == s.sides[forward][t].beside {
			continue
		}
		if t != last {
			s.rateShifts(t, last)
		}
		last = s.path[min(at+1, len(s.path)-1)]
	}
	for i := 0; s.hasModes && i < len(s.path); i++ {
		if len(s.seats[s.path[i]]) > 1 {
			s.rateModes(s.path[i])
		}
	}
	if s.count == 0 {
		return false
	}
	if s.ties == 0 {
		s.chosen = s.fallback
	}
	s.make(s.chosen)
	return true
}

func (s *tabuSearch) findPath() {
	heads, sides := s.times[forward], s.sides[backward]
	last, ties := s.ends[0], 0
	for _, t := range s.ends {
		if heads[t]+sides[t].bound == s.span {
			if ties++; ties == 1 || s.random.IntN(ties) == 0 {
				last = t
			}
		}
	}
	s.meter.Add(int64(30 + 2*len(s.ends)))
	s.path = s.tracePath(s.path[:0], last)
}

// make performs a move and forbids its reverse. If the move closes a cycle or the judge vetoes
// it, it takes it back, and forbids that.
func (s *tabuSearch) make(m relocation) {
	span, before := s.span, s.rest
	back, ok := s.relocate(m)
	if ok {
		s.sides[backward][m.task].bound = s.dueTail(&s.seat[m.task])
		if ok = s.updateHeads(); ok {
			s.measure()
			s.rest = s.weighRest()
			ok = !s.vetoes(before, span)
		}
		if !ok {
			s.relocate(back)
			s.sides[backward][m.task].bound = s.dueTail(&s.seat[m.task])
		}
	}
	if !ok {
		const vetoTenure = 3
		s.updateHeads()
		s.measure()
		s.rest = before
		s.forbid(m, vetoTenure)
		return
	}
	s.forbid(back, 1)
	s.note()
}

// vetoes refuses more violation, and mostly a dearer rest that the makespan does not pay for.
func (s *tabuSearch) vetoes(before score, span int64) bool {
	const passOdds = 20
	if s.rest.violation != before.violation {
		return s.rest.violation > before.violation
	}
	rise := float64(s.rest.cost - before.cost)
	return rise > s.weight*max(float64(span-s.span), float64(s.unit)/4) && s.random.IntN(passOdds) > 0
}

// forbid makes a move from the current plan tabu, for a multiple of the usual time.
func (s *tabuSearch) forbid(m relocation, factor int32) {
	if m.mode != s.x.modes[m.task] {
		*s.entry(m.task, -1-m.mode) = s.moves + factor*(modeTenure+s.random.Int32N(modeTenure))
		return
	}
	until := s.moves + factor*(leastTenure+s.random.Int32N(moreTenure))
	sequence, from := s.sequences[s.seat[m.task].machine], s.place[m.task]
	for at := m.place; at < from; at++ {
		*s.entry(m.task, sequence[at]) = until
	}
	for at := from + 1; at <= m.place; at++ {
		*s.entry(sequence[at], m.task) = until
	}
}

func (s *tabuSearch) isTabu(m relocation) bool {
	if m.mode != s.x.modes[m.task] {
		return *s.entry(m.task, -1-m.mode) > s.moves
	}
	sequence, from := s.sequences[s.seat[m.task].machine], s.place[m.task]
	for at := m.place; at < from; at++ {
		if *s.entry(m.task, sequence[at]) > s.moves {
			return true
		}
	}
	for at := from + 1; at <= m.place; at++ {
		if *s.entry(sequence[at], m.task) > s.moves {
			return true
		}
	}
	return false
}

// consider weighs a move with its estimate, and a surcharge for what else it costs. No estimate
// lifts a tabu: one that promises too much would do so again and again.
func (s *tabuSearch) consider(m relocation, estimate int64, surcharge float64) {
	s.count++
	value := float64(estimate) + surcharge
	if value > s.least {
		return
	}
	s.meter.Add(20)
	if s.isTabu(m) {
		if s.ties == 0 && s.random.IntN(s.count) == 0 {
			s.fallback = m
		}
		return
	}
	if value < s.least {
		s.least, s.ties = value, 0
	}
	if s.ties++; s.ties == 1 || s.random.IntN(s.ties) == 0 {
		s.chosen = m
	}
}
