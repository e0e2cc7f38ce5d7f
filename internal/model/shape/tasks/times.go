package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// margin is how many times as large the values of a time are as those of a length, at least.
const margin = 3

// isWide reports whether a domain has room for a schedule. Most narrower ones are choices.
func isWide(d csp.Domain) bool {
	const narrowestHorizon = 8
	return d.Max()-d.Min() >= narrowestHorizon && isNear(d)
}

func isNear(d csp.Domain) bool { return max(-d.Min(), d.Max()) < farthest }

// link is a comparison, somewhere in a fact, of two variables that may be times.
type link struct {
	fact         int32
	lower, upper int32
	// equal says that they differ by a given amount, and conditional that this need not hold.
	equal, conditional bool
}

// draft is a task while it is read.
type draft struct {
	Task
	// facts concern this task alone, and links join its times.
	facts   []int32
	links   []link
	demands []*demand
}

// candidates returns the variables that may be times, of which an atom takes on the value.
func (r *reader) candidates(atom csp.Expr) (vars []int32) {
	switch e := r.resolved(atom).(type) {
	case *csp.Var:
		if v := e.Index; r.isOrigin[v] || !r.isAmount[v] && !r.isSuccessor[v] && r.permutation[v] == nil && isWide(e.Domain) {
			return []int32{int32(v)}
		}
	case *csp.Call:
		args := e.Args
		switch e.Op {
		case pick, csp.If:
			args = args[1:]
		case csp.Max, csp.Min, csp.Mul:
		default:
			return nil
		}
		for _, arg := range args {
			var s sum
			r.add(&s, arg, 1)
			vars = append(vars, r.leaders(s, 1, false)...)
		}
	}
	return vars
}

func (r *reader) mayBeTime(e csp.Expr) bool {
	var s sum
	r.add(&s, e, 1)
	return slices.ContainsFunc(s.addends, func(a addend) bool { return r.candidates(a.atom) != nil })
}

// leaders returns the candidates of the addend with that coefficient which is by far the
// largest, as a start is beside a length. Unless it is strict, an origin always leads.
func (r *reader) leaders(s sum, coeff int64, strict bool) []int32 {
	var best []int32
	var first, second int64
	for _, a := range s.addends {
		if a.coeff != coeff {
			continue
		}
		vars, size := r.candidates(a.atom), int64(0)
		for _, v := range vars {
			size = max(size, 1, r.model.Vars[v].Domain.Max(), truth(r.isOrigin[v] && !strict)*farthest)
		}
		if second = max(second, min(first, size)); size > first {
			best, first = vars, size
		}
	}
	if margin*second > first {
		return nil
	}
	return best
}

// readLinks notes the comparisons in a truth value of fact i.
func (r *reader) readLinks(i int, e csp.Expr, conditional bool) {
	r.meter.Charge(workPerTerm)
	call, _ := r.resolved(e).(*csp.Call)
	if call == nil || call.Op == lookup {
		return
	}
	if call.Op < csp.Lt || call.Op > csp.Eq || len(call.Args) != 2 {
		for _, arg := range call.Args {
			r.readLinks(i, arg, true)
		}
		return
	}
	s := r.difference(call)
	equal := call.Op == csp.Eq
	lower, upper := r.leaders(s, 1, equal), r.leaders(s, -1, equal)
	if len(lower) == 0 || len(upper) == 0 || len(lower) > 1 && len(upper) > 1 {
		for _, a := range s.addends {
			r.readLinks(i, a.atom, true)
		}
		return
	}
	if call.Op == csp.Ge || call.Op == csp.Gt {
		lower, upper = upper, lower
	}
	for _, a := range s.addends {
		switch atom := r.resolved(a.atom); {
		case callOf(atom, csp.Max, csp.Min) == nil || r.candidates(atom) == nil:
			// A big M is a condition too.
			lo, hi := r.bounds(a.atom)
			conditional = conditional || callOf(atom, pick, csp.If, csp.Mul) != nil && r.candidates(atom) != nil || !equal && hi-lo == 1
		case call.Op == csp.Eq && callOf(atom, csp.Min) != nil:
			// No earliest start makes a minimum come out right.
			return
		default:
			equal = false
		}
	}
	for _, low := range lower {
		for _, up := range upper {
			r.links = append(r.links, link{int32(i), low, up, equal, conditional})
		}
	}
}

