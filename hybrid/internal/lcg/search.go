package lcg

import "cmp"

// Outcome is how a Search ended.
type Outcome uint8

// The outcomes.
const (
	// Paused means that the budget is used up.
	Paused Outcome = iota
	// Solved means that every variable is fixed.
	Solved
	// Blocked means that assumption number Level() contradicts those before it.
	Blocked
	// Refuted means that there is no solution at all.
	Refuted
)

// Brancher chooses decisions.
type Brancher interface {
	// Branch returns an open atom, or false to leave the choice to the solver.
	Branch() (Atom, bool)
}

// Restarts says when a search returns to its assumptions.
type Restarts uint8

// The restart policies. See package restart.
const (
	// Glucose restarts whenever the glue of the learnt clauses rises.
	Glucose Restarts = iota
	// Luby restarts on Luby's schedule.
	Luby
	// NoRestarts neither restarts nor drops learnt clauses.
	NoRestarts
)

// Phases says which value a decision gives its Boolean.
type Phases uint8

// The choices of phase.
const (
	// SavedPhases repeats the last value (Pipatsrisawat and Darwiche, 2007).
	SavedPhases Phases = iota
	// BestSolution follows the target that KeepAsTarget set (Demirović, Chu and
	// Stuckey, "Solution-based phase saving for CP", 2018).
	BestSolution
	// LongestTrail follows the target too, but moves it to the longest assignment
	// without a conflict (Biere and Fleury, "Chasing target phases", 2020).
	LongestTrail
)

// Plan describes one Search.
type Plan struct {
	// Assume lists the first decisions, one level each.
	Assume []Atom
	// AssumptionsOnly pauses as soon as they hold.
	AssumptionsOnly bool
	// Brancher may be nil.
	Brancher Brancher
	Phases   Phases
	Restarts Restarts
	// LubyUnit is the conflicts in the shortest run between restarts. 0 means 100.
	LubyUnit int64
	// Conflicts is the budget. So is Work, if positive, which ends the search
	// at the first conflict beyond it.
	Conflicts, Work int64
	// Until, if not nil, pauses the search once it returns true.
	Until func() bool
	// DeferUntil puts off all but the cheap propagators until Cursor reaches it, or
	// until the first conflict.
	DeferUntil int
}

const (
	// defaultLubyUnit is the customary one, as in MiniSat.
	defaultLubyUnit = 100
	// shortestGlucoseRun keeps the noise in a few clauses' glue from restarting.
	shortestGlucoseRun = 20
)

func (s *Solver) restartDue(p *Plan) bool {
	since := s.Conflicts - s.restartedAt
	switch p.Restarts {
	case Glucose:
		return since >= shortestGlucoseRun && s.glue.Rising()
	case Luby:
		return since >= cmp.Or(p.LubyUnit, defaultLubyUnit)*s.luby.Term()
	}
	return false
}

// Restart returns to the root and propagates. It returns false once refuted.
func (s *Solver) Restart() bool {
	s.Backtrack(0)
	s.Cursor, s.longestTrail, s.restartedAt = 0, 0, s.Conflicts
	if !s.Propagate() {
		return false
	}
	if s.Conflicts >= s.reduceAt {
		s.reduce()
	}
	return true
}

// Search goes on from the current decisions, which must agree with the plan's
// assumptions.
func (s *Solver) Search(p Plan) Outcome {
	start := s.Conflicts
	lastConflict, lastWork := start+p.Conflicts, s.Work()+p.Work
	for {
		dearest := Costly
		if s.Cursor < p.DeferUntil && s.Conflicts == start && len(s.levels) > len(p.Assume) {
			dearest = Cheap
		}
		if !s.PropagateUpTo(dearest) {
			if p.Phases == LongestTrail {
				s.aimAtLongestTrail()
			}
			s.learn()
			if s.refuted {
				return Refuted
			}
			if p.Work > 0 && s.Work() > lastWork {
				lastConflict = s.Conflicts
			}
			continue
		}
		if s.Conflicts >= lastConflict && s.Conflicts > start {
			return Paused
		}
		if outcome, ended := s.step(&p); ended {
			return outcome
		}
	}
}

// step restarts or decides, at a fixed point, unless the search has ended.
func (s *Solver) step(p *Plan) (outcome Outcome, ended bool) {
	switch {
	case p.Restarts != NoRestarts && s.Conflicts >= s.reduceAt:
		s.Restart()
	case len(s.levels) < len(p.Assume):
		a := p.Assume[len(s.levels)]
		if s.Holds(a.Not()) {
			return Blocked, true
		}
		s.Charge(30)
		s.Decide(a)
	case p.AssumptionsOnly || p.Until != nil && p.Until():
		return Paused, true
	case s.restartDue(p):
		if p.Restarts == Luby {
			s.luby.Advance()
		}
		s.restartedAt = s.Conflicts
		s.Backtrack(len(p.Assume))
	default:
		a, found := s.choose(p)
		switch {
		case found:
			s.Decisions++
			s.Decide(a)
		case s.due():
			p.DeferUntil = 0
		default:
			return Solved, true
		}
	}
	return Paused, false
}

func (s *Solver) choose(p *Plan) (Atom, bool) {
	s.Charge(100)
	if p.Brancher != nil {
		if a, found := p.Brancher.Branch(); found {
			return a, true
		}
	}
	if l, found := s.kernel.Next(p.Phases != SavedPhases); found {
		return Lit(l).Atom(), true
	}
	for ; s.fixedIntegers < len(s.integers); s.fixedIntegers++ {
		s.count(2)
		if x := View(2 * s.fixedIntegers); !s.Fixed(x) {
			return s.Narrow(x), true
		}
	}
	return Atom{}, false
}
