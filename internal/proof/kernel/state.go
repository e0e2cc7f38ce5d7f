package kernel

import (
	"errors"
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// State is what has been shown of the wanted solutions: all solutions at first, and later
// those that beat the best one given. Between steps, each wanted solution gives each term a
// value within its domain.
type State struct {
	g       *Graph
	domains domains
	// failed says that some term was left without a value. Between steps, that means
	// that no wanted solution exists.
	failed bool
	best   []int64

	// trail holds the domains from before the current step, of the terms that onTrail marks.
	trail   []replaced
	onTrail []bool
	// scratch holds the intervals of the domains that took their places.
	scratch csp.Domain
	// visited holds the last pass of evaluation that came by each term.
	visited []uint64
	pass    uint64
	// coeffs holds each term's coefficient while a step combines sums, and otherwise 0.
	coeffs []big.Int
}

type replaced struct {
	term   Term
	domain csp.Domain
}

// NewState returns the state before any step. It knows only that the objective has a value.
func NewState(g *Graph) *State {
	s := &State{g: g}
	s.establish(Atom{g.CostsDefined(), Equal, 1})
	return s
}

// Domain returns the values that are left to a term.
func (s *State) Domain(t Term) csp.Domain {
	s.grow()
	return s.domains[t]
}

// Refuted reports whether it has been shown that no wanted solution exists.
func (s *State) Refuted() bool { return s.failed }

// Best returns the values of [Graph.Costs] in the last solution, or nil.
func (s *State) Best() []int64 { return s.best }

// Require takes in the model's constraint k.
func (s *State) Require(k int) { s.establish(Atom{s.g.Constraint(k), Equal, 1}) }

// Solution checks a solution, and from now on wants only better ones.
func (s *State) Solution(values []int64) error {
	m := s.g.model
	if m.Objective == nil {
		return errors.New("the problem has no objective")
	}
	if violations := csp.Check(m, values); len(violations) > 0 {
		return errors.New("it is no solution: " + violations[0].Message)
	}
	costs := m.Objective.Cost(values)
	for i := range costs {
		costs[i] *= s.g.Sign(i)
	}
	if s.best != nil && slices.Compare(costs, s.best) >= 0 {
		return errors.New("it is no better than the solution before it")
	}
	s.best = costs
	s.establish(Atom{s.g.Better(costs), Equal, 1})
	first := Atom{s.g.Costs()[0], AtMost, costs[0]}
	if len(costs) == 1 {
		first.Value--
	}
	s.establish(first)
	return nil
}

// Learn takes in a nogood that a step has shown: atoms that no wanted solution meets together.
// One of a single atom narrows a domain for good, and one of none refutes. Others are the
// caller's to keep.
func (s *State) Learn(nogood []Atom) {
	switch len(nogood) {
	case 0:
		s.failed = true
	case 1:
		s.establish(nogood[0].Not())
	}
}

func (s *State) establish(a Atom) {
	s.grow()
	s.assume(a)
	for _, r := range s.trail {
		s.domains[r.term], s.onTrail[r.term] = slices.Clone(s.domains[r.term]), false
	}
	s.trail, s.scratch = s.trail[:0], s.scratch[:0]
}

// grow gives domains to the terms that are new in the graph.
func (s *State) grow() {
	s.domains = append(s.domains, s.g.ranges[len(s.domains):]...)
	s.visited = append(s.visited, make([]uint64, len(s.domains)-len(s.visited))...)
	s.onTrail = append(s.onTrail, make([]bool, len(s.domains)-len(s.onTrail))...)
}

// refutes reports whether the atoms lead to failure, by themselves or after an argument, and
// leaves the state as it was.
func (s *State) refutes(atoms []Atom, argue func()) bool {
	if s.failed {
		return true
	}
	s.grow()
	s.assumeAll(atoms)
	if !s.failed {
		argue()
	}
	failed := s.failed
	for _, r := range s.trail {
		s.domains[r.term], s.onTrail[r.term] = r.domain, false
	}
	s.trail, s.scratch, s.failed = s.trail[:0], s.scratch[:0], false
	return failed
}

// assumeAll takes a run of values out of a domain at once, since each would copy the domain.
func (s *State) assumeAll(atoms []Atom) {
	const shortestRun = 8
	for len(atoms) > 0 {
		t, run := atoms[0].Term, 0
		for run < len(atoms) && atoms[run].Term == t && atoms[run].Rel == NotEqual {
			run++
		}
		if run < shortestRun {
			s.assume(atoms[0])
			run = 1
		} else {
			s.narrow(t, everything.Without(csp.Values(each(atoms[:run], func(a Atom) int64 { return a.Value })...)))
		}
		atoms = atoms[run:]
	}
}

func (s *State) assume(a Atom) {
	const beyond = Limit + 1
	switch {
	case a.holdsIn(s.domains[a.Term]):
	case a.Rel == AtLeast:
		s.narrow(a.Term, csp.Domain{{Min: a.Value, Max: beyond}})
	case a.Rel == AtMost:
		s.narrow(a.Term, csp.Domain{{Min: -beyond, Max: a.Value}})
	case a.Rel == Equal:
		s.narrow(a.Term, csp.Domain{{Min: a.Value, Max: a.Value}})
	default:
		s.narrow(a.Term, csp.Domain{{Min: -beyond, Max: a.Value - 1}, {Min: a.Value + 1, Max: beyond}})
	}
}

// narrow keeps a term within a set, and hands on what that plainly says of its arguments.
func (s *State) narrow(t Term, set csp.Domain) {
	before := s.domains[t]
	if !s.intersect(t, set) {
		return
	}
	switch n, now := s.g.nodes[t], s.domains[t]; {
	case n.Op == In && now.Min() == 1:
		s.narrow(n.Args[0], n.Set)
	case n.Op == In:
		s.narrow(n.Args[0], everything.Without(n.Set))
	case isAffine(n):
		s.narrow(n.Args[0], preimage(n, now))
	case n.Op == Min && now.Min() > before.Min():
		for _, arg := range n.Args {
			s.assume(Atom{arg, AtLeast, now.Min()})
		}
	case n.Op == Max && now.Max() < before.Max():
		for _, arg := range n.Args {
			s.assume(Atom{arg, AtMost, now.Max()})
		}
	}
}

// intersect keeps a term within a set, and reports whether its domain is now smaller but not
// empty. It is [csp.Domain.Intersect] without an allocation, which would be most of a check.
func (s *State) intersect(t Term, set csp.Domain) bool {
	// A step that narrows one domain very often leaves the old ones to the collector.
	const mostScratch = 1 << 16
	if len(s.scratch) > mostScratch {
		s.scratch = nil
	}
	start := len(s.scratch)
	for d := s.domains[t]; len(d) > 0 && len(set) > 0; {
		if lo, hi := max(d[0].Min, set[0].Min), min(d[0].Max, set[0].Max); lo <= hi {
			s.scratch = append(s.scratch, csp.Interval{Min: lo, Max: hi})
		}
		if d[0].Max < set[0].Max {
			d = d[1:]
		} else {
			set = set[1:]
		}
	}
	part := slices.Clip(s.scratch[start:])
	if s.failed = s.failed || len(part) == 0; s.failed || slices.Equal(part, s.domains[t]) {
		return false
	}
	if !s.onTrail[t] {
		s.trail, s.onTrail[t] = append(s.trail, replaced{t, s.domains[t]}), true
	}
	s.domains[t] = part
	return true
}
