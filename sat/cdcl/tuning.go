package cdcl

import "github.com/tandem-csp/tandem/internal/search/params"

// tuning holds the tunables, read once. Package params says what each one means.
type tuning struct {
	lucky, minimize, shrink, bumpReasons   bool
	reduce, restart, reuseTrail, alternate bool
	target, rephase, walk                  bool
	substitute, congruence, probe, vivify  bool
	subsume, eliminate, gates, factor      bool
	share, sweep, parity                   bool

	reduceInterval, rephaseInterval  int64
	probeInterval, eliminateInterval int64
	modeInterval, threadsAfter       int64
	lubyUnit                         int64

	maxEnvironment, parityCycles int
}

// configure reads the tunables, before the search begins.
func (s *Solver) configure(v params.Values) {
	s.tuned = tuning{
		lucky:       params.SATLucky.In(v),
		minimize:    params.SATMinimize.In(v),
		shrink:      params.SATShrink.In(v),
		bumpReasons: params.SATBumpReason.In(v),
		reduce:      params.SATReduce.In(v),
		restart:     params.SATRestart.In(v),
		reuseTrail:  params.SATReuseTrail.In(v),
		alternate:   params.SATAlternate.In(v),
		target:      params.SATTarget.In(v),
		rephase:     params.SATRephase.In(v),
		walk:        params.SATWalk.In(v),
		substitute:  params.SATSubstitute.In(v),
		congruence:  params.SATCongruence.In(v),
		probe:       params.SATProbe.In(v),
		vivify:      params.SATVivify.In(v),
		subsume:     params.SATSubsume.In(v),
		eliminate:   params.SATEliminate.In(v),
		gates:       params.SATGates.In(v),
		factor:      params.SATFactor.In(v),
		sweep:       params.SATSweep.In(v),
		parity:      params.SATParity.In(v),
		share:       params.SATExchange.In(v),

		reduceInterval:    int64(params.SATReduceInterval.In(v)),
		rephaseInterval:   int64(params.SATRephaseInterval.In(v)),
		probeInterval:     int64(params.SATProbeInterval.In(v)),
		eliminateInterval: int64(params.SATEliminateInterval.In(v)),
		modeInterval:      int64(params.SATModeInterval.In(v)),
		threadsAfter:      int64(params.SATThreadsAfter.In(v)),
		lubyUnit:          int64(params.SATLubyUnit.In(v)),

		parityCycles:   params.SATParityCycles.In(v),
		maxEnvironment: params.SATMaxNeighbourhood.In(v),
	}
	s.startSchedule()
	if params.SATStable.In(v) {
		s.order.stable = true
		s.resetOrder()
	}
}
