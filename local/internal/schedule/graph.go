package schedule

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
)

// seat is a mode as the graph sees it. A task's time there is when it takes its machine.
type seat struct {
	// machine is nobody for a mode that needs none.
	machine, kind  int32
	offset, length int64
	// first and last are the ends of the window, and end the lag in the only cost, or never.
	first, last, end int64
	// secondary says that the mode uses further resources.
	secondary bool
}

// side is what bounds a task's head, or its tail: a constant, its neighbour by precedence and
// its neighbour on the machine. Where there is none, the neighbour is the graph's sentinel.
type side struct {
	bound, lag, gap int64
	linked, beside  int32
	// more says that it has further links, a window with gaps, or setups to look back at.
	more bool
}

// link is a precedence in the graph's times.
type link struct {
	other int32
	lag   int64
}

// graph is a plan as the sequence of each machine. Heads are the earliest times, and tails the
// least time from there to the makespan. A further resource of a task becomes precedences when a
// plan is loaded, and so keeps its order.
type graph struct {
	*part
	seats [][]seat
	// secondary counts the tasks that have further resources.
	secondary int
	// longestSetup is 0 for each machine without setups.
	longestSetup []int64

	// x holds the modes, the order, and after export the starts. The order follows all arcs.
	x         *plan
	seat      []seat
	sides     [2][]side
	links     [2][][]link
	chains    [2][][]link
	sequences [][]int32
	// place is a task's position on its machine, and rank that in the order.
	place, rank []int32
	// times holds the heads and the tails. Waits holds the time that a task loses to its window.
	times         [2][]int64
	waits, pushed []int64
	// hasWaits says that a change of heads can change any tail.
	hasWaits bool
	// stale is the range of the order whose heads onward, and tails backward, are out of date.
	stale [2]int32

	marks []bool
	spare []int32
}

// newGraph returns nil unless most tasks need one machine at most.
func newGraph(p *part) *graph {
	const mostSecondary = 0.35
	n := len(p.Tasks)
	g := &graph{part: p, seats: make([][]seat, n), longestSetup: make([]int64, len(p.Resources))}
	users := make([]int, len(p.Resources))
	for _, task := range p.Tasks {
		for _, m := range task.Modes {
			for _, u := range m.Uses {
				users[u.Resource]++
			}
		}
	}
	working := 0
	for t, task := range p.Tasks {
		p.meter.Charge(50 * int64(len(task.Modes)))
		for m := range task.Modes {
			g.seats[t] = append(g.seats[t], g.seatOf(&task.Modes[m], users))
			g.hasWaits = g.hasWaits || len(task.Modes[m].Window) > 1
		}
		working += int(share(slices.ContainsFunc(g.seats[t], func(s seat) bool { return s.machine != nobody }), 1))
		g.secondary += int(share(slices.ContainsFunc(g.seats[t], func(s seat) bool { return s.secondary }), 1))
	}
	if working == 0 || float64(g.secondary) > mostSecondary*float64(working) {
		return nil
	}
	for i, r := range p.Resources {
		for _, row := range r.Setups {
			g.longestSetup[i] = max(g.longestSetup[i], slices.Max(row))
		}
	}
	for i := 0; i < len(p.Costs) && len(p.Costs) == 1; i++ {
		for _, end := range p.Costs[i].Ends {
			for m, lag := range end.Lags {
				s := &g.seats[end.Task][m]
				s.end = max(s.end, lag-s.offset)
			}
		}
	}
	g.x, g.seat, g.sequences = p.newPlan(), make([]seat, n+1), make([][]int32, len(p.Resources))
	g.place, g.rank, g.marks = make([]int32, n), make([]int32, n+1), make([]bool, n+1)
	g.waits, g.pushed = make([]int64, n), make([]int64, n)
	for d := range g.sides {
		g.sides[d], g.links[d], g.chains[d], g.times[d] = make([]side, n+1), make([][]link, n), make([][]link, n), make([]int64, n+1)
		g.times[d][n] = never
	}
	return g
}

