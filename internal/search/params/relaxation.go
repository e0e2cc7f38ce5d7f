package params

// The linear relaxation of the hybrid engine.
var (
	Relaxation       = newSwitch("relaxation", true, "bound and steer the hybrid engine by a linear relaxation")
	RelaxationForced = newSwitch("relaxation.forced", false, "run the relaxation from the start and at every node of every strategy, for tests")
	RelaxationDelay  = newInt("relaxation.delay", 10_000_000, 0, 1<<40, "work that the search does before the relaxation is set up")

	RelaxationEntries     = newInt("relaxation.entries", 2_000_000, 0, 1<<30, "coefficients in the relaxation, at most")
	RelaxationAuxiliaries = newInt("relaxation.auxiliaries", 50_000, 0, 1<<30, "columns for tuples and transitions in the extended relaxation, at most")

	CutRounds      = newInt("relaxation.cut-rounds", 100, 0, 1<<30, "rounds of cuts in a row, at most")
	StructuralCuts = newSwitch("relaxation.structural-cuts", true, "cuts from circuits, resources, squares and allDifferent")
	CapacityCuts   = newSwitch("relaxation.capacity-cuts", true, "cuts from the number of vehicles that a set of customers needs")
	CliqueCuts     = newSwitch("relaxation.clique-cuts", true, "cuts from literals that exclude each other in pairs")
	CoverCuts      = newSwitch("relaxation.cover-cuts", true, "lifted cover cuts")
	RoundingCuts   = newSwitch("relaxation.rounding-cuts", true, "mixed-integer rounding of single rows")
	GomoryCuts     = newSwitch("relaxation.gomory-cuts", true, "mixed-integer rounding of the tableau")
	ZeroHalfCuts   = newSwitch("relaxation.zero-half-cuts", true, "cuts from halving a sum of rows")

	StrongBranching          = newInt("relaxation.strong-branching", 6, 0, 1000, "columns whose branches are tried out at a node, at most")
	RelaxationDives          = newSwitch("relaxation.dives", true, "round the relaxation's optimum step by step")
	RelaxationNeighbourhoods = newSwitch("relaxation.neighbourhoods", true, "search around the relaxation's optimum (RINS and RENS)")
	RelaxationProbes         = newSwitch("relaxation.probes", true, "search with the cost held near its proved bound")
)
