package schedule

// plan is a schedule with all decisions taken.
type plan struct {
	modes  []int32
	starts []int64
	// order holds the tasks, each after its predecessors.
	order []int32
	// holds, if the rest has times, delays each task until some time. It may be never.
	holds []int64
	// free holds the values of the judge's free inputs.
	free []int64
	score
}

// score ranks plans, by violation first.
type score struct {
	violation float64
	cost      int64
}

func (s score) feasible() bool { return s.violation == 0 }

func (s score) beats(other score) bool {
	return s.violation < other.violation || s.violation == other.violation && s.cost < other.cost
}

func (p *plan) set(source *plan) {
	copy(p.modes, source.modes)
	copy(p.starts, source.starts)
	copy(p.order, source.order)
	copy(p.holds, source.holds)
	copy(p.free, source.free)
	p.score = source.score
}
