package solve

import (
	"github.com/tandem-csp/tandem/local"
)

// eagerMemory caps what the engine "sat" may plan for in a portfolio. A larger
// encoding would use up its share of any ordinary time limit before it searched.
const eagerMemory = 3 << 30

// setUpWork is about what an engine spends on a variable or a constraint before it searches.
const setUpWork = 4000

// shares says how "auto" divides the time. Propagation and clause learning are
// strong on different problems, so each gets much. Encoding everything rarely
// finds the best solutions, and enumerates slowly.
func shares(j job) (native, hybrid, sat float64) {
	switch {
	case j.enumerate:
		return 8, 1, 0.5
	case j.model.Objective != nil:
		return 1, 1.5, 0.4
	}
	return 1, 1, 0.8
}

// portfolio returns the entrants of "auto".
func portfolio(j job) []entrant {
	threads := j.Threads
	j.Threads = 1
	eager := j
	eager.Memory = min(j.Memory/2, eagerMemory)
	native, hybrid, sat := shares(j)
	// Setting up all engines at once would put off every first solution.
	setUp := setUpWork * float64(len(j.model.Vars)+len(j.model.Constraints))
	entrants := []entrant{
		{"native", runNative, native, j, 0},
		{"hybrid", runHybrid, hybrid, j, setUp},
		{"sat", runSAT, sat, eager, 3 * setUp},
	}
	if j.enumerate {
		return entrants
	}
	if local.Suits(j.model) {
		entrants = append(entrants, entrant{"local", runLocalSearch, 0.3, j, setUp})
	}
	// Spare threads run the first two again, with other seeds. Each copy costs
	// memory, and brings less than the last.
	const mostEntrants = 16
	for i := 0; len(entrants) < min(threads, mostEntrants); i++ {
		again := entrants[(i+1)%2]
		again.job.Seed += uint64(i + 1)
		entrants = append(entrants, again)
	}
	return entrants
}
