package search

import (
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/restart"
)

const (
	// runGrowth is the factor by which each run is longer. It is small, so that each of
	// the dozen strategies has had a run before the length has quadrupled.
	runGrowth = 1.12
	// The runs start over when they pass firstRunLimit failures, and each time after that
	// at a limit which is runLimitGrowth times higher. So short runs keep coming back.
	firstRunLimit  = 500
	runLimitGrowth = 3
)

// tuning holds the tunables, read once. Package params says what each one means.
type tuning struct {
	nogoods, lastConflict, longerRuns bool
	shaving, duals, deepest           bool
	stepping, neighbourhoods          bool

	runLengths              restart.Geometric
	nogoodSize, nogoodWords int
	window                  int
	splitSize               int64
}

func readTuning(v params.Values) tuning {
	return tuning{
		nogoods:        params.NativeNogoods.In(v),
		lastConflict:   params.NativeLastConflict.In(v),
		longerRuns:     params.NativeLongerRuns.In(v),
		shaving:        params.NativeShaving.In(v),
		duals:          params.NativeDuals.In(v),
		deepest:        params.NativeDeepest.In(v),
		stepping:       params.NativeStepping.In(v),
		neighbourhoods: params.NativeNeighbourhoods.In(v),

		runLengths: restart.Geometric{
			First: float64(params.NativeFirstRun.In(v)), Growth: runGrowth,
			Limit: firstRunLimit, LimitGrowth: runLimitGrowth,
		},
		nogoodSize:  params.NativeNogoodSize.In(v),
		nogoodWords: params.NativeNogoodWords.In(v),
		window:      params.NativeWindow.In(v),
		splitSize:   int64(params.NativeSplitSize.In(v)),
	}
}
