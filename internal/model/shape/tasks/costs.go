package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// readCosts takes the objective apart into costs of time, costs of modes, and others.
func (r *reader) readCosts() {
	if r.objective == nil {
		return
	}
	var s sum
	r.add(&s, r.objective, 1)
	for _, a := range s.addends {
		if !r.readOwnCost(a) && !r.readLatest(a) {
			r.otherCosts = append(r.otherCosts, a)
		}
	}
}

// ownerOf returns a task that has all the variables of an expression, or nobody.
func (r *reader) ownerOf(e csp.Expr) int32 {
	scope := r.scopeOfTerms(e)
	if len(scope) == 0 {
		return nobody
	}
	holders := r.owners[scope[0]]
	if tasks, count := r.tasksIn(scope); count > 0 {
		holders = tasks[:1]
	}
	if at := slices.IndexFunc(holders, func(t int32) bool { return r.ownsAll(t, scope) }); at >= 0 {
		return holders[at]
	}
	return nobody
}

// ramp is a function of a start: level + slope * max(0, start - knee). Without a flat part it
// is level + slope * start.
type ramp struct {
	level, slope, knee int64
	flat               bool
}

// rampOf evaluates an expression in a mode, and reports whether it is a ramp there.
func (r *reader) rampOf(e csp.Expr, t *draft, m *Mode) (p ramp, ok bool) {
	const pieces = 6
	r.choose(t, m.Values)
	var here linear
	first := true
	ok = true
	whole := r.sweep(t.Times, m.Offsets, hull(m.Window), pieces, func() { here = r.value(e) }, func(piece csp.Interval) {
		switch {
		case first:
			p, first = ramp{level: here.at - here.slope*piece.Min, slope: here.slope, flat: here.slope == 0}, false
		case p.slope == 0 && here.slope > 0 && (here.at-p.level)%here.slope == 0:
			p.slope, p.knee = here.slope, piece.Min-(here.at-p.level)/here.slope
			ok = ok && p.knee >= piece.Min-1
		default:
			ok = ok && here.slope == p.slope && here.at == p.level+p.slope*(piece.Min-p.knee)
		}
	})
	return p, ok && whole && p.slope >= 0 && max(p.knee, -p.knee) < farthest
}

// readOwnCost reads a term on one task, such as its tardiness or the price of its machine.
func (r *reader) readOwnCost(a addend) bool {
	owner := r.ownerOf(a.atom)
	if owner == nobody {
		return false
	}
	t := &r.drafts[owner]
	term := csp.Mul.Of(csp.Int(a.coeff), a.atom)
	cost, end := Cost{Floor: min(0, spanOf(t).Min)}, End{owner, make([]int64, len(t.Modes))}
	levels := make([]int64, len(t.Modes))
	for i := range t.Modes {
		p, ok := r.rampOf(term, t, &t.Modes[i])
		if !ok || p.slope != 0 && cost.Weight != 0 && p.slope != cost.Weight || p.flat && p.slope != 0 && cost.Floor < 0 {
			return false
		}
		if levels[i], end.Lags[i], cost.Weight = p.level, -p.knee, max(cost.Weight, p.slope); p.slope == 0 {
			end.Lags[i] = None
		}
	}
	if cost.Floor < 0 && cost.Weight > 0 && slices.Contains(end.Lags, None) {
		return false
	}
	for i, level := range levels {
		t.Modes[i].Cost += level
	}
	if cost.Weight > 0 {
		cost.Ends = []End{end}
		r.whole.Costs = append(r.whole.Costs, cost)
	}
	return true
}

// readLatest reads a term that is the latest of the ends of several tasks.
func (r *reader) readLatest(a addend) bool {
	cost := Cost{Weight: a.coeff, Floor: -farthest}
	if a.coeff <= 0 || callOf(r.resolved(a.atom), csp.Max) == nil || !r.addEnds(&cost, a.atom) {
		return false
	}
	r.whole.Costs = append(r.whole.Costs, cost)
	return true
}

func (r *reader) addEnds(cost *Cost, e csp.Expr) bool {
	var s sum
	r.add(&s, e, 1)
	if len(s.addends) == 0 {
		cost.Floor = max(cost.Floor, s.offset)
		return s.offset < farthest
	}
	if latest := callOf(r.resolved(s.addends[0].atom), csp.Max); latest != nil && len(s.addends) == 1 && s.addends[0].coeff == 1 {
		return !slices.ContainsFunc(latest.Args, func(arg csp.Expr) bool { return !r.addEnds(cost, shifted(arg, s.offset)) })
	}
	owner := r.ownerOf(e)
	if owner == nobody {
		return false
	}
	t := &r.drafts[owner]
	end := End{owner, make([]int64, len(t.Modes))}
	for i := range t.Modes {
		switch p, ok := r.rampOf(e, t, &t.Modes[i]); {
		case !ok || max(p.level, -p.level) > farthest:
			return false
		case p.slope == 0 && p.level <= 0:
			// The task is absent.
			end.Lags[i], cost.Floor = None, max(cost.Floor, p.level)
		case p.slope == 1 && !p.flat:
			end.Lags[i] = p.level
		default:
			return false
		}
	}
	cost.Ends = append(cost.Ends, end)
	return true
}
