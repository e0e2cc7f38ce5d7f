package schedule

import (
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/local/internal/compile"
	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/state"
)

// judge is a network of a schedule's rest. Since it lacks the resources and precedences, it
// costs only as much as the side constraints do.
type judge struct {
	*compile.Problem
	part    *part
	adviser network.Adviser
	// sources says where each input gets its value.
	sources []source
	// free holds the inputs that the schedule does not decide, and initial their first values.
	free    []int32
	initial []int64
	// isTimed marks the tasks with a time among the inputs.
	isTimed            []bool
	hasTimes, switches bool
	// timed lists those tasks, and targets holds the start before which each task costs more, or never.
	timed   []int32
	targets []int64
	// limits holds the resources whose capacity is a variable.
	limits []limit
}

type limit struct {
	resource int32
	node     network.Node
}

type sourceKind uint8

const (
	fromFree sourceKind = iota
	fromTime
	fromChoice
	fromSwitch
)

// source is a position among the times or choices of a task, among the free values of a plan,
// or among the variables of the model.
type source struct {
	kind     sourceKind
	task, at int32
	lo, hi   int64
}

// newJudge returns nil if the rest cannot hold, or has a circuit, which only its own moves keep.
func newJudge(s *state.State, p *part) *judge {
	if slices.ContainsFunc(p.Rest.Model.Constraints, func(c csp.Constraint) bool { _, is := c.(*csp.Circuit); return is }) {
		return nil
	}
	problem := compile.Given(p.Rest.Model, p.Rest.Given, s.Params.With(params.LocalStructure.Tunable, 0), s.Meter)
	if problem.Hopeless {
		return nil
	}
	j := &judge{
		Problem: problem, part: p, adviser: network.Adviser{Network: problem.Net, Random: s.Random},
		isTimed: make([]bool, len(p.Tasks)),
	}
	known := map[*csp.Var]source{}
	for _, v := range p.completer.Switches {
		known[v] = source{kind: fromSwitch, at: int32(v.Index)}
	}
	for t, task := range p.Tasks {
		s.Meter.Charge(60 * int64(len(task.Times)+len(task.Choices)))
		for at, v := range task.Times {
			known[v] = source{kind: fromTime, task: int32(t), at: int32(at)}
		}
		for at, v := range task.Choices {
			known[v] = source{kind: fromChoice, task: int32(t), at: int32(at)}
		}
	}
	isLimit := map[*csp.Var]bool{}
	for i, r := range p.Resources {
		if r.Limit != nil {
			isLimit[r.Limit] = true
			j.limits = append(j.limits, limit{int32(i), j.Vars[slices.Index(p.Rest.Vars, r.Limit)]})
		}
	}
	for i, in := range j.Inputs {
		v := p.Rest.Vars[in.Var]
		from := known[v]
		from.lo, from.hi = in.Domain.Min(), in.Domain.Max()
		switch from.kind {
		case fromTime:
			if !j.isTimed[from.task] {
				j.timed = append(j.timed, from.task)
			}
			j.isTimed[from.task], j.hasTimes = true, true
		case fromSwitch:
			j.switches = true
		case fromFree:
			value := move.Snap(in.Domain, p.values[v.Index], 0)
			if isLimit[v] {
				value = from.hi
			}
			from.at, j.free, j.initial = int32(len(j.free)), append(j.free, int32(i)), append(j.initial, value)
		}
		j.sources = append(j.sources, from)
	}
	return j
}

// findTargets looks for the earliest start at which each task costs least, as if the cost were
// convex and nothing else moved. Plans then begin with those delays, which spares all earliness.
func (j *judge) findTargets() {
	const mostProbed = 500
	p := j.part
	j.targets = slices.Repeat([]int64{never}, len(p.Tasks))
	if p.Rest.Model.Objective == nil || len(j.timed) > mostProbed || j.switches {
		return
	}
	x := p.newPlan()
	for _, t := range j.timed {
		costAt := func(start int64) int64 {
			x.starts[t] = start
			return j.weigh(x).cost
		}
		window := p.mode(x, t).Window
		lo, hi := window.Min(), window.Max()
		for lo < hi {
			if middle := lo + (hi-lo)/2; costAt(middle+1) < costAt(middle) {
				lo = middle + 1
			} else {
				hi = middle
			}
		}
		// A cost that falls to the very end is one of a distance to other tasks.
		if x.starts[t] = 0; lo > window.Min() && lo < window.Max() {
			j.targets[t] = lo
		}
	}
}

// otherHold returns a new delay for a task: near its start, at its target, or none.
func (p *part) otherHold(t int32, start int64) int64 {
	switch p.random.IntN(6) {
	case 0:
		return never
	case 1:
		return p.judge.targets[t]
	}
	reach := 1 + p.unit>>p.random.IntN(4)
	return start + p.random.Int64N(2*reach+1) - reach
}

// weigh moves the network to a plan, and returns what the rest adds to its score.
func (j *judge) weigh(x *plan) score {
	p := j.part
	if j.switches {
		p.assign(x)
		p.completer.SetSwitches()
	}
	for i, node := range j.Net.Inputs() {
		var value int64
		from := &j.sources[i]
		switch from.kind {
		case fromTime:
			value = x.starts[from.task] + p.mode(x, from.task).Offsets[from.at]
		case fromChoice:
			value = p.mode(x, from.task).Values[from.at]
		case fromSwitch:
			value = p.values[from.at]
		case fromFree:
			value = x.free[from.at]
		}
		j.Net.Set(node, min(max(value, from.lo), from.hi))
	}
	p.meter.Add(20 + 6*int64(len(j.sources)))
	j.Net.Propagate()
	j.Net.Commit()
	rest := score{cost: j.Net.Value(j.Cost)}
	if j.Net.Broken() > 0 {
		rest.violation = j.Net.Violation()
	}
	return rest
}

// advice returns a value for an input that should mend a broken constraint of the plan last
// weighed, or else lower its cost.
func (j *judge) advice() (input int32, value int64, ok bool) {
	random := j.part.random
	goal := network.Goal{Node: j.Cost, Value: j.Net.Value(j.Cost) - 1<<random.IntN(1+bits.Len64(uint64(j.part.unit))+4)}
	if violated := j.Net.Violated(); j.Net.Broken() > 0 {
		goal = network.Goal{Node: j.Net.Penalties()[violated[random.IntN(len(violated))]].Node}
	}
	goal, ok = j.adviser.Advise(goal)
	if !ok {
		return 0, 0, false
	}
	input = int32(j.Net.InputNumber(goal.Node))
	return input, move.Snap(j.Inputs[input].Domain, goal.Value, j.Net.Value(goal.Node)), true
}

// write puts the values of the plan last weighed into an assignment of the model.
func (j *judge) write(values []int64) {
	for i, v := range j.part.Rest.Vars {
		values[v.Index] = j.Net.Value(j.Vars[i])
	}
}

// read gives a plan the free values of an assignment of the model.
func (j *judge) read(x *plan, values []int64) {
	for at, input := range j.free {
		x.free[at] = values[j.part.Rest.Vars[j.Inputs[input].Var].Index]
	}
}

// varyFree gives a free input of the judge another value in a plan.
func (p *part) varyFree(x *plan, input int32) {
	p.judge.weigh(x)
	in, value := &p.judge.Inputs[input], &x.free[p.judge.sources[input].at]
	*value = move.Snap(in.Domain, p.judge.adviser.Other(in.Node), *value)
}
