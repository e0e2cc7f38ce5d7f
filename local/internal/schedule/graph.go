package schedule

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
)

// strain is the task that is furthest ahead of a greatest lag, and by how much.
type strain struct {
	task int32
	by   int64
}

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
	strain        strain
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
	g.waits, g.pushed = make([]int64, n), slices.Repeat([]int64{never}, n)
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
		links := g.links[d][t][:0]
		links = append(links, g.chains[d][t]...)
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
	s.more = s.more || g.hasWaits || seat.machine != nobody && g.longestSetup[seat.machine] > 0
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
