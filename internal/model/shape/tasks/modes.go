package tasks

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

const (
	// mostModes bounds the modes of a task. The search does without the others.
	mostModes = 600
	// A choice with more values than this is a length that may stretch, and gets its least.
	mostValues = 64
	// mostTrials bounds the values that are tried for the choices of one task.
	mostTrials = 400_000
)

// findModes reports whether every task has a mode.
func (r *reader) findModes() bool {
	known := map[string][][]int64{}
	for i := range r.drafts {
		t := &r.drafts[i]
		if len(t.Choices) > mostChoices {
			return false
		}
		slices.SortFunc(t.Choices, func(a, b *csp.Var) int {
			return cmp.Or(cmp.Compare(truth(!r.isBinary(a.Index)), truth(!r.isBinary(b.Index))), cmp.Compare(truth(r.stretches(a)), truth(r.stretches(b))), a.Index-b.Index)
		})
		var untimed, timed []*fact
		for _, at := range t.facts {
			if _, count := r.tasksIn(r.facts[at].scope); count == 0 {
				untimed = append(untimed, &r.facts[at])
			} else {
				timed = append(timed, &r.facts[at])
			}
		}
		rows := [][]int64{nil}
		if len(t.Choices) > 0 {
			// The tasks at one place of a sequence have the same choices.
			var key []byte
			for _, v := range t.Choices {
				key = fmt.Append(key, v.Index, " ")
			}
			if rows = known[string(key)]; rows == nil {
				rows = r.enumerate(t.Choices, untimed)
				known[string(key)] = rows
			}
		}
		for _, row := range rows {
			r.addModes(t, row, timed)
		}
		if len(t.Modes) == 0 {
			return false
		}
	}
	return true
}

func (r *reader) stretches(v *csp.Var) bool {
	return r.domains[v.Index].Size() > mostValues && r.permutation[v.Index] == nil
}

// enumerate returns the values of some variables that satisfy some facts.
func (r *reader) enumerate(vars []*csp.Var, facts []*fact) (rows [][]int64) {
	// A fact is due at its last variable. A comparison is also asked earlier, by its bounds.
	due, pending := make([][]*fact, len(vars)), make([][]*csp.Call, len(vars))
	for _, f := range facts {
		r.meter.Charge(int64(len(vars)) * 2 * workPerTerm)
		last := 0
		for at, v := range vars {
			if _, found := slices.BinarySearch(f.scope, int32(v.Index)); found {
				if call := callOf(f.expr, csp.Eq, csp.Le, csp.Ge, csp.Lt, csp.Gt); call != nil && len(f.scope) > 2 {
					pending[at] = append(pending[at], call)
				}
				last = at
			}
		}
		due[last] = append(due[last], f)
	}
	row, trials := make([]int64, len(vars)), 0
	var extend func(at int)
	extend = func(at int) {
		if at == len(vars) {
			rows = append(rows, slices.Clone(row))
			return
		}
		v, before := vars[at].Index, len(rows)
		domain, stretches, single := r.domains[v], r.stretches(vars[at]), make(csp.Domain, 1)
		r.domains[v] = single
		for value := range domain.All() {
			if trials++; trials > mostTrials || len(rows) >= mostModes || stretches && len(rows) > before {
				break
			}
			r.meter.Charge(3 * workPerTerm)
			row[at], r.values[v], single[0] = value, value, csp.Interval{Min: value, Max: value}
			if !slices.ContainsFunc(pending[at], r.cannotHold) && !slices.ContainsFunc(due[at], func(f *fact) bool { return !r.satisfied(f) }) {
				extend(at + 1)
			}
		}
		r.domains[v] = domain
	}
	extend(0)
	return rows
}

func (r *reader) cannotHold(comparison *csp.Call) bool {
	lo, hi := r.bounds(comparison.Args[0])
	least, most := r.bounds(comparison.Args[1])
	op := comparison.Op
	return lo > most && op != csp.Ge && op != csp.Gt || hi < least && op != csp.Le && op != csp.Lt
}

