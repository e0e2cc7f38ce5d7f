package search

import (
	"github.com/tandem-csp/tandem/internal/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

const (
	// longestNogood is the most decisions that a nogood is worth watching with.
	longestNogood = 400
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
	path []branch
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
		if !e.decide(e.chooseBranch(v)) && !e.backtrack() {
			return exhausted
		}
	}
	return cutOff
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
