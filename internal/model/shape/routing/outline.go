package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
)

const (
	workPerConstraint, workPerTerm = 10, 30
	// widestLink bounds the variables of a constraint that is taken to be about one leg.
	widestLink = 8
)

// outline is a quick look at a model for variables that may hold routes. It spares all other
// models the work of probing.
type outline struct {
	model *csp.Model
	meter *work.Meter
	// candidates lists tracks that may belong together, the likeliest first.
	candidates [][]track
	// kept marks the constraints that any written routes keep, which probing then does without.
	kept map[csp.Constraint]bool
	// linked holds the pairs of variables that share a small constraint or a term of the
	// objective, and indexes marks those that look something up. Both are made on demand.
	linked  map[[2]*csp.Var]bool
	indexes []bool
	// limits holds what comparisons with constants leave of some variables.
	limits map[*csp.Var]csp.Interval
	// listed marks the variables of the distinct lists.
	listed []bool
}

func outlineOf(m *csp.Model, meter *work.Meter) *outline {
	o := &outline{model: m, meter: meter, kept: map[csp.Constraint]bool{}, limits: map[*csp.Var]csp.Interval{}}
	meter.Charge(3 * workPerConstraint * int64(len(m.Constraints)))
	for _, c := range m.Constraints {
		if circuit, ok := c.(*csp.Circuit); ok && fitting(len(circuit.List)) && !slices.ContainsFunc(circuit.List, isCall) {
			o.kept[c] = circuit.Size == nil
			o.addBySize(&successors{next: circuit.List, start: circuit.Start, circuit: true})
		} else if comparison, ok := c.(*csp.Intension); ok {
			o.noteLimit(comparison)
		}
	}
	o.findArcs()
	lists, sizes := o.distinctLists(), map[int]int{}
	for _, list := range lists {
		sizes[len(list.vars)]++
	}
	for _, list := range lists {
		// Many permutations of one size are a timetable or a Latin square, and not that many tours.
		const mostCopies = 6
		if !o.addRows(list, lists) && sizes[len(list.vars)] <= mostCopies {
			o.addSuccessors(list)
		}
	}
	return o
}

func fitting(nodes int) bool { return nodes > fewestVisits && nodes <= mostNodes }

func isCall(e csp.Expr) bool {
	_, ok := e.(*csp.Call)
	return ok
}

// addBySize puts a track with those of its spelling and size, which may be other vehicles.
func (o *outline) addBySize(t track) {
	at := slices.IndexFunc(o.candidates, func(c []track) bool { return c[0].nodes() == t.nodes() && c[0].spelling() == t.spelling() })
	switch {
	case len(t.vars()) < fewestVisits:
	case at < 0:
		o.candidates = append(o.candidates, []track{t})
	default:
		o.candidates[at] = append(o.candidates[at], t)
	}
}

func (o *outline) remaining() []csp.Constraint {
	return slices.DeleteFunc(slices.Clone(o.model.Constraints), func(c csp.Constraint) bool { return o.kept[c] })
}

// addSuccessors takes a list of distinct values as successors, if they name its own positions
// and look something up. One more value, which may repeat, is a depot.
func (o *outline) addSuccessors(list *distinctList) {
	next, n := csp.Terms(list.vars...), len(list.vars)
	if len(list.once) == n+1 && list.once[0] != list.once[n] {
		next = slices.Insert(next, slices.Index(list.once, false), nil)
	}
	if len(next) != len(list.once) || count(list.once, func(once bool) bool { return once }) != n {
		return
	}
	o.findLinks()
	if 2*count(list.vars, func(v *csp.Var) bool { return o.indexes[v.Index] }) > n && len(o.model.Constraints) > 2*n &&
		!slices.ContainsFunc(o.candidates, func(c []track) bool {
			return slices.ContainsFunc(c, func(t track) bool { return slices.Contains(t.vars(), list.vars[n/2]) })
		}) {
		o.candidates = append(o.candidates, []track{&successors{next: next, start: list.least}})
	}
}

