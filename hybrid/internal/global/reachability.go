package global

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// reachability keeps a circuit within one strongly connected component: a node that a
// visited one cannot reach, or that cannot reach it, is left out. The reason is that
// all arcs across the cut are gone (Francis and Stuckey, "Explaining circuit
// propagation", 2014).
type reachability struct {
	throttle
	// arcs holds each node's successors or, in the mirror image, its predecessors.
	arcs    [][]Choice
	loops   []lcg.Lit
	reached []bool
	queue   []int32
}

// Reachability adds redundant reasoning to a [Circuit]. arcs holds the literals of all
// successors of each node, itself included.
func Reachability(s *lcg.Solver, next []lcg.View, arcs [][]Choice) {
	n := len(next)
	loops, reversed := slices.Repeat([]lcg.Lit{lcg.False}, n), make([][]Choice, n)
	for from, row := range arcs {
		for _, c := range row {
			reversed[c.Of] = append(reversed[c.Of], Choice{int32(from), c.Lit})
			if int(c.Of) == from {
				loops[from] = c.Lit
			}
		}
	}
	for _, graph := range [][][]Choice{arcs, reversed} {
		s.OnDomain(s.Add(&reachability{arcs: graph, loops: loops, reached: make([]bool, n)}, lcg.Costly), next...)
	}
}

func (*reachability) Name() string { return "reachability" }

func (p *reachability) Propagate(s *lcg.Solver) bool {
	root := slices.IndexFunc(p.loops, s.IsFalse)
	if root < 0 || p.rests(s) {
		return true
	}
	p.spread(s, int32(root))
	var why lcg.Reason
	explained := false
	for i, loop := range p.loops {
		if p.reached[i] || s.IsTrue(loop) {
			continue
		}
		if !explained {
			p.hit()
			why, explained = p.cut(s, root), true
		}
		if !s.Assign(loop, why) {
			return false
		}
	}
	return true
}

// spread marks and queues the nodes that root can reach.
func (p *reachability) spread(s *lcg.Solver, root int32) {
	clear(p.reached)
	p.reached[root], p.queue = true, append(p.queue[:0], root)
	for k := 0; k < len(p.queue) && len(p.queue) < len(p.arcs); k++ {
		row := p.arcs[p.queue[k]]
		s.Charge(5 + 2*len(row))
		for _, c := range row {
			if !p.reached[c.Of] && !s.IsFalse(c.Lit) {
				p.reached[c.Of], p.queue = true, append(p.queue, c.Of)
			}
		}
	}
}

// cut returns the reason that the circuit stays among the reached nodes.
func (p *reachability) cut(s *lcg.Solver, root int) lcg.Reason {
	why := s.Explanation()
	s.Because(p.loops[root].Not())
	for _, i := range p.queue {
		for _, c := range p.arcs[i] {
			if !p.reached[c.Of] {
				s.Because(c.Lit.Not())
			}
		}
	}
	return s.Close(why)
}
