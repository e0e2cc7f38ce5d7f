package search

import (
	"math"

	"github.com/tandem-csp/tandem/internal/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

const (
	// longestNogood is the most decisions that a nogood is worth watching with.
	longestNogood = 400
	// firstPatience is far more than propagation needs, unless bounds creep
	// around a cycle.
	firstPatience = 50
	// nogoodBudget is how many literals nogoods may take before all are dropped.
	nogoodBudget = 1 << 21
)

// outcome says how a dive ended.
type outcome uint8

const (
	solved outcome = iota
	exhausted
	cutOff
)

// branch is a decision, which has its own level until it is refuted.
type branch struct {
	flat.Lit
	refuted bool
	// share is the part of the variable's values that the decision keeps.
	share float32
}

type tree struct {
	// patience is the store's in complete runs. One that runs out of it takes the
	// slow propagation for a failure, and so proves nothing.
	patience int64
	path     []branch
	// conflicted is the variable of the last failed decision, or Zero.
	conflicted      Var
	clauseMark      int
	decided, nogood []store.Lit
}

// dive searches on from a fixpoint, until the given number of failures.
func (e *Search) dive(failures int64) outcome {
	for start := e.Failures; e.Failures-start < failures; {
		v := e.selectVar()
		if v == flat.Zero {
			return solved
		}
		ok := !e.s.Focus(v) || e.s.Propagate()
		if !ok {
			e.fail()
		} else if !e.s.Fixed(v) {
			ok = e.decide(e.chooseBranch(v))
		}
		if !ok && !e.backtrack() {
			return exhausted
		}
	}
	return cutOff
}

// run is a dive that goes on past its limit while, at its latest pace, it would
// reach the end of the tree in fewer failures than all earlier runs had.
func (e *Search) run(failures int64) outcome {
	earlier, before := e.Failures, 0.0
	for leg := 0; ; leg++ {
		if result := e.dive(failures/2 + 1); result != cutOff {
			return result
		}
		part := e.explored()
		promising := float64(failures/2)*(1-part) < (part-before)*float64(earlier)
		if before = part; leg > 0 && !promising || e.Failures > 2*earlier+failures {
			return cutOff
		}
		failures = max(failures, (e.Failures-earlier)/2)
	}
}

// decide opens a level for a decision, and reports whether it survives.
func (e *Search) decide(b branch) bool {
	e.Nodes++
	e.path = append(e.path, b)
	e.s.Push()
	ok := e.s.Apply(b.Lit) && e.s.Propagate()
	e.noteDecision(b.Var, ok)
	if !ok {
		e.fail()
		if e.s.Size(e.conflicted) == 1 || e.conflicted == flat.Zero {
			e.conflicted = b.Var
		}
	}
	return ok
}

func (e *Search) fail() {
	e.Failures++
	e.noteFailure()
}

// backtrack refutes decisions from the deepest up, until a refutation survives.
func (e *Search) backtrack() bool {
	for last := len(e.path) - 1; last >= 0; last-- {
		b := &e.path[last]
		if b.refuted {
			continue
		}
		e.s.Pop()
		b.refuted, e.path = true, e.path[:last+1]
		e.weighCulprits()
		if e.s.Apply(b.Not()) && e.s.Propagate() {
			return true
		}
		e.fail()
	}
	e.path = e.path[:0]
	return false
}

// explored estimates the part of the search space that the path has refuted.
func (e *Search) explored() (part float64) {
	rest := 1.0
	for _, b := range e.path {
		share := rest * float64(b.share)
		if b.refuted {
			part, rest = part+share, rest-share
		} else {
			rest = share
		}
	}
	return part
}

// beginRun prepares a complete run, and returns its failure limit.
func (e *Search) beginRun() int64 {
	if e.s.GaveUp = false; !e.options.Enumerate && e.options.VarOrder == Adaptive {
		e.patience = max(e.patience, firstPatience)
		e.s.Patience = e.patience
	}
	return e.nextRun()
}

// restart returns to the root, and keeps the search out of what the path has
// refuted (Lecoutre et al., 2007). It returns false if nothing is left.
func (e *Search) restart() bool {
	s := e.s
	e.Restarts++
	e.savePhases()
	e.rateRun()
	s.PopTo(0)
	if s.ClauseMark()-e.clauseMark > nogoodBudget {
		s.ForgetClauses(e.clauseMark)
	}
	if s.GaveUp {
		e.path, e.patience = e.path[:0], min(e.patience+e.patience/4, math.MaxInt32)
	}
	for len(e.path) > 0 && !e.path[len(e.path)-1].refuted {
		e.path = e.path[:len(e.path)-1]
	}
	e.decided = e.decided[:0]
	for _, b := range e.path {
		if l := s.Lit(b.Not()); b.refuted {
			e.nogood = append(append(e.nogood[:0], e.decided...), l)
			s.AddClause(e.nogood)
		} else if e.decided = append(e.decided, l); len(e.decided) > longestNogood {
			break
		}
	}
	e.path = e.path[:0]
	return s.Propagate()
}
