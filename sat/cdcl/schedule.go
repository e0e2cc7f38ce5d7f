package cdcl

import "math"

const (
	// slowConflict is the ticks per conflict beyond which passes stop waiting for conflicts.
	slowConflict = 8000
	// A pass over a formula below smallFormula words costs too little to put off.
	smallFormula = 10_000
)

// schedule decides when the search pauses for something else. Fields that end in
// At hold when a thing last happened.
type schedule struct {
	reductions, rephases, probes, eliminations period
	// These are in ticks of search.
	walkedAt, vivifiedAt, eliminatedAt int64
	// maintainedAt is in conflicts, and nextCongruence in rounds of probing.
	maintainedAt, nextCongruence int64
	started                      bool
}

// progress is what a simplification leaves to its next run.
type progress struct {
	// growth is how many clauses the elimination of one variable may add.
	growth int
	// restores counts the eliminated variables that the user has asked for.
	restores int
	// cleanedUnits is the size of the root trail when clauses were last simplified.
	cleanedUnits int
	nextProbe    Literal
	sweeps       sweepSchedule
}

// period counts the runs of a technique. Next is in conflicts, and ranAt in ticks of search.
type period struct{ count, next, ranAt int64 }

func (p *period) postpone(now int64, interval float64) {
	p.count++
	p.next = now + int64(interval)
}

func (s *Solver) startSchedule() {
	s.schedule.reductions.next = s.tuned.reduceInterval
	s.schedule.rephases.next = s.tuned.rephaseInterval
	s.schedule.probes.next = s.tuned.probeInterval
	s.schedule.eliminations.next = s.tuned.eliminateInterval
	s.progress.sweeps.clauses = min(firstEnvironment, s.tuned.maxEnvironment)
}

// size is about the number of words that a pass over the formula reads.
func (s *Solver) size() int64 {
	return int64(len(s.arena) + len(s.watches.lists) + len(s.watches.pool)/2)
}

// passDue paces a pass over the whole formula by conflicts. But on a large
// formula the search must first have earned it, and where conflicts are slow in
// coming it does not wait for them.
func (s *Solver) passDue(p *period, interval int64) bool {
	// The search earns a pass with one tick for each word at first, and later with
	// up to mostTicksPerWord. A pass that skips the wait must be earned a few times over.
	const mostTicksPerWord, earlyTicksPerWord = 5, 3
	searched := s.clock.searchTicks() - p.ranAt
	if s.stats.conflicts >= p.next {
		return s.size() < smallFormula || searched >= s.size()*min(p.count+1, mostTicksPerWord)
	}
	return searched >= (p.count+1)*(interval*slowConflict+earlyTicksPerWord*s.size())
}

// runPass waits n log n intervals after pass n, and longer on a large formula.
func (s *Solver) runPass(p *period, interval int64, pass func()) {
	const typicalSize = 1e5
	s.reclaim()
	s.clock.inprocess(pass)
	s.reclaim()
	n := float64(p.count + 1)
	stretch := 1 + math.Log10(1+float64(s.size())/typicalSize)
	p.postpone(s.stats.conflicts, float64(interval)*n*math.Log10(n+9)*stretch)
	p.ranAt = s.clock.searchTicks()
}

// inprocessed counts work that is not search and cannot stop half-way.
func (s *Solver) inprocessed(ticks int) {
	s.clock.inprocessed(ticks)
	s.running()
}

// running reports the work done now and then, and whether to go on. The work of a
// kernel waits until its caller asks.
func (s *Solver) running() bool {
	if s.clock.reportDue() && s.theory == nil {
		s.report()
	}
	return !s.call.stopped && !s.refuted
}

func (s *Solver) report() {
	work := s.clock.takeWork(s.size())
	if s.call.stopped || s.call.ctx.Err() != nil || s.proof.err != nil || s.sharing.team.finished() {
		s.call.stopped = true
	} else if s.config.Spend != nil {
		s.call.stopped = !s.config.Spend(work)
	}
}
