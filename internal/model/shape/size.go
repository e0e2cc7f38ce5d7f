package shape

// Size returns the number of visits and tasks.
func (s *Shape) Size() (size int) {
	for _, routes := range s.Routes {
		size += routes.Visits
	}
	for _, schedule := range s.Schedules {
		size += len(schedule.Tasks)
	}
	return size
}
