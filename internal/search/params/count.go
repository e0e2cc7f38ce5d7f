package params

// The model counter. Work is in units of roughly a nanosecond.
var (
	CountPlainWork     = newInt("count.plain-work", 50_000_000, 0, 1<<50, "work of counting a formula as it stands, before it is simplified")
	CountBackboneWork  = newInt("count.backbone-work", 500_000_000, 0, 1<<50, "work of finding the literals that hold in all models, at most")
	CountDefinedWork   = newInt("count.defined-work", 1_500_000_000, 0, 1<<50, "work of a search for variables that others define, at most")
	CountEliminateWork = newInt("count.eliminate-work", 1_500_000_000, 0, 1<<50, "work of a round of eliminating hidden variables, at most")
	CountGrowth        = newInt("count.growth", 8, 0, 1<<20, "clauses that eliminating a variable may add, at most")
	CountTreeWork      = newInt("count.tree-work", 500_000_000, 0, 1<<50, "work of looking for a narrow tree decomposition, at most")
)
