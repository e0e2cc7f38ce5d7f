package tasks

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// completion says how the other variables of a schedule follow from those of its tasks.
type completion struct {
	switchings  []switching
	ranks       []rank
	successions []succession
	// shared holds the switches that order several pairs at once.
	shared []int32
	// derived holds the defined variables, each after those that it needs.
	derived     []*csp.Var
	definitions []csp.Expr
}

// switching is the switches of a pair, which take the first setting that satisfies its facts.
type switching struct {
	task     int32
	switches []int32
	settings [][]int64
	facts    []fact
	// watched says that the Rest has one of the switches.
	watched bool
}

// rank is a member of a permutation that sorts the tasks by their times.
type rank struct {
	variable, time *csp.Var
	list           []*csp.Var
}

func (r *reader) addSwitching(p *pair, settings [][]int64) {
	if slices.ContainsFunc(p.switches, func(v int32) bool { return r.permutation[v] != nil }) {
		return
	}
	s := switching{task: p.tasks[0], switches: p.switches, settings: settings}
	for _, i := range p.facts {
		s.facts = append(s.facts, r.facts[i])
	}
	for _, t := range p.tasks {
		for _, v := range p.switches {
			r.drafts[t].Switches = append(r.drafts[t].Switches, r.model.Vars[v])
		}
	}
	r.whole.switchings = append(r.whole.switchings, s)
}

// Completer computes the variables that follow from the tasks of a schedule. Each user of the
// schedule needs its own.
type Completer struct {
	evaluator
	schedule *Schedule
	ranks    []rank
	nodes    []int
	// Vars holds all the variables that Complete sets, and Switches those that follow from an order.
	Vars, Switches []*csp.Var
}

// NewCompleter returns a completer that works on an assignment of the model.
func (s *Schedule) NewCompleter(m *csp.Model, values []int64, meter *work.Meter) *Completer {
	c := &Completer{evaluator: newEvaluator(s.definitions, values, meter), schedule: s, ranks: slices.Clone(s.ranks)}
	for _, w := range s.switchings {
		for _, v := range w.switches {
			c.Switches = append(c.Switches, m.Vars[v])
		}
	}
	for _, k := range s.ranks {
		c.Switches = append(c.Switches, k.variable)
	}
	for _, circuit := range s.successions {
		c.Switches = append(c.Switches, circuit.successors...)
	}
	c.Vars = slices.Concat(c.Switches, s.derived)
	return c
}

// SetSwitches sets the variables of the Rest that follow from the order of the tasks.
func (c *Completer) SetSwitches() { c.setSwitches(false) }

// Complete sets all of Vars.
func (c *Completer) Complete() {
	c.setSwitches(true)
	c.definitions = make([]csp.Expr, len(c.values))
	for _, v := range c.schedule.derived {
		c.values[v.Index] = c.value(c.schedule.definitions[v.Index]).at
	}
	c.definitions = c.schedule.definitions
}

func (c *Completer) setSwitches(all bool) {
	for _, w := range c.schedule.switchings {
		if c.meter.Charge(1); !all && !w.watched {
			continue
		}
		for _, setting := range w.settings {
			for at, v := range w.switches {
				c.values[v] = setting[at]
			}
			if !slices.ContainsFunc(w.facts, func(f fact) bool { return !c.satisfied(&f) }) {
				break
			}
		}
	}
	for i := range c.schedule.successions {
		c.follow(&c.schedule.successions[i])
	}
	c.meter.Charge(workPerFact / 2 * int64(len(c.ranks)))
	slices.SortFunc(c.ranks, func(a, b rank) int {
		return cmp.Or(a.list[0].Index-b.list[0].Index, cmp.Compare(c.values[a.time.Index], c.values[b.time.Index]), a.variable.Index-b.variable.Index)
	})
	var next int64
	for i, k := range c.ranks {
		if i == 0 || k.list[0] != c.ranks[i-1].list[0] {
			next = slices.MinFunc(k.list, func(a, b *csp.Var) int { return cmp.Compare(a.Domain.Min(), b.Domain.Min()) }).Domain.Min()
		}
		c.values[k.variable.Index] = next
		next++
	}
}
