package cdcl

import (
	"math"

	"github.com/tandem-csp/tandem/internal/search/restart"
)

// The search alternates two modes, with equal work (Oh, 2015). The focused mode
// restarts whenever glue rises, which suits refutations. The stable mode restarts
// seldom, on Luby's schedule, which suits satisfiable formulas.

// The conflicts that the two averages of glue remember.
const (
	recentGlue = 33
	usualGlue  = 100_000
)

type restarts struct {
	glue restart.Glue
	luby restart.Luby
	// lastRestart is in conflicts.
	lastRestart int64

	modeSwitches int64
	// firstModeTicks is how long the first mode lasted, and modeStart is when this
	// one began, in ticks of search.
	firstModeTicks, modeStart int64
}

func (s *Solver) noteGlue(glue int) {
	if !s.stable {
		s.glue.Add(glue)
	}
}

func (s *Solver) restartDue() bool {
	if !s.tuned.restart || s.level() <= len(s.assumptions) {
		return false
	}
	since := s.stats.conflicts - s.lastRestart
	if s.stable {
		return since >= s.tuned.lubyUnit*s.luby.Term()
	}
	// The shortest run has two conflicts, and one more whenever the restarts quadruple.
	shortest := 2 + int64(math.Ilogb(float64(s.stats.restarts+1))/2)
	return since >= shortest && s.glue.Rising()
}

func (s *Solver) restart() {
	s.stats.restarts++
	s.lastRestart = s.stats.conflicts
	if s.stable {
		s.luby.Advance()
	}
	s.backtrack(s.reusableLevels())
}

// reusableLevels counts the decisions that would be made again after a restart
// (van der Tak, Ramos and Heule, 2011).
func (s *Solver) reusableLevels() int {
	level := min(len(s.assumptions), s.level())
	next := s.nextVar()
	if next == noVar || s.stable || !s.tuned.reuseTrail {
		return level
	}
	for level < s.level() && s.outranks(uint32(s.trail[s.levelStart[level]].variable()), next) {
		level++
	}
	return level
}

// modeDue lets the modes of round n last n*n times as long as the first.
func (s *Solver) modeDue() bool {
	if !s.tuned.alternate {
		return false
	}
	if s.modeSwitches == 0 {
		return s.stats.conflicts >= s.tuned.modeInterval
	}
	round := (s.modeSwitches + 1) / 2
	return s.searchTicks()-s.modeStart >= s.firstModeTicks*round*round
}

func (s *Solver) switchMode() {
	if s.modeSwitches == 0 {
		s.firstModeTicks = s.searchTicks()
	}
	s.modeSwitches++
	s.modeStart = s.searchTicks()
	s.backtrack(0)
	s.stable = !s.stable
	s.luby = restart.Luby{}
	s.resetOrder()
}