func (r *reader) choose(t *draft, values []int64) {
	r.meter.Add(int64(len(values)))
	for i, v := range t.Choices {
		r.values[v.Index] = values[i]
	}
}

// addModes adds the modes with some values of the choices: one for each way in which the task
// uses the resources, as its start goes through time.
func (r *reader) addModes(t *draft, values []int64, facts []*fact) {
	r.choose(t, values)
	offsets := r.offsetsOf(t)
	if offsets == nil {
		return
	}
	window := csp.Range(-farthest, farthest)
	for i, v := range t.Times {
		moved := slices.Clone(r.domains[v.Index])
		for j := range moved {
			moved[j] = csp.Interval{Min: moved[j].Min - offsets[i], Max: moved[j].Max - offsets[i]}
		}
		window = window.Intersect(moved)
	}
	r.meter.Charge(2 * workPerFact * int64(len(t.Times)))
	if len(window) == 0 {
		return
	}
	var modes []Mode
	var uses []Use
	var fits bool
	evaluate := func() {
		uses = uses[:0]
		fits = !slices.ContainsFunc(facts, func(f *fact) bool { return !r.holds(f.expr) })
		for i := 0; fits && i < len(t.demands); i++ {
			if use, takes := r.useOf(t.demands[i], r.values[t.Times[0].Index]-offsets[0], 1); takes {
				uses, fits = append(uses, use), use.Height <= r.whole.Resources[use.Resource].Capacity
			}
		}
	}
	whole := r.sweep(t.Times, offsets, hull(window), mostPieces, evaluate, func(piece csp.Interval) {
		at := slices.IndexFunc(modes, func(m Mode) bool { return slices.Equal(m.Uses, uses) })
		r.meter.Add(workPerTerm * int64(len(modes)))
		if fits && at >= 0 {
			modes[at].Window = extended(modes[at].Window, piece)
		} else if fits && len(modes) < mostValues {
			modes = append(modes, Mode{Values: values, Offsets: offsets, Window: csp.Domain{piece}, Uses: slices.Clone(uses)})
		}
	})
	if !whole && len(modes) == 0 {
		return
	}
	for _, m := range modes {
		if m.Window = m.Window.Intersect(window); len(m.Window) > 0 {
			t.Modes = append(t.Modes, m)
		}
	}
}

// offsetsOf returns the least offsets at which the times of a task meet the links between
// them under the current choices, or nil if there are none.
func (r *reader) offsetsOf(t *draft) []int64 {
	offsets := make([]int64, len(t.Times))
	type gap struct {
		from, to int
		lag      int64
	}
	var gaps []gap
	everywhere := csp.Interval{Min: -farthest, Max: farthest}
	bound := func(e csp.Expr, moving int32) csp.Interval {
		const pieces = 8
		r.place(t.Times, offsets, 0, still)
		if set, ok := r.where(e, r.model.Vars[moving], everywhere, pieces); ok && len(set) > 0 {
			return hull(set)
		}
		return everywhere
	}
	for _, l := range t.links {
		// The link binds if either time, moved against the other, finds the same bounds.
		e := r.facts[l.fact].expr
		up := bound(e, l.upper)
		if up == everywhere || bound(e, l.lower) != (csp.Interval{Min: -up.Max, Max: -up.Min}) {
			continue
		}
		lower, upper := slices.Index(t.Times, r.model.Vars[l.lower]), slices.Index(t.Times, r.model.Vars[l.upper])
		gaps = append(gaps, gap{lower, upper, up.Min}, gap{upper, lower, -up.Max})
	}
	for range len(offsets) + 1 {
		r.meter.Charge(workPerTerm * int64(len(gaps)))
		changed := false
		for _, g := range gaps {
			if least := offsets[g.from] + g.lag; least > offsets[g.to] {
				offsets[g.to], changed = least, true
			}
		}
		if !changed {
			return offsets
		}
	}
	return nil
}
