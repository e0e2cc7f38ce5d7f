package params

// How cores are sought, and what changes for a model that is mostly clauses.
var (
	CorePatience = newInt("search.core-patience", 100, 0, 1<<40,
		"conflicts without a core, beyond twice the hardest core's, after which lighter parts are assumed too")
	ClausalPart = newFloat("portfolio.clausal-part", 0.9, 0, 2,
		"part of the constraints that must be clauses for the hybrid engine and its cores to be favoured; 2 is never")
)
