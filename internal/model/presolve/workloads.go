package presolve

import "github.com/tandem-csp/tandem/internal/model/workload"

// boundMakespans raises a makespan to the time that its busiest resource needs, and
// refutes a resource whose tasks do not fit before the horizon. Package workload has the rule.
func (p *presolver) boundMakespans() {
	for _, w := range workload.Find(p.Domains, p.model.Constraints, p.model.Objective, p.meter) {
		if p.stopped() {
			return
		}
		p.atLeast(w.End, w.Bound(p.meter))
	}
}
