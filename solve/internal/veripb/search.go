package veripb

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/restart"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

// search is conflict-driven search over clauses and rows, which logs all that it learns.
type search struct {
	log
	kernel *cdcl.Kernel
	meter  *work.Meter
	// cutter is nil if the search learns only clauses.
	cutter *cutter
	// relaxation is nil if the search has none.
	relaxation *relaxation
	// refutation is the contradiction, once there is one.
	refutation id

	// occurrences is by literal, and reasons by variable.
	occurrences [][]occurrence
	reasons     []*row
	// counted is how much of the trail the rows' slacks reflect. The tight rows may propagate.
	counted int
	tight   []*row
	// levels describes those above the root.
	levels   []level
	premises []literal

	memory
	conflicts, restartAt int64
	luby                 restart.Luby
}

type level struct {
	// start is the level's first position on the trail.
	start    int
	decision literal
}

// lubyUnit is the conflicts in the shortest run between restarts, as in MiniSat.
const lubyUnit = 100

// newSearch returns a search of the task's formula, which tries the values of its solution first.
func newSearch(t *task, meter *work.Meter, cutting bool) *search {
	s := &search{log: log{t.log.proof, slices.Clip(t.names)}, meter: meter, memory: newMemory(t.tuned, cutting)}
	s.kernel = cdcl.NewKernel(s)
	s.addVariable() // the kernel's own
	for range t.names[1:] {
		s.kernel.NewLiteral()
		s.addVariable()
	}
	if cutting {
		s.cutter = &cutter{search: s}
	}
	for _, l := range t.solution {
		s.kernel.Hint(l)
	}
	for i, c := range t.constraints {
		s.add(c, id(i+1))
		const workPerConstraint = 100
		meter.Charge(workPerConstraint)
	}
	return s
}

func (s *search) addVariable() {
	s.occurrences = append(s.occurrences, nil, nil)
	s.reasons, s.units = append(s.reasons, nil), append(s.units, 0)
}

// define returns a new variable that is true exactly where c holds. The search is not told so.
func (s *search) define(c inequality) definition {
	s.kernel.NewLiteral()
	s.addVariable()
	return s.log.define(c)
}

// add takes an inequality that the proof has, at the root.
func (s *search) add(c inequality, n id) {
	switch {
	case c.degree <= 0:
	case c.isClause():
		s.addClause(c.literals()...)
	default:
		s.attach(inequality{slices.Clone(c.terms), c.degree}, n)
	}
}

// addClause takes a clause that the proof has, at the root. It may change lits.
func (s *search) addClause(lits ...literal) {
	if !s.kernel.Add(lits) {
		s.refute()
	}
}

func (s *search) refute() {
	if s.refutation == 0 {
		s.refutation = s.rupClause()
	}
}

// settle returns to the root and propagates. It reports false once the search is refuted.
func (s *search) settle() bool {
	s.kernel.Backtrack(0)
	if s.refutation == 0 && s.propagate().found() {
		s.refute()
	}
	return s.refutation == 0
}

type outcome uint8

const (
	// satisfied leaves a solution on the trail.
	satisfied outcome = iota
	// failed comes with a core.
	failed
	refuted
	undecided
)

const noLimit = math.MaxInt64

// solve looks for a solution in which none of some literals is true, for at most so many conflicts.
// A core is a clause over those literals, which follows by propagation until the next call.
func (s *search) solve(avoided []literal, limit int64) (result outcome, core []literal) {
	s.kernel.Backtrack(0)
	for start := s.conflicts; s.refutation == 0; {
		s.meter.Charge(s.kernel.Work())
		switch c := s.propagate(); {
		case c.found():
			s.learn(c)
		case s.conflicts-start >= limit:
			return undecided, nil
		case s.conflicts >= s.reduceAt:
			s.reduce()
		case s.conflicts >= s.restartAt:
			s.restartAt = s.conflicts + lubyUnit*s.luby.Term()
			s.luby.Advance()
			s.kernel.Backtrack(len(avoided))
		case len(s.levels) < len(avoided):
			l := avoided[len(s.levels)]
			if s.kernel.Values()[l] > 0 {
				return failed, s.coreOf(l)
			}
			s.decide(not(l))
		case s.relaxation != nil && s.relaxation.step():
		default:
			l, open := s.kernel.Next(false)
			if !open {
				return satisfied, nil
			}
			s.decide(l)
		}
	}
	return refuted, nil
}

// decide opens a level, which stays empty if the literal is true already.
func (s *search) decide(l literal) {
	s.kernel.Open()
	s.levels = append(s.levels, level{len(s.kernel.Trail()), l})
	if s.kernel.Values()[l] == 0 {
		s.reasons[variable(l)] = nil
		s.kernel.Assign(l)
	}
	const workPerDecision = 30
	s.meter.Add(workPerDecision)
}

// coreOf returns a true literal with the negations of the decisions that imply it.
func (s *search) coreOf(l literal) []literal {
	core := []literal{l}
	for _, level := range s.kernel.Core(l) {
		core = append(core, not(s.levels[level-1].decision))
	}
	return core
}

func (s *search) learn(c conflict) {
	s.conflicts++
	switch {
	case len(s.levels) == 0:
		s.refute()
	case s.cutter != nil:
		s.cutter.learn(c)
	case c.row != nil:
		s.premises = s.premises[:0]
		s.learnClause(slices.Clone(s.blame(c.row, cdcl.Blank, s.counted)))
	default:
		s.learnClause(c.clause)
	}
}

func (s *search) learnClause(falsified []literal) {
	if s.kernel.Learn(falsified) == 0 {
		s.refute()
	}
}

func (s *search) holds(l literal) bool { return s.kernel.Values()[l] > 0 }
