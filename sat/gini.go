package sat

import (
	"context"
	"slices"
	"time"

	"github.com/go-air/gini"
	"github.com/go-air/gini/z"

	"github.com/tandem-csp/tandem/dimacs"
)

// giniSolver adapts gini, which has no seed, hints or simplification.
type giniSolver struct {
	gini  *gini.Gini
	spend func(int64) bool
	// refuted guards against a second Solve after unconditional UNSAT, on which gini ends the process.
	refuted bool
	model   dimacs.Model // a copy, as Add wipes gini's own
	core    []dimacs.Lit
}

func newGini(cfg Config) *giniSolver {
	return &giniSolver{gini: gini.New(), spend: cfg.Spend}
}

func (s *giniSolver) Add(clause ...dimacs.Lit) {
	if s.refuted = s.refuted || len(clause) == 0; s.refuted {
		return
	}
	for _, l := range clause {
		s.gini.Add(z.Dimacs2Lit(int(l)))
	}
	s.gini.Add(z.LitNull)
}

func (s *giniSolver) Freeze(dimacs.Lit) {}

func (s *giniSolver) Hint(dimacs.Lit) {}

func (s *giniSolver) Value(l dimacs.Lit) bool { return valueIn(s.model, l) }

func (s *giniSolver) Core() []dimacs.Lit { return s.core }

func (s *giniSolver) Solve(ctx context.Context, assumptions ...dimacs.Lit) (dimacs.Status, error) {
	s.model, s.core = nil, nil
	if s.refuted {
		return dimacs.Unsatisfiable, nil
	}
	select {
	case <-ctx.Done():
		return dimacs.Unknown, nil
	default:
	}
	s.assume(assumptions)
	switch s.search(ctx) {
	case 1:
		s.model = dimacs.NewModel(int(s.gini.MaxVar()), func(l dimacs.Lit) bool {
			return s.gini.Value(z.Dimacs2Lit(int(l)))
		})
		return dimacs.Satisfiable, nil
	case -1:
		for _, l := range s.gini.Why(nil) {
			s.core = append(s.core, dimacs.Lit(l.Dimacs()))
		}
		slices.Sort(s.core)
		s.core = slices.Compact(s.core)
		s.refuted = len(s.core) == 0
		return dimacs.Unsatisfiable, nil
	}
	return dimacs.Unknown, nil
}

// assume first adds a tautology, for two reasons. Only a clause makes gini
// count a variable. And a clause makes it forget the last call's conflict,
// which it would otherwise analyse down to level 0, corrupting its trail.
func (s *giniSolver) assume(assumptions []dimacs.Lit) {
	highest := 1
	for _, l := range assumptions {
		highest = max(highest, l.Var())
	}
	s.Add(dimacs.Lit(highest), dimacs.Lit(-highest))
	for _, l := range assumptions {
		s.gini.Assume(z.Dimacs2Lit(int(l)))
	}
}

// search runs gini on a goroutine of its own. Pause waits for the result or
// for gini's next checkpoint, so gini rests while spend blocks.
func (s *giniSolver) search(ctx context.Context) int {
	run := s.gini.GoSolve()
	for {
		resumed := time.Now()
		result, paused := run.Pause()
		if !paused {
			return result
		}
		stop := ctx.Err() != nil || s.spend != nil && !s.spend(int64(time.Since(resumed)))
		run.Unpause()
		if stop {
			return run.Stop()
		}
	}
}

// valueIn takes the variables that no clause names for false.
func valueIn(m dimacs.Model, l dimacs.Lit) bool {
	return m.Value(max(l, -l)) == (l > 0)
}
