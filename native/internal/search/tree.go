package search

import (
	"math"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// firstRoundLimit is far more than propagation needs, unless bounds creep around a cycle.
const firstRoundLimit = 50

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
	// roundLimit is the store's in complete runs. One that passes it takes the slow
	// propagation for a failure, and so proves nothing.
	roundLimit int64
	path       []branch
	// conflicted is the variable of the last failed decision, or Zero. It is tried
	// first until it has a value (Lecoutre et al., 2009).
	conflicted      Var
	clauseMark      int
	decided, nogood []store.Lit
}

// dive searches on from a fixpoint, until the given number of failures.
func (e *Search) dive(failures int64) outcome {
	for start := e.failures; e.failures-start < failures; {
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

// run searches until the next restart, which is due after limit failures. It puts the
// restart off while the end of the tree is near: that is, while the pace of its latest
// stretch would get there in fewer failures than all earlier runs had together.
func (e *Search) run(limit int64) outcome {
	earlier, before := e.failures, 0.0
	for stretch := 0; ; stretch++ {
		length := limit/2 + 1
		if result := e.dive(length); result != cutOff {
			return result
		}
		part := e.explored()
		// The rest of the tree takes length*(1-part)/(part-before) failures.
		promising := e.tuned.longerRuns && float64(length)*(1-part) < (part-before)*float64(earlier)
		spent := e.failures - earlier
		if stretch > 0 && !promising || spent > earlier+limit {
			return cutOff
		}
		before = part
		limit = max(limit, spent/2)
	}
}

// decide opens a level for a decision, and reports whether it survives.
func (e *Search) decide(b branch) bool {
	e.nodes++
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
	e.failures++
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
		e.noteProgress()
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

// explored estimates the part of the search space that the path has refuted. After
// deciding x = 1 of two values and then refuting y = 1 of four, that is an eighth.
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
	e.s.Truncated = false
	if e.adaptive() && !e.options.Enumerate {
		e.roundLimit = max(e.roundLimit, firstRoundLimit)
		e.s.RoundLimit = e.roundLimit
	}
	return e.nextRun()
}

// restart returns to the root. It returns false if nothing is left.
func (e *Search) restart() bool {
	s := e.s
	e.restarts++
	e.endPhases()
	e.rateRun()
	s.PopTo(0)
	if s.ClauseMark()-e.clauseMark > e.tuned.nogoodWords {
		s.ForgetClauses(e.clauseMark)
	}
	if s.Truncated {
		e.roundLimit = min(e.roundLimit+e.roundLimit/4, math.MaxInt32)
	} else if e.tuned.nogoods {
		e.recordNogoods()
	}
	e.path = e.path[:0]
	return s.Propagate() && e.shave()
}

// recordNogoods keeps the search out of what the path has refuted (Lecoutre et al.,
// 2007). A refutation rests only on the decisions above it, so the path a, not b, c,
// not d gives the clauses (!a | !b) and (!a | !c | !d).
func (e *Search) recordNogoods() {
	path := e.path
	for len(path) > 0 && !path[len(path)-1].refuted {
		path = path[:len(path)-1]
	}
	e.decided = e.decided[:0]
	for _, b := range path {
		opposite := e.s.Lit(b.Not())
		switch {
		case b.refuted:
			e.nogood = append(append(e.nogood[:0], e.decided...), opposite)
			e.s.AddClause(e.nogood)
		case len(e.decided) == e.tuned.nogoodSize:
			return
		default:
			e.decided = append(e.decided, opposite)
		}
	}
}
