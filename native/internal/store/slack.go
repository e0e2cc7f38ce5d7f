package store

// Budget is the slack of an inequality, which the store lowers as literals and
// bounds change. It wakes its propagator only when the slack is under Threshold.
//
// For 5a + 2b + c <= 7 over 0/1 variables, the slack starts at 7 and the threshold
// is 5, the most that one term can use. Setting c leaves 6, and nothing runs. Setting
// b too leaves 4, so the propagator wakes, and clears a.
type Budget struct {
	Slack, Threshold int64
	owner            int32
	stamp            uint64
}

// use is a term's claim on a budget.
type use struct {
	budget *Budget
	rate   int64
}

// UseOnLit lowers the slack by amount when l, which is open, becomes true.
func (s *Store) UseOnLit(b *Budget, l Lit, amount int64) {
	b.owner = s.newest()
	s.watchers[l].uses = append(s.watchers[l].uses, use{b, amount})
}

// UseOnVar lowers the slack as the least value of coeff * v rises.
func (s *Store) UseOnVar(b *Budget, v Var, coeff int64) {
	b.owner = s.newest()
	s.listeners[v].uses = append(s.listeners[v].uses, use{b, coeff})
}

// SetThreshold changes the threshold until the level is closed.
func (s *Store) SetThreshold(b *Budget, threshold int64) {
	s.saveBudget(b)
	b.Threshold = threshold
}

func (s *Store) saveBudget(b *Budget) {
	if b.stamp != s.stamp {
		b.stamp = s.stamp
		s.longTrail = append(s.longTrail, cell[int64]{&b.Slack, b.Slack}, cell[int64]{&b.Threshold, b.Threshold})
	}
}

func (s *Store) lowerSlack(b *Budget, amount int64) {
	s.saveBudget(b)
	s.Meter.Add(8)
	b.Slack -= amount
	if b.Slack < b.Threshold {
		s.wake(b.owner)
	}
}
