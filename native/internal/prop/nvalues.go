package prop

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// nValues bounds the number of distinct values from below by those in use plus
// variables that need new and different ones, and from above by all that could
// (Bessiere et al., 2006).
type nValues struct {
	flat.NValues
	used []int64
	// apart holds open variables that share no value with used or each other.
	apart []Var
}

func (p *poster) nValues(c *flat.NValues) {
	p.add(&nValues{NValues: *c}, store.Costly, store.AnyChange, c.Scope())
}

func (*nValues) Name() string { return "n-values" }

func (p *nValues) Filter(s *Store) bool {
	p.used, p.apart = p.used[:0], p.apart[:0]
	for _, v := range p.Vars {
		if s.Fixed(v) {
			if i, found := slices.BinarySearch(p.used, s.Min(v)); !found {
				p.used = slices.Insert(p.used, i, s.Min(v))
			}
		}
	}
	s.Charge(12 * len(p.Vars))
	most := int64(len(p.used))
	for _, v := range p.Vars {
		if s.Fixed(v) {
			continue
		}
		old := p.usedIn(s, v)
		if old < s.Size(v) {
			most++
		}
		if old == 0 && !p.meetsApart(s, v) {
			p.apart = append(p.apart, v)
		}
	}
	least := int64(len(p.used) + len(p.apart))
	if !s.Clamp(p.Result, least, most) {
		return false
	}
	return p.filterVars(s, s.Max(p.Result) == least, s.Min(p.Result) == most)
}

// filterVars acts when no further value may be used, or each that can must be.
func (p *nValues) filterVars(s *Store, atLeast, atMost bool) bool {
	for _, v := range p.Vars {
		switch {
		case s.Fixed(v):
		case atLeast && !p.meetsApart(s, v):
			if !keepValues(s, v, p.used) {
				return false
			}
		case atMost && p.usedIn(s, v) < s.Size(v):
			for _, value := range p.used {
				s.Remove(v, value)
			}
		}
	}
	return true
}

func (p *nValues) usedIn(s *Store, v Var) (n int64) {
	s.Charge(3 * len(p.used))
	for _, value := range p.used {
		if s.Has(v, value) {
			n++
		}
	}
	return n
}

func (p *nValues) meetsApart(s *Store, v Var) bool {
	s.Charge(8 * len(p.apart))
	return slices.ContainsFunc(p.apart, func(other Var) bool { return mayEqual(s, v, other, 0) })
}
