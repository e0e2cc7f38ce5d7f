package search

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/lns"
)

const (
	// walkConflicts is the budget of one step. A walk needs many steps, so it is small.
	walkConflicts = 20
	// The walk starts once the search has stalled for walkDelay, and for twice as long as
	// building a solver takes. Until then, plain descent is the cheaper way to improve.
	walkDelay = 10_000_000
	// largestWalker is the most bytes of a solver of which a second is worth having. Larger
	// models take too few steps to reach a local optimum.
	largestWalker = 400 << 20
	// After idleSteps without a descent, which is several of each kind of neighbourhood, the
	// walk may accept a worse solution: a kick. The limit rises slowly, by climbPerStep of
	// the gap for each further step in vain, so that the kick is the mildest that works.
	// Beyond highestClimb of the gap, little would be left of the solution's quality.
	idleSteps    = 40
	climbPerStep = 0.005
	highestClimb = 0.25
	// A round is the walk from one start. Each round may have one kick more than the
	// last, up to mostKicks, so that the surroundings of the incumbent come first.
	mostKicks = 8
	// Rounds start at random solutions while such rounds have had less than restartShare of
	// the walk's work. On a large model they never get as good as the incumbent, so they
	// are cut off at restartLimit.
	restartShare, restartLimit = 0.3, 0.5
	// restartConflicts is the budget for finding a random solution. Where it takes more,
	// the walk could hardly move.
	restartConflicts = 1000
)

// walk leaves local optima, as iterated local search does (Lourenço, Martin and
// Stützle, 2003): it moves to neighbours of equal cost and now and then to a worse
// one. The main solver has ruled those out for good, and so have the clauses of other
// workers. So the walk has a solver of its own, which takes each limit on the cost as
// an assumption, and imports nothing.
type walk struct {
	home *search
	// planner is that of the second solver, once there is one. Its best is where the
	// walk stands.
	*planner
	givenUp bool
	// toBeat is the incumbent's sum, and origin the least sum of this round of the walk.
	toBeat, origin int64
	// idle counts the steps since the cost last fell, kicks the climbs of this round, and
	// rounds those since toBeat last fell.
	idle, kicks, rounds int
	// restarted says that this round began at a random solution, and restartWork is the
	// work of all such rounds.
	restarted   bool
	restartWork int64
}

func (w *walk) prior() effort.Prior {
	h := w.home
	if w.givenUp || w.planner == nil && !h.warmedUp(h.work()-h.improvedAt, 2*h.buildWork+walkDelay) {
		return effort.Prior{}
	}
	return h.improverPrior()
}

func (w *walk) run(budget int64) {
	bytes, _ := w.home.Solver.Memory()
	room := w.planner != nil || bytes <= largestWalker && w.home.roomForCopy()
	if !room || !w.home.withinMemory(func() { w.proceed(budget) }) {
		w.givenUp, w.planner = true, nil
	}
}

func (w *walk) proceed(budget int64) {
	if w.planner == nil {
		s := newSearch(w.home.helperJob(w.home.Flat, w.home.params))
		s.candidates, s.pool = w.home.candidates, w.home.pool
		w.planner, w.toBeat = newPlanner(s, walkConflicts), unbounded
	}
	defer w.meter.Flush()
	end := w.work() + budget
	w.deadline = end + w.home.work()/overrunsPerRun
	for w.work() < end && !w.givenUp {
		declared, sum := w.home.incumbent()
		start := w.work()
		spent := float64(w.restartWork) / float64(start-w.buildWork+1)
		switch {
		case declared == nil || !w.Solver.Restart():
			w.givenUp = true
		case sum < w.toBeat:
			w.toBeat, w.rounds = sum, 0
			w.startAt(declared)
		case w.restarted && spent > restartLimit:
			w.startAt(declared)
		case w.kicks <= min(w.rounds, mostKicks):
			w.step()
		case spent < restartShare:
			w.restartAtRandom()
		default:
			w.startAt(declared)
		}
		if w.restarted {
			w.restartWork += w.work() - start
		}
	}
	w.home.tallyKinds(walkStrategy, w.chooser)
}

