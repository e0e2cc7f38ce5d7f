package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

const (
	// mostSuspectsPerVisit bounds the pairs from one kind of evidence. More are about legs.
	mostSuspectsPerVisit = 20
	// partingsTried is the number of vehicles on which two visits are tried apart.
	partingsTried = 3
	// tieWork bounds the work of testing pairs, to about half a second.
	tieWork = 500_000_000
)

// findTies tests the pairs of visits that a constraint singles out.
func (r *reader) findTies() {
	suspects := r.orderedByLabels()
	for _, l := range r.lanes[:min(len(r.lanes), 2)] {
		suspects = append(suspects, r.singledOut(func(node int) bool { return l.board(node) && l.track.stand(node) })...)
		if len(r.tracks) > 1 {
			suspects = append(suspects, r.singledOut(l.track.skip)...)
		}
	}
	slices.SortFunc(suspects, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	deadline := r.p.Meter.Total() + tieWork
	for _, pair := range slices.Compact(suspects) {
		if r.p.Meter.Total() > deadline {
			break
		}
		if tie := r.test(pair[0], pair[1]); tie.Together || tie.Apart || tie.Ordered {
			r.Ties = append(r.Ties, tie)
		}
	}
}

// orderedByLabels returns the pairs of which one's label always lies above the other's.
func (r *reader) orderedByLabels() (pairs [][2]int) {
	for _, clock := range r.lanes[0].clocks {
		for visit, node := range r.nodes {
			if clock.byNode == nil || clock.byNode[node] == none {
				continue
			}
			for _, own := range r.above(probe.Plus(clock.byNode[node]), node, node) {
				for _, step := range r.p.Static(own.To) {
					if owner := r.owners[step.To.Var()]; owner != nobody && int(owner) != node && r.visitAt[owner] >= 0 {
						pairs = append(pairs, [2]int{min(visit, r.visitAt[owner]), max(visit, r.visitAt[owner])})
					}
				}
			}
		}
	}
	return pairs
}

// singledOut makes one assumption for each visit. It returns the pairs that alone touch some rule.
func (r *reader) singledOut(assume func(node int) bool) (pairs [][2]int) {
	touchers := map[int32][]int{}
	var rules []int32
	for visit, node := range r.nodes {
		mark := r.p.Mark()
		if assume(node) && r.p.Near() {
			r.p.EachChanged(mark, func(v probe.Var) {
				r.p.EachRule(v, func(rule int32) {
					if known := touchers[rule]; len(known) < 3 && !slices.Contains(known, visit) {
						touchers[rule], rules = append(known, visit), append(rules, rule)
					}
				})
			})
		}
		r.p.Back(mark)
	}
	for _, rule := range rules {
		if known := touchers[rule]; len(known) == 2 {
			pairs = append(pairs, [2]int(known))
		}
	}
	slices.SortFunc(pairs, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	if pairs = slices.Compact(pairs); len(pairs) > mostSuspectsPerVisit*r.Visits {
		return nil
	}
	return pairs
}

// holds reports whether some assumptions survive propagation, and takes them back.
func (r *reader) holds(assume func() bool) bool {
	mark := r.p.Mark()
	defer r.p.Back(mark)
	return assume() && r.p.Far()
}

// drive assumes that a vehicle makes one or two visits in a row.
func (r *reader) drive(l *lane, nodes ...int) bool {
	t := l.track
	if row, isRow := t.(*row); isRow && len(r.tracks) > 1 {
		return row.write([][]int{slices.Concat([]int{boundary}, nodes, []int{boundary})})
	} else if len(nodes) == 2 {
		return l.board(nodes[0]) && t.stand(nodes[0]) && t.leg(nodes[0], nodes[1])
	} else if isRow || l.names != nil {
		return l.board(nodes[0]) && t.stand(nodes[0])
	}
	return t.has(l.start, nodes[0]) && t.leg(l.start, nodes[0]) || t.leg(nodes[0], l.end)
}

func (r *reader) test(a, b int) Tie {
	tie := Tie{First: a, Second: b}
	at := slices.IndexFunc(r.lanes, func(l *lane) bool { return !l.barred[a] && !l.barred[b] })
	if at < 0 {
		return tie
	}
	l, x, y := r.lanes[at], r.nodes[a], r.nodes[b]
	forward, backward := r.holds(func() bool { return r.drive(l, x, y) }), r.holds(func() bool { return r.drive(l, y, x) })
	if !forward && !backward {
		tie.Apart = len(r.lanes) > 1 && l.track.has(x, y) && l.track.has(y, x)
		return tie
	}
	if !forward {
		tie.First, tie.Second, x, y = b, a, y, x
	}
	tie.Ordered = forward != backward
	if len(r.tracks) > 1 || len(r.lanes) == 1 {
		tie.Together = !r.holds(func() bool { return r.drive(l, x) && l.track.skip(y) })
	}
	if len(r.lanes) > 1 && (len(r.tracks) > 1 || l.names != nil) && !tie.Together {
		// A rule against symmetry may forbid any one way to part them.
		tie.Together = !slices.ContainsFunc(r.lanes[:min(len(r.lanes), partingsTried)], func(other *lane) bool {
			return other != l && (r.holds(func() bool { return r.drive(l, x) && r.drive(other, y) }) ||
				r.holds(func() bool { return r.drive(l, y) && r.drive(other, x) }))
		})
	}
	return tie
}
