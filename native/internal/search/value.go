package search

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// ValOrder is a rule for choosing the value to try first.
type ValOrder uint8

// The rules.
const (
	// Preferred takes the end of the domain that suits the objective, or else the
	// least value. As an option, it lets the rules rotate.
	Preferred ValOrder = iota
	Least
	Greatest
	// LeastConstraining takes the value whose propagation removes the fewest.
	LeastConstraining
	// saved takes the value that the variable had when an earlier run got furthest.
	saved
	randomly
	// cheapest takes the value whose propagation raises the cost's bound least
	// (Fages and Prud'homme, 2017).
	cheapest
)

const (
	// halvedSize is the size above which a strategy that halves domains does so. Below
	// it, trying values takes no more decisions.
	halvedSize = 4
	// probeSize is the size above which only the two ends of a domain are probed, since
	// each probe is a propagation.
	probeSize = 128
	// One run may spend probeWork on probes for the cheapest value, and a part of all
	// work so far. That is enough for a greedy descent on all but the largest models.
	probeWork, probePart = 30_000_000, 16
	// A random choice goes against a 0/1 variable's polarity once in contraryOdds,
	// which varies a solution without ruining its cost.
	contraryOdds = 4
	noValue      = math.MinInt64
)

type chooser struct {
	valueRule ValOrder
	// guided puts the value in the guiding solution before the rule.
	guided bool
	halves bool
	phase  []int64
	// mostAssigned is how many variables were fixed when the phases were saved.
	mostAssigned int
	// polarity is 1 where the objective wants a variable large, and -1 for small.
	polarity   []int8
	probeUntil int64
}

func (e *Search) initChooser() {
	e.phase = slices.Repeat([]int64{noValue}, e.s.Vars())
	e.polarity = make([]int8, e.s.Vars())
	if e.model.Objective != nil {
		e.findPolarities()
	}
}

func (e *Search) useValues(rule ValOrder, guided bool) {
	if e.options.ValOrder != Preferred || !e.adaptive() {
		rule, guided = e.options.ValOrder, false
	}
	e.valueRule = rule
	e.guided = guided && e.guide != nil
	e.probeUntil = e.s.Work() + probeWork + e.s.Work()/probePart
}

func (e *Search) savePhases() {
	e.s.Charge(3 * len(e.everything.vars))
	for _, v := range e.everything.vars {
		if e.s.Fixed(v) {
			e.phase[v] = e.s.Min(v)
		}
	}
}

// noteProgress saves the phases if a record number of variables is fixed without a
// failure. Runs that start from there get further step by step, as with the target
// phases of SAT solvers (Biere and Fleury, 2020).
func (e *Search) noteProgress() {
	if e.tuned.deepest && e.s.Assigned > e.mostAssigned {
		e.mostAssigned = e.s.Assigned
		e.savePhases()
	}
}

// endPhases lowers the record at a restart, so that no dead end holds it for long.
func (e *Search) endPhases() {
	// About 3% a restart: a record holds for a few runs of each strategy.
	const decay = 32
	if e.tuned.deepest {
		e.mostAssigned -= e.mostAssigned/decay + 1
	} else {
		e.savePhases()
	}
}

func (e *Search) chooseBranch(v Var) branch {
	if e.rule == dual && v != e.conflicted {
		if b, found := e.dualBranch(v); found {
			return b
		}
	}
	s, value := e.s, e.chooseValue(v)
	lo, hi, size := s.Min(v), s.Max(v), s.Size(v)
	split := e.halves && size > halvedSize || size > e.tuned.splitSize && e.justRefuted(v)
	if !split {
		return branch{Lit: flat.Lit{Var: v, Rel: flat.Eq, Value: value}, share: 1 / float32(size)}
	}
	half := branch{Lit: flat.Lit{Var: v, Rel: flat.Le, Value: lo + (hi-lo)/2}, share: 0.5}
	if value > half.Value {
		half.Rel = flat.Gt
	}
	return half
}

// justRefuted reports whether the path ends with a refutation or a split of v.
func (e *Search) justRefuted(v Var) bool {
	last := len(e.path) - 1
	return last >= 0 && e.path[last].Var == v && (e.path[last].refuted || e.path[last].Rel != flat.Eq)
}

func (e *Search) chooseValue(v Var) int64 {
	s := e.s
	if e.guided && s.Has(v, e.guide[v]) {
		return e.guide[v]
	}
	switch rule := e.valueRule; {
	case rule == Least:
		return s.Min(v)
	case rule == Greatest:
		return s.Max(v)
	case rule == LeastConstraining, rule == cheapest && s.Work() < e.probeUntil:
		return e.probe(v)
	case rule == saved && e.phase[v] != noValue && s.Has(v, e.phase[v]):
		return e.phase[v]
	case rule == randomly && !e.starts.member[v] && (e.polarity[v] == 0 || s.Size(v) == 2 && e.random.IntN(contraryOdds) == 0):
		return s.Next(v, s.Min(v)-1+e.random.Int64N(s.Span(v)))
	}
	return e.preferred(v)
}

func (e *Search) preferred(v Var) int64 {
	if e.polarity[v] > 0 {
		return e.s.Max(v)
	}
	return e.s.Min(v)
}

// probe propagates each value, and returns the one that does the least harm.
func (e *Search) probe(v Var) int64 {
	s, best := e.s, e.preferred(v)
	first, least := best, e.harm(v, best)
	for x := s.Min(v); x <= s.Max(v); x = s.Next(v, x) {
		if s.Size(v) > probeSize && x > s.Min(v) {
			x = s.Max(v)
		}
		if x == first {
			continue
		}
		if harm := e.harm(v, x); harm < least {
			best, least = x, harm
		}
	}
	return best
}

// harm returns what fixing v to x does to the cost's bound, or to the domains.
func (e *Search) harm(v Var, x int64) float64 {
	s := e.s
	s.Push()
	ok := s.Fix(v, x) && s.Propagate()
	bound := float64(s.Min(e.net.Cost))
	if !ok {
		bound = math.Inf(1)
	}
	if !ok || e.valueRule == cheapest {
		s.Pop()
		return bound
	}
	e.touched = s.Touched(e.touched[:0])
	left := e.declaredValues(e.touched)
	s.Pop()
	return e.declaredValues(e.touched) - left
}

func (e *Search) declaredValues(vars []Var) (total float64) {
	for _, v := range vars {
		if e.declared.member[v] {
			total += float64(e.s.Size(v))
		}
	}
	return total
}