// startAt begins a round at the incumbent, or at whatever a repair makes of it.
func (w *walk) startAt(declared []int64) {
	if w.replay(declared, w.toBeat) || w.replay(declared, unbounded) {
		w.arrive()
	}
	w.givenUp, w.restarted = w.best == nil, false
	w.beginRound()
}

// restartAtRandom begins a round at a random solution, for the sake of optima that are far apart.
func (w *walk) restartAtRandom() {
	w.restarted = true
	k := &keeper{solver: w.Solver}
	for _, i := range w.random.Perm(len(w.candidates)) {
		lo, hi := w.Bounds(w.candidates[i])
		k.atoms = w.keep(k.atoms, w.candidates[i], lo+w.random.Int64N(hi-lo+1))
	}
	w.move(lcg.Plan{Brancher: k, Restarts: lcg.Luby, Conflicts: restartConflicts, Work: w.untilOverdue()}, unbounded)
	w.beginRound()
}

func (w *walk) beginRound() {
	w.origin, w.idle, w.kicks = w.sum, 0, 0
	w.rounds++
}

// move searches for a solution whose sum is within a limit, and goes there.
func (w *walk) move(p lcg.Plan, limit int64) bool {
	if limit != unbounded {
		p.Assume = append(p.Assume, w.costAtMost(limit))
	}
	if !w.Solver.Restart() || w.Solver.Search(p) != lcg.Solved {
		return false
	}
	w.readSolution()
	w.arrive()
	return true
}

// arrive takes the solver's solution as the place where the walk stands.
func (w *walk) arrive() {
	w.Solver.KeepAsTarget()
	w.sum = w.sumOf(w.best)
	if w.sum < w.origin {
		w.origin, w.kicks = w.sum, 0
	}
	if w.sum < w.toBeat {
		w.toBeat, w.rounds, w.restarted = w.sum, 1, false
		w.home.publish(w.best)
	}
}

// step searches one neighbourhood: for a better solution, on every other step for an
// equal one, and for a worse one when it has been idle for long.
func (w *walk) step() {
	start, before := w.work(), w.sum
	around, kept, plan := w.next()
	w.idle++
	climbing, limit := w.idle > idleSteps, w.sum-1
	switch {
	case climbing:
		limit, plan.Assume = w.climbLimit(), w.change(around)
	case w.idle%2 == 0:
		limit, plan.Assume = w.sum, w.change(around)
	}
	for w.move(plan, limit) {
		if climbing {
			// Improving within this neighbourhood would only undo the move.
			w.idle, w.kicks = 0, w.kicks+1
			return
		}
		if w.overdue() {
			break
		}
		limit, plan.Assume = w.sum-1, nil
		kept.rewind()
	}
	if w.sum < before {
		w.idle = 0
	}
	blocked := w.Solver.Level() <= len(plan.Assume)
	w.chooser.Report(around, lns.Outcome{
		Work: w.work() - start, Improved: w.sum < before, Gain: float64(before - w.sum), Exhausted: blocked || kept.exhausted(),
	})
	w.pool.Add(w.best, w.sum)
}

// climbLimit rises for as long as no neighbour is within it.
func (w *walk) climbLimit() int64 {
	gap := min(float64(w.origin)-float64(w.home.lowerBound), float64(max(w.origin, -w.origin)))
	climb := min(climbPerStep*float64(w.idle-idleSteps), highestClimb) * max(gap, 0)
	return max(w.sum, w.origin+w.Scale+int64(climb))
}

// change returns an assumption that a free variable takes another value.
func (w *walk) change(around *lns.Neighbourhood) []lcg.Atom {
	first := w.random.IntN(len(around.Released))
	for _, v := range slices.Concat(around.Released[first:], around.Released[:first]) {
		if w.Fixed(v) {
			continue
		}
		value := w.best[v]
		if l, known := w.Equality(v, value); known {
			return []lcg.Atom{l.Not().Atom()}
		}
		lo, hi := w.Bounds(v)
		if value == hi || value > lo && w.random.IntN(2) == 0 {
			return []lcg.Atom{w.AtMost(v, value-1)}
		}
		return []lcg.Atom{w.AtMost(v, value).Not()}
	}
	return nil
}
