package post

import (
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (m *Model) circuit(c *flat.Circuit) {
	for _, v := range c.Next {
		for value := range m.Flat.Domains[v].All() {
			m.Equals(v, value)
		}
	}
	global.Circuit(m.Solver, m.views(c.Next), c.Start, func(from, to int) lcg.Lit {
		if l, possible := m.Equality(c.Next[from], c.Start+int64(to)); possible {
			return l
		}
		return lcg.False
	})
}
