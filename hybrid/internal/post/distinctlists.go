package post

import (
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (m *Model) distinctLists(c *flat.DistinctLists) {
	lists := make([][]lcg.View, len(c.Lists))
	for i, list := range c.Lists {
		lists[i] = m.views(list)
	}
	global.DistinctLists(m.Solver, lists)
}
