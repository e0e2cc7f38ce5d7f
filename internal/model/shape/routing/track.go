package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/shape/probe"
)

// boundary stands for a depot that is no node: what lies before and after a row.
const boundary = -1

// track is the variables that hold one route, or several one after another. Its nodes count
// from 0, and are visits and depots. Its assumptions report whether the domains allow them.
type track interface {
	spelling() string
	vars() []*csp.Var
	nodes() int
	attach(p *probe.Model)
	// on returns a copy of an attached track for another probe of the same model.
	on(p *probe.Model) track
	// has reports whether the domains allow a leg.
	has(from, to int) bool
	// stand assumes what all legs from a node have in common, and leg the rest of one.
	stand(from int) bool
	leg(from, to int) bool
	// shun assumes that a leg is not driven, and skip that a node is left out.
	shun(from, to int) bool
	skip(node int) bool
	// write assumes paths from depot to depot, and that there are no others.
	write(paths [][]int) bool
	// read returns each path of an assignment that has visits, without the depot at its end.
	read(values []int64, isVisit func(node int) bool) [][]int
}

// successors has a variable for each node that names the next, or the node itself to leave it out.
type successors struct {
	p *probe.Model
	// next is nil at a depot that many routes leave: they start at the nodes that nobody names.
	next  []csp.Expr
	start int64
	// circuit says that the model wants one cycle, whatever its labels say.
	circuit bool
	// bound holds, for each node, the one that can go nowhere else, or -1.
	bound []int
}

func (*successors) spelling() string     { return "successors" }
func (s *successors) vars() []*csp.Var   { return plainVars(s.next) }
func (s *successors) nodes() int         { return len(s.next) }
func (*successors) stand(int) bool       { return true }
func (s *successors) skip(node int) bool { return s.next[node] != nil && s.leg(node, node) }

func (s *successors) attach(p *probe.Model) {
	s.p, s.bound = p, slices.Repeat([]int{-1}, len(s.next))
	for from, e := range s.next {
		value, known := e.(csp.Int)
		if v, ok := e.(*csp.Var); ok && p.Fixed(p.Of(v)) {
			value, known = csp.Int(p.Min(p.Of(v))), true
		}
		if to := int64(value) - s.start; known && to >= 0 && to < int64(len(s.next)) && s.next[to] != nil {
			s.bound[to] = from
		}
	}
}

func (s *successors) has(from, to int) bool {
	if s.bound[to] >= 0 {
		return s.bound[to] == from
	}
	if v, ok := s.next[from].(*csp.Var); ok {
		return s.p.Allows(s.p.Of(v), s.start+int64(to))
	}
	return s.next[from] == nil || s.next[from] == csp.Expr(csp.Int(s.start+int64(to)))
}

func (s *successors) leg(from, to int) bool {
	if v, ok := s.next[from].(*csp.Var); ok {
		return (s.bound[to] < 0 || s.bound[to] == from) && s.p.Assume(s.p.Of(v), s.start+int64(to))
	}
	for other := 0; s.next[from] == nil && from != to && other < len(s.next); other++ {
		s.shun(other, to)
	}
	return s.has(from, to)
}

func (s *successors) shun(from, to int) bool {
	if v, ok := s.next[from].(*csp.Var); ok {
		s.p.Exclude(s.p.Of(v), s.start+int64(to))
	}
	return true
}

func (s *successors) write(paths [][]int) bool {
	next, allowed := positions(len(s.next)), true
	eachLeg(s, paths, func(from, to int) { next[from] = to })
	for from, to := range next {
		allowed = (s.next[from] == nil || s.leg(from, to)) && allowed
	}
	return allowed
}

// eachLeg visits the legs of some paths, and those that join an end to a start where a depot is
// two nodes: to the next path's start or, if the domains forbid that, to any.
func eachLeg(t track, paths [][]int, visit func(from, to int)) {
	starts := make([]bool, t.nodes())
	for _, path := range paths {
		starts[path[0]] = true
		for i, to := range path[1:] {
			visit(path[i], to)
		}
	}
	for i, path := range paths {
		end := path[len(path)-1]
		for k := 1; k <= len(paths) && !starts[end]; k++ {
			if start := paths[(i+k)%len(paths)][0]; t.has(end, start) {
				visit(end, start)
				break
			}
		}
	}
}

func (s *successors) read(values []int64, isVisit func(int) bool) [][]int {
	next, named := make([]int, len(s.next)), make([]bool, len(s.next))
	for from, e := range s.next {
		if e != nil {
			value, _ := csp.Eval(e, values)
			next[from] = int(min(max(value-s.start, 0), int64(len(next)-1)))
			named[next[from]] = true
		}
	}
	return follow(len(next), isVisit, func(from, to int) bool {
		return s.next[from] == nil && !named[to] || s.next[from] != nil && next[from] == to
	}, func(from int) int { return next[from] })
}

// follow returns the paths that begin with a driven leg from a depot to a visit.
func follow(n int, isVisit func(int) bool, driven func(from, to int) bool, next func(int) int) (paths [][]int) {
	for depot := range n {
		for first := 0; !isVisit(depot) && first < n; first++ {
			path := []int{depot}
			for node := first; driven(depot, first) && node >= 0 && isVisit(node) && len(path) <= n; node = next(node) {
				path = append(path, node)
			}
			if len(path) > 1 {
				paths = append(paths, path)
			}
		}
	}
	return paths
}

func plainVars(list []csp.Expr) (vars []*csp.Var) {
	for _, e := range list {
		if v, ok := e.(*csp.Var); ok {
			vars = append(vars, v)
		}
	}
	return vars
}
