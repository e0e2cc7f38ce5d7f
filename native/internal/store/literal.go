package store

import (
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// Lit is a statement about one variable that can be watched. Its truth is
// recorded once, no later than the start of the next propagator.
type Lit int32

// The constant literals.
const (
	True Lit = iota
	False
)

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

type literals struct {
	meaning  []flat.Lit // of each even literal
	truth    []bool
	watchers []watchers
	litTrail []Lit
	litHead  int
}

// watchers is what must learn that a literal has become true.
type watchers struct {
	clauses []watch
	uses    []use
}

type atom struct {
	value int64
	lit   Lit
}

// atoms holds a variable's literals, in order of value.
type atoms struct {
	equal, atMost []atom
	// byBit replaces equal for a small domain. It holds True where there is none.
	byBit []Lit
}

func (s *Store) newAtom(l flat.Lit) Lit {
	s.meaning = append(roomy(s, s.meaning), l)
	s.truth = append(s.truth, false, false)
	s.watchers = append(roomy(s, s.watchers), watchers{}, watchers{})
	s.Meter.Add(150)
	return Lit(len(s.truth) - 2)
}

// Lit returns the literal for a statement. No level may be open.
func (s *Store) Lit(l flat.Lit) Lit {
	if l.Rel&1 != 0 {
		return s.Lit(l.Not()).Not()
	}
	d := &s.domains[l.Var]
	switch {
	case l.Value < d.lo, l.Rel == flat.Eq && !s.Has(l.Var, l.Value):
		return False
	case d.size == 1, l.Rel == flat.Le && l.Value >= d.hi:
		return True
	case d.size == 2 && l.Value == d.hi:
		return s.intern(flat.Lit{Var: l.Var, Rel: flat.Eq, Value: d.lo}).Not()
	case d.size == 2:
		l.Rel, l.Value = flat.Eq, d.lo
	}
	return s.intern(l)
}

func (s *Store) intern(l flat.Lit) Lit {
	if s.listeners[l.Var].atoms == nil {
		s.listeners[l.Var].atoms = &atoms{}
	}
	a, d := s.listeners[l.Var].atoms, &s.domains[l.Var]
	if l.Rel == flat.Eq && d.large < 0 {
		if a.byBit == nil {
			a.byBit = make([]Lit, d.hi-d.base+1)
		}
		if a.byBit[l.Value-d.base] == True {
			a.byBit[l.Value-d.base] = s.newAtom(l)
		}
		return a.byBit[l.Value-d.base]
	}
	list := &a.equal
	if l.Rel == flat.Le {
		list = &a.atMost
	}
	i := atomFrom(*list, l.Value)
	if i == len(*list) || (*list)[i].value != l.Value {
		*list = slices.Insert(*list, i, atom{l.Value, s.newAtom(l)})
	}
	return (*list)[i].lit
}

func atomFrom(list []atom, x int64) int {
	lo, hi := 0, len(list)
	for lo < hi {
		if mid := (lo + hi) / 2; list[mid].value < x {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// VarOf returns the variable that l speaks of.
func (s *Store) VarOf(l Lit) Var { return s.meaning[l>>1].Var }

// IsTrue reports whether l is known to hold.
func (s *Store) IsTrue(l Lit) bool { return s.truth[l] }

// IsOpen reports whether neither l nor its negation is known to hold.
func (s *Store) IsOpen(l Lit) bool { return s.truth[l] == s.truth[l^1] }

// Enforce makes l hold.
func (s *Store) Enforce(l Lit) bool {
	if s.truth[l] {
		return true
	}
	statement := s.meaning[l>>1]
	statement.Rel ^= flat.Rel(l & 1)
	if !s.Apply(statement) {
		return false
	}
	s.record(l)
	return true
}

// Apply makes a statement hold.
func (s *Store) Apply(l flat.Lit) bool {
	switch l.Rel {
	case flat.Eq:
		return s.Fix(l.Var, l.Value)
	case flat.Ne:
		return s.Remove(l.Var, l.Value)
	case flat.Le:
		return s.LowerMax(l.Var, l.Value)
	}
	return s.RaiseMin(l.Var, l.Value+1)
}

func (s *Store) record(l Lit) {
	if !s.truth[l] {
		s.truth[l] = true
		s.litTrail = append(s.litTrail, l)
	}
}

// settle records the atoms with values in lo..hi as true or, with sign 1, false.
func (s *Store) settle(list []atom, lo, hi int64, sign Lit) {
	if lo > hi {
		return
	}
	for i := atomFrom(list, lo); i < len(list) && list[i].value <= hi; i++ {
		s.record(list[i].lit ^ sign)
	}
}

// settleAtoms records the literals that a change from old has decided.
func (s *Store) settleAtoms(a *atoms, old *extent, d *domain) {
	if a.byBit != nil {
		for gone := old.bits &^ d.bits; gone != 0; gone &= gone - 1 {
			if i := bits.TrailingZeros64(gone); i < len(a.byBit) && a.byBit[i] != True {
				s.record(a.byBit[i].Not())
			}
		}
		if d.size == 1 {
			s.record(a.byBit[d.lo-d.base])
		}
	} else if a.equal != nil {
		s.settle(a.equal, old.lo, d.lo-1, 1)
		s.settle(a.equal, d.hi+1, old.hi, 1)
		if d.size == 1 {
			s.settle(a.equal, d.lo, d.lo, 0)
		}
	}
	if a.atMost != nil {
		s.settle(a.atMost, old.lo, d.lo-1, 1)
		s.settle(a.atMost, d.hi, old.hi-1, 0)
	}
}
