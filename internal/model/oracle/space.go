package oracle

import "github.com/tandem-csp/tandem/csp"

// Space returns the number of assignments of a model.
func Space(m *csp.Model) float64 {
	space := 1.0
	for _, v := range m.Vars {
		space *= float64(v.Domain.Size())
	}
	return space
}
