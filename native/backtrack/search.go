package backtrack

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
)

const unassigned = -1

type search struct {
	Options
	*work.Meter
	model   *csp.Model
	monitor csp.Monitor

	all   []*test
	tests [][]*test // by variable

	values  []int64
	depths  []int
	domains []csp.Domain
	trail   []savedDomain
	done    bool

	nodes, checks, failures int64
}

type savedDomain struct {
	variable int
	domain   csp.Domain
}

// culprits are the depths of the assignments that caused a dead end.
type culprits struct {
	// all blames every assignment, so that the search steps back just one.
	all    bool
	depths []int
}

func (c *culprits) add(depths ...int) {
	for _, depth := range depths {
		if at, found := slices.BinarySearch(c.depths, depth); !found {
			c.depths = slices.Insert(c.depths, at, depth)
		}
	}
}

// extend tries to complete the assignment of depth variables, and returns the
// depths that are worth going back to.
func (s *search) extend(depth int) (blamed culprits) {
	if depth == len(s.values) {
		s.found()
		return culprits{all: true}
	}
	v := s.chooseVariable(depth)
	s.setDepth(v, depth, -1)
	defer s.setDepth(v, unassigned, +1)
	ready, deadEnd := s.completed(v), true
	for value := range s.orderedValues(v) {
		if s.done || !s.Spend(workPerCheck) {
			break
		}
		s.nodes++
		s.values[v] = value
		mark := len(s.trail)
		if s.consistent(v, ready, &blamed) {
			deadEnd = false
			below := s.extend(depth + 1)
			if !below.all && !slices.Contains(below.depths, depth) {
				return below
			}
			// Only conflict-directed backjumping jumps again after a jump.
			blamed.all = blamed.all || below.all || s.Search != "cbj"
			blamed.add(slices.DeleteFunc(below.depths, func(d int) bool { return d == depth })...)
		}
		s.undo(mark)
	}
	if deadEnd {
		s.failures++
	}
	blamed.all = blamed.all || s.Search == "bt" || s.Search == "fc"
	return blamed
}

func (s *search) found() {
	// The bound may have tightened since the objective was tested.
	optimising := s.model.Objective != nil && !s.Enumerate
	if s.Err() != nil || optimising && !s.improves() {
		return
	}
	s.report()
	if !s.monitor.Found(s.values) {
		s.Stop(csp.ErrStopped)
	}
	s.done = !optimising && !s.Enumerate
}

func (s *search) setDepth(v, depth, opened int) {
	s.depths[v] = depth
	for _, t := range s.tests[v] {
		t.open += opened
	}
	s.Spend(workPerVariable * int64(len(s.tests[v])))
}

// completed returns the tests that v's value decides. Those with the oldest
// assignments come first, which lets a jump go furthest.
func (s *search) completed(v int) (ready []*test) {
	if s.Search == "fc" {
		return nil
	}
	for _, t := range s.tests[v] {
		if t.open == 0 {
			ready = append(ready, t)
		}
	}
	latest := func(t *test) int {
		depth := unassigned
		for _, u := range t.scope {
			if u.Index != v {
				depth = max(depth, s.depths[u.Index])
			}
		}
		return depth
	}
	slices.SortStableFunc(ready, func(a, b *test) int { return latest(a) - latest(b) })
	return ready
}

// consistent tests v's value against the past or, in forward checking, the future.
func (s *search) consistent(v int, ready []*test, blamed *culprits) bool {
	if s.Search == "fc" {
		return !slices.ContainsFunc(s.tests[v], func(t *test) bool { return t.open == 1 && !s.filter(t) })
	}
	for _, t := range ready {
		if s.passes(t) {
			continue
		}
		t.weight++
		for _, u := range t.scope {
			if u.Index != v {
				blamed.add(s.depths[u.Index])
			}
		}
		return false
	}
	return true
}

// filter removes the values that fail t from its one unassigned variable, and
// reports whether any is left.
func (s *search) filter(t *test) bool {
	v := s.lastOpen(t)
	s.trail = append(s.trail, savedDomain{v, s.domains[v]})
	s.domains[v] = s.supported(t, v, s.domains[v])
	if len(s.domains[v]) == 0 {
		t.weight++
	}
	return len(s.domains[v]) > 0
}

func (s *search) undo(mark int) {
	for _, saved := range slices.Backward(s.trail[mark:]) {
		s.domains[saved.variable] = saved.domain
	}
	s.trail = s.trail[:mark]
}
