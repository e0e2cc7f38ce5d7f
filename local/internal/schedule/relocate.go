package schedule

import (
	"slices"

	"github.com/tandem-csp/tandem/local/internal/order"
)

// relocation gives a task a mode, and a place on that mode's machine.
type relocation struct{ task, mode, place int32 }

// relocate makes a move, and returns the one that takes it back. If the move would close a
// cycle, it changes nothing.
func (g *graph) relocate(m relocation) (back relocation, ok bool) {
	back = relocation{m.task, g.x.modes[m.task], g.place[m.task]}
	if ok = g.resequence(m); !ok {
		g.resequence(back)
	}
	return back, ok
}

// hold delays a task until some start.
func (g *graph) hold(t int32, start int64) {
	g.x.holds[t] = start
	g.relink(t)
	g.touch(t)
}

// touch marks the times of a task as out of date, and so all that follow from them.
func (g *graph) touch(t int32) {
	if t != g.sentinel() {
		g.stale = [2]int32{min(g.stale[forward], g.rank[t]), max(g.stale[backward], g.rank[t])}
	}
}

func (g *graph) touchAround(t int32) {
	g.touch(t)
	if next := g.sides[backward][t].beside; next != g.sentinel() {
		g.stale[forward] = min(g.stale[forward], g.rank[next])
	}
	if previous := g.sides[forward][t].beside; previous != g.sentinel() {
		g.stale[backward] = max(g.stale[backward], g.rank[previous])
	}
}

func (g *graph) resequence(m relocation) bool {
	t, from, to := m.task, int(g.place[m.task]), int(m.place)
	g.touchAround(t)
	if old := g.seat[t].machine; m.mode != g.x.modes[t] {
		if old != nobody {
			g.sequences[old] = slices.Delete(g.sequences[old], from, from+1)
			g.renumber(old, from, len(g.sequences[old]))
		}
		g.x.modes[t], g.seat[t] = m.mode, g.seats[t][m.mode]
		g.relink(t)
		for d := range g.sides {
			g.sides[d][t].beside = g.sentinel()
			for _, a := range g.arcs[d][t] {
				g.relink(a.other)
			}
		}
		if machine := g.seat[t].machine; machine != nobody {
			g.sequences[machine] = slices.Insert(g.sequences[machine], to, t)
			g.renumber(machine, to, len(g.sequences[machine]))
		}
	} else if old != nobody {
		order.Shift(g.sequences[old], from, to)
		g.renumber(old, min(from, to), max(from, to)+1)
	}
	ok := g.mendOrder(g.sides[forward][t].beside, t) && g.mendOrder(t, g.sides[backward][t].beside)
	g.touchAround(t)
	return ok
}

// mendOrder puts a task behind another in the order, along with all between that depend on it
// (Marchetti-Spaccamela, Nanni and Rohnert, 1996). It fails if the other is among those.
func (g *graph) mendOrder(before, after int32) bool {
	lo, hi := g.rank[after], g.rank[before]
	if before == g.sentinel() || after == g.sentinel() || hi < lo {
		return true
	}
	list, sides, marks := g.x.order, g.sides[forward], g.marks
	moved := g.spare[:0]
	moved = append(moved, after)
	marks[after] = true
	for _, t := range list[lo+1 : hi+1] {
		s := &sides[t]
		if marks[s.linked] || marks[s.beside] || s.more && slices.ContainsFunc(g.links[forward][t], func(l link) bool { return marks[l.other] }) {
			marks[t], moved = true, append(moved, t)
		}
	}
	ok := !marks[before]
	if ok {
		free := lo
		for _, t := range list[lo : hi+1] {
			if !marks[t] {
				list[free], g.rank[t] = t, free
				free++
			}
		}
		for i, t := range moved {
			list[free+int32(i)], g.rank[t] = t, free+int32(i)
		}
		g.stale = [2]int32{min(g.stale[forward], lo), max(g.stale[backward], hi)}
	}
	for _, t := range moved {
		marks[t] = false
	}
	g.spare = moved
	g.meter.Add(int64(20 + 4*(hi-lo)))
	return ok
}

// tracePath appends a random longest path to a task, from that task back to its beginning.
func (g *graph) tracePath(path []int32, t int32) []int32 {
	heads := g.times[forward]
	for t != nobody && len(path) <= len(g.Tasks) {
		path = append(path, t)
		s, ready := &g.sides[forward][t], heads[t]-g.waits[t]
		next, ties := int32(nobody), 0
		if heads[s.beside]+s.gap == ready {
			next, ties = s.beside, 1
		}
		links := []link{{s.linked, s.lag}}
		if s.more {
			links = g.links[forward][t]
		}
		for _, l := range links {
			if heads[l.other]+l.lag == ready {
				if ties++; ties == 1 || g.random.IntN(ties) == 0 {
					next = l.other
				}
			}
		}
		if next == nobody && ready > s.bound {
			// A greatest lag or a long setup has delayed it.
			if returns := g.returns[forward][t]; len(returns) > 0 && ready == g.pushed[t] {
				next = returns[g.random.IntN(len(returns))].other
			} else if s.beside != g.sentinel() {
				next = s.beside
			}
		}
		t = next
	}
	g.meter.Add(10 * int64(len(path)))
	return path
}

// isLoose reports whether no further resource keeps a task from going to a mode.
func (g *graph) isLoose(t, mode int32) bool {
	return g.secondary == 0 || !g.seat[t].secondary && !g.seats[t][mode].secondary && len(g.chains[forward][t])+len(g.chains[backward][t]) == 0
}

// mayTake reports whether a task can go to another mode by itself.
func (g *graph) mayTake(t, mode int32) bool {
	return mode != g.x.modes[t] && g.isLoose(t, mode) && g.agree(t, g.x.modes[t], mode)
}

// timeIn returns the head or tail that a task would have in a mode, by its precedences alone.
func (g *graph) timeIn(direction int, t, mode int32) int64 {
	time := int64(never)
	for i := range g.arcs[direction][t] {
		a := &g.arcs[direction][t][i]
		time = max(time, g.times[direction][a.other]+g.lagBetween(a, direction, t, mode))
	}
	return time
}
