package lcg

import (
	"slices"
	"sort"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/grow"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

type boolean struct {
	owner     View // the integer that it speaks of
	temporary bool // only learnt clauses mention it
}

type integer struct {
	domain csp.Domain
	ladder []rung // by increasing bound
	weight float64
	goal   int64
	// eager is the view to keep low whatever the goal, or NoView.
	eager View
}

// rung is the literal of variable >= bound.
type rung struct {
	bound int64
	lit   Lit
}

// NewLit returns a fresh literal.
func (s *Solver) NewLit() Lit {
	return s.enrol(s.kernel.NewLiteral())
}

// enrol takes in a variable of the kernel, which may have had another use before.
func (s *Solver) enrol(positive cdcl.Literal) Lit {
	l := Lit(positive)
	if int(l) == len(s.atoms) {
		s.values = s.kernel.Values()
		s.atoms, s.links = append(grow.Room(s.atoms, 2), Atom{}, Atom{}), append(grow.Room(s.links, 2), 0, 0)
		s.booleans, s.eventOf = append(grow.Room(s.booleans, 1), boolean{}), append(grow.Room(s.eventOf, 1), 0)
		s.allocate(100)
	}
	s.atoms[l], s.atoms[l^1], s.booleans[l>>1] = l.Atom(), l.Not().Atom(), boolean{owner: NoView}
	return l
}

// NewInt returns a fresh integer variable.
func (s *Solver) NewInt(d csp.Domain) View {
	x := View(len(s.lower))
	s.lower = append(s.lower, d.Min(), -d.Max())
	s.rootLower = append(s.rootLower, d.Min(), -d.Max())
	s.latest = append(s.latest, 0, 0)
	s.listeners = append(s.listeners, nil, nil)
	s.outgoing = append(s.outgoing, nil, nil)
	s.integers = append(s.integers, integer{domain: d, goal: d.Min(), eager: NoView})
	s.allocate(300)
	return x
}

// roundUp returns the least value of x from v on. There must be one.
func (s *Solver) roundUp(x View, v int64) int64 {
	d := s.integers[x>>1].domain
	switch {
	case len(d) == 1:
		return v
	case x&1 == 0:
		return max(v, d[sort.Search(len(d), func(i int) bool { return d[i].Max >= v })].Min)
	}
	return max(v, -d[sort.Search(len(d), func(i int) bool { return d[i].Min > -v })-1].Max)
}

// above returns the position of the first rung whose bound exceeds v.
func above(ladder []rung, v int64) int {
	lo, hi := 0, len(ladder)
	if hi > 0 && ladder[hi-1].bound-ladder[0].bound == int64(hi-1) {
		return int(min(max(v-ladder[0].bound+1, 0), int64(hi)))
	}
	for lo < hi {
		if mid := (lo + hi) >> 1; ladder[mid].bound > v {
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
	if a.view&1 == 1 {
		return s.literal(a.Not()).Not()
	}
	x, v := a.view, s.roundUp(a.view, a.bound)
	n := &s.integers[x>>1]
	i := above(n.ladder, v)
	if i > 0 && n.ladder[i-1].bound == v {
		return n.ladder[i-1].lit
	}
	l := s.NewLit()
	s.work += int64(100 + len(n.ladder) - i)
	n.ladder = slices.Insert(n.ladder, i, rung{v, l})
	s.atoms[l], s.atoms[l^1] = Atom{x, v}, Atom{x ^ 1, s.roundUp(x^1, 1-v)}
	s.booleans[l>>1] = boolean{owner: x, temporary: true}
	s.Prefer(l ^ falseUnless(n.goal >= v))
	return l
}

func falseUnless(holds bool) Lit {
	if holds {
		return True
	}
	return False
}

// NewEquality returns a literal for x = v, at the root. v is in x's domain.
func (s *Solver) NewEquality(x View, v int64) Lit {
	from, to := s.Literal(x.AtLeast(v)), s.Literal(x.AtMost(v))
	switch {
	case from == True || to == False:
		return to
	case to == True || from == False:
		return from
	}
	l := s.NewLit()
	s.booleans[l>>1].owner = x
	s.AddClause(l.Not(), from)
	s.AddClause(l.Not(), to)
	s.AddClause(l, from.Not(), to.Not())
	return l
}

// Prefer makes l the first choice for its variable.
func (s *Solver) Prefer(l Lit) { s.kernel.Hint(cdcl.Literal(l)) }

// PreferLow makes the search try low values of x first.
func (s *Solver) PreferLow(x View) {
	n := &s.integers[x>>1]
	n.eager, n.goal = x, s.lower[x]
	if x&1 == 1 {
		n.goal = -n.goal
	}
	for _, r := range n.ladder {
		s.Prefer(r.lit ^ falseUnless(n.goal >= r.bound))
	}
}

// KeepAsTarget remembers the current solution for guided searches.
func (s *Solver) KeepAsTarget() {
	for v := range s.booleans {
		s.kernel.SetTarget(cdcl.Literal(Lit(2*v) ^ falseUnless(s.values[2*v] > 0)))
	}
	for v := range s.integers {
		s.integers[v].goal = s.lower[2*v]
	}
	s.Charge(3 * (len(s.booleans) + len(s.integers)))
}

// Preferred returns l or its negation, whichever the target has.
func (s *Solver) Preferred(l Lit) Lit { return Lit(s.kernel.Target(cdcl.Literal(l))) }
