package global

import "github.com/tandem-csp/tandem/hybrid/internal/lcg"

// circuit forbids a second cycle: a path of fixed successors may not close while a
// node that must be visited lies outside it (Caseau and Laburthe, "Solving small TSPs
// with constraints", 1997; explained as in Francis and Stuckey, "Explaining circuit
// propagation", 2014). That successors differ is ensured elsewhere.
type circuit struct {
	next    []lcg.View
	start   int64
	arc     func(from, to int) lcg.Lit
	loops   []lcg.Lit
	after   []int // by node: its successor, or itself while that is open
	entered []bool
	path    []int // by node: the first node of its path, plus one
	members []int // the nodes that cannot be left out
}

// Circuit allows one cycle besides self-loops. arc(i, j) is the literal of
// next[i] = start + j.
func Circuit(s Registry, next []lcg.View, start int64, arc func(from, to int) lcg.Lit) {
	n := len(next)
	p := &circuit{next: next, start: start, arc: arc, entered: make([]bool, n), path: make([]int, n), after: make([]int, n)}
	id := s.Add(p, lcg.Moderate)
	s.OnFixed(id, next...)
	for i := range next {
		p.loops = append(p.loops, arc(i, i))
		s.OnTrue(id, p.loops[i].Not())
	}
}

func (*circuit) Name() string { return "circuit" }

func (p *circuit) Propagate(s *lcg.Store) bool {
	s.Charge(20 * len(p.next))
	clear(p.entered)
	clear(p.path)
	p.members = p.members[:0]
	for i := range p.next {
		p.after[i] = i
		if s.Fixed(p.next[i]) {
			p.after[i] = int(s.Min(p.next[i]) - p.start)
			p.entered[p.after[i]] = true
		}
		if s.IsFalse(p.loops[i]) {
			p.members = append(p.members, i)
		}
	}
	// Open paths start where nothing enters. What is left after them lies on cycles.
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
func (p *circuit) follow(s *lcg.Store, first int) bool {
	last := first
	p.path[last] = first + 1
	for p.path[p.after[last]] == 0 {
		last = p.after[last]
		p.path[last] = first + 1
	}
	closing := p.arc(last, first)
	if s.IsFalse(closing) || last == first {
		return true
	}
	for _, outside := range p.members {
		if p.path[outside] != first+1 {
			return s.Assign(closing.Not(), p.pathAnd(s, first, last, p.loops[outside].Not()))
		}
	}
	if !s.IsTrue(closing) {
		return true
	}
	why := p.pathAnd(s, first, last, closing)
	for i, loop := range p.loops {
		if p.path[i] != first+1 && !s.Assign(loop, why) {
			return false
		}
	}
	return true
}

// pathAnd returns the reason that consists of a path's arcs and one more literal.
func (p *circuit) pathAnd(s *lcg.Store, first, last int, l lcg.Lit) lcg.Reason {
	why := s.Explanation()
	for i := first; i != last; i = p.after[i] {
		s.Because(p.arc(i, p.after[i]))
	}
	s.Because(l)
	return s.Close(why)
}