// rigidGroups joins the variables that equations tie together. A conditional equation counts
// if one side is a shadow: an optional use of one machine, which is tied to the start and the
// end of its task and to nothing else.
func (r *reader) rigidGroups() partition {
	const mostPartners = 2
	rigid := newPartition(len(r.domains))
	for _, l := range r.links {
		if l.equal && !l.conditional {
			rigid.join(l.lower, l.upper)
		}
	}
	partners := map[int32][]int32{}
	var ties [][2]int32
	for _, l := range r.links {
		if a, b := rigid.find(l.lower), rigid.find(l.upper); l.equal && a != b {
			ties = append(ties, [2]int32{a, b}, [2]int32{b, a})
		}
	}
	for _, tie := range ties {
		r.meter.Charge(workPerFact)
		if known := partners[tie[0]]; len(known) <= mostPartners && !slices.Contains(known, tie[1]) {
			partners[tie[0]] = append(known, tie[1])
		}
	}
	working, optional := make([]bool, len(r.domains)), make([]bool, len(r.domains))
	for _, d := range r.demands {
		if v, ok := d.origin.(*csp.Var); ok {
			shortest, _ := r.bounds(d.length)
			lowest, _ := r.bounds(d.height)
			group := rigid.find(int32(v.Index))
			working[group], optional[group] = true, optional[group] || min(shortest, lowest) == 0
		}
	}
	for _, tie := range ties {
		if shadow, other := tie[0], tie[1]; optional[shadow] && len(partners[shadow]) <= mostPartners && (len(partners[other]) > 1 || !working[other]) {
			rigid.join(shadow, other)
		}
	}
	return rigid
}

// findTimes makes tasks of the origins of resources, of the pairs that may come in either
// order, and of all that links join to these. Without any of those, the times in the
// objective may be the ends of a sequence. It reports whether there are tasks.
func (r *reader) findTimes() bool {
	for i := range r.facts {
		if f := &r.facts[i]; !f.settled && f.expr != nil {
			r.readLinks(i, f.expr, false)
		}
	}
	rigid, joined := r.rigidGroups(), newPartition(len(r.domains))
	var seeds []int32
	for v, is := range r.isOrigin {
		if is {
			seeds = append(seeds, int32(v))
		}
	}
	optional := map[[2]int32]bool{}
	for _, l := range r.links {
		r.meter.Charge(workPerFact)
		joined.join(l.lower, l.upper)
		if a, b := rigid.find(l.lower), rigid.find(l.upper); l.conditional && !l.equal && a != b {
			if optional[[2]int32{a, b}] = true; optional[[2]int32{b, a}] {
				seeds = append(seeds, a)
			}
		}
	}
	if len(seeds) == 0 && len(r.links) > 0 && r.objective != nil && r.maySequence() {
		seeds = slices.DeleteFunc(r.scopeOfTerms(r.objective), func(v int32) bool { return r.candidates(r.model.Vars[v]) == nil })
		clear(r.bases)
		// Here an equation only says that a job need not wait.
		rigid = newPartition(len(r.domains))
	}
	timed := make([]bool, len(r.domains))
	for _, v := range seeds {
		timed[joined.find(v)] = true
	}
	for v, x := range r.model.Vars {
		if !timed[joined.find(int32(v))] {
			continue
		}
		if first := rigid.find(int32(v)); first != int32(v) {
			r.taskOf[v] = r.taskOf[first]
		} else {
			r.taskOf[v] = int32(len(r.drafts))
			r.drafts = append(r.drafts, draft{})
		}
		t := &r.drafts[r.taskOf[v]]
		t.Times = append(t.Times, x)
	}
	return len(r.drafts) > 1
}

// maySequence reports whether the model has a permutation, or rows with a single 1.
func (r *reader) maySequence() bool {
	return slices.ContainsFunc(r.permutation, func(list []*csp.Var) bool { return list != nil }) ||
		slices.ContainsFunc(r.facts, func(f fact) bool {
			call := callOf(f.expr, csp.Eq)
			return call != nil && call.Args[1] == csp.Expr(csp.Int(1))
		})
}

// splitExtremes reads "z >= max(x, y)" as two facts. So it reads "z = max(x, y)", which then
// holds if nothing else delays z.
func (r *reader) splitExtremes() {
	for i := 0; i < len(r.facts); i++ {
		call := callOf(r.facts[i].expr, csp.Lt, csp.Le, csp.Ge, csp.Gt, csp.Eq)
		if call == nil || r.facts[i].settled || len(call.Args) != 2 {
			continue
		}
		s := r.difference(call)
		for at, a := range s.addends {
			extreme := callOf(r.resolved(a.atom), csp.Max, csp.Min)
			if extreme == nil || !slices.ContainsFunc(r.candidates(extreme), func(v int32) bool { return r.taskOf[v] != nobody }) {
				continue
			}
			op, bounded := call.Op, csp.Le
			if (a.coeff > 0) != (extreme.Op == csp.Max) {
				bounded = csp.Ge
			}
			if later := r.leaders(s, -a.coeff, true); op == csp.Eq && extreme.Op == csp.Max && len(later) == 1 {
				op, r.facts[i].settled = bounded, !r.isOrigin[later[0]]
			} else if op == bounded || op == csp.Lt && bounded == csp.Le || op == csp.Gt && bounded == csp.Ge {
				r.facts[i].settled = true
			} else {
				continue
			}
			others := s.without(at, -1)
			for _, arg := range extreme.Args {
				r.meter.Charge(2 * workPerFact)
				r.facts = append(r.facts, fact{expr: op.Of(csp.Mul.Of(csp.Int(a.coeff), arg), others)})
			}
			break
		}
	}
}
