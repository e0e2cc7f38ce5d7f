package routing

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

// interior holds the legs between visits, for all vehicles that agree on a sample of them.
type interior struct {
	// samples holds the leg from each visit to the next. It is nil where that has not been possible.
	samples []*leg
	// Their last rows and columns are left for a depot.
	costs    *Matrix
	transits []*Matrix
	// For each quantity and visit: the least of earliest over the legs into it, the same carried back
	// over the legs out of it, and likewise the greatest of latest.
	earliestIn, earliestOut, latestIn, latestOut [][]int64
	orders                                       [][]int
}

func (r *reader) newMatrix() *Matrix {
	size := r.Visits + 1
	r.p.Meter.Reserve(8 * int64(size*size))
	r.p.Meter.Charge(2 * int64(size*size))
	return &Matrix{size, slices.Repeat([]int64{unknown}, size*size)}
}

// findInterior gives a lane the interior of an earlier one that agrees with it, or a new one.
func (r *reader) findInterior(l *lane) {
	samples := make([]*leg, r.Visits)
	l.barred = make([]bool, r.Visits)
	for visit := range r.Visits {
		l.barred[visit] = r.belongsElsewhere(l, r.nodes[visit]) || !r.tryLegs(l, visit, []int{(visit + 1) % r.Visits}, func(_ int, since probe.Mark, from, to int) {
			samples[visit] = r.copyOf(l, since, from, to)
		})
	}
	quantities := 2*len(l.clocks) + len(l.budgets)
	for _, other := range r.lanes {
		if other.interior != nil && len(other.interior.transits) == quantities && r.agree(l, other, samples) {
			l.interior = other.interior
			return
		}
	}
	in := &interior{samples: samples, costs: r.newMatrix(), orders: make([][]int, quantities)}
	for at := range quantities {
		in.transits = append(in.transits, nil)
		if at >= 2*len(l.clocks) || l.clocks[at/2].rises[at%2] {
			in.transits[at] = r.newMatrix()
		}
		lows, highs := slices.Repeat([]int64{unbounded}, r.Visits), slices.Repeat([]int64{-unbounded}, r.Visits)
		in.earliestIn, in.earliestOut = append(in.earliestIn, lows), append(in.earliestOut, slices.Clone(lows))
		in.latestIn, in.latestOut = append(in.latestIn, highs), append(in.latestOut, slices.Clone(highs))
	}
	l.interior = in
}

// belongsElsewhere reports whether the model has fixed a node's vehicle as another. A label with a
// known value leaves no differences, so that shows only on the legs from and to the depot.
func (r *reader) belongsElsewhere(l *lane, node int) bool {
	return slices.ContainsFunc(l.names, func(name *label) bool { return name.byNode[node] == none }) &&
		!possible(r.p, func() bool { return l.track.leg(l.start, node) }) && !possible(r.p, func() bool { return l.track.leg(node, l.end) })
}

func (r *reader) agree(l, other *lane, samples []*leg) bool {
	r.p.Meter.Charge(workPerTerm * int64(r.Visits))
	for visit, ours := range samples {
		next, theirs := (visit+1)%r.Visits, other.interior.samples[visit]
		switch {
		case l.barred[visit] || l.barred[next] || other.barred[visit] || other.barred[next]:
		case ours == nil || theirs == nil:
			if ours != theirs && l.track != other.track {
				return false
			}
		case ours.cost != theirs.cost || !slices.Equal(ours.pushes, theirs.pushes):
			return false
		}
	}
	return true
}

// fillInterior tries the legs between a lane's visits that no other lane has tried.
func (r *reader) fillInterior(l *lane) {
	in := l.interior
	var heads []int
	for tail := range r.Visits {
		heads = heads[:0]
		costs := in.costs.Row(tail)
		for head, barred := range l.barred {
			if costs[head] == unknown && !barred && !l.barred[tail] {
				heads, costs[head] = append(heads, head), Forbidden
			}
		}
		if r.p.Meter.Charge(2 * int64(r.Visits)); len(heads) == 0 {
			continue
		}
		r.tryLegs(l, tail, heads, func(head int, since probe.Mark, from, to int) {
			measured := r.measure(l, since, from, to)
			costs[head] = measured.cost
			for at, p := range measured.pushes {
				if in.transits[at] != nil {
					in.note(at, tail, head, p)
				}
			}
		})
	}
}

func (in *interior) note(at, tail, head int, p push) {
	in.transits[at].Row(tail)[head] = p.transit
	in.earliestIn[at][head] = min(in.earliestIn[at][head], p.earliest)
	in.latestOut[at][tail] = max(in.latestOut[at][tail], p.latest)
	if p.transit == unknown {
		p = push{0, -unbounded, unbounded}
	}
	in.earliestOut[at][tail] = min(in.earliestOut[at][tail], p.earliest-p.transit)
	in.latestIn[at][head] = max(in.latestIn[at][head], p.latest+p.transit)
}

// byEarliest returns the visits by how early a quantity may be there.
func (in *interior) byEarliest(at int) []int {
	if in.orders[at] == nil {
		in.orders[at] = positions(len(in.samples))
		slices.SortStableFunc(in.orders[at], func(a, b int) int { return cmp.Compare(in.earliestIn[at][a], in.earliestIn[at][b]) })
	}
	return in.orders[at]
}