// seatOf takes the busiest machine of a mode for its own.
func (g *graph) seatOf(m *tasks.Mode, users []int) seat {
	s := seat{machine: nobody, end: never}
	for _, u := range m.Uses {
		if g.Resources[u.Resource].IsMachine() && (s.machine == nobody || users[u.Resource] > users[s.machine]) {
			s.machine, s.kind, s.offset, s.length = u.Resource, u.Kind, u.Offset, u.Length
		}
	}
	s.first, s.last = m.Window.Min()+s.offset, m.Window.Max()+s.offset
	s.secondary = len(m.Uses) > 1 || len(m.Uses) == 1 && s.machine == nobody
	return s
}

func (g *graph) sentinel() int32 { return int32(len(g.Tasks)) }

// load takes the modes and sequences of a placed plan. It reports whether they have no cycle.
func (g *graph) load(from *plan) bool {
	x := g.x
	x.set(from)
	for t := range g.Tasks {
		g.seat[t] = g.seats[t][x.modes[t]]
		g.times[forward][t] = x.starts[t] + g.seat[t].offset
	}
	heads := g.times[forward]
	newSorter(g.part).sort(x.order, heads[:len(x.order)], forward, false)
	for machine := range g.sequences {
		g.sequences[machine] = g.sequences[machine][:0]
	}
	for at, t := range x.order {
		if g.rank[t] = int32(at); g.seat[t].machine != nobody {
			g.sequences[g.seat[t].machine] = append(g.sequences[g.seat[t].machine], t)
		}
	}
	if g.secondary > 0 && !g.chain() {
		return false
	}
	for t := range g.sentinel() {
		for d := range g.sides {
			g.sides[d][t].beside = g.sentinel()
		}
		g.relink(t)
	}
	for machine, sequence := range g.sequences {
		g.renumber(int32(machine), 0, len(sequence))
	}
	g.meter.Charge(100 * int64(len(x.order)))
	g.stale = [2]int32{0, g.sentinel() - 1}
	return true
}

// lagBetween returns the lag of an arc in the graph's times, for a mode of its own task.
func (g *graph) lagBetween(a *arc, direction int, t, mode int32) int64 {
	own, other := g.seats[t][mode].offset, g.seat[a.other].offset
	if direction == forward {
		return a.lagOf(g.x.modes[a.other], mode) - other + own
	}
	return a.lagOf(mode, g.x.modes[a.other]) - own + other
}

// relink renews the links of a task from the current modes.
func (g *graph) relink(t int32) {
	for d := range g.sides {
		links := append(g.links[d][t][:0], g.chains[d][t]...)
		for i := range g.arcs[d][t] {
			a := &g.arcs[d][t][i]
			links = append(links, link{a.other, g.lagBetween(a, d, t, g.x.modes[t])})
		}
		s := &g.sides[d][t]
		if s.linked, s.lag, s.more = g.sentinel(), 0, len(links) > 1; len(links) > 0 {
			s.linked, s.lag = links[0].other, links[0].lag
		}
		g.links[d][t] = links
		g.meter.Add(int64(10 + 6*len(links)))
	}
	s, seat := &g.sides[forward][t], &g.seat[t]
	if s.bound = seat.first; g.x.holds != nil {
		s.bound = max(s.bound, min(g.x.holds[t]+seat.offset, seat.last))
	}
	s.more = s.more || g.hasWaits || len(g.Returns) > 0 || seat.machine != nobody && g.longestSetup[seat.machine] > 0
	g.sides[backward][t].more = g.sides[backward][t].more || g.hasWaits
}

// gap returns the least time from one seat to the next on a machine.
func (g *graph) gap(before, after *seat) int64 {
	if g.longestSetup[before.machine] == 0 {
		return before.length
	}
	return before.length + g.Resources[before.machine].Setups[before.kind][after.kind]
}

// renumber renews the places and neighbours in a stretch of a machine, and at its ends.
func (g *graph) renumber(machine int32, from, to int) {
	sequence, none := g.sequences[machine], g.sentinel()
	for at := from; at <= to; at++ {
		before, after, gap := none, none, int64(0)
		if at > 0 {
			before = sequence[at-1]
		}
		if at < len(sequence) {
			after = sequence[at]
			g.place[after] = int32(at)
		}
		if before != none && after != none {
			gap = g.gap(&g.seat[before], &g.seat[after])
		}
		g.sides[backward][before].beside, g.sides[backward][before].gap = after, gap
		g.sides[forward][after].beside, g.sides[forward][after].gap = before, gap
	}
	g.meter.Add(int64(10 + 5*(to-from)))
}

