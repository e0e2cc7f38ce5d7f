package post

import (
	"github.com/tandem-csp/tandem/internal/model/workload"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// limitWorkloads states that the tasks of each resource fit before the horizon and the
// makespan. Where they are optional, that sum bounds how many can be present long before
// their starts are known.
func (m *Model) limitWorkloads() {
	f, s := m.Flat, m.Solver
	if !params.WorkloadSums.In(s.Params) || s.Refuted() {
		return
	}
	for _, w := range workload.Find(f.Domains, f.Constraints, f.Objective, s.Meter) {
		if sum := w.Sum(f.Domains); sum != nil {
			m.Implied = append(m.Implied, sum)
			m.linear(sum)
		}
	}
}
