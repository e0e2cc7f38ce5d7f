package post

import (
	"github.com/tandem-csp/tandem/hybrid/internal/global"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (m *Model) extremum(c *flat.Extremum) {
	views, result := m.views(c.Vars), m.View(c.Result)
	if !c.Largest {
		result = result.Neg()
		for i, x := range views {
			views[i] = x.Neg()
		}
	}
	m.maximum(views, result)
}

func (m *Model) maximum(views []lcg.View, result lcg.View) {
	global.Reached(m.Solver, views, result)
	for _, x := range views {
		m.Solver.AddLinear(lcg.True, []lcg.Term{x.Times(1), result.Times(-1)}, 0)
	}
}
