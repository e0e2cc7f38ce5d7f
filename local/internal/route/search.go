package route

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/internal/search/params"
)

const (
	// longestBatch bounds the moves between two verdicts, which then take no work to speak of.
	longestBatch = 1 << 14
	// batchCut divides a batch after a surprise, which loses all of its moves. Otherwise it doubles.
	batchCut = 8
	// A new record waits to be judged until the walk has had this many times the work of a verdict.
	walkPerVerdict = 16
	// All arrangements are tried at the first thoroughVetoes vetoes. Later, one veto in that many
	// tries one.
	thoroughVetoes = 8
)

// walker moves from plan to plan, by the costs and limits of a [routing.Routes].
type walker interface {
	load(routes [][]int32)
	// step tries one move, keeps it if it loses no more than tolerance, and reports whether it has.
	step(tolerance float64) bool
	// current returns the routes, which are valid until the next step.
	current() [][]int32
	// value returns the cost of the routes, and whether they keep all limits.
	value() (cost float64, feasible bool)
}

// judged is some routes with their verdict.
type judged struct {
	routes [][]int32
	verdict
	// residue is the part of the cost that the walker does not know of.
	residue float64
}

// search anneals one routing problem.
type search struct {
	*judge
	problem *routing.Routes
	walker  walker
	// plan is the walker too, unless that is a tour. Then it is made when an upset needs it.
	plan *plan
	cooling

	// safe is where a veto sends the walker back to, and own is the best routes of this search.
	safe judged
	own  [][]int32
	// record holds routes that should beat the best, while pending. To replace them, the walker
	// must get below bar.
	record  [][]int32
	pending bool
	bar     float64
	// The walker is judged after batch moves, of which it has made some.
	batch, moves int
	leastResidue float64

	arrangements []arrangement
	// vetoes counts the verdicts that found a constraint broken, and surprises those that the
	// walker did not foresee.
	vetoes, surprises, failedUpsets int
	// The work so far, that of the upsets, that of a verdict, and the work at the last
	// record's verdict and at the last gain.
	work, upsetWork, verdictWork, recordedAt, gainedAt int64
	// The judge's counts, as of the end of the last turn.
	knownEdition, knownStories int
}

func newSearch(j *judge, problem *routing.Routes, problems int) *search {
	return &search{
		judge: j, problem: problem, cooling: newCooling(problem.Visits, problems), arrangements: arrangements(problem),
		safe: judged{verdict: hopeless}, batch: 1,
	}
}

func (s *search) begin() {
	if isTour(s.problem) && params.LocalTour.In(s.Params) {
		t := newTour(s.problem, s.Meter, s.Random)
		s.walker, s.unit = t, t.unit
	} else {
		s.plan = newPlan(s.problem, s.Meter, s.Random)
		s.walker, s.unit = s.plan, s.plan.unit
	}
}

func (s *search) chasesPeak() bool { return s.plan != nil && s.plan.chasesPeak }

func (s *search) run(deadline int64) {
	s.rewind()
	first := s.walker == nil
	if first {
		s.begin()
	}
	began := s.Meter.Total() - s.work
	s.catchUp()
	if _, feasible := s.walker.value(); first && feasible {
		s.check()
	}
	for s.Before(deadline) {
		if s.work = s.Meter.Total() - began; s.cool(s.work) && s.own != nil {
			s.settleRecord()
			s.restart(s.own)
		}
		s.walk()
		s.tryUpsets()
	}
	if s.work-s.recordedAt > walkPerVerdict*s.verdictWork {
		s.settleRecord()
	}
	if s.safe.routes == nil && s.work-s.recordedAt >= walkPerVerdict*s.verdictWork {
		// The limits may have been misread, and if not, others may repair what is left.
		s.recordedAt = s.work
		s.try(s.problem, s.walker.current())
	}
	s.work, s.knownEdition, s.knownStories = s.Meter.Total()-began, s.edition, s.stories
}

// catchUp judges this search's routes again if the rest of the assignment has changed, and takes
// over another strategy's routes if they are better.
func (s *search) catchUp() {
	if s.knownEdition == s.edition {
		return
	}
	if s.knownStories != s.stories {
		theirs := s.problem.Read(s.base)
		if edition := s.edition; s.own != nil && !slices.EqualFunc(theirs, s.own, slices.Equal) {
			if s.judgeRoutes(s.own); s.edition != edition {
				theirs = nil
			}
		}
		if theirs != nil {
			s.own = theirs
		}
		if theirs != nil && s.safe.routes != nil && s.safe.violation > 0 {
			s.restart(theirs)
			return
		}
	}
	if s.safe.routes != nil {
		v := s.judgeRoutes(s.safe.routes)
		shift := float64(v.cost - s.safe.cost)
		s.safe.verdict, s.safe.residue, s.leastResidue = v, s.safe.residue+shift, s.leastResidue+shift
		s.setBar()
	}
}

