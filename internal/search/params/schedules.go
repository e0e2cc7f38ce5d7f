package params

// The search of schedules.
var (
	LocalSchedule = newSwitch("local.schedule", true, "search the order of tasks, and start each as early as it can")
)
