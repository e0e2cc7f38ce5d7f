package global

import (
	"maps"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// circuit forbids a second cycle. That successors differ is ensured elsewhere.
type circuit struct {
	next    []lcg.View
	start   int64
	arcs    []map[int]lcg.Lit
	loops   []lcg.Lit
	after   []int // by node: its successor, or itself while that is open
	entered []bool
	path    []int // by node: the first node of its path, plus one
	members []int // the nodes that cannot be left out
}

// Circuit allows one cycle besides self-loops. arcs[i][j] is the literal of
// next[i] = start + j, for each possible j.
func Circuit(s *lcg.Solver, next []lcg.View, start int64, arcs []map[int]lcg.Lit) {
	n := len(next)
	p := &circuit{next: next, start: start, arcs: arcs, entered: make([]bool, n), path: make([]int, n), after: make([]int, n)}
	id := s.Add(p, lcg.Moderate)
	for i := range arcs {
		p.loops = append(p.loops, p.arc(i, i))
		s.OnTrue(id, p.loops[i].Not())
		for _, j := range slices.Sorted(maps.Keys(arcs[i])) {
			s.OnTrue(id, arcs[i][j])
		}
	}
}

func (p *circuit) arc(from, to int) lcg.Lit {
	if l, possible := p.arcs[from][to]; possible {
		return l
	}
	return lcg.False
}

func (p *circuit) Propagate(s *lcg.Solver) bool {
	s.Charge(20 * len(p.next))
	clear(p.entered)
	clear(p.path)
	p.members = p.members[:0]
	for i := range p.next {
		if p.after[i] = i; s.Fixed(p.next[i]) {
			p.after[i] = int(s.Min(p.next[i]) - p.start)
			p.entered[p.after[i]] = true
		}
		if s.IsFalse(p.loops[i]) {
			p.members = append(p.members, i)
		}
	}
	for _, cycles := range []bool{false, true} {
		for first := range p.next {
			if p.entered[first] != cycles || p.path[first] != 0 || p.after[first] == first {
				continue
			}
			if !p.follow(s, first) {
				return false
			}
		}
	}
	return true
}

// follow walks from first. An open path may not close while a member lies
// outside it, and a cycle leaves out all other nodes.
func (p *circuit) follow(s *lcg.Solver, first int) bool {
	last := first
	for p.path[last] = first + 1; p.path[p.after[last]] == 0; p.path[last] = first + 1 {
		last = p.after[last]
	}
	closing := p.arc(last, first)
	if s.IsFalse(closing) || last == first {
		return true
	}
	for _, outside := range p.members {
		if p.path[outside] != first+1 {
			why := p.citePath(s, first, last)
			s.Because(p.loops[outside].Not())
			return s.Assign(closing.Not(), s.Close(why))
		}
	}
	if !s.IsTrue(closing) {
		return true
	}
	why := p.citePath(s, first, last)
	s.Because(closing)
	s.Close(why)
	for i, loop := range p.loops {
		if p.path[i] != first+1 && !s.Assign(loop, why) {
			return false
		}
	}
	return true
}

func (p *circuit) citePath(s *lcg.Solver, first, last int) lcg.Reason {
	why := s.Explanation()
	for i := first; i != last; i = p.after[i] {
		s.Because(p.arcs[i][p.after[i]])
	}
	return why
}
