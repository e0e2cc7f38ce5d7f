package campaign

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// virtualBestName stands in a ranking for the best solver on each instance.
const virtualBestName = "virtual best"

// Summary is the outcome of a campaign.
type Summary struct {
	Instances int `json:"instances"`
	// Missing counts the runs not done yet, and Faults those with a fault.
	Missing int `json:"missing"`
	Faults  int `json:"faults"`
	// Claims counts the runs whose "unsatisfiable" or "optimal" goes unrefuted, and Certified
	// those of them that a certificate confirms. Both are 0 without Certify.
	Claims    int `json:"claims,omitempty"`
	Certified int `json:"certified,omitempty"`
	// Ranking is best first, and ends with "virtual best" if several solvers ran.
	Ranking []Standing `json:"ranking"`
}

// Standing is one solver's results. A run with a fault earns nothing.
type Standing struct {
	Solver string `json:"solver"`
	// Solved counts instances decided, or proved optimal, within the limit.
	Solved int `json:"solved"`
	// Best counts optimisation instances on which no solver found a better value.
	Best   int `json:"best_values"`
	Faults int `json:"faults"`
	// PAR2 is the mean time in seconds, with twice the limit for each unsolved instance.
	PAR2 float64 `json:"par2"`
}

// results holds an outcome per instance and solver, in the plan's order.
type results struct {
	*plan
	outcomes [][]outcome
	// missingProofs counts the certificates that are still to be tried.
	missingProofs int
}

func (r *results) solved(o outcome) bool {
	complete := o.Status == statusUnsat || o.Status == statusOptimal || o.Status == statusSat && o.Sense == ""
	return complete && o.Fault == "" && o.Wall <= r.Limits.Seconds
}

// score is the run's part in PAR-2.
func (r *results) score(o outcome) float64 {
	if r.solved(o) {
		return o.Wall
	}
	return 2 * r.Limits.Seconds
}

// better reports whether a has a strictly better checked value than b.
func better(a, b outcome) bool {
	if a.Cost == nil || b.Cost == nil {
		return a.Cost != nil
	}
	return cmp.Or(a.objective(), new(csp.Objective)).Better(a.Cost, b.Cost)
}

// virtualBest combines the fastest proof and the best value of a row.
func (r *results) virtualBest(row []outcome) outcome {
	fastest, value := outcome{Status: statusUnknown}, outcome{}
	for _, o := range row {
		if r.score(o) < r.score(fastest) {
			fastest = o
		}
		if o.Fault == "" && better(o, value) {
			value = o
		}
	}
	fastest.Cost, fastest.Sense, fastest.Reversed = value.Cost, value.Sense, value.Reversed
	return fastest
}

func (r *results) summarize() *Summary {
	summary := &Summary{Instances: len(r.Instances), Missing: r.missingProofs}
	standings := make([]Standing, len(r.Solvers)+1)
	for _, row := range r.outcomes {
		for _, o := range row {
			if r.isClaim(o) {
				summary.Claims++
			}
			if o.Certified {
				summary.Certified++
			}
		}
		best := r.virtualBest(row)
		for i, o := range append(slices.Clip(row), best) {
			s := &standings[i]
			s.PAR2 += r.score(o) / float64(len(r.Instances))
			switch {
			case o.Status == statusMissing:
				summary.Missing++
			case o.Fault != "":
				s.Faults++
				summary.Faults++
			case o.Cost != nil && !better(best, o):
				s.Best++
			}
			if r.solved(o) {
				s.Solved++
			}
		}
	}
	for i := range standings {
		standings[i].Solver = virtualBestName
		if i < len(r.Solvers) {
			standings[i].Solver = r.Solvers[i].Name
		}
	}
	slices.SortStableFunc(standings[:len(r.Solvers)], func(a, b Standing) int {
		return cmp.Or(cmp.Compare(b.Solved, a.Solved), cmp.Compare(a.PAR2, b.PAR2))
	})
	if summary.Ranking = standings; len(r.Solvers) == 1 {
		summary.Ranking = standings[:1]
	}
	return summary
}
