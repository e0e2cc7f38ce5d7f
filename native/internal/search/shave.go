package search

import (
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

const (
	// Shaving gets this part of all work, and as much again for each percent of its
	// tries that remove a value, up to mostShavingShare. So it costs next to nothing where
	// it removes nothing, and never holds up the search by more than half.
	leastShavingShare = 0.02
	mostShavingShare  = 0.5
	// Of a domain with more values than shavedSize, only the ends are tried, since
	// one value less is then no gain.
	shavedSize = 256
)

// shaver removes at the root the values whose propagation fails. Given time it
// reaches singleton arc consistency (Debruyne and Bessiere, 1997), and its failures
// show the weights where the problem is hard before any search does.
type shaver struct {
	// next is a position among the declared variables, and last the value of it that was tried.
	next int
	last int64
	// yield is a moving average of the share of the tries that removed a value.
	yield float64
	// shavedAt is the work of all kinds when shaving last ended, and credit what it is owed.
	shavedAt, credit int64
	tally            worker.Tally
}

// shave goes on where it left off, for its share of the work since. With an objective,
// it may remove all but better solutions. It returns false if nothing is left.
func (e *Search) shave() bool {
	const yieldForDoubleShare = 0.01
	if !e.tuned.shaving || !e.adaptive() || len(e.declared.vars) == 0 {
		return true
	}
	s, h := e.s, &e.shaver
	share := min(leastShavingShare*(1+h.yield/yieldForDoubleShare), mostShavingShare)
	h.credit += int64(share * float64(s.Work()-max(h.shavedAt, e.setUpWork)))
	if h.credit > 0 {
		e.openAccount(&h.tally)
	}
	for h.credit > 0 {
		start := s.Work()
		if l, found := e.nextToShave(); found && !e.tryToShave(l) {
			return false
		}
		h.credit -= s.Work() - start
	}
	h.shavedAt = s.Work()
	return true
}

// nextToShave returns the current variable's next value, or else moves to the next variable.
func (e *Search) nextToShave() (l flat.Lit, found bool) {
	s, h, vars := e.s, &e.shaver, e.model.Declared
	s.Charge(20)
	v := vars[h.next]
	value := s.Next(v, h.last)
	if s.Size(v) > shavedSize && h.last != noValue {
		value = max(value, s.Max(v))
	}
	if s.Fixed(v) || value > s.Max(v) {
		h.next = (h.next + 1) % len(vars)
		h.last = noValue
		return l, false
	}
	h.last = value
	return flat.Lit{Var: v, Rel: flat.Eq, Value: value}, true
}

// tryToShave returns false if nothing is left.
func (e *Search) tryToShave(l flat.Lit) bool {
	const rememberedTries = 200
	h := &e.shaver
	h.yield -= h.yield / rememberedTries
	if !e.refutes(l) {
		return true
	}
	// One value off a wide domain is no gain worth more work.
	if e.s.Size(l.Var) <= shavedSize {
		h.yield += 1.0 / rememberedTries
	}
	h.tally.Earned++
	return e.s.Apply(l.Not()) && e.s.Propagate()
}

// refutes reports whether propagation shows that no wanted solution has l.
func (e *Search) refutes(l flat.Lit) bool {
	s := e.s
	s.Push()
	s.Truncated = false
	ok := s.Apply(l) && (e.model.Objective == nil || s.LowerMax(e.net.Cost, e.bestCost-1)) && s.Propagate()
	s.Pop()
	return !ok && !s.Truncated
}