// addRows cuts a list into rows, within which each slot is linked to the next.
func (o *outline) addRows(list *distinctList, all []*distinctList) bool {
	const shortest = 3
	vars := list.vars
	if slices.ContainsFunc(all, func(other *distinctList) bool {
		return len(other.vars) > len(vars) && slices.Contains(other.vars, vars[0]) && slices.Contains(other.vars, vars[len(vars)-1])
	}) {
		return false
	}
	o.findLinks()
	// A matrix may be listed by its columns.
	for stride := 1; stride*shortest <= len(vars) && stride < mostNodes; stride++ {
		if middle := len(vars) / 3; stride > 1 && !o.linked[[2]*csp.Var{vars[middle], vars[middle+stride]}] {
			continue
		}
		o.meter.Charge(workPerTerm * int64(len(vars)))
		var rows []track
		for first := range stride {
			var slots []*csp.Var
			for i := first; i < len(vars); i += stride {
				if slots = append(slots, vars[i]); i+stride >= len(vars) || !o.linked[[2]*csp.Var{vars[i], vars[i+stride]}] {
					rows = append(rows, &row{stops: &list.stops, slots: slots, cyclic: o.linked[[2]*csp.Var{vars[i], slots[0]}]})
					slots = nil
				}
			}
		}
		// Where each variable is linked to many others, the list is no sequence.
		far := count(positions(len(vars)), func(i int) bool { return o.linked[[2]*csp.Var{vars[i], vars[(i+2*stride)%len(vars)]}] })
		if !slices.ContainsFunc(rows, func(t track) bool { return len(t.vars()) < shortest }) && 2*far < len(vars) &&
			(len(rows) == 1 || slices.Contains(list.once, false)) {
			for _, t := range rows {
				t.(*row).cyclic = t.(*row).cyclic && len(rows) == 1
			}
			for _, c := range list.sources {
				o.kept[c] = true
			}
			o.candidates = append(o.candidates, rows)
			return true
		}
	}
	return false
}

func (o *outline) findLinks() {
	if o.linked != nil {
		return
	}
	o.linked, o.indexes = map[[2]*csp.Var]bool{}, make([]bool, len(o.model.Vars))
	for _, c := range o.model.Constraints {
		// Partial: a leg is priced by a table, a lookup or an expression, and others only limit it.
		switch c := c.(type) {
		case *csp.Intension:
			if _, _, differ := differing(c); !differ {
				o.link(c.Expr)
			}
		case *csp.Extension:
			o.link(c.List...)
		case *csp.Sum:
			o.linkTerms(c.List)
			o.link(c.List...)
		case *csp.ElementMatrix:
			o.link(c.Row, c.Col)
		case *csp.Element:
			o.link(c.Index)
		}
	}
	if o.model.Objective != nil {
		o.linkTerms(o.model.Objective.List)
	}
}

func (o *outline) linkTerms(terms []csp.Expr) {
	for _, e := range terms {
		if call, ok := e.(*csp.Call); ok && call.Op == csp.Add {
			o.linkTerms(call.Args)
		} else if ok {
			o.link(e)
		}
	}
}

// link notes the pairs among the listed variables of some terms.
func (o *outline) link(terms ...csp.Expr) {
	if len(terms) > widestLink {
		return
	}
	vars := csp.VarsOf(terms...)
	o.meter.Charge(workPerTerm * int64(2+len(vars)))
	for _, x := range vars {
		if len(vars) > widestLink || !o.listed[x.Index] {
			continue
		}
		o.indexes[x.Index] = true
		for _, y := range vars {
			if x != y && o.listed[y.Index] {
				o.meter.Charge(2 * workPerTerm)
				o.linked[[2]*csp.Var{x, y}] = true
			}
		}
	}
}
