package tasks

import (
	"errors"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// budget is the work after which the reader gives up, so that a model which only looks like a
// schedule loses little. It grows with the variables and constraints.
type budget struct{ least, perPart, most int64 }

var (
	// A schedule with successors needs about half of this until its tasks are found.
	untilTasks = budget{40_000_000, 6000, 600_000_000}
	// One with many machines for each task, spelled in pairs, needs most of this.
	afterTasks = budget{300_000_000, 45_000, 3_000_000_000}
)

const nobody = -1

var errTooHard = errors.New("reading the schedule takes too long")

// reader holds what is known of a model so far. Its lists by variable use the Index.
type reader struct {
	evaluator
	model   *csp.Model
	domains []csp.Domain
	facts   []fact
	tables  map[*csp.Expr]*csp.Call
	// permutation holds the list of an allDifferent that uses up all values, or nil.
	permutation [][]*csp.Var
	// defining holds the fact that defines a variable, and bases its undefined variables.
	defining []int32
	bases    [][]int32
	// offers counts the equations that could define a 0/1 variable.
	offers []int32
	// seen marks the variables that the walk numbered stamp has met.
	seen  []int32
	stamp int32

	// objective is to be minimised. It is nil if there is none, or it is no expression.
	objective csp.Expr
	demands   []demand
	// isOrigin and isAmount mark the variables that resources name as such.
	isOrigin, isAmount []bool
	// taskOf holds the task of each time, and owners the tasks of each choice.
	taskOf []int32
	owners [][]int32
	// isSwitch and isSuccessor mark the variables that follow from the order of tasks.
	isSwitch, isSuccessor []bool
	drafts                []draft
	links                 []link

	// whole collects all parts, until they are told apart.
	whole     Schedule
	arcs      []Precedence
	rivalries []rivalry
	// otherCosts are the terms of the objective that go to the rest.
	otherCosts []addend
}

// Find returns the independent schedules of a valid model. It must be called within [work.Run].
func Find(m *csp.Model, meter *work.Meter) (found []*Schedule) {
	if !mayHoldSchedule(m, meter) {
		return nil
	}
	const bytesPerPart = 200
	parts := int64(len(m.Vars) + len(m.Constraints))
	if !meter.Fits(bytesPerPart * parts) {
		return nil
	}
	r := newReader(m, meter)
	within := func(b budget, read func() bool) (ok bool) {
		r.meter = meter.Within(min(b.least+b.perPart*parts, b.most), errTooHard)
		err := work.Run(func() error {
			ok = read()
			return nil
		})
		if r.meter.Flush(); err != nil && !errors.Is(err, errTooHard) {
			work.Abort(err)
		}
		return ok
	}
	if within(untilTasks, r.findTasks) {
		within(afterTasks, func() bool {
			found = r.readSchedules()
			return true
		})
	}
	return found
}

// mayHoldSchedule is a quick test: a schedule has a resource, or some constraints that
// compare two wide variables. With a circuit or two, those are the labels of a route.
func mayHoldSchedule(m *csp.Model, meter *work.Meter) bool {
	const fewestComparisons = 3
	var wide func(terms ...csp.Expr) int
	wide = func(terms ...csp.Expr) (count int) {
		meter.Charge(workPerTerm * int64(len(terms)))
		for _, e := range terms {
			switch e := e.(type) {
			case *csp.Var:
				if isWide(e.Domain) {
					count++
				}
			case *csp.Call:
				if e.Op != csp.Ne && e.Op != csp.Dist {
					count += wide(e.Args...)
				}
			}
		}
		return count
	}
	comparisons, circuits := 0, 0
	for _, c := range m.Constraints {
		meter.Charge(workPerTerm)
		// Partial: no other is a resource, or a usual spelling of a precedence.
		switch c := c.(type) {
		case *csp.NoOverlap, *csp.Cumulative:
			return true
		case *csp.Circuit:
			circuits++
		case *csp.Logic, *csp.Ordered:
			comparisons++
		case *csp.Intension:
			if comparisons < fewestComparisons && wide(c.Expr) > 1 {
				comparisons++
			}
		case *csp.Sum:
			if comparisons < fewestComparisons && wide(c.List...)+wide(c.Condition.Operand) > 1 {
				comparisons++
			}
		}
	}
	return comparisons >= fewestComparisons && (circuits == 0 || circuits > 2) &&
		slices.ContainsFunc(m.Vars, func(v *csp.Var) bool { return isWide(v.Domain) })
}

func newReader(m *csp.Model, meter *work.Meter) *reader {
	n := len(m.Vars)
	meter.Charge(8 * workPerTerm * int64(n))
	r := &reader{
		evaluator: newEvaluator(make([]csp.Expr, n), make([]int64, n), meter), model: m,
		domains: make([]csp.Domain, n), tables: map[*csp.Expr]*csp.Call{}, permutation: make([][]*csp.Var, n),
		defining: make([]int32, n), bases: make([][]int32, n), seen: make([]int32, n), offers: make([]int32, n),
		isOrigin: make([]bool, n), isAmount: make([]bool, n), taskOf: make([]int32, n),
		owners: make([][]int32, n), isSwitch: make([]bool, n), isSuccessor: make([]bool, n),
	}
	for i, v := range m.Vars {
		r.domains[i], r.values[i], r.taskOf[i] = v.Domain, v.Domain.Min(), nobody
	}
	return r
}

// findTasks reports whether the model has any.
func (r *reader) findTasks() bool {
	r.readFacts()
	r.defineShadows()
	r.readDemands()
	circuits := r.markSuccessors()
	r.defineUntimed()
	r.defineBigMs()
	r.readSuccessions(circuits)
	r.defineObjective()
	return r.findTimes()
}

func (r *reader) readSchedules() []*Schedule {
	r.defineTimed()
	r.splitExtremes()
	r.findChoices()
	if !r.findModes() {
		return nil
	}
	r.readPairs()
	r.readCosts()
	r.orderTasks()
	r.coverRivalries()
	r.tidyResources()
	return r.parts()
}
