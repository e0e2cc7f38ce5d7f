package schedule

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/local/internal/state"
)

const (
	nobody = -1
	// never lies before every time.
	never = tasks.None
)

// Time runs forward in a plan, and backward while tasks are pushed to its end.
const (
	forward = iota
	backward
)

// arc leads to a predecessor or a successor.
type arc struct {
	other int32
	// lag counts unless varying is set.
	lag     int64
	varying *tasks.Precedence
}

// lagOf returns the lag between a mode of the earlier task and one of the later.
func (a *arc) lagOf(before, after int32) int64 {
	if a.varying != nil {
		return a.varying.Lag(before, after)
	}
	return a.lag
}

// part is one independent schedule under search.
type part struct {
	*tasks.Schedule
	meter  *work.Meter
	random *rand.Rand
	// arcs holds the predecessors of each task, and then its successors. So does returns.
	arcs, returns [2][][]arc
	sharing
	hasModes, hasModeCosts bool
	// modal holds the tasks with several modes or a cost.
	modal []int32
	// unit is a typical length, and weight the cost of one step of time.
	unit   int64
	weight float64

	// judge is nil if there is no rest.
	judge     *judge
	values    []int64
	completer *tasks.Completer

	best *plan
	// gains counts the changes of best.
	gains       int
	unpublished bool
}

// newPart returns nil if the schedule cannot be searched.
func newPart(s *state.State, schedule *tasks.Schedule, values []int64) *part {
	p := &part{
		Schedule: schedule, meter: s.Meter, random: s.Random, values: values, weight: 1,
		completer: schedule.NewCompleter(s.Model, values, s.Meter),
	}
	p.arcs, p.returns = p.arcsOf(p.Precedences), p.arcsOf(p.Returns)
	var lengths, uses int64
	for t, task := range p.Tasks {
		priced := false
		for _, m := range task.Modes {
			priced, p.hasModeCosts = priced || m.Cost != 0, p.hasModeCosts || m.Cost != task.Modes[0].Cost
			for _, u := range m.Uses {
				lengths, uses = lengths+u.Length, uses+1
			}
		}
		if p.hasModes = p.hasModes || len(task.Modes) > 1; priced || len(task.Modes) > 1 {
			p.modal = append(p.modal, int32(t))
		}
		p.meter.Charge(100 + 20*int64(len(task.Modes)))
	}
	p.unit = max(lengths/max(uses, 1), 1)
	for _, c := range p.Costs {
		p.weight = max(p.weight, float64(c.Weight))
	}
	p.findSharing()
	if p.Rest.Model != nil {
		if p.judge = newJudge(s, p); p.judge == nil {
			return nil
		}
		p.judge.findTargets()
	}
	p.best = p.newPlan()
	p.best.violation = math.Inf(1)
	return p
}

func (p *part) arcsOf(precedences []tasks.Precedence) (arcs [2][][]arc) {
	arcs = [2][][]arc{make([][]arc, len(p.Tasks)), make([][]arc, len(p.Tasks))}
	for i := range precedences {
		source := &precedences[i]
		a := arc{other: source.Before, lag: slices.Min(source.Lags())}
		if a.lag != slices.Max(source.Lags()) {
			a.varying = source
		}
		arcs[forward][source.After] = append(arcs[forward][source.After], a)
		a.other = source.After
		arcs[backward][source.Before] = append(arcs[backward][source.Before], a)
		p.meter.Charge(100 + 2*int64(len(source.Lags())))
	}
	return arcs
}

// newPlan returns a plan with the first modes and the tasks in their own order, not yet placed.
func (p *part) newPlan() *plan {
	n := len(p.Tasks)
	p.meter.Charge(200 + 5*int64(n))
	x := &plan{modes: make([]int32, n), starts: make([]int64, n), order: make([]int32, n)}
	for t := range x.order {
		x.order[t] = int32(t)
	}
	if p.judge != nil {
		if x.free = slices.Clone(p.judge.initial); p.judge.hasTimes {
			x.holds = slices.Clone(p.judge.targets)
		}
	}
	return x
}

func (p *part) clone(source *plan) *plan {
	x := p.newPlan()
	x.set(source)
	return x
}

func (p *part) before(deadline int64) bool { return p.meter.Total() < deadline }

func (p *part) mode(x *plan, t int32) *tasks.Mode { return &p.Tasks[t].Modes[x.modes[t]] }

// lateness returns the violation for missing a time by so much.
func (p *part) lateness(by int64) float64 { return (1 + float64(by)/float64(p.unit)) / 2 }

// latest returns the value of a cost before it is weighted.
func latest(c *tasks.Cost, x *plan) int64 {
	time := c.Floor
	for i := range c.Ends {
		end := &c.Ends[i]
		time = max(time, x.starts[end.Task]+end.Lags[x.modes[end.Task]])
	}
	return time
}

// ownCost returns the costs of time and of the modes.
func (p *part) ownCost(x *plan) (cost int64) {
	for i := range p.Costs {
		cost += p.Costs[i].Weight * latest(&p.Costs[i], x)
		p.meter.Add(2 + 2*int64(len(p.Costs[i].Ends)))
	}
	for _, t := range p.modal {
		cost += p.mode(x, t).Cost
	}
	p.meter.Charge(10 + 2*int64(len(p.modal)))
	return cost
}

// rate gives a plan its score, from the violation that its placement has found.
func (p *part) rate(x *plan, violation float64) {
	x.score = score{violation, p.ownCost(x)}
	if p.judge != nil {
		rest := p.judge.weigh(x)
		x.score = score{x.violation + rest.violation, x.cost + rest.cost}
	}
}

// offer keeps a rated plan if it is the best.
func (p *part) offer(x *plan) {
	if x.beats(p.best.score) {
		p.best.set(x)
		p.gains++
		p.unpublished = true
		p.meter.Add(int64(len(x.order)))
	}
}

// vars returns the variables that write sets.
func (p *part) vars() []*csp.Var {
	vars := slices.Concat(p.completer.Vars, p.Rest.Vars)
	for _, t := range p.Tasks {
		vars = append(append(vars, t.Times...), t.Choices...)
	}
	return vars
}

func (p *part) assign(x *plan) {
	for t := range p.Tasks {
		p.Tasks[t].Assign(p.values, x.modes[t], x.starts[t])
		p.meter.Add(int64(6 + 2*len(p.Tasks[t].Choices)))
	}
}

// write puts a plan into the assignment of the model.
func (p *part) write(x *plan) {
	if p.judge != nil {
		p.judge.weigh(x)
		p.judge.write(p.values)
	}
	p.assign(x)
	p.completer.Complete()
}

// adopt takes the plan of another's solution if it is better than the best.
func (p *part) adopt(values []int64) {
	x := p.newPlan()
	for t := range p.Tasks {
		p.meter.Charge(int64(10 + 10*len(p.Tasks[t].Modes)))
		if x.modes[t], x.starts[t] = p.Tasks[t].ModeIn(values); x.modes[t] == nobody {
			p.unpublished = true
			return
		}
	}
	if p.judge != nil {
		p.judge.read(x, values)
	}
	newSorter(p).sort(x.order, x.starts, forward, false)
	p.rate(x, 0)
	for t := range x.holds {
		if p.judge.isTimed[t] {
			x.holds[t] = x.starts[t]
		}
	}
	p.offer(x)
	p.unpublished = p.best.beats(x.score)
}
