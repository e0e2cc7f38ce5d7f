package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

const (
	// mostSettings bounds the values that the switches of a pair take together.
	mostSettings = 128
	// mostPairPieces bounds the pieces of the relation of two tasks.
	mostPairPieces = 16
	// The reader leaves the pairs with switches alone once this many of them, and no other,
	// have turned out to allow anything. They are then the arcs of some graph.
	mostIdlePairs = 200
)

// pair is the facts on two tasks, with the switches that those share.
type pair struct {
	tasks    [2]int32
	facts    []int32
	switches []int32
}

// rivalry says that one of two tasks in given modes starts at least its lag before the other.
// A mode is nobody if it does not matter.
type rivalry struct {
	tasks, modes [2]int32
	lags         [2]int64
}

func (r *reader) groupPairs() []*pair {
	var pairs []*pair
	byTasks := map[[2]int32]*pair{}
	pairOf := make([]*pair, len(r.domains))
	enter := func(p *pair, i int) {
		scope := r.facts[i].scope
		if slices.ContainsFunc(scope, func(v int32) bool { return !r.isSwitch[v] && !r.owns(p.tasks[0], v) && !r.owns(p.tasks[1], v) }) {
			return
		}
		p.facts = append(p.facts, int32(i))
		for _, v := range scope {
			if r.isSwitch[v] && !slices.Contains(p.switches, v) {
				p.switches = append(p.switches, v)
			}
		}
	}
	for i := range r.facts {
		f := &r.facts[i]
		if tasks, count := r.tasksIn(f.scope); count == 2 && !f.settled && f.expr != nil {
			r.meter.Charge(2 * workPerFact)
			if byTasks[tasks] == nil {
				byTasks[tasks] = &pair{tasks: tasks}
				pairs = append(pairs, byTasks[tasks])
			}
			enter(byTasks[tasks], i)
		}
	}
	sharers := make([][]*pair, len(r.domains))
	for _, p := range pairs {
		for _, v := range p.switches {
			pairOf[v], sharers[v] = p, append(sharers[v], p)
		}
	}
	for i := range r.facts {
		f := &r.facts[i]
		at := slices.IndexFunc(f.scope, func(v int32) bool { return pairOf[v] != nil })
		if _, count := r.tasksIn(f.scope); count > 0 || at < 0 || f.settled {
			continue
		}
		for _, p := range sharers[f.scope[at]] {
			r.meter.Charge(workPerFact)
			if !slices.ContainsFunc(f.scope, func(v int32) bool {
				return r.isSwitch[v] && (!slices.Contains(p.switches, v) || r.permutation[v] != nil)
			}) {
				enter(p, i)
			}
		}
	}
	for v, list := range sharers {
		if len(list) > 1 {
			r.whole.shared = append(r.whole.shared, int32(v))
		}
	}
	return pairs
}

// settingsOf returns the values to try for some switches. Of two ranks only the order counts.
func (r *reader) settingsOf(switches []int32) [][]int64 {
	settings := [][]int64{nil}
	for at, v := range switches {
		values := r.domains[v]
		if r.permutation[v] != nil {
			values = csp.Values(values.Min(), values.Max())
		}
		if values.Size() > mostSettings/int64(len(settings)) {
			return nil
		}
		var longer [][]int64
		for _, setting := range settings {
			for value := range values.All() {
				if at == 0 || r.permutation[v] == nil || r.permutation[switches[at-1]] == nil || setting[at-1] != value {
					longer = append(longer, append(slices.Clip(setting), value))
				}
			}
		}
		settings = longer
	}
	r.meter.Charge(workPerFact / 2 * int64(len(settings)))
	return settings
}

func (r *reader) readPairs() {
	idle := 0
	for _, p := range r.groupPairs() {
		if len(p.switches) > 0 && idle > mostIdlePairs && len(r.rivalries) == 0 {
			continue
		}
		settings := r.settingsOf(p.switches)
		for len(p.facts) > 0 && settings != nil {
			arcs, rivalries := len(r.arcs), len(r.rivalries)
			exact, culprit := r.readPair(p, settings)
			if culprit != nobody {
				r.rivalries = r.rivalries[:rivalries]
				p.facts = slices.DeleteFunc(p.facts, func(i int32) bool { return i == culprit })
				continue
			}
			if len(p.switches) > 0 && arcs == len(r.arcs) && rivalries == len(r.rivalries) {
				idle++
				break
			}
			for _, i := range p.facts {
				r.facts[i].settled = exact
			}
			if len(p.switches) > 0 {
				r.addSwitching(p, settings)
			}
			break
		}
	}
}

