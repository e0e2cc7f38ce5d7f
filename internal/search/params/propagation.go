package params

// The hybrid engine's core.
var (
	PairwiseAtMostOne = newInt("propagation.pairwise-at-most-one", 4, 0, 1000, "literals up to which an at-most-one is a clause for each pair")
	FirstCycleCheck   = newInt("propagation.first-cycle-check", 1<<10, 0, 1<<30, "bound changes after one decision at which a cycle of sums is looked for")
	MaxLevelEvents    = newInt("propagation.max-level-events", 1<<19, 0, 1<<30, "bound changes after one decision, beyond a few for each variable, that are then condensed")
	CreditReasons     = newSwitch("propagation.credit-reasons", true, "raise the activities of the reasons of a learnt clause too")
	ReduceInterval    = newInt("propagation.reduce-interval", 2000, 1, 1<<30, "conflicts between the first reductions of the learnt clauses")
)

// Where the hybrid engine gives values and pairs literals of their own.
var (
	EagerDomain      = newInt("propagation.spelt-out-domain", 16, 0, 1<<20, "values up to which a variable gets all its bound literals at once")
	SmallDomain      = newInt("propagation.small-domain", 1<<20, 2, 1<<30, "values beyond which a variable gets a literal for each only where nothing else will do")
	ChannelledDomain = newInt("propagation.channelled-domain", 256, 2, 1<<20, "values up to which equations of two variables link them one by one")
	DistinctLiterals = newInt("propagation.all-different-literals", 1<<21, 0, 1<<30, "value literals that all allDifferent constraints together may ask for")
	ElementPairs     = newInt("propagation.element-pairs", 2500, 0, 1<<30, "pairs of an index and a value up to which clauses link an element's values")
	LookUpClauses    = newInt("propagation.look-up-clauses", 16, 0, 1<<30, "constants up to which an element is clauses, even if only the bounds of its result matter")
	TableDensity     = newInt("propagation.table-density", 3, 0, 1<<30, "edges of a table's diagram for each value, beyond which it gets a propagator; 0 for always")
	TableRunLength   = newInt("propagation.table-run-length", 4, 1, 1<<30, "mean length from which a table's runs of like values get one literal each")
	PairedTasks      = newInt("propagation.paired-tasks", 250, 0, 1<<20, "tasks of a noOverlap up to which each pair gets a literal")
	PairedBoxes      = newInt("propagation.paired-boxes", 250, 0, 1<<20, "boxes of a noOverlap up to which each pair gets four literals")
)

// The hybrid engine's redundant propagators.
var (
	HallIntervals  = newSwitch("propagation.hall-intervals", true, "bounds reasoning for an allDifferent that has value literals too")
	MatchingEdges  = newInt("propagation.matching-edges", 1<<14, 0, 1<<30, "pairs of a variable and a value up to which allDifferent is propagated by matching")
	EnergyTasks    = newInt("propagation.energy-tasks", 200, 0, 1000, "tasks up to which a resource gets overload checks and edge finding")
	WorkloadSums   = newSwitch("propagation.workload-sums", true, "state that the optional tasks of a resource fit before the horizon and the makespan")
	ElementBounds  = newSwitch("propagation.element-bounds", true, "bound an element's result by the items that may still be chosen")
	BoxProjections = newSwitch("propagation.box-projections", true, "add a cumulative along each axis of a two-dimensional noOverlap")
	HallPushes     = newInt("propagation.hall-pushes", 1000, 0, 1<<30, "bounds that one allDifferent may move for each decision or conflict")
	ProfileChanges = newInt("propagation.profile-changes", 64, 0, 1<<30, "changed tasks beyond which a timetable's profile is rebuilt rather than mended")
)
