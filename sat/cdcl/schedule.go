package cdcl

import "math"

// Intervals are in conflicts, and grow with each use.
const (
	reduceInterval    = 400
	rephaseInterval   = 1000
	probeInterval     = 600
	eliminateInterval = 2000
	firstModeLength   = 1000
	// The stable mode restarts after this many conflicts times the Luby sequence.
	lubyUnit = 1024
	// The focused mode restarts when recent glue exceeds the average by this factor.
	restartMargin = 1.1

	// slowConflict is in ticks, and smallFormula in words.
	slowConflict = 8000
	smallFormula = 10_000

	ticksPerReport = 100_000
)

// schedule decides when the search pauses for something else.
type schedule struct {
	reductions, rephases, probes, eliminations period

	fastGlue, slowGlue average
	lastRestart        int64
	lubyStep, lubyRun  int64

	modes                int64
	modeTicks, modeStart int64

	// inprocessingTicks is the part of the ticks that was not search.
	inprocessingTicks int64
	walkedAt          int64
	vivifiedAt        int64
	eliminatedAt      int64
	// growth is how many clauses the elimination of one variable may add.
	growth int
	// restores counts the eliminated variables that the user has asked for.
	restores int
	// cleanedUnits is the size of the root trail when clauses were last simplified.
	cleanedUnits           int
	maintainedAt           int64
	nextCongruence         int64
	nextProbe              Literal
	solveStart, importedAt int64
	// oneMode keeps a helper in the mode that it starts in.
	oneMode bool
	started bool
}

// period counts the runs of a technique. Next is in conflicts, and ranAt in ticks of search.
type period struct{ count, next, ranAt int64 }

func (p *period) postpone(now int64, interval float64) {
	p.count++
	p.next = now + int64(interval)
}

// average is an exponential moving average, unbiased at the start.
type average struct{ sum, weight float64 }

func (a *average) add(x, rate float64) {
	a.sum += rate * (x - a.sum)
	a.weight += rate * (1 - a.weight)
}

func (a *average) value() float64 { return a.sum / a.weight }

func (c *schedule) init() {
	c.reductions.next, c.rephases.next = reduceInterval, rephaseInterval
	c.probes.next, c.eliminations.next = probeInterval, eliminateInterval
	c.lubyStep, c.lubyRun = 1, 1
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
	searched := s.searchTicks() - p.ranAt
	if s.stats.conflicts >= p.next {
		return s.size() < smallFormula || searched >= s.size()*min(p.count+1, 5)
	}
	return searched >= (p.count+1)*(interval*slowConflict+3*s.size())
}

func (s *Solver) runPass(p *period, interval int64, pass func()) {
	s.reclaim()
	s.inprocess(pass)
	s.reclaim()
	n := float64(p.count + 1)
	p.postpone(s.stats.conflicts, float64(interval)*n*math.Log10(n+9)*(1+math.Log10(1+float64(s.size())/1e5)))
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

// running reports the work done now and then, and whether to go on.
func (s *Solver) running() bool {
	if s.ticks-s.reported >= ticksPerReport {
		s.report()
	}
	return !s.stopped && !s.refuted
}

// workPerTick is in nanoseconds, and grows as the formula outgrows the caches.
func (s *Solver) workPerTick() int64 { return 12 + min(s.size()/150_000, 10) }

func (s *Solver) report() {
	work := (s.ticks - s.reported) * s.workPerTick()
	s.reported = s.ticks
	s.stopped = s.stopped || s.ctx.Err() != nil || s.proof.err != nil || s.team.finished() ||
		s.config.Spend != nil && !s.config.Spend(work)
}

func (s *Solver) noteGlue(glue int) {
	if !s.stable {
		s.fastGlue.add(float64(glue), 1.0/33)
		s.slowGlue.add(float64(glue), 1e-5)
	}
}

func (s *Solver) restartDue() bool {
	since := s.stats.conflicts - s.lastRestart
	if s.stable {
		return since >= lubyUnit*s.lubyRun
	}
	return since >= 2+int64(math.Ilogb(float64(s.stats.restarts+1))/2) && s.fastGlue.value() > restartMargin*s.slowGlue.value()
}

// restart keeps the decisions that would be made again (van der Tak et al., 2011).
func (s *Solver) restart() {
	s.stats.restarts++
	s.lastRestart = s.stats.conflicts
	if s.stable {
		if s.lubyStep&-s.lubyStep == s.lubyRun {
			s.lubyStep, s.lubyRun = s.lubyStep+1, 1
		} else {
			s.lubyRun *= 2
		}
	}
	level := min(len(s.assumptions), s.level())
	if next := s.nextVar(); next != noVar && !s.stable {
		for level < s.level() && s.outranks(uint32(s.trail[s.levelStart[level]].variable()), next) {
			level++
		}
	}
	s.backtrack(level)
}

func (s *Solver) modeDue() bool {
	if s.modes == 0 {
		return s.stats.conflicts >= firstModeLength
	}
	round := (s.modes + 1) / 2
	return s.searchTicks()-s.modeStart >= s.modeTicks*round*round
}

// switchMode alternates focused and stable search, with equal work (Oh, 2015).
func (s *Solver) switchMode() {
	if s.modes == 0 {
		s.modeTicks = s.searchTicks()
	}
	s.modes++
	s.modeStart = s.searchTicks()
	s.backtrack(0)
	s.stable, s.lubyStep, s.lubyRun = !s.stable, 1, 1
	s.resetOrder()
}
