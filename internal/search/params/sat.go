package params

// The techniques of the SAT solver.
var (
	SATLucky      = newSwitch("sat.lucky", true, "first try giving all variables one value")
	SATMinimize   = newSwitch("sat.minimize", true, "drop the literals of a learnt clause that the others imply")
	SATShrink     = newSwitch("sat.shrink", true, "replace the learnt literals of one level by a single one")
	SATBumpReason = newSwitch("sat.bump-reasons", true, "in the stable mode, also promote the reasons of a learnt clause")
	SATReduce     = newSwitch("sat.reduce", true, "forget unused learnt clauses")
	SATRestart    = newSwitch("sat.restart", true, "restart the search")
	SATReuseTrail = newSwitch("sat.reuse-trail", true, "at a restart, keep the decisions that would be made again")
	SATAlternate  = newSwitch("sat.alternate", true, "alternate the focused and the stable mode")
	SATStable     = newSwitch("sat.start-stable", false, "start in the stable mode")
	SATTarget     = newSwitch("sat.target-phases", true, "in the stable mode, follow the longest trail without a conflict")
	SATRephase    = newSwitch("sat.rephase", true, "reset the saved phases now and then")
	SATWalk       = newSwitch("sat.walk", true, "take phases from local search")
	SATSubstitute = newSwitch("sat.substitute", true, "merge equivalent literals")
	SATCongruence = newSwitch("sat.congruence", true, "merge gates that compute the same function")
	SATProbe      = newSwitch("sat.probe", true, "look for failed literals")
	SATVivify     = newSwitch("sat.vivify", true, "shorten clauses by propagation")
	SATSubsume    = newSwitch("sat.subsume", true, "remove subsumed clauses, and strengthen others")
	SATEliminate  = newSwitch("sat.eliminate", true, "eliminate variables by resolution")
	SATGates      = newSwitch("sat.gates", true, "use definitions to eliminate with fewer resolvents")
	SATFactor     = newSwitch("sat.factor", true, "add variables that save clauses")
	SATSweep      = newSwitch("sat.sweep", true, "find fixed and equivalent literals by solving the clauses near them")
	SATParity     = newSwitch("sat.parity", true, "propagate parity equations by Gauss-Jordan elimination")
	SATExchange   = newSwitch("sat.share", true, "pass learnt clauses between threads")
)

// When the SAT solver pauses its search. The intervals grow with each use.
var (
	SATReduceInterval    = newInt("sat.reduce-interval", 400, 1, 1<<30, "conflicts before the first reduction")
	SATRephaseInterval   = newInt("sat.rephase-interval", 1000, 1, 1<<30, "conflicts before the first reset of phases")
	SATProbeInterval     = newInt("sat.probe-interval", 600, 1, 1<<30, "conflicts before the first round of probing")
	SATEliminateInterval = newInt("sat.eliminate-interval", 2000, 1, 1<<30, "conflicts before the first elimination")
	SATModeInterval      = newInt("sat.mode-interval", 1000, 1, 1<<30, "conflicts before the first change of mode")
	SATThreadsAfter      = newInt("sat.threads-after", 3000, 0, 1<<30, "conflicts before further threads start")
	SATLubyUnit          = newInt("sat.luby-unit", 1024, 1, 1<<30, "conflicts for each unit of Luby's sequence, in the stable mode")
)

// The sizes at which techniques of the SAT solver apply.
var (
	SATMaxNeighbourhood = newInt("sat.max-neighbourhood", 2048, 1, 1<<14, "about the most clauses that sweeping solves at a time")
	SATParityCycles     = newInt("sat.parity-cycles", 16, 1, 1<<20, "the fewest independent cycles among parity equations for which elimination pays")
)
