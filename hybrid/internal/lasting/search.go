package lasting

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// hintConflicts is how long the search keeps to a hint's order and values. After that,
// the hint lives on in the saved phases.
const hintConflicts = 50

// search is one call.
type search struct {
	*Solver
	monitor csp.Monitor
	// lastWork is where the call's budget ends.
	lastWork int64
	values   []int64
}

func (l *Solver) answer(m *csp.Model, c Call, monitor csp.Monitor) ([]Assignment, error) {
	solver := l.model.Solver
	s := &search{Solver: l, monitor: monitor, lastWork: math.MaxInt64}
	if c.Work > 0 {
		s.lastWork = solver.Work() + min(c.Work, math.MaxInt64-solver.Work())
	}
	if c.Seed != l.seed {
		l.seed = c.Seed
		solver.Randomize(c.Seed)
	}
	assumed := make([]lcg.Atom, len(c.Assume))
	for i, a := range c.Assume {
		assumed[i] = l.model.Equals(l.declared[a.Var], a.Value).Atom()
	}
	switch s.first(assumed, c.Hint) {
	case lcg.Paused:
		return nil, csp.ErrStopped
	case lcg.Refuted:
		return nil, nil
	case lcg.Blocked:
		return s.shrunkCore(assumed, c.Assume), nil
	case lcg.Solved:
	}
	switch more := s.report(); {
	case m.Objective == nil:
		return nil, nil
	case !more:
		return nil, csp.ErrStopped
	}
	return nil, s.descend(assumed)
}

// run searches from the root, until the plan's conflicts or the call's work are used up.
func (s *search) run(p lcg.Plan) lcg.Outcome {
	if !s.model.Solver.Restart() {
		return lcg.Refuted
	}
	if p.Conflicts == 0 {
		p.Conflicts = math.MaxInt32
	}
	p.Until = func() bool { return s.watch.stopped || s.model.Solver.Work() > s.lastWork }
	return s.model.Solver.Search(p)
}

// first looks for any solution, and begins at the hint.
func (s *search) first(assumed []lcg.Atom, hint []Assignment) lcg.Outcome {
	if len(hint) > 0 {
		follower := &hintFollower{solver: s.model.Solver}
		for _, a := range hint {
			v, value := s.declared[a.Var], min(max(a.Value, -csp.MaxValue), csp.MaxValue)
			follower.wanted = append(follower.wanted, s.model.AtMost(v, value), s.model.AtMost(v, value-1).Not())
		}
		if outcome := s.run(lcg.Plan{Assume: assumed, Brancher: follower, Conflicts: hintConflicts}); outcome != lcg.Paused {
			return outcome
		}
	}
	return s.run(lcg.Plan{Assume: assumed})
}

// hintFollower decides the hinted bounds that are still open.
type hintFollower struct {
	solver *lcg.Solver
	wanted []lcg.Atom
}

// Branch implements [lcg.Brancher].
func (h *hintFollower) Branch() (lcg.Atom, bool) {
	for s := h.solver; s.Cursor < len(h.wanted); s.Cursor++ {
		s.Charge(5)
		if a := h.wanted[s.Cursor]; s.Open(a) {
			return a, true
		}
	}
	return lcg.Atom{}, false
}

// report passes on the solution at hand, and returns whether to go on.
func (s *search) report() bool {
	s.model.Solver.KeepAsTarget()
	whole := flat.Model{Declared: s.declared}
	s.values = whole.Project(func(v flat.Var) int64 {
		value, _ := s.model.Bounds(v)
		return value
	}, s.values)
	return s.monitor.Found(s.values)
}

// descend improves on the incumbent until it is optimal. Its steps double while they
// succeed, and never pass the middle of the gap, so a wide range of costs takes few.
func (s *search) descend(assumed []lcg.Atom) error {
	cost, scale := s.model.Cost, s.model.Scale
	low := s.model.Solver.RootMin(cost)
	for step := int64(1); ; {
		cutoff, _ := s.cost.Cutoff(s.monitor)
		best := (cutoff + 1) / scale
		low = min(max(low, s.model.Solver.RootMin(cost)), best)
		s.monitor.Bound(s.cost.Cost(low * scale))
		if low == best {
			return nil
		}
		step = min(step, (best-low+1)/2)
		switch s.run(lcg.Plan{Assume: append(slices.Clip(assumed), cost.AtMost(best-step)), Phases: lcg.BestSolution}) {
		case lcg.Solved:
			if !s.report() {
				return csp.ErrStopped
			}
			step *= 2
		case lcg.Blocked:
			low = best - step + 1
		case lcg.Paused:
			return csp.ErrStopped
		case lcg.Refuted:
			return errLostSolution
		}
	}
}

// shrunkCore returns assumptions that contradict each other, after a search was blocked.
// It tries to do without each in turn, so the core is minimal unless the work runs out.
func (s *search) shrunkCore(assumed []lcg.Atom, meanings []Assignment) []Assignment {
	assumed, meanings = s.blockedCore(assumed, meanings)
	for needed := 0; needed < len(assumed); {
		rest := slices.Delete(slices.Clone(assumed), needed, needed+1)
		switch s.run(lcg.Plan{Assume: rest}) {
		case lcg.Solved:
			needed++
		case lcg.Blocked:
			assumed, meanings = s.blockedCore(rest, slices.Delete(meanings, needed, needed+1))
		case lcg.Paused:
			return meanings
		case lcg.Refuted:
			return nil
		}
	}
	return meanings
}

// blockedCore keeps, in their order, the assumptions that blocked the last search.
func (s *search) blockedCore(assumed []lcg.Atom, meanings []Assignment) (core []lcg.Atom, coreMeanings []Assignment) {
	blocked := s.model.Solver.Level()
	positions := append([]int{blocked}, s.model.Solver.Core(assumed[blocked])...)
	slices.Sort(positions)
	for _, at := range slices.Compact(positions) {
		core, coreMeanings = append(core, assumed[at]), append(coreMeanings, meanings[at])
	}
	return core, coreMeanings
}
