package schedule

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
)

// chain turns the further resources of the loaded plan into precedences: each use takes its
// height over from uses that have ended (Policella, Cesta, Oddi and Smith, "From precedence
// constraint posting to partial order schedules", 2007). It reports whether all of them run
// along the order.
func (g *graph) chain() bool {
	type holding struct {
		tasks.Use
		task  int32
		start int64
	}
	byResource := make([][]holding, len(g.Resources))
	for t := range g.sentinel() {
		g.chains[forward][t], g.chains[backward][t] = g.chains[forward][t][:0], g.chains[backward][t][:0]
		for _, u := range g.mode(g.x, t).Uses {
			if seat := &g.seat[t]; u.Resource != seat.machine || u.Offset != seat.offset {
				byResource[u.Resource] = append(byResource[u.Resource], holding{u, t, g.x.starts[t] + u.Offset})
			}
		}
	}
	ok := true
	join := func(before, after holding, setup int64) {
		if before.task != after.task {
			lag := before.Offset + before.Length + setup - after.Offset - g.seat[before.task].offset + g.seat[after.task].offset
			g.chains[forward][after.task] = append(g.chains[forward][after.task], link{before.task, lag})
			g.chains[backward][before.task] = append(g.chains[backward][before.task], link{after.task, lag})
			ok = ok && g.rank[before.task] < g.rank[after.task]
		}
	}
	for i, uses := range byResource {
		r := &g.Resources[i]
		if len(uses) > 0 && (r.Limit != nil || len(r.Fixed) > 0 || len(g.sequences[i]) > 0 && r.Setups != nil) {
			return false
		}
		// A machine that is secondary for some task keeps the order of all.
		for _, t := range g.sequences[i][:len(g.sequences[i])*min(len(uses), 1)] {
			seat := &g.seat[t]
			uses = append(uses, holding{tasks.Use{Offset: seat.offset, Length: seat.length, Height: 1}, t, g.x.starts[t] + seat.offset})
		}
		slices.SortFunc(uses, func(a, b holding) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.task, b.task)) })
		g.meter.Charge(int64(len(uses) * (100 + 2*len(uses))))
		unused := r.Capacity
		for at, u := range uses {
			needed := max(u.Height-unused, 0)
			unused -= u.Height - needed
			for j := range uses[:at] {
				before := &uses[j]
				if r.Setups != nil {
					join(*before, u, r.Setups[before.Kind][u.Kind])
				} else if taken := min(before.Height, needed); taken > 0 && before.start+before.Length <= u.start {
					before.Height, needed = before.Height-taken, needed-taken
					join(*before, u, 0)
				}
			}
			ok = ok && (needed == 0 || r.Setups != nil)
		}
	}
	return ok
}