func (s *search) restart(routes [][]int32) {
	s.walker.load(routes)
	cost, _ := s.walker.value()
	s.secure(s.judgeRoutes(routes), cost)
}

// walk makes a few moves, and has them judged when the batch is full.
func (s *search) walk() {
	const stepsPerLook = 16
	for range stepsPerLook {
		if !s.walker.step(s.tolerance()) {
			continue
		}
		cost, feasible := s.walker.value()
		if !feasible {
			continue
		}
		if s.moves++; s.moves >= s.batch || s.chasesPeak() {
			s.check()
		} else if cost < s.bar {
			s.record, s.pending, s.bar = copyRoutes(s.record, s.walker.current()), true, cost-sameCost
			s.Meter.Add(int64(s.problem.Visits + workPerValue*len(s.record)))
		}
	}
}

// sameCost is the difference below which two costs are one: the model's own are integers.
const sameCost = 0.5

func (s *search) tolerance() float64 { return s.temperature * s.Random.ExpFloat64() }

func (s *search) settleRecord() {
	if s.pending {
		s.pending, s.recordedAt = false, s.work
		if s.judgeRoutes(s.record) != s.best {
			s.batch = 1
		}
		s.setBar()
	}
}

func (s *search) setBar() {
	if !s.pending {
		s.bar = float64(s.best.cost) - s.safe.residue - sameCost
	}
}

// check judges the walker's routes. It sends the walker back if what it does not know of has become
// worse, and sizes the next batch by whether that has changed at all.
func (s *search) check() {
	s.settleRecord()
	cost, _ := s.walker.value()
	v := s.judgeRoutes(s.walker.current())
	rise := float64(v.cost) - cost - s.safe.residue
	if s.chasesPeak() {
		rise = 0
	}
	if s.batch = min(2*s.batch, longestBatch); math.Abs(rise) > sameCost || v.breaksLess(s.safe.verdict) || s.safe.breaksLess(v) {
		s.batch, s.surprises = max(s.batch/batchCut, 1), s.surprises+1
	}
	if s.safe.routes == nil || v.breaksLess(s.safe.verdict) || !s.safe.breaksLess(v) && rise <= s.tolerance()+sameCost {
		s.secure(v, cost)
	} else {
		s.walker.load(s.safe.routes)
	}
	s.moves = 0
}

// secure makes the walker's routes, which have that verdict and that cost of its own, the safe ones.
func (s *search) secure(v verdict, cost float64) {
	residue := float64(v.cost) - cost
	if s.safe.routes == nil || v.breaksLess(s.safe.verdict) || residue < s.leastResidue {
		s.leastResidue = residue
	}
	s.safe = judged{copyRoutes(s.safe.routes, s.walker.current()), v, residue}
	s.setBar()
	if s.chasesPeak() && !s.best.breaksLess(v) {
		s.plan.lowerPeak()
	}
}

// judgeRoutes returns the verdict on some routes, in the best arrangement that it tries.
func (s *search) judgeRoutes(routes [][]int32) verdict {
	const workPerVisit = 30
	edition := s.edition
	judge := func(a arrangement) verdict {
		began := s.Meter.Total()
		s.Meter.Charge(workPerVisit * int64(s.problem.Visits+len(routes)))
		v := s.try(s.problem, a.apply(s.problem, routes))
		s.verdictWork = s.Meter.Total() - began
		return v
	}
	v := judge(s.arrangements[0])
	if others := len(s.arrangements) - 1; v.violation > 0 && others > 0 {
		s.vetoes++
		for i := 1; i <= others && v.violation > 0; i++ {
			if s.vetoes > thoroughVetoes && s.vetoes%(others*thoroughVetoes) != (i-1)*thoroughVetoes {
				continue
			}
			if other := judge(s.arrangements[i]); other.breaksLess(v) {
				v, s.arrangements[0], s.arrangements[i] = other, s.arrangements[i], s.arrangements[0]
			}
		}
	}
	if s.edition != edition {
		s.own, s.gainedAt = copyRoutes(nil, routes), s.work
	}
	return v
}
