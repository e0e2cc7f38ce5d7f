package search

import (
	"math"

	"github.com/tandem-csp/tandem/internal/flat"
)

const (
	// localFailures is the failure limit within a neighbourhood.
	localFailures = 40
	// sizeStep is the factor by which a neighbourhood grows or shrinks.
	sizeStep = 1.12
	// The guide is a local optimum after staleMoves neighbourhoods in vain, and as
	// many more as relax each variable staleRounds times.
	staleMoves, staleRounds = 60, 10
	// localValueRules counts the value rules, each used with and without the guide.
	localValueRules = 3
)

// move is a kind of neighbourhood, with the size that suits it.
type move struct {
	// arrange puts the variables to relax at the front of the order.
	arrange func()
	// loose keeps the order of tasks rather than their times.
	loose bool
	// sideways accepts a solution as good as the incumbent.
	sideways bool
	size     float64
}

// neighbourhoods is large neighbourhood search: it keeps most of the guide and
// searches the rest.
type neighbourhoods struct {
	*Search
	graph
	moves []move

	moveChoice, strategyChoice, valueChoice bandit

	order []Var
	// wishes lists what to keep of the guide, the most wanted first.
	wishes []flat.Lit
	// rank holds each variable's position in order, or -1.
	rank []int32
	// placed counts the variables at the front that arrange has chosen, of wanted.
	placed, wanted int
	// lastGain is the work done when a neighbourhood last improved.
	lastGain int64
	// stale counts the neighbourhoods since the guide improved.
	stale int
}

func newNeighbourhoods(e *Search) *neighbourhoods {
	n := &neighbourhoods{Search: e, graph: newGraph(e), lastGain: e.s.Work, rank: make([]int32, e.s.Vars())}
	n.chooseCandidates()
	for _, arrange := range []func(){func() {}, n.byConstraints, n.byCost, n.byPosition, n.byValue, n.byPropagation} {
		for _, sideways := range [...]bool{false, true} {
			m := move{arrange: arrange, sideways: sideways, size: min(20, float64(len(n.order))/3+1)}
			n.moves = append(n.moves, m)
			if m.loose = true; len(e.starts.vars) > 0 {
				n.moves = append(n.moves, m)
			}
		}
	}
	n.moveChoice, n.strategyChoice, n.valueChoice = newBandit(len(n.moves)), newBandit(len(e.strategies)), newBandit(2*localValueRules)
	return n
}

// chooseCandidates takes the declared variables, less the amounts in the
// objective, since to keep those is to forbid improvement.
func (n *neighbourhoods) chooseCandidates() {
	amount := make([]bool, n.s.Vars())
	amounts := 0
	for _, t := range n.model.Objective.Terms {
		if n.declared.member[t.Var] && n.model.Domains[t.Var].Size() > 2 {
			amount[t.Var] = true
			amounts++
		}
	}
	for v, member := range n.declared.member {
		if n.rank[v] = -1; member && (!amount[v] || 3*amounts > 2*len(n.declared.vars)) {
			n.rank[v], n.order = int32(len(n.order)), append(n.order, Var(v))
		}
	}
}

// improve searches one neighbourhood, from the root and back to it, and
// reports whether that gave a better solution than any before.
func (n *neighbourhoods) improve() bool {
	s, m := n.s, &n.moves[n.moveChoice.choose()]
	start, best, before := s.Work, n.best, n.guideCost
	if s.Spend(500); len(n.order) == 0 {
		return false
	}
	s.Patience = firstPatience
	if n.stale++; n.stale > staleMoves+staleRounds*len(n.order)/int(m.size) {
		n.kick(*m)
		return n.best < best
	}
	limit := before
	if !m.sideways {
		limit--
	}
	result := exhausted
	if n.enter(m, limit) {
		result = n.descend(m)
	}
	n.leave()
	if result == cutOff {
		m.size = max(m.size/sizeStep, 2)
	} else if n.guideCost == before {
		m.size = min(m.size*sizeStep+0.2, float64(len(n.order)))
	}
	for _, b := range [...]*bandit{&n.moveChoice, &n.strategyChoice, &n.valueChoice} {
		b.reward(s.Work-start, n.guideCost < before)
	}
	if n.guideCost < before {
		n.stale = 0
	}
	if n.best < best {
		n.lastGain = s.Work
	}
	return n.best < best
}

// enter narrows the store to a neighbourhood with a limit on the cost.
func (n *neighbourhoods) enter(m *move, limit int64) bool {
	n.shuffle(int(m.size))
	m.arrange()
	n.s.Push()
	return n.s.LowerMax(n.net.Cost, limit) && n.s.Propagate() && n.keep(m)
}

func (n *neighbourhoods) leave() {
	n.s.PopTo(0)
	n.path = n.path[:0]
}

// kick leaves a local optimum for a random solution nearby, even a worse one. It
// starts from the best solution half of the time.
func (n *neighbourhoods) kick(m move) {
	if n.random.IntN(2) == 0 {
		copy(n.guide, n.elite)
		n.guideCost = n.best
	}
	// If this finds nothing, another kick follows soon.
	n.stale -= staleMoves / 10
	if m.size *= 1.5; n.enter(&m, math.MaxInt64) {
		n.useStrategy(&n.strategies[n.strategyChoice.chosen])
		if n.useValues(randomly, false); n.dive(localFailures) == solved {
			n.accept()
			n.stale = 0
		}
	}
	n.leave()
}

// descend finds ever better solutions among the open variables.
func (n *neighbourhoods) descend(m *move) outcome {
	s, depth := n.s, n.s.Depth()
	rules := [localValueRules]ValOrder{Preferred, randomly, cheapest}
	n.useStrategy(&n.strategies[n.strategyChoice.choose()])
	choice := n.valueChoice.choose()
	n.useValues(rules[choice/2], choice%2 == 1 && !m.sideways)
	for stride := int64(1); ; {
		before := n.guideCost
		if result := n.dive(localFailures); result != solved {
			return result
		}
		n.accept()
		s.PopTo(depth)
		n.path = n.path[:0]
		if n.stopped || !s.LowerMax(n.net.Cost, n.guideCost-stride) || !s.Propagate() {
			return exhausted
		}
		if n.guideCost < before {
			stride = min(stride+stride/2+1, s.Span(n.net.Cost)/2+1)
		}
	}
}
