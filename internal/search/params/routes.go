package params

// The search of routes.
var (
	LocalTour = newSwitch("local.tour", true, "2-opt and or-opt on a round trip with a cost for each leg")
)
