package search

import (
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/lns"
	"github.com/tandem-csp/tandem/internal/search/stepping"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// neighbourhoodFailures is the budget of one search. The sizes adapt to it, and many
// small neighbourhoods gain more than a few large ones.
const neighbourhoodFailures = 40

// localValues lists the ways to choose values in a neighbourhood.
var localValues = [...]struct {
	rule   ValOrder
	guided bool
}{{Preferred, false}, {Preferred, true}, {randomly, false}, {randomly, true}, {cheapest, false}, {cheapest, true}}

// neighbourhoods is large neighbourhood search (Shaw, 1998): it keeps most of the
// guide and searches the rest.
type neighbourhoods struct {
	*Search
	kinds       *lns.Chooser
	isCandidate []bool
	// The first option of sidewaysChoice asks for a better solution than the guide,
	// and the second also takes one as good.
	strategyChoice, valueChoice, sidewaysChoice *effort.Bandit

	// assumptions lists what to keep of the guide, the most wanted first.
	assumptions []flat.Lit
}

func newNeighbourhoods(e *Search) *neighbourhoods {
	n := &neighbourhoods{
		Search: e, isCandidate: make([]bool, e.s.Vars()),
		strategyChoice: effort.NewBandit(len(e.strategies)),
		valueChoice:    effort.NewBandit(len(localValues)),
		sidewaysChoice: effort.NewBandit(2),
	}
	config := lns.Config{
		Model: e.model, Shape: e.shape, Candidates: e.candidates(), Meter: e.s.Meter, Random: e.random,
		// A variable that only names a literal is fixed in the store, but links others.
		Fixed: func(v Var) bool { return e.declared.member[v] && e.s.Fixed(v) },
	}
	config.Costs, _ = lns.Costs(e.model)
	for _, v := range config.Candidates {
		n.isCandidate[v] = true
		if e.starts.member[v] {
			config.Times = append(config.Times, v)
		}
	}
	n.kinds = lns.New(config)
	n.kinds.Add(lns.Kind{Name: "propagation", Select: n.releaseByPropagation})
	return n
}

// candidates takes the declared variables, less the amounts in the objective, since
// to keep those is to forbid improvement. If most are amounts, it takes all.
func (e *Search) candidates() (vars []Var) {
	isAmount := make([]bool, e.s.Vars())
	amounts := 0
	for _, t := range e.model.Objective.Terms {
		if e.declared.member[t.Var] && e.model.Domains[t.Var].Size() > 2 {
			isAmount[t.Var] = true
			amounts++
		}
	}
	mostlyAmounts := 3*amounts > 2*len(e.declared.vars)
	for v, member := range e.declared.member {
		if member && (mostlyAmounts || !isAmount[v]) {
			vars = append(vars, Var(v))
		}
	}
	return vars
}

// releaseByPropagation frees variables that lose values when free ones are fixed
// (Perron, Shaw and Furnon, 2004).
func (n *neighbourhoods) releaseByPropagation(hood *lns.Neighbourhood) {
	s := n.s
	// Some steps are needed to fill the neighbourhood, so that it follows chains.
	const fewestSteps = 4
	for next := 0; !hood.Full(); next++ {
		for next == len(hood.Released) {
			hood.Release(hood.Candidates[n.random.IntN(len(hood.Candidates))])
		}
		v := hood.Released[next]
		s.Push()
		if s.Fix(v, n.guide[v]) {
			s.Propagate()
		}
		n.touched = s.Touched(n.touched[:0])
		s.Pop()
		for range min(len(n.touched), hood.Size/fewestSteps+2) {
			if u := n.touched[n.random.IntN(len(n.touched))]; n.isCandidate[u] {
				hood.Release(u)
			}
		}
	}
}

// improve searches one neighbourhood, from the root and back to it.
func (n *neighbourhoods) improve() {
	s := n.s
	start, before := s.Work(), n.bestCost
	s.Charge(500)
	s.RoundLimit = firstRoundLimit
	hood := n.kinds.Next(n.guide)
	n.journal.Strategy(hood.Name)
	strategy, values, sideways := n.strategyChoice.Choose(), n.valueChoice.Choose(), n.sidewaysChoice.Choose()
	result := exhausted
	s.Push()
	if s.LowerMax(n.net.Cost, before-1+int64(sideways)) && s.Propagate() && n.keep(hood) {
		n.useStrategy(&n.strategies[strategy])
		// A guided search that may go sideways would only find the guide again.
		n.useValues(localValues[values].rule, localValues[values].guided && sideways == 0)
		result = n.descend()
	}
	s.PopTo(0)
	n.path = n.path[:0]

	work, improved := s.Work()-start, n.bestCost < before
	n.kinds.Report(hood, lns.Outcome{Work: work, Improved: improved, Exhausted: result != cutOff})
	n.strategyChoice.Reward(strategy, work, improved)
	n.valueChoice.Reward(values, work, improved)
	n.sidewaysChoice.Reward(sideways, work, improved)
}

// descend finds ever better solutions among the open variables.
func (n *neighbourhoods) descend() outcome {
	s, cost, depth := n.s, n.net.Cost, n.s.Depth()
	var step stepping.Step
	for {
		before := n.bestCost
		if result := n.dive(neighbourhoodFailures); result != solved {
			return result
		}
		n.accept()
		s.PopTo(depth)
		n.path = n.path[:0]
		if n.stopped || !s.LowerMax(cost, step.Below(s.Min(cost), n.bestCost-1)) || !s.Propagate() {
			return exhausted
		}
		if n.bestCost < before && n.tuned.stepping {
			step.Succeeded(1)
		}
	}
}

func (n *neighbourhoods) publishTallies() {
	for _, r := range n.kinds.Records() {
		n.journal.Tally(worker.Tally{Kind: "strategy", Name: r.Name, Work: r.Work, Calls: r.Tries, Earned: r.Wins})
	}
}
