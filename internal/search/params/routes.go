package params

// The search of routes.
var (
	LocalRoutes = newSwitch("local.routes", true, "ruin and recreate the routes that a model has")
	LocalTour   = newSwitch("local.tour", true, "search routes that are one plain round trip by 2-opt and Or-opt instead")
)
