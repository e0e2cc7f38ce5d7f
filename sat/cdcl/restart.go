package cdcl

import (
	"math"

	"github.com/tandem-csp/tandem/internal/search/restart"
)

// The search alternates two modes, with equal work (Oh, 2015). The focused mode
// restarts whenever glue rises, which suits refutations. The stable mode restarts
// seldom, on Luby's schedule, which suits satisfiable formulas.

const (
	// These are the conflicts that the two averages of glue remember.
	recentGlue, usualGlue = 33, 100_000
	// The focused mode restarts when recent glue exceeds the usual by this factor, which
	// keeps noise from causing restarts.
	restartMargin = 1.1
)

// restarts decides when to restart, and when to change the mode.
type restarts struct {
	glue restart.Glue
	luby restart.Luby
	// last is in conflicts.
	last int64

	modeSwitches int64
	// firstModeTicks is how long the first mode lasted, and modeStart is when this
	// one began, in ticks of search.
	firstModeTicks, modeStart int64
}

func (r *restarts) start() {
	r.glue = restart.Glue{Fast: recentGlue, Slow: usualGlue, Margin: restartMargin, DecayAtOnce: true}
}

func (r *restarts) due(stable bool, lubyUnit int64, stats *counters) bool {
	since := stats.conflicts - r.last
	if stable {
		return since >= lubyUnit*r.luby.Term()
	}
	// The shortest run has two conflicts, and one more whenever the restarts quadruple.
	shortest := 2 + int64(math.Ilogb(float64(stats.restarts+1))/2)
	return since >= shortest && r.glue.Rising()
}

func (r *restarts) note(stable bool, conflicts int64) {
	r.last = conflicts
	if stable {
		r.luby.Advance()
	}
}

// modeDue lets the first mode last so many conflicts, and those of round n take n*n
// times its ticks.
func (r *restarts) modeDue(firstConflicts, conflicts, searchTicks int64) bool {
	if r.modeSwitches == 0 {
		return conflicts >= firstConflicts
	}
	round := (r.modeSwitches + 1) / 2
	return searchTicks-r.modeStart >= r.firstModeTicks*round*round
}

func (r *restarts) noteMode(searchTicks int64) {
	if r.modeSwitches == 0 {
		r.firstModeTicks = searchTicks
	}
	r.modeSwitches++
	r.modeStart, r.luby = searchTicks, restart.Luby{}
}

func (s *Solver) restartDue() bool {
	return s.tuned.restart && s.trail.level() > len(s.call.assumptions) && s.restarts.due(s.order.stable, s.tuned.lubyUnit, &s.stats)
}

func (s *Solver) restart() {
	s.stats.restarts++
	s.restarts.note(s.order.stable, s.stats.conflicts)
	s.backtrack(s.reusableLevels())
}

// reusableLevels counts the decisions that would be made again after a restart
// (van der Tak, Ramos and Heule, 2011).
func (s *Solver) reusableLevels() int {
	level := min(len(s.call.assumptions), s.trail.level())
	next := s.nextVar()
	if next == noVar || s.order.stable || !s.tuned.reuseTrail {
		return level
	}
	for level < s.trail.level() && s.order.outranks(uint32(s.trail.lits[s.trail.levelStart[level]].variable()), next) {
		level++
	}
	return level
}

func (s *Solver) modeDue() bool {
	return s.tuned.alternate && s.restarts.modeDue(s.tuned.modeInterval, s.stats.conflicts, s.clock.searchTicks())
}

func (s *Solver) switchMode() {
	s.restarts.noteMode(s.clock.searchTicks())
	s.backtrack(0)
	s.order.stable = !s.order.stable
	s.resetOrder()
}
