package cdcl

import (
	"math"

	"github.com/tandem-csp/tandem/internal/search/restart"
)

const (
	// slowConflict is the ticks per conflict beyond which passes stop waiting for conflicts.
	slowConflict = 8000
	// A pass over a formula below smallFormula words costs too little to put off.
	smallFormula = 10_000
	// ticksPerReport is about a millisecond.
	ticksPerReport = 100_000
)

// schedule decides when the search pauses for something else. Fields that end in
// At hold when a thing last happened.
type schedule struct {
	reductions, rephases, probes, eliminations period
	restarts

	// inprocessingTicks is the part of the ticks that was not search.
	inprocessingTicks int64
	// These are in ticks of search.
	walkedAt, vivifiedAt, eliminatedAt int64
	// These are in conflicts.
	maintainedAt, solveCalledAt, importedAt int64

	// growth is how many clauses the elimination of one variable may add.
	growth int
	// restores counts the eliminated variables that the user has asked for.
	restores int
	// cleanedUnits is the size of the root trail when clauses were last simplified.
	cleanedUnits int
	// nextCongruence is in rounds of probing.
	nextCongruence int64
	nextProbe      Literal
	sweeps         sweepSchedule
	started        bool
}

// period counts the runs of a technique. Next is in conflicts, and ranAt in ticks of search.
type period struct{ count, next, ranAt int64 }

func (p *period) postpone(now int64, interval float64) {
	p.count++
	p.next = now + int64(interval)
}

func (s *Solver) startSchedule(restartMargin float64) {
	s.reductions.next = s.tuned.reduceInterval
	s.rephases.next = s.tuned.rephaseInterval
	s.probes.next = s.tuned.probeInterval
	s.eliminations.next = s.tuned.eliminateInterval
	s.sweeps.clauses = min(firstNeighbourhood, s.tuned.maxNeighbourhood)
	s.glue = restart.Glue{Fast: recentGlue, Slow: usualGlue, Margin: restartMargin, DecayAtOnce: true}
}

func (s *Solver) searchTicks() int64 { return s.ticks - s.inprocessingTicks }

// allowance returns the tick count at which a technique must stop, if it gets a
// percentage of the search since it last ran.
func (s *Solver) allowance(last *int64, percent, least int64) int64 {
	ticks := max((s.searchTicks()-*last)*percent/100, least)
	*last = s.searchTicks()
	return s.ticks + ticks
}

// size is about the number of words that a pass over the formula reads.
func (s *Solver) size() int64 { return int64(len(s.arena) + len(s.watches) + len(s.pool)/2) }

// passDue paces a pass over the whole formula by conflicts. But on a large
// formula the search must first have earned it, and where conflicts are slow in
// coming it does not wait for them.
func (s *Solver) passDue(p *period, interval int64) bool {
	// The search earns a pass with one tick for each word at first, and later with
	// up to mostTicksPerWord. A pass that skips the wait must be earned a few times over.
	const mostTicksPerWord, earlyTicksPerWord = 5, 3
	searched := s.searchTicks() - p.ranAt
	if s.stats.conflicts >= p.next {
		return s.size() < smallFormula || searched >= s.size()*min(p.count+1, mostTicksPerWord)
	}
	return searched >= (p.count+1)*(interval*slowConflict+earlyTicksPerWord*s.size())
}

// runPass waits n log n intervals after pass n, and longer on a large formula.
func (s *Solver) runPass(p *period, interval int64, pass func()) {
	const typicalSize = 1e5
	s.reclaim()
	s.inprocess(pass)
	s.reclaim()
	n := float64(p.count + 1)
	stretch := 1 + math.Log10(1+float64(s.size())/typicalSize)
	p.postpone(s.stats.conflicts, float64(interval)*n*math.Log10(n+9)*stretch)
	p.ranAt = s.searchTicks()
}

func (s *Solver) inprocess(technique func()) {
	before, overhead := s.ticks, s.inprocessingTicks
	technique()
	s.inprocessingTicks = overhead + s.ticks - before
}

// inprocessed counts work that is not search and cannot stop half-way.
func (s *Solver) inprocessed(ticks int) {
	s.ticks += int64(ticks)
	s.inprocessingTicks += int64(ticks)
	s.running()
}

// running reports the work done now and then, and whether to go on. The work of a
// kernel waits until its caller asks.
func (s *Solver) running() bool {
	if s.ticks-s.reported >= ticksPerReport && s.theory == nil {
		s.report()
	}
	return !s.stopped && !s.refuted
}

// takeWork returns the work since the last call, in about nanoseconds. A tick takes
// longer as the formula outgrows the caches.
func (s *Solver) takeWork() int64 {
	const cachedTick, uncachedTick, wordsPerNanosecond = 12, 22, 150_000
	ticks := s.ticks - s.reported
	s.reported = s.ticks
	return ticks * min(cachedTick+s.size()/wordsPerNanosecond, uncachedTick)
}

func (s *Solver) report() {
	work := s.takeWork()
	if s.stopped || s.ctx.Err() != nil || s.proof.err != nil || s.team.finished() {
		s.stopped = true
	} else if s.config.Spend != nil {
		s.stopped = !s.config.Spend(work)
	}
}
