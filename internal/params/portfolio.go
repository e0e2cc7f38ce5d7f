package params

// How the portfolio shares out its threads.
var (
	ShortestSlice = newInt("portfolio.shortest-slice", 4_000_000, 1, 1<<40, "work in a worker's first turns")
	LongestSlice  = newInt("portfolio.longest-slice", 150_000_000, 1, 1<<40, "work in a worker's turn, at most")
)
