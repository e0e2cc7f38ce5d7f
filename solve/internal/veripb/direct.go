package veripb

// directSearch asks for a solution below the goal, and shows that there is none.
type directSearch struct {
	*search
	task    *task
	reached bound
}

func (d *directSearch) proved() bound {
	if d.refutation != 0 {
		return bound{infinite, d.refutation}
	}
	return d.reached
}

func (d *directSearch) run() error {
	t := d.task
	if t.goal < t.cost && d.relaxation != nil {
		// There may be no time to reach the goal, so easier bounds come first.
		root := max(t.trivial.value, min(t.goal, d.relaxation.rootBound()))
		for _, goal := range []int64{root, root + (t.goal-root)/2} {
			if err := d.reach(goal); err != nil {
				return err
			}
		}
	}
	return d.reach(t.goal)
}

// reach proves a bound that is at most the task's goal.
func (d *directSearch) reach(goal int64) error {
	t := d.task
	if goal != infinite && goal <= d.reached.value || !d.settle() {
		return nil
	}
	var reached definition
	var avoided []literal
	var better logged
	switch goal {
	case infinite:
	case t.cost:
		better = logged{inequality: t.objective.atLeast(goal).negation(), id: t.improving}
	default:
		// Other searches share the proof, so what this one assumes must hang on a variable.
		meaning := t.objective.atLeast(goal)
		reached = d.define(meaning)
		better = logged{inequality: meaning.negation().unless(reached.lit), id: reached.fails}
		avoided = []literal{reached.lit}
	}
	if d.add(better.inequality, better.id); d.relaxation != nil && goal != infinite {
		d.relaxation.demand(better, goal)
	}
	switch result, _ := d.solve(avoided, noLimit); result {
	case satisfied:
		return t.refutedBy(d.search)
	case failed:
		degree := t.objective.atLeast(goal).degree
		d.reached = bound{goal, d.derive(from(reached.holds).plus(degree, d.unitID(reached.lit)))}
	}
	return nil
}
