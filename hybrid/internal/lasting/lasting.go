// Package lasting keeps one solver alive while its model grows, so that learnt clauses,
// activities and phases serve call after call (Eén and Sörensson, "Temporal induction by
// incremental SAT solving", 2003).
//
// All that it states for good follows from the constraints alone. What holds for one call
// only, the bound on the cost included, is an assumption. It does without presolve, since
// a later call may mention any variable.
package lasting

import (
	"errors"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Assignment gives a value to the variable with an Index.
type Assignment struct {
	Var   int
	Value int64
}

// Call is what one search is asked.
type Call struct {
	Assume, Hint []Assignment
	Seed         uint64
	Work, Memory int64
}

// Solver is the state between calls. The zero value has seen no model.
type Solver struct {
	// model is nil until the first call, and after one that left it half changed.
	model *post.Model
	// declared holds the variable of each csp.Var, and stated counts the constraints taken in.
	declared []flat.Var
	stated   int
	// objective is the one last taken in, and cost is its sum.
	objective  *csp.Objective
	cost       *flat.Objective
	objectives int
	seed       uint64
	watch      *watch
}

// mostObjectives makes the solver start afresh now and then: the sum of each
// earlier objective stays behind, and goes on costing time.
const mostObjectives = 64

// Solve keeps the contract of hybrid.Incremental.Solve.
func (l *Solver) Solve(m *csp.Model, c Call, monitor csp.Monitor) (core []Assignment, err error) {
	if l.model == nil || l.objectives > mostObjectives {
		*l = Solver{watch: &watch{}}
		s := lcg.New(work.NewMeter(l.watch), params.Values{})
		l.model = post.Build(s, &flat.Model{Domains: flat.Domains{flat.Zero: csp.Range(0, 0)}})
	}
	*l.watch = watch{monitor: monitor}
	s, intact := l.model.Solver, false
	s.MemoryLimit = c.Memory
	conflicts, decisions := s.Conflicts, s.Decisions
	defer func() {
		monitor.Stat("conflicts", s.Conflicts-conflicts)
		monitor.Stat("decisions", s.Decisions-decisions)
		if !intact {
			*l = Solver{}
		}
	}()
	err = work.Run(func() (err error) {
		if l.takeIn(m) {
			core, err = l.answer(m, c, monitor)
		}
		intact = true
		return err
	})
	return core, err
}

var errLostSolution = errors.New("the lasting solver refutes a model that has a solution")

// workAfterStop is how long the solver may go on, once told to stop, to reach a state
// that it can keep. It is about a twentieth of a second.
const workAfterStop = 50_000_000

// watch passes the work on to the monitor of the call.
type watch struct {
	monitor csp.Monitor
	stopped bool
	overrun int64
}

// Spend implements [work.Supervisor].
func (w *watch) Spend(work int64) error {
	if !w.stopped {
		w.stopped = !w.monitor.Spend(work)
	} else if w.overrun += work; w.overrun > workAfterStop {
		return csp.ErrStopped
	}
	return nil
}

// Reserve implements [work.Supervisor]. The solver keeps to its MemoryLimit by itself.
func (*watch) Reserve(int64) error { return nil }
