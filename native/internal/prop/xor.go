package prop

import (
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// xor makes an odd number of literals hold.
type xor struct{ lits []Lit }

func (p *poster) xor(c *flat.Xor) {
	lits, scope := make([]Lit, len(c.Lits)), make([]Var, len(c.Lits))
	for i, l := range c.Lits {
		lits[i] = p.lit(l)
		scope[i] = p.s.VarOf(lits[i])
	}
	if len(lits) == 2 {
		p.equivalent(lits[0], lits[1].Not())
		return
	}
	p.s.Add(&xor{lits}, store.Cheap, scope)
	for _, l := range lits {
		p.s.OnLit(l)
		p.s.OnLit(l.Not())
	}
}

func (*xor) Name() string { return "xor" }

func (p *xor) Filter(s *Store) bool {
	open, odd := store.False, false
	for i, l := range p.lits {
		s.Meter.Add(2)
		if !s.IsOpen(l) {
			odd = odd != s.IsTrue(l)
			continue
		}
		// Open literals move to the front, where the next run soon meets two.
		if open != store.False {
			p.lits[i], p.lits[1] = p.lits[1], l
			return true
		}
		open = l
		p.lits[i] = p.lits[0]
		p.lits[0] = l
	}
	if odd {
		open = open.Not()
	}
	return s.Enforce(open) && s.Entail()
}
