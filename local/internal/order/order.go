// Package order searches the order in which a greedy rule places things, such as
// boxes in space. The rule keeps them apart, so no move has to.
package order

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// Rule places things in a given order. It may read and change the inputs that it does
// not own, such as the rotation of a box.
type Rule interface {
	// Owned marks the inputs whose values the rule computes.
	Owned() []bool
	// First returns an order to begin with, which should differ between attempts.
	First(attempt int) []int32
	// Read returns the order of the network's current point.
	Read() []int32
	// Vary changes an order a little.
	Vary(order []int32)
	// Place places everything. It may rewrite the order into a better one. It returns
	// by how much the result misses the domains.
	Place(order []int32) (missed float64)
	// Steps returns the placement as values of the owned inputs, within their domains.
	Steps() []move.Step
}

// score ranks placements, by violation first.
type score struct {
	violation float64
	cost      int64
}

func (a score) atMost(b score) bool {
	const tolerance = 1e-6
	if math.Abs(a.violation-b.violation) > tolerance {
		return a.violation < b.violation
	}
	return a.cost <= b.cost
}

const (
	firstMemory = 8
	// An attempt ends after this many moves without a gain, for each score in its
	// memory and for each thing.
	idlePerMemory, idlePerThing = 40, 4
	// repairs bounds the changes to other inputs that follow a placement.
	repairs = 20
)

// Search is late acceptance hill climbing (Burke and Bykov, 2017): a move passes if it
// is no worse than the current score, or than the score some moves ago. Each attempt
// has a longer memory than the last.
type Search struct {
	*move.Mover
	rule    Rule
	free    []int32
	weights []float64
	news    state.News

	point        state.Point
	order, trial []int32
	// violation is that of the network's point.
	violation float64

	attempt       int
	current, best score
	memory        []score
	moves, idle   int
}

// New returns the search for a rule.
func New(m *move.Mover, rule Rule) *Search {
	s := &Search{Mover: m, rule: rule, weights: m.Net.EvenWeights()}
	for input, owned := range rule.Owned() {
		if !owned {
			s.free = append(s.free, int32(input))
		}
	}
	return s
}

// Run implements [state.Strategy].
func (s *Search) Run(deadline int64) {
	s.Net.Weights, s.Frozen = s.weights, s.rule.Owned()
	defer func() { s.Frozen = nil }()
	s.Aim(false)
	news := s.news.Arrived(s.State) && s.order != nil
	if news {
		s.point = s.BestPoint()
	}
	if s.point != nil {
		s.Go(s.point)
	}
	s.Sync()
	s.violation = s.Net.Violation()
	if news {
		s.begin(s.rule.Read(), len(s.memory))
	}
	for ok := true; ok; ok = s.Before(deadline) {
		if s.order == nil || s.idle > idlePerMemory*len(s.memory)+idlePerThing*len(s.order) {
			const longest = 10
			s.begin(s.rule.First(s.attempt), firstMemory<<min(s.attempt, longest))
			s.attempt++
		} else {
			s.step()
		}
		s.ReportIfDue()
	}
	s.news.Know(s.State)
	s.point = s.Here(s.point)
}

func (s *Search) begin(order []int32, memory int) {
	s.order, s.idle = order, 0
	s.current, _ = s.try(order, func(score) bool { return true })
	s.best, s.memory = s.current, slices.Repeat([]score{s.current}, memory)
}

func (s *Search) step() {
	s.trial = append(s.trial[:0], s.order...)
	if len(s.free) == 0 || s.Random.IntN(2) == 0 || !s.varyFree() {
		s.rule.Vary(s.trial)
	}
	s.moves++
	s.idle++
	earlier := &s.memory[s.moves%len(s.memory)]
	if result, passed := s.try(s.trial, func(r score) bool { return r.atMost(s.current) || r.atMost(*earlier) }); passed {
		s.order, s.trial, s.current = s.trial, s.order, result
	}
	if *earlier = s.current; !s.best.atMost(s.current) {
		s.best, s.idle = s.current, 0
	}
}

func (s *Search) varyFree() bool {
	if violated := s.Net.Violated(); len(violated) > 0 && s.current.violation > 0 {
		penalty := s.Net.Penalties()[violated[s.Random.IntN(len(violated))]]
		if step, ok := s.Advice(penalty.Node, 0); ok {
			return s.Change(step.Input, step.Value)
		}
	}
	input := s.free[s.Random.IntN(len(s.free))]
	return s.Change(input, s.OtherValue(input))
}

// try places an order, and keeps the result if its score passes.
func (s *Search) try(order []int32, passes func(score) bool) (result score, passed bool) {
	s.Meter.Charge(100 + int64(len(order)))
	result.violation = s.rule.Place(order)
	s.Replay(s.rule.Steps())
	if len(s.free) > 0 {
		s.Repair(repairs)
	}
	delta, _ := s.Net.Delta()
	violation := 0.0
	if s.Net.Broken() > 0 {
		violation = s.violation + delta
	}
	result.cost, result.violation = s.Net.Value(s.Cost), result.violation+violation
	if !passes(result) && (s.Net.Broken() > 0 || !s.Beats(result.cost)) {
		s.Drop()
		return result, false
	}
	s.Keep()
	s.violation = violation
	return result, true
}

// Shift moves the item at one position of a list to another.
func Shift(list []int32, from, to int) {
	item := list[from]
	if from < to {
		copy(list[from:], list[from+1:to+1])
	} else {
		copy(list[to+1:], list[to:from])
	}
	list[to] = item
}
