package search

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/flat"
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
	// saved takes the value that the variable had at the last restart.
	saved
	randomly
	// cheapest takes the value whose propagation raises the cost's bound least.
	cheapest
)

const (
	// splitSize is the size above which a domain is halved, not refuted value by value.
	splitSize = 128
	// halvedSize is the same for a strategy that halves from the start.
	halvedSize = 4
	// probeSize is the size above which only the two ends of a domain are probed.
	probeSize = 128
	// probeWork is the least that one run may spend on probes for the cheapest value.
	probeWork = 30_000_000
	noValue   = math.MinInt64
)

type chooser struct {
	valueRule ValOrder
	// guided puts the value in the guiding solution before the rule.
	guided bool
	halves bool
	phase  []int64
	// leaning is 1 where the objective wants a variable large, and -1 for small.
	leaning    []int8
	probeUntil int64
}

func (e *Search) initChooser() {
	e.phase = slices.Repeat([]int64{noValue}, e.s.Vars())
	e.leaning = make([]int8, e.s.Vars())
	if e.model.Objective != nil {
		e.findLeanings()
	}
}

func (e *Search) useValues(rule ValOrder, guided bool) {
	if e.options.ValOrder != Preferred || e.options.VarOrder != Adaptive {
		rule, guided = e.options.ValOrder, false
	}
	e.valueRule, e.guided, e.probeUntil = rule, guided && e.guide != nil, e.s.Work+probeWork+e.s.Work/16
}

func (e *Search) savePhases() {
	e.s.Spend(3 * len(e.everything.vars))
	for _, v := range e.everything.vars {
		if e.s.Fixed(v) {
			e.phase[v] = e.s.Min(v)
		}
	}
}

func (e *Search) chooseBranch(v Var) branch {
	s, value := e.s, e.chooseValue(v)
	lo, hi, size := s.Min(v), s.Max(v), s.Size(v)
	if split := e.halves && size > halvedSize || size > splitSize && e.justRefuted(v); !split {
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
	case rule == LeastConstraining, rule == cheapest && s.Work < e.probeUntil:
		return e.probe(v)
	case rule == saved && e.phase[v] != noValue && s.Has(v, e.phase[v]):
		return e.phase[v]
	case rule == randomly && !e.starts.member[v] && (e.leaning[v] == 0 || s.Size(v) == 2 && e.random.IntN(4) == 0):
		return s.Next(v, s.Min(v)-1+e.random.Int64N(s.Span(v)))
	}
	return e.preferred(v)
}

func (e *Search) preferred(v Var) int64 {
	if e.leaning[v] > 0 {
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

func (e *Search) harm(v Var, x int64) (harm float64) {
	s := e.s
	s.Push()
	if ok := s.Fix(v, x) && s.Propagate(); !ok || e.valueRule == cheapest {
		if harm = float64(s.Min(e.net.Cost)); !ok {
			harm = math.Inf(1)
		}
		s.Pop()
		return harm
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