// variesIn reports whether the mode of a pair's task matters to its facts. A choice that
// both tasks have counts for the first.
func (r *reader) variesIn(p *pair, side int) bool {
	t := &r.drafts[p.tasks[side]]
	for _, i := range p.facts {
		for _, v := range r.facts[i].scope {
			if len(t.Modes) == 1 || !r.owns(p.tasks[side], v) || side == 1 && r.owns(p.tasks[0], v) {
				continue
			}
			at := slices.Index(t.Times, r.model.Vars[v])
			if at < 0 || slices.ContainsFunc(t.Modes, func(m Mode) bool { return m.Offsets[at] != t.Modes[0].Offsets[at] }) {
				return true
			}
		}
	}
	return false
}

// readPair turns the facts of a pair into precedences and rivalries, for all its modes. Exact
// says that those say as much. A culprit is a fact that concerns more than the distance of
// the tasks, and must be left out.
func (r *reader) readPair(p *pair, settings [][]int64) (exact bool, culprit int32) {
	a, b := &r.drafts[p.tasks[0]], &r.drafts[p.tasks[1]]
	varies, counts := [2]bool{r.variesIn(p, 0), r.variesIn(p, 1)}, [2]int{1, 1}
	for side, t := range [...]*draft{a, b} {
		if varies[side] {
			counts[side] = len(t.Modes)
		}
	}
	first, second := spanOf(a), spanOf(b)
	span := csp.Interval{Min: second.Min - first.Max, Max: second.Max - first.Min}
	// A big M that is a little too small forbids distances which no good schedule has.
	near := max(-span.Min, span.Max) * 3 / 4
	var lags [2][]int64
	note := func(direction, at int, lag int64) {
		if lags[direction] == nil {
			lags[direction] = slices.Repeat([]int64{None}, counts[0]*counts[1])
		}
		lags[direction][at] = lag
	}
	exact = true
	var allowed csp.Domain
	defer r.place(a.Times, a.Modes[0].Offsets, 0, still)
	for i := range counts[0] {
		r.place(a.Times, a.Modes[i].Offsets, 0, held)
		for j := range counts[1] {
			r.choose(b, b.Modes[j].Values)
			r.choose(a, a.Modes[i].Values)
			if allowed, culprit = r.distances(p, settings, &b.Modes[j], span, allowed[:0]); culprit != nobody {
				return false, culprit
			}
			if exact = exact && len(allowed) > 0 && len(allowed) <= 2; len(allowed) == 0 {
				continue
			}
			if least := allowed.Min(); least > span.Min && least > -near {
				note(0, i*counts[1]+j, least)
			}
			if most := allowed.Max(); most < span.Max && most < near {
				note(1, i*counts[1]+j, -most)
			}
			if len(allowed) == 2 {
				v := rivalry{p.tasks, [2]int32{int32(i), int32(j)}, [2]int64{allowed[1].Min, -allowed[0].Max}}
				for side := range varies {
					if !varies[side] {
						v.modes[side] = nobody
					}
				}
				r.rivalries = append(r.rivalries, v)
			}
		}
	}
	strides := [2]int32{int32(counts[1]) * int32(truth(varies[0])), int32(truth(varies[1]))}
	for from, table := range lags {
		if table != nil {
			r.arcs = append(r.arcs, Precedence{p.tasks[from], p.tasks[1-from], table, strides[from], strides[1-from]})
		}
	}
	return exact, nobody
}

func spanOf(t *draft) csp.Interval {
	span := hull(t.Modes[0].Window)
	for _, m := range t.Modes {
		span = csp.Interval{Min: min(span.Min, m.Window.Min()), Max: max(span.Max, m.Window.Max())}
	}
	return span
}

// distances appends the starts of a pair's second task that some setting of the switches
// allows, while the first is held at 0.
func (r *reader) distances(p *pair, settings [][]int64, mode *Mode, span csp.Interval, allowed csp.Domain) (_ csp.Domain, culprit int32) {
	culprit = nobody
	var holds bool
	var last int32
	evaluate := func() {
		holds = true
		for _, last = range p.facts {
			r.drifted = false
			if holds = r.satisfied(&r.facts[last]); r.drifted {
				culprit = last
			}
			if !holds {
				break
			}
		}
	}
	for _, setting := range settings {
		for at, v := range p.switches {
			r.values[v] = setting[at]
		}
		if !r.sweep(r.drafts[p.tasks[1]].Times, mode.Offsets, span, mostPairPieces, evaluate, func(piece csp.Interval) {
			if holds {
				allowed = extended(allowed, piece)
			}
		}) && culprit == nobody {
			culprit = last
		}
	}
	if len(settings) > 1 {
		allowed = csp.Union(allowed...)
	}
	return allowed, culprit
}
