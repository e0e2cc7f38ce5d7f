package prop

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// edgeFinder puts a task after a set of tasks when it fits neither before nor
// among them (Carlier and Pinson, 1989), or does the same with time reversed.
type edgeFinder struct {
	flat.Disjunctive
	reversed bool
	byBegin  []int32
	// finish holds the earliest end of the set's tasks from each rank on.
	begin, end, length, finish, pushed []int64
}

func (p *poster) edgeFinding(c *flat.Disjunctive) {
	n := len(c.Starts)
	if n < 3 || n > p.limit(params.NativeEdgeTasks) || !p.enabled(params.NativeEdgeFinding) {
		return
	}
	// The total length must not overflow.
	if slices.ContainsFunc(c.Lengths, func(v Var) bool { return p.s.Max(v) > csp.MaxValue/int64(n) }) {
		return
	}
	column := func() []int64 { return make([]int64, n) }
	for _, reversed := range [...]bool{false, true} {
		e := &edgeFinder{*c, reversed, identity(n), column(), column(), column(), column(), column()}
		p.add(e, store.Costly|store.Redundant, store.BoundMoved, c.Scope())
	}
}

func (*edgeFinder) Name() string { return "edge-finding" }

func (p *edgeFinder) Filter(s *Store) bool {
	for i, v := range p.Starts {
		p.length[i] = s.Min(p.Lengths[i])
		p.begin[i], p.end[i] = s.Min(v), s.Max(v)+p.length[i]
		if p.reversed {
			p.begin[i], p.end[i] = -p.end[i], -p.begin[i]
		}
	}
	copy(p.pushed, p.begin)
	sortByKey(p.byBegin, p.begin)
	for _, deadline := range p.end {
		s.Charge(10 + 4*len(p.end))
		if !p.pushPast(deadline) {
			return false
		}
	}
	for i, v := range p.Starts {
		if p.reversed && !s.LowerMax(v, -p.pushed[i]-p.length[i]) || !p.reversed && !s.RaiseMin(v, p.pushed[i]) {
			return false
		}
	}
	return true
}

// pushPast compares the tasks that end by a deadline with each of the others.
func (p *edgeFinder) pushPast(deadline int64) bool {
	total, finish := int64(0), int64(math.MinInt64)
	for k := len(p.byBegin) - 1; k >= 0; k-- {
		if i := p.byBegin[k]; p.end[i] <= deadline {
			total += p.length[i]
			finish = max(finish, p.begin[i]+total)
		}
		p.finish[k] = finish
	}
	earlier := int64(math.MinInt64)
	for k, i := range p.byBegin {
		switch {
		case p.end[i] <= deadline:
			earlier = max(earlier, p.begin[i]+total)
			total -= p.length[i]
		case earlier+p.length[i] > deadline:
			p.pushed[i] = max(p.pushed[i], finish)
		case p.begin[i]+total+p.length[i] > deadline:
			p.pushed[i] = max(p.pushed[i], p.finish[k])
		}
	}
	return finish <= deadline
}
