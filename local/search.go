package local

import (
	"math"
	"math/rand/v2"

	"github.com/tandem-csp/tandem/csp"
)

const (
	workPerReport = 1_000_000
	// maxCandidates bounds the moves that one step compares.
	maxCandidates = 48
	// Weights are halved after this many increases, so that they follow the search.
	increasesPerDecay = 300
	// Every so many steps one move is made blindly, which breaks cycles.
	stepsPerKick = 2000
	// Weighting and annealing take turns of this many steps.
	stepsPerPhase = 3000
)

// search is min-conflicts with constraint weighting: each step repairs a
// variable of a violated constraint, and makes the constraint weigh more when
// no move helps (Morris, "The breakout method", 1993).
type search struct {
	*builder
	random *rand.Rand
	// peers holds, for each free variable, those it may exchange values with.
	peers [][]int32
	// exclusive marks variables whose peers must all differ.
	exclusive []bool

	violated    []int32
	position    []int // in violated, plus one
	penalties   []int32
	increases   int
	temperature float64
}

// move gives x a value, and x's old value to y unless that is x.
type move struct {
	x, y  int32
	value int64
}

// Solve reports a solution of a satisfaction problem, or runs until the monitor
// stops it. It always returns [csp.ErrStopped], since it proves nothing.
func Solve(m *csp.Model, seed uint64, monitor csp.Monitor) error {
	b := &builder{model: m, network: network{values: make([]int64, len(m.Vars)), cells: make([]cell, len(m.Vars))}}
	report := func() bool {
		if b.work < workPerReport {
			return true
		}
		work := b.work
		b.work = 0
		return monitor.Spend(work)
	}
	for _, c := range m.Constraints {
		if b.constraint(c); !report() {
			return csp.ErrStopped
		}
	}
	s := &search{builder: b, random: rand.New(rand.NewPCG(seed, 0)), position: make([]int, len(b.cells))}
	s.start()
	for step := 1; report(); step++ {
		s.work += 100
		if len(s.violated) > 0 {
			if phase := step / stepsPerPhase; phase%2 == 0 {
				s.step(step%stepsPerKick == 0)
			} else {
				s.anneal(phase/2, step%stepsPerPhase == 0)
			}
			continue
		}
		// Penalties overlook some corners, such as a term that divides by zero.
		if values := s.values[:len(m.Vars)]; csp.Check(m, values) == nil {
			monitor.Found(values)
		}
		break
	}
	return csp.ErrStopped
}

func (s *search) start() {
	vars := s.model.Vars
	s.peers, s.exclusive = make([][]int32, len(vars)), make([]bool, len(vars))
	s.evaluateAll()
	for i, v := range vars {
		if !s.cells[i].derived {
			s.assign(int32(i), s.anyValue(v.Domain))
		}
	}
	for _, list := range s.permutations {
		s.spread(s.group(list))
	}
	for _, list := range s.groups {
		s.group(list)
	}
	s.settle()
	s.changes = s.changes[:0]
	for i := range s.cells {
		if s.cells[i].weight > 0 {
			s.penalties = append(s.penalties, int32(i))
			s.track(int32(i))
		}
	}
}

// group makes peers of the free variables of a list that have none yet.
func (s *search) group(list []csp.Expr) []int32 {
	var members []int32
	for _, e := range list {
		if v, ok := e.(*csp.Var); ok && !s.cells[v.Index].derived && s.peers[v.Index] == nil {
			members = append(members, int32(v.Index))
		}
	}
	for _, x := range members {
		s.peers[x] = members
	}
	return members
}

// spread gives different values to the members, as far as a greedy pass can.
func (s *search) spread(members []int32) {
	taken := map[int64]bool{}
	for _, x := range members {
		s.exclusive[x] = true
		for tries := 8 * len(members); tries > 0 && taken[s.values[x]]; tries-- {
			s.assign(x, s.anyValue(s.model.Vars[x].Domain))
		}
		taken[s.values[x]] = true
	}
}

func (s *search) anyValue(d csp.Domain) int64 {
	in := d[s.random.IntN(len(d))]
	return in.Min + s.random.Int64N(in.Max-in.Min+1)
}

// track keeps a penalty in the violated list exactly while it is positive.
func (s *search) track(i int32) {
	switch at := s.position[i]; {
	case s.values[i] > 0 && at == 0:
		s.violated = append(s.violated, i)
		s.position[i] = len(s.violated)
	case s.values[i] == 0 && at > 0:
		last := s.violated[len(s.violated)-1]
		s.violated[at-1], s.position[last] = last, at
		s.violated, s.position[i] = s.violated[:len(s.violated)-1], 0
	}
}

func (s *search) step(blindly bool) {
	penalty := s.violated[s.random.IntN(len(s.violated))]
	before := s.cost
	best, least := move{x: -1}, int64(math.MaxInt64)
	for range maxCandidates {
		m, ok := s.propose(penalty)
		if !ok {
			continue
		}
		s.apply(m)
		cost := s.cost
		s.undo()
		if cost < least {
			best, least = m, cost
		}
		if blindly || cost < before {
			break
		}
	}
	if best.x >= 0 && (least <= before || blindly) {
		s.apply(best)
		s.commit()
	}
	if least >= before {
		s.stress(penalty)
	}
}

// propose draws a move of a free variable on which the penalty depends.
func (s *search) propose(penalty int32) (m move, ok bool) {
	s.work += 40
	x := penalty
	for s.cells[x].derived {
		inputs := s.cells[x].inputs
		if len(inputs) == 0 {
			return m, false
		}
		x = inputs[s.random.IntN(len(inputs))]
	}
	domain, peers := s.model.Vars[x].Domain, s.peers[x]
	m = move{x: x, y: x, value: s.anyValue(domain)}
	switch {
	case s.exclusive[x]:
		s.work += int64(len(peers)) / 2
		for _, y := range peers {
			if s.values[y] == m.value {
				m.y = y
				break
			}
		}
	case peers != nil && s.random.IntN(2) == 0:
		m.y = peers[s.random.IntN(len(peers))]
		m.value = s.values[m.y]
	case s.random.IntN(2) == 0:
		m.value = nearest(domain, s.values[x]+2*s.random.Int64N(2)-1)
	}
	return m, m.value != s.values[x] && domain.Contains(m.value) && s.model.Vars[m.y].Domain.Contains(s.values[x])
}

func (s *search) apply(m move) {
	if m.y != m.x {
		s.assign(m.y, s.values[m.x])
	}
	s.assign(m.x, m.value)
	s.settle()
}

func (s *search) commit() {
	for _, c := range s.changes {
		if s.cells[c.cell].weight > 0 {
			s.track(c.cell)
		}
	}
	s.changes = s.changes[:0]
}

func (s *search) stress(penalty int32) {
	s.reweigh(penalty, s.cells[penalty].weight+1)
	if s.increases++; s.increases >= increasesPerDecay+len(s.penalties) {
		s.increases = 0
		for _, i := range s.penalties {
			s.reweigh(i, (s.cells[i].weight+1)/2)
		}
	}
}

func (s *search) reweigh(i int32, weight int64) {
	s.cost += (weight - s.cells[i].weight) * s.values[i]
	s.cells[i].weight = weight
}
