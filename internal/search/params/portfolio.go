package params

// How the portfolio shares out its threads. Shares are relative to each other.
var (
	SimulatedThreads = newInt("portfolio.simulated-threads", 0, 0, 4096, "play this many threads on one, paced by counted work; 0 follows --threads")
	ShortestSlice    = newInt("portfolio.shortest-slice", 4_000_000, 1, 1<<30, "work in a worker's first turns")
	LongestSlice     = newInt("portfolio.longest-slice", 150_000_000, 1, 1<<30, "work in a worker's turn, at most")
	SuccessBonus     = newFloat("portfolio.success-bonus", 5, 0, 100, "what is added to the share of the worker that narrows the gap fastest")
	ClausalPart      = newFloat("portfolio.clausal-part", 0.9, 0, 2, "part of the constraints that must be clauses for cores to be favoured; 2 is never")
	Elimination      = newSwitch("portfolio.elimination", true, "run bucket elimination alone where it is cheap")

	NativeShare = newFloat("portfolio.native-share", 1, 0, 100, "share of the engine native; 0 leaves it out")
	HybridShare = newFloat("portfolio.hybrid-share", 0.9, 0, 100, "share of each worker of the engine hybrid; 0 leaves it out")
	SATShare    = newFloat("portfolio.sat-share", 0.8, 0, 100, "share of the engine sat; 0 leaves it out")
	LocalShare  = newFloat("portfolio.local-share", 1.2, 0, 100, "share of local search, which fades while it finds nothing; 0 leaves it out")
)
