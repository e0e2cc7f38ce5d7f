package lcg

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/system/grow"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

// variables holds the Booleans and the integers, and their current values.
type variables struct {
	// By literal.
	values []int8 // the kernel's
	atoms  []Atom // what it states

	booleans []boolean

	// By view.
	lower, rootLower []int64

	integers []integer
}

type boolean struct {
	// value is what an equality literal compares its owner with.
	value int64
	// owner is the integer that it speaks of, or NoView.
	owner View
	// temporary says that only learnt clauses mention it.
	temporary bool
}

type integer struct {
	domain csp.Domain
	// ladder holds the literals of variable >= bound, by increasing bound.
	ladder []rung
	// equalities holds those of variable = bound, if the solver ties them to the
	// bounds itself. See values.go.
	equalities []rung
	// weight is its part in recent conflicts, and goal its preferred value.
	weight float64
	goal   int64
	// keptLow is the view to keep low whatever the goal, or NoView.
	keptLow View
	// byClauses says that clauses tie its equality literals to its bounds.
	byClauses bool
}

// rung is a literal that compares a variable with a bound.
type rung struct {
	bound int64
	lit   Lit
}

// NewLit returns a fresh literal.
func (s *Solver) NewLit() Lit { return s.enrol(s.kernel.NewLiteral()) }

// ExpectLiterals makes room for that many more, which spares copying.
func (s *Solver) ExpectLiterals(n int) {
	s.atoms, s.hooks = slices.Grow(s.atoms, 2*n), slices.Grow(s.hooks, 2*n)
	s.booleans = slices.Grow(s.booleans, n)
}

// enrol takes in a variable of the kernel, which may have had another use before.
func (s *Solver) enrol(positive cdcl.Literal) Lit {
	l := Lit(positive)
	if int(l) == len(s.atoms) {
		s.values = s.kernel.Values()
		s.atoms = append(grow.Room(s.atoms, 2), Atom{}, Atom{})
		s.hooks = append(grow.Room(s.hooks, 2), noHook, noHook)
		s.booleans = append(grow.Room(s.booleans, 1), boolean{})
		s.boundEvent = append(grow.Room(s.boundEvent, 1), 0)
		s.literalEvent = append(grow.Room(s.literalEvent, 1), 0)
		s.Allocate(bytesPerBoolean)
	}
	s.atoms[l], s.atoms[l^1] = l.Atom(), l.Not().Atom()
	s.booleans[l>>1] = boolean{owner: NoView}
	return l
}

// NewInt returns a fresh integer variable.
func (s *Solver) NewInt(d csp.Domain) View {
	x := View(len(s.lower))
	s.lower = append(grow.Room(s.lower, 2), d.Min(), -d.Max())
	s.rootLower = append(grow.Room(s.rootLower, 2), d.Min(), -d.Max())
	s.latest = append(grow.Room(s.latest, 2), 0, 0)
	s.listeners = append(grow.Room(s.listeners, 2), nil, nil)
	s.outgoing = append(grow.Room(s.outgoing, 2), nil, nil)
	s.holeListeners = append(grow.Room(s.holeListeners, 1), nil)
	s.fixListeners = append(grow.Room(s.fixListeners, 1), nil)
	s.integers = append(grow.Room(s.integers, 1), integer{domain: d, goal: d.Min(), keptLow: NoView})
	s.Allocate(bytesPerInteger)
	return x
}

// roundUp returns the least value of x from v on. There must be one.
func (s *Store) roundUp(x View, v int64) int64 {
	d := s.integers[x>>1].domain
	switch {
	case len(d) == 1:
		return v
	case !x.Negated():
		return max(v, d[Reaching(d, v)].Min)
	}
	i := Reaching(d, -v)
	if i < len(d) && d[i].Min <= -v {
		return v
	}
	return -d[i-1].Max
}

// Reaching returns the position of the first interval that ends at v or later.
func Reaching(d csp.Domain, v int64) int {
	lo, hi := 0, len(d)
	for lo < hi {
		if mid := (lo + hi) >> 1; d[mid].Max >= v {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	return lo
}

// above returns the position of the first rung whose bound exceeds v.
func above(rungs []rung, v int64) int {
	lo, hi := 0, len(rungs)
	if hi > 0 && rungs[hi-1].bound-rungs[0].bound == int64(hi-1) { // there are no gaps
		return int(min(max(v-rungs[0].bound+1, 0), int64(hi)))
	}
	for lo < hi {
		if mid := (lo + hi) >> 1; rungs[mid].bound > v {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	return lo
}

// Literal returns a lasting literal for a, at the root.
func (s *Solver) Literal(a Atom) Lit {
	switch {
	case s.Holds(a):
		return True
	case s.Holds(a.Not()):
		return False
	}
	l := s.literal(a)
	s.booleans[l>>1].temporary = false
	return l
}

// literal finds or makes the literal of an atom that the root leaves open. A
// new one is unassigned.
func (s *Solver) literal(a Atom) Lit {
	if a.view == NoView {
		return Lit(a.bound)
	}
	if a.view.Negated() {
		return s.literal(a.Not()).Not()
	}
	x, v := a.view, s.roundUp(a.view, a.bound)
	n := &s.integers[x>>1]
	i := above(n.ladder, v)
	if i > 0 && n.ladder[i-1].bound == v {
		return n.ladder[i-1].lit
	}
	l := s.NewLit()
	s.count(100 + len(n.ladder) - i)
	n.ladder = slices.Insert(n.ladder, i, rung{v, l})
	s.atoms[l], s.atoms[l^1] = Atom{x, v}, Atom{x ^ 1, s.roundUp(x^1, 1-v)}
	s.booleans[l>>1] = boolean{owner: x, temporary: true}
	s.Prefer(l.If(n.goal >= v))
	return l
}
