package prop

import (
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// precedence lets a value occur only after the one before it can have (Law and
// Lee, 2004).
type precedence struct {
	flat.Precedence
	// earliest holds the first position at which each value is possible.
	earliest []int
}

func (p *poster) precedence(c *flat.Precedence) {
	p.add(&precedence{*c, make([]int, len(c.Values))}, store.Moderate, store.AnyChange, c.Vars)
}

func (*precedence) Name() string { return "precedence" }

func (p *precedence) Filter(s *Store) bool {
	possible := 0
	for i := 0; i < len(p.Vars) && possible < len(p.Values); i++ {
		s.Charge(5 + 3*(len(p.Values)-possible))
		for _, value := range p.Values[possible+1:] {
			if !s.Remove(p.Vars[i], value) {
				return false
			}
		}
		if s.Has(p.Vars[i], p.Values[possible]) {
			p.earliest[possible] = i
			possible++
		}
	}
	for k := possible - 1; k > 0; k-- {
		if v := p.Vars[p.earliest[k-1]]; !s.Fixed(v) && p.needsEarliest(s, k) && !s.Fix(v, p.Values[k-1]) {
			return false
		}
	}
	return true
}

// needsEarliest reports whether value k is certain before value k-1 has a second chance.
func (p *precedence) needsEarliest(s *Store, k int) bool {
	for _, v := range p.Vars[p.earliest[k-1]+1:] {
		s.Meter.Add(4)
		if s.Has(v, p.Values[k-1]) {
			return false
		} else if s.Fixed(v) && s.Min(v) == p.Values[k] {
			return true
		}
	}
	return false
}
