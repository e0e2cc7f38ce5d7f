package params

// newShare enters a strategy's part of the effort. The stable activity search has 1.
func newShare(name string, standard float64, strategy string) Float {
	return newFloat("search."+name+"-share", standard, 0, 100, "share of the hybrid engine's effort for "+strategy+"; 0 is off")
}

// The strategies of the hybrid engine.
var (
	GreedyShare        = newShare("greedy", 0.25, "each greedy order")
	WeightedShare      = newShare("weighted", 0.7, "branching by weighted degree")
	RephaseShare       = newShare("rephase", 0.2, "other first values, until there is a solution")
	StableShare        = newShare("stable", 1, "branching by activity with slow restarts")
	FocusedShare       = newShare("focused", 0.8, "branching by activity with restarts by glue")
	QuickRestartShare  = newShare("quick-restart", 0, "searches of a few conflicts")
	NeighbourhoodShare = newShare("neighbourhood", 0.8, "neighbourhoods searched in place")
	WalkShare          = newShare("walk", 1.2, "the walk through equal and worse solutions")
	CoreShare          = newShare("core", 0.12, "lower bounds from cores")
	ComponentShare     = newShare("component", 6, "solving independent parts apart")
)

// How the hybrid engine searches.
var (
	SearchTurn        = newInt("search.shortest-turn", 2_000_000, 1, 1<<40, "work in a strategy's first turns")
	SearchStride      = newSwitch("search.stride", true, "ask for ever larger improvements while they come easily")
	SearchHardening   = newSwitch("search.hardening", true, "bound each part of the objective by the gap that the cores leave")
	SearchExhaustion  = newSwitch("search.core-exhaustion", true, "raise the bound of each core's sum as far as is easy")
	FavourCores       = newSwitch("search.favour-cores", false, "give cores, and the hybrid engine, a larger share; portfolio.clausal-part switches it on")
	StratumConflicts  = newInt("search.stratum-conflicts", 100, 0, 1<<40, "conflicts without a core, beyond twice the hardest core's, after which lighter parts are assumed too")
	SearchSerialTasks = newInt("search.serial-tasks", 200, 1, 1<<40, "tasks from which a first schedule is built by serial generation")
	SearchWarmUp      = newFloat("search.warm-up", 1, 0, 1000, "factor on the work before a second model is built, or a cube is split")
	SharedLength      = newInt("search.shared-length", 24, 0, 1000, "literals in a clause that workers share, at most; 1 shares only bounds, and 0 nothing")
)
