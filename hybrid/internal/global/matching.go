package global

import (
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// Choice is a literal that gives a variable one of the values, which are numbered from 0.
type Choice struct {
	Of  int32
	Lit lcg.Lit
}

const unmatched = -1

// matching removes the values of an allDifferent that are in no solution of it
// (Régin, "A filtering algorithm for constraints of difference in CSPs", 1994).
//
// It keeps each variable matched to a value of its own. Let a variable point to the
// owners of its other values. A strongly connected component from which no free value
// can be reached needs all the values that it owns, so nobody else may have them. The
// reason is that its variables have lost all other values (Downing, Feydy and
// Stuckey, "Explaining alldifferent", 2012).
type matching struct {
	throttle
	id    lcg.ID
	rows  [][]Choice // by variable
	match []Choice   // by variable
	owner []int32    // by value

	// The state of Tarjan's algorithm, whose stack also serves augmenting paths.
	nodes    []node // by variable
	stack    []int32
	finished []int32 // the variables, component after component
	visits   int32
	inside   []bool // by value, while explaining
}

type node struct {
	index, low int32 // index is 0 until it is visited
	// Once done, finished[from:to] is its component.
	from, to int32
	// key is the note of the component, if the node is its first and noted is set.
	key                  int32
	done, escapes, noted bool
}

// Matching adds redundant reasoning to an allDifferent. rows holds the literals of all
// values of each of views, and at-most-one constraints keep them apart already.
func Matching(s Registry, views []lcg.View, rows [][]Choice, values int) {
	p := &matching{
		rows:   rows,
		match:  slices.Repeat([]Choice{{Of: unmatched}}, len(rows)),
		owner:  slices.Repeat([]int32{unmatched}, values),
		nodes:  make([]node, len(rows)),
		inside: make([]bool, values),
	}
	p.id = s.Add(p, lcg.Costly)
	s.OnDomain(p.id, views...)
}

func (*matching) Name() string { return "matching" }

func (p *matching) Propagate(s *lcg.Store) bool {
	if p.skipsRun(s) {
		return true
	}
	if !p.repair(s) {
		p.hit()
		return s.Fail(p.id.Lazy(p.note(s, p.stack)))
	}
	p.forgetVisits(s)
	for i, c := range p.match {
		if p.nodes[i].index == 0 && !s.IsTrue(c.Lit) && !p.visit(s, int32(i)) {
			return false
		}
	}
	return true
}

func (p *matching) forgetVisits(s *lcg.Store) {
	clear(p.nodes)
	p.stack, p.finished, p.visits = p.stack[:0], p.finished[:0], 0
	s.Charge(4 * len(p.nodes))
}

// repair matches every variable. If it cannot, the variables on the stack have too few values.
func (p *matching) repair(s *lcg.Store) bool {
	for i, c := range p.match {
		if c.Of != unmatched && s.IsFalse(c.Lit) {
			p.owner[c.Of], p.match[i].Of = unmatched, unmatched
		}
	}
	for i := range p.match {
		if p.match[i].Of != unmatched {
			continue
		}
		p.forgetVisits(s)
		if !p.augment(s, int32(i)) {
			return false
		}
	}
	return true
}

// augment finds variable i another value: a free one, or one whose owner can move.
func (p *matching) augment(s *lcg.Store, i int32) bool {
	p.nodes[i].index, p.stack = 1, append(p.stack, i)
	s.Charge(4 * len(p.rows[i]))
	free := func(c Choice) bool { return !s.IsFalse(c.Lit) && p.owner[c.Of] == unmatched }
	vacated := func(c Choice) bool {
		return !s.IsFalse(c.Lit) && p.nodes[p.owner[c.Of]].index == 0 && p.augment(s, p.owner[c.Of])
	}
	at := slices.IndexFunc(p.rows[i], free)
	if at < 0 {
		at = slices.IndexFunc(p.rows[i], vacated)
	}
	if at < 0 {
		return false
	}
	p.match[i] = p.rows[i][at]
	p.owner[p.match[i].Of] = i
	return true
}

// visit is Tarjan's search for components (1972). It removes each value that leads
// into a finished component without a way to a free value.
func (p *matching) visit(s *lcg.Store, i int32) bool {
	p.visits++
	n, depth := &p.nodes[i], len(p.stack)
	n.index, n.low, p.stack = p.visits, p.visits, append(p.stack, i)
	s.Charge(20 + 4*len(p.rows[i]))
	for _, c := range p.rows[i] {
		if s.IsFalse(c.Lit) {
			continue
		}
		j := p.owner[c.Of]
		if j == unmatched {
			n.escapes = true
			continue
		}
		if p.nodes[j].index == 0 && !p.visit(s, j) {
			return false
		}
		switch other := &p.nodes[j]; {
		case !other.done:
			n.low = min(n.low, other.low)
		case other.escapes:
			n.escapes = true
		case !p.remove(s, c.Lit, other):
			return false
		}
	}
	if n.low == n.index {
		p.finish(p.stack[depth:])
		p.stack = p.stack[:depth]
	}
	return true
}

func (p *matching) finish(component []int32) {
	escapes := slices.ContainsFunc(component, func(i int32) bool { return p.nodes[i].escapes })
	from := int32(len(p.finished))
	p.finished = append(p.finished, component...)
	for _, i := range component {
		n := &p.nodes[i]
		n.done, n.escapes, n.from, n.to = true, escapes, from, int32(len(p.finished))
	}
}

// remove denies a value that the component of its owner needs.
func (p *matching) remove(s *lcg.Store, l lcg.Lit, owner *node) bool {
	p.hit()
	first := &p.nodes[p.finished[owner.from]]
	if !first.noted {
		first.noted, first.key = true, p.note(s, p.finished[owner.from:owner.to])
	}
	return s.Assign(l.Not(), p.id.Lazy(first.key))
}

// note stores the number of some variables, and then each with its value.
func (p *matching) note(s *lcg.Store, variables []int32) int32 {
	key := s.Note(int64(len(variables)))
	for _, i := range variables {
		s.Note(int64(i), int64(p.match[i].Of))
	}
	return key
}

// Explain cites the values that the noted variables lost, outside those that they own.
func (p *matching) Explain(s *lcg.Store, key int32, _ int64, _ lcg.Moment) {
	note := s.Notes(key)
	pairs := note[1:][:2*note[0]]
	clear(p.inside)
	for k := 1; k < len(pairs); k += 2 {
		if value := pairs[k]; value != unmatched {
			p.inside[value] = true
		}
	}
	for k := 0; k < len(pairs); k += 2 {
		for _, c := range p.rows[pairs[k]] {
			if !p.inside[c.Of] {
				s.Because(c.Lit.Not())
			}
		}
	}
}
