package schedule

// mostPasses bounds the sweeps after one move, while greatest lags delay tasks. More would
// tell few further plans to be feasible, and make each infeasible one dearer.
const mostPasses = 4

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
	heads, sides, pushed := g.times[forward], g.sides[forward], g.pushed
	order := g.x.order[from:]
	for _, t := range order {
		s := &sides[t]
		head := max(s.bound, pushed[t], heads[s.linked]+s.lag, heads[s.beside]+s.gap)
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
// is delayed, which may delay the one ahead in turn, so it gives up after some passes.
func (g *graph) updateHeads() bool {
	if len(g.Returns) == 0 {
		g.sweepHeads(g.stale[forward])
		g.stale[forward] = g.sentinel()
		return true
	}
	for t := range g.pushed {
		g.pushed[t] = never
	}
	from, heads := int32(0), g.times[forward]
	for pass := 1; pass <= mostPasses && from < g.sentinel(); pass++ {
		g.sweepHeads(from)
		from, g.strain = g.sentinel(), strain{}
		for i := range g.Returns {
			r := &g.Returns[i]
			least := heads[r.Before] - g.seat[r.Before].offset + r.Lag(g.x.modes[r.Before], g.x.modes[r.After]) + g.seat[r.After].offset
			if least <= heads[r.After] {
				continue
			}
			if from = min(from, g.rank[r.After]); pass < mostPasses {
				g.pushed[r.After], heads[r.After] = least, least
			} else if by := least - heads[r.After]; by > g.strain.by {
				g.strain = strain{r.Before, by}
			}
		}
		g.meter.Add(4 * int64(len(g.Returns)))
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
	if g.meter.Add(int64(len(g.x.starts))); g.strain.by > 0 {
		violation += g.lateness(g.strain.by)
	}
	return violation
}
