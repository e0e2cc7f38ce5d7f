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
	// smallDomain tells choices from times and amounts in a loose neighbourhood.
	smallDomain = 20
)

// move is a kind of neighbourhood, with what experience has taught about it.
type move struct {
	// arrange puts the variables to relax at the front of the order.
	arrange func()
	// loose keeps the order of tasks rather than their times.
	loose bool
	// sideways accepts a solution as good as the incumbent.
	sideways bool
	size     float64
	// gain and work are fading totals of improvements and of effort.
	gain, work float64
}

// neighbourhoods is large neighbourhood search: it keeps most of the guide and
// searches the rest.
type neighbourhoods struct {
	*Search
	graph
	moves []move
	order []Var
	// rank holds each variable's position in order, or -1.
	rank []int32
	// placed counts the variables at the front that arrange has chosen, of wanted.
	placed, wanted int
	// lastGain is the work done when a neighbourhood last improved.
	lastGain int64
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

// nextMove shares the work among the moves by their recent gains.
func (n *neighbourhoods) nextMove() *move {
	best, least := 0, math.Inf(1)
	for i, m := range n.moves {
		if due := m.work / (m.gain + 0.3); due < least {
			best, least = i, due
		}
	}
	return &n.moves[best]
}

// improve searches one neighbourhood, from the root and back to it, and
// reports whether that gave a better solution.
func (n *neighbourhoods) improve() bool {
	s, m := n.s, n.nextMove()
	start, before := s.Work, n.best
	if s.Spend(500); len(n.order) == 0 {
		return false
	}
	s.Patience = firstPatience
	n.shuffle(int(m.size))
	m.arrange()
	s.Push()
	result := exhausted
	if (m.sideways || s.LowerMax(n.net.Cost, n.best-1) && s.Propagate()) && n.keep(m) {
		result = n.descend(m)
	}
	s.PopTo(0)
	n.path = n.path[:0]
	if result == cutOff {
		m.size = max(m.size/sizeStep, 2)
	} else if n.best == before {
		m.size = min(m.size*sizeStep+0.2, float64(len(n.order)))
	}
	for i := range n.moves {
		n.moves[i].gain *= 0.995
		n.moves[i].work *= 0.995
	}
	if m.work += float64(s.Work - start); n.best < before {
		m.gain, n.lastGain = m.gain+1, s.Work
	}
	return n.best < before
}

// keep fixes variables from the back of the order to their values in the guide,
// until few enough are open. It returns false if that leaves no solution.
func (n *neighbourhoods) keep(m *move) bool {
	if m.loose {
		return n.keepSequence()
	}
	open := 0
	for _, v := range n.order {
		if !n.s.Fixed(v) {
			open++
		}
	}
	for i := len(n.order) - 1; i >= 0 && open > n.wanted; i-- {
		depth := n.s.Depth()
		if !n.suggest(n.order[i], flat.Eq) {
			return false
		} else if n.s.Depth() == depth {
			continue
		}
		n.touched = n.s.Touched(n.touched[:0])
		for _, v := range n.touched {
			if n.rank[v] >= 0 && n.s.Fixed(v) {
				open--
			}
		}
	}
	return true
}

// keepSequence keeps the choices of the guide, and lets its tasks move earlier.
func (n *neighbourhoods) keepSequence() bool {
	for _, o := range n.net.Orders {
		if int(min(n.rank[o.A], n.rank[o.B])) >= n.wanted && !n.suggest(o.Var, flat.Eq) {
			return false
		}
	}
	for _, v := range n.order[n.wanted:] {
		if n.starts.member[v] {
			if len(n.net.Orders) == 0 && !n.suggest(v, flat.Le) {
				return false
			}
		} else if n.model.Domains[v].Size() <= smallDomain && !n.suggest(v, flat.Eq) {
			return false
		}
	}
	return true
}

// suggest relates v to its value in the guide, in a new level, or else does the
// opposite. It returns false if both fail.
func (n *neighbourhoods) suggest(v Var, rel flat.Rel) bool {
	s, l := n.s, flat.Lit{Var: v, Rel: rel, Value: n.guide[v]}
	if s.Spend(10); s.Fixed(v) || !s.Has(v, l.Value) {
		return true
	}
	if s.Push(); s.Apply(l) && s.Propagate() {
		return true
	}
	s.Pop()
	s.Push()
	return s.Apply(l.Not()) && s.Propagate()
}

// descend finds ever better solutions among the open variables.
func (n *neighbourhoods) descend(m *move) outcome {
	s, depth := n.s, n.s.Depth()
	rules := [...]ValOrder{Preferred, randomly, randomly, cheapest}
	rule, guided := rules[n.random.IntN(len(rules))], !m.sideways && n.random.IntN(2) == 0
	st := &n.strategies[n.random.IntN(len(n.strategies))]
	if m.loose && n.random.IntN(2) == 0 {
		st, rule, guided = &n.strategies[0], Preferred, false
	}
	n.useRule(st.rule, st.pool)
	n.useValues(rule, guided)
	for stride := int64(1); ; {
		before := n.best
		if result := n.dive(localFailures); result != solved {
			return result
		}
		n.accept()
		s.PopTo(depth)
		n.path = n.path[:0]
		if n.stopped || !s.LowerMax(n.net.Cost, n.best-stride) || !s.Propagate() {
			return exhausted
		}
		if n.best < before {
			stride = min(stride+stride/2+1, s.Span(n.net.Cost)/2+1)
		}
	}
}