// linkedTime returns the head or tail that a task would have without its machine.
func (g *graph) linkedTime(direction int, t int32) int64 {
	s, times := &g.sides[direction][t], g.times[direction]
	time := max(s.bound, times[s.linked]+s.lag)
	if s.more {
		for _, l := range g.links[direction][t] {
			time = max(time, times[l.other]+l.lag)
		}
		g.meter.Add(int64(2 + len(g.links[direction][t])))
	}
	return time
}

// sweepHeads computes the heads from a position of the order on.
func (g *graph) sweepHeads(from int32) {
	heads, sides := g.times[forward], g.sides[forward]
	order := g.x.order[from:]
	for _, t := range order {
		s := &sides[t]
		head := max(s.bound, heads[s.linked]+s.lag, heads[s.beside]+s.gap)
		if s.more {
			head = g.fullHead(t, head)
		}
		heads[t] = head
	}
	g.meter.Charge(int64(10 + 3*len(order)/2))
}

func (g *graph) fullHead(t int32, head int64) int64 {
	heads, seat := g.times[forward], &g.seat[t]
	head = max(head, g.linkedTime(forward, t))
	if len(g.Returns) > 0 {
		head = max(head, g.pushed[t])
	}
	if seat.machine != nobody && g.longestSetup[seat.machine] > 0 {
		// A setup may be longer than the way round by another task.
		for at := g.place[t] - 2; at >= 0; at-- {
			other := g.sequences[seat.machine][at]
			if heads[other]+g.seat[other].length+g.longestSetup[seat.machine] <= head {
				break
			}
			head = max(head, heads[other]+g.gap(&g.seat[other], seat))
		}
	}
	g.meter.Add(5)
	if !g.hasWaits {
		return head
	}
	window := g.mode(g.x, t).Window
	g.waits[t] = opening(window, head-seat.offset) + seat.offset - head
	g.meter.Add(8)
	return head + g.waits[t]
}

// updateHeads reports whether the greatest lags can be kept. A task that is left too far behind
// is delayed, which may delay the one ahead in turn, so it gives up after a few passes.
func (g *graph) updateHeads() bool {
	const mostPasses = 6
	if len(g.Returns) == 0 {
		g.sweepHeads(g.stale[forward])
		g.stale[forward] = g.sentinel()
		return true
	}
	for t := range g.pushed {
		g.pushed[t] = never
	}
	from, heads := int32(0), g.times[forward]
	for pass := 0; pass < mostPasses && from < g.sentinel(); pass++ {
		g.sweepHeads(from)
		from = g.sentinel()
		for i := range g.Returns {
			r := &g.Returns[i]
			least := heads[r.Before] - g.seat[r.Before].offset + r.Lag(g.x.modes[r.Before], g.x.modes[r.After]) + g.seat[r.After].offset
			if least > heads[r.After] {
				g.pushed[r.After], from = max(g.pushed[r.After], least), min(from, g.rank[r.After])
			}
		}
		g.meter.Add(5 * int64(len(g.Returns)))
	}
	return from == g.sentinel()
}

func (g *graph) updateTails() {
	tails, sides := g.times[backward], g.sides[backward]
	order := g.x.order[:g.stale[backward]+1]
	if g.hasWaits {
		order = g.x.order
	}
	for i := len(order) - 1; i >= 0; i-- {
		t := order[i]
		s := &sides[t]
		tail := max(s.bound, tails[s.linked]+s.lag, tails[s.beside]+s.gap)
		if s.more {
			tail = max(tail, g.linkedTime(backward, t)) + g.waits[t]
		}
		tails[t] = tail
	}
	g.stale[backward] = nobody
	g.meter.Charge(int64(10 + 3*len(order)/2))
}

// export gives the graph's plan its starts, and returns by how much they miss their windows.
func (g *graph) export() (violation float64) {
	for t := range g.x.starts {
		head, seat := g.times[forward][t], &g.seat[t]
		if g.x.starts[t] = head - seat.offset; head > seat.last {
			violation += g.lateness(head - seat.last)
		}
	}
	g.meter.Add(int64(len(g.x.starts)))
	return violation
}
