package search

import (
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

const (
	// Shaving has shavingShare beside the runs' 1, so it costs next to nothing where it
	// removes nothing. With shavingBonus it never holds up the search by more than half.
	shavingShare, shavingBonus = 0.02, 0.5
	// triesPerTurn makes a turn a win where about one try in ten removes a value.
	triesPerTurn = 8
	// Of a domain with more values than shavedSize, only the ends are tried, since
	// one value less is then no gain.
	shavedSize = 256
)

// shaver removes at the root the values whose propagation fails. Given time it
// reaches singleton arc consistency (Debruyne and Bessiere, 1997), and its failures
// show the weights where the problem is hard before any search does.
type shaver struct {
	// next is a position among the declared variables, and last the value of it that was tried.
	next  int
	last  int64
	arm   *effort.Arm
	tally worker.Tally
}

func (e *Search) initShaver() {
	e.shaver = shaver{last: noValue, tally: worker.Tally{Kind: "strategy", Name: "shaving"}}
	if e.tuned.shaving && e.adaptive() && len(e.declared.vars) > 0 {
		e.shaver.arm = e.allocator.Add("shaving", effort.Prior{Share: shavingShare})
	}
}

// shave goes on where it left off, for as long as the turn is its own. With an objective,
// it may remove all but better solutions. It returns false if nothing is left.
func (e *Search) shave() bool {
	s, h := e.s, &e.shaver
	for e.allocator.Next() == h.arm {
		e.openAccount(&h.tally)
		start, gain := s.Work(), 0.0
		for range triesPerTurn {
			l, found := e.nextToShave()
			if !found || !e.refutes(l) {
				continue
			}
			h.tally.Earned++
			// One value off a wide domain is no gain worth more work.
			if s.Size(l.Var) <= shavedSize {
				gain++
			}
			if !s.Apply(l.Not()) || !s.Propagate() {
				return false
			}
		}
		e.allocator.Credit(h.arm, s.Work()-start, gain)
	}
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

// refutes reports whether propagation shows that no wanted solution has l.
func (e *Search) refutes(l flat.Lit) bool {
	s := e.s
	s.Push()
	s.Truncated = false
	ok := s.Apply(l) && (e.model.Objective == nil || s.LowerMax(e.net.Cost, e.bestCost-1)) && s.Propagate()
	s.Pop()
	return !ok && !s.Truncated
}
