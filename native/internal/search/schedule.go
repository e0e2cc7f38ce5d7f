package search

import (
	"math"
	"slices"
)

// Runs grow geometrically, and start over whenever they pass a limit that grows too.
const (
	firstCutoff  = 16
	cutoffGrowth = 1.12
	firstLimit   = 500
	limitGrowth  = 3
)

// strategy is a way to choose variables, with how well it has refuted.
type strategy struct {
	rule VarOrder
	pool *pool
	// halves says to split domains, which suits sums and packing, rather than try values.
	halves bool
	// merit is a moving average of the logarithm of the part that a run explores.
	merit float64
	runs  int
}

type schedule struct {
	strategies    []strategy
	strategy      *strategy
	runs          int
	cutoff, limit float64
}

func (e *Search) initSchedule() {
	e.cutoff, e.limit = firstCutoff, firstLimit
	add := func(p *pool, rules ...VarOrder) {
		for _, rule := range rules {
			if len(p.vars) > 0 || p == &e.declared {
				e.strategies = append(e.strategies, strategy{rule: rule, pool: p, merit: math.Log(math.SmallestNonzeroFloat64)})
			}
		}
	}
	add(&e.starts, earliest)
	add(&e.declared, DomWdeg, focused, failureRate, active, Input)
	add(&e.orders, focused, DomWdeg)
	add(&e.advised, focused)
	for _, p := range [...]*pool{&e.declared, &e.starts} {
		if slices.ContainsFunc(p.vars, func(v Var) bool { return e.s.Size(v) > 2*halvedSize }) {
			add(p, DomWdeg)
			e.strategies[len(e.strategies)-1].halves = true
		}
	}
	if len(e.everything.vars) > len(e.declared.vars) {
		add(&e.everything, focused, DomWdeg, failureRate)
	}
}

// nextRun sets the heuristics of the next run, and returns its failure limit.
func (e *Search) nextRun() int64 {
	if e.options.VarOrder != Adaptive {
		e.strategy = &e.strategies[0]
		e.strategy.rule, e.strategy.pool = e.options.VarOrder, &e.declared
		e.useStrategy(e.strategy)
		e.useValues(Preferred, false)
		return math.MaxInt64
	}
	e.strategy = e.nextStrategy()
	e.useStrategy(e.strategy)
	e.nextValues()
	e.fadeWeights()
	e.runs++
	if e.cutoff *= cutoffGrowth; e.cutoff > e.limit {
		e.cutoff, e.limit = firstCutoff, e.limit*limitGrowth
	}
	return int64(e.cutoff)
}

// nextStrategy tries each strategy once. After that, every other run goes to
// the one that has come closest to a proof.
func (e *Search) nextStrategy() *strategy {
	n := len(e.strategies)
	if e.runs < n {
		return &e.strategies[e.runs]
	} else if e.runs%2 == 0 {
		return &e.strategies[e.runs/2%n]
	}
	return e.bestStrategy()
}

func (e *Search) bestStrategy() *strategy {
	best := &e.strategies[0]
	for i := range e.strategies {
		if e.strategies[i].merit > best.merit {
			best = &e.strategies[i]
		}
	}
	return best
}

func (e *Search) nextValues() {
	rules := [...]ValOrder{Preferred, Preferred, saved, saved, saved, randomly, Greatest}
	rule := rules[e.random.IntN(len(rules))]
	switch {
	case e.runs == 0 || e.rule == earliest:
		rule = Preferred
	case e.guide != nil && (rule == Greatest || e.runs == 1):
		rule = cheapest
	}
	e.useValues(rule, e.runs > 1 && e.random.IntN(4) > 0)
}

func (e *Search) rateRun() {
	if part := e.explored(); part > 0 {
		st := e.strategy
		st.runs++
		st.merit += (math.Log(part) - st.merit) / float64(min(st.runs, 3))
	}
}
