package params

// The native engine's propagators that no answer depends on.
var (
	NativeMatching       = newSwitch("native.matching", true, "filter allDifferent by matching")
	NativeHallIntervals  = newSwitch("native.hall-intervals", true, "filter allDifferent on wide domains by Hall intervals")
	NativeEquationValues = newSwitch("native.equation-values", true, "filter short equations value by value")
	NativeOverload       = newSwitch("native.overload", true, "check the energy in windows of a cumulative")
	NativeEdgeFinding    = newSwitch("native.edge-finding", true, "find the tasks that must follow a set of others")
	NativeReachability   = newSwitch("native.reachability", true, "leave out the nodes that a circuit cannot reach")
	NativeSweep          = newSwitch("native.sweep", true, "move a box to the first column with room before branching on it")
	NativeBackOff        = newSwitch("native.back-off", true, "run those propagators less often while they remove nothing")
)

// The sizes at which the native engine changes its method.
var (
	NativeTabulateLimit  = newInt("native.tabulate-limit", 20_000, 0, 1<<24, "the most assignments of an expression that becomes a table")
	NativeBitSpan        = newInt("native.bit-span", 1<<13, 0, 1<<20, "the widest range of values that is held as a bit set")
	NativeShortSum       = newInt("native.short-sum", 3, 0, 3, "the most terms of a sum that is added up afresh at each change")
	NativeMatchingCells  = newInt("native.matching-cells", 1<<24, 0, 1<<32, "the most pairs of variable and value for a matching")
	NativeHallVars       = newInt("native.hall-vars", 500, 0, 1<<20, "the most variables for Hall intervals")
	NativeMatrixSpan     = newInt("native.matrix-span", 1024, 0, 1024, "the widest domain of a binary table that is held as bit matrices")
	NativeSmallTable     = newInt("native.small-table", 64, 0, 64, "the most tuples of a table that is filtered afresh at each change")
	NativeComplementSize = newInt("native.complement-size", 4096, 0, 1<<24, "the assignments up to which any table of conflicts becomes one of supports")
	NativeTableWords     = newInt("native.table-words", 1<<24, 0, 1<<34, "the words that the bit sets of all tables may take")
	NativeLookupSize     = newInt("native.lookup-size", 16, 0, 1<<30, "the fewest constants of an element whose result may be kept just within bounds")
	NativeEagerTasks     = newInt("native.eager-tasks", 500, 0, 1<<30, "the most open tasks that a timetable keeps up to date")
	NativeOrderedTasks   = newInt("native.ordered-tasks", 120, 0, 1<<14, "the most tasks of a noOverlap that get a variable for each pair")
	NativeOrderedPairs   = newInt("native.ordered-pairs", 200_000, 0, 1<<28, "the most such pairs in all")
	NativeEdgeTasks      = newInt("native.edge-tasks", 1000, 0, 1000, "the most tasks for edge finding")
	NativeOverloadTasks  = newInt("native.overload-tasks", 2000, 0, 2000, "the most tasks for overload checks")
	NativeReachableNodes = newInt("native.reachable-nodes", 2048, 0, 1<<15, "the most nodes of a circuit for reachability")
)

// The native engine's search.
var (
	NativeNogoods        = newSwitch("native.nogoods", true, "keep what a run has refuted")
	NativeLastConflict   = newSwitch("native.last-conflict", true, "branch again on the variable whose decision failed")
	NativeLongerRuns     = newSwitch("native.longer-runs", true, "put off a restart while the end of the tree is near")
	NativeShaving        = newSwitch("native.shaving", true, "between runs, remove the values whose propagation fails")
	NativeDuals          = newSwitch("native.duals", true, "in some runs, branch on the place of a value in a permutation")
	NativeDeepest        = newSwitch("native.deepest-phases", true, "save the values of the largest consistent assignment, not of the last")
	NativeStepping       = newSwitch("native.stepping", true, "ask for ever larger improvements of the objective")
	NativeNeighbourhoods = newSwitch("native.neighbourhoods", true, "search large neighbourhoods of the best solution")

	NativeFirstRun    = newInt("native.first-run", 16, 1, 1<<30, "failures before the first restart")
	NativeNogoodSize  = newInt("native.nogood-size", 400, 1, 1<<30, "the most decisions in a nogood")
	NativeNogoodWords = newInt("native.nogood-words", 1<<21, 0, 1<<30, "the literals that nogoods may take before all are dropped")
	NativeWindow      = newInt("native.window", 200, 1, 1<<30, "the open variables that a choice looks at, however cheap nodes are")
	NativeSplitSize   = newInt("native.split-size", 128, 2, 1<<40, "the size above which a domain is halved once a value has failed")
)
