package route

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/state"
)

const workPerValue = 4

// verdict is what the whole model says of an assignment.
type verdict struct {
	violation float64
	cost      int64
}

// sameViolation is the difference below which two sums of severities are taken to be one.
const sameViolation = 1e-9

var hopeless = verdict{violation: math.Inf(1)}

func (v verdict) breaksLess(other verdict) bool { return v.violation < other.violation-sameViolation }

func (v verdict) beats(other verdict) bool {
	return v.breaksLess(other) || !other.breaksLess(v) && v.cost < other.cost && v != hopeless
}

// judge puts routes into the best assignment so far, and asks the network about the result.
type judge struct {
	*state.State
	news state.News
	// base holds the best values of the model's variables, and best is their verdict.
	base []int64
	best verdict
	// edition counts the changes of base, and stories those that came from other strategies.
	edition, stories int
	// values is base, but for the routes that were judged last.
	values   []int64
	searched []bool
	point    state.Point
}

func newJudge(s *state.State) *judge {
	j := &judge{State: s, base: make([]int64, len(s.Vars)), searched: make([]bool, len(s.Vars)), best: hopeless}
	for _, in := range s.Inputs {
		if in.Var >= 0 {
			j.searched[in.Var] = true
		}
		for _, option := range in.Options {
			j.searched[option.Index] = true
		}
	}
	for v, x := range s.Vars {
		j.base[v] = s.Net.Value(x)
	}
	j.values = slices.Clone(j.base)
	return j
}

// hearNews takes another strategy's better solution as the base.
func (j *judge) hearNews() {
	if j.news.Arrived(j.State) {
		for v, x := range j.Vars {
			j.base[v] = j.Net.Saved(x)
		}
		j.Meter.Charge(workPerValue * int64(len(j.base)))
		j.best, j.edition, j.stories = verdict{0, j.Best}, j.edition+1, j.stories+1
	}
}

// leave ends a turn. Until there is a solution, it leaves the best draft for others to repair.
func (j *judge) leave() {
	if !j.Solved && j.best != hopeless && j.Net.Violation() > j.best.violation {
		j.visit(j.base)
	}
	j.news.Know(j.State)
}

// rewind forgets the routes that have been judged but were not the best.
func (j *judge) rewind() {
	copy(j.values, j.base)
	j.Meter.Charge(int64(len(j.base)))
}

// try returns the verdict on some routes, and keeps them if they are the best.
func (j *judge) try(problem *routing.Routes, routes [][]int32) verdict {
	problem.Write(routes, j.searched, j.values, j.Meter)
	v := j.visit(j.values)
	if v.beats(j.best) {
		copy(j.base, j.values)
		j.Meter.Charge(int64(len(j.base)))
		j.best, j.edition = v, j.edition+1
	}
	return v
}

func (j *judge) visit(values []int64) verdict {
	j.point = j.point[:0]
	for i := range j.Inputs {
		in := &j.Inputs[i]
		value := in.In(values)
		j.point = append(j.point, move.Snap(in.Domain, value, value))
		j.Meter.Add(workPerValue + int64(len(in.Options))/2)
	}
	if !j.keepsCircuits() {
		return hopeless
	}
	j.Go(j.point)
	return verdict{j.Net.Violation(), j.Net.Value(j.Cost)}
}

// keepsCircuits reports whether each circuit of the point is one, which the network takes for granted.
func (j *judge) keepsCircuits() bool {
	for _, c := range j.Circuits {
		n := len(c.Successors)
		j.Meter.Charge(2 * workPerValue * int64(n))
		next := func(node int) int { return int(j.point[c.Successors[node]] - c.Start) }
		members, first := 0, 0
		for node := range n {
			if to := next(node); to < 0 || to >= n {
				return false
			} else if to != node {
				members, first = members+1, node
			}
		}
		length := 1
		for node := next(first); node != first && length <= n; node = next(node) {
			length++
		}
		if length != members {
			return false
		}
	}
	return true
}
