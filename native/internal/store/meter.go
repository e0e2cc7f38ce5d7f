package store

// Meter is the slack of an inequality, which the store lowers as literals and
// bounds change. It wakes its propagator only when the slack is under Alarm.
type Meter struct {
	Slack, Alarm int64
	owner        int32
	stamp        uint64
}

type drain struct {
	meter *Meter
	rate  int64
}

// DrainOnLit lowers the slack by amount when l, which is open, becomes true.
func (s *Store) DrainOnLit(m *Meter, l Lit, amount int64) {
	m.owner = s.newest()
	s.watchers[l].drains = append(s.watchers[l].drains, drain{m, amount})
}

// DrainOnVar lowers the slack as the least value of coeff * v rises.
func (s *Store) DrainOnVar(m *Meter, v Var, coeff int64) {
	m.owner = s.newest()
	s.listeners[v].drains = append(s.listeners[v].drains, drain{m, coeff})
}

// SetAlarm changes the alarm until the level is closed.
func (s *Store) SetAlarm(m *Meter, alarm int64) {
	s.saveMeter(m)
	m.Alarm = alarm
}

func (s *Store) saveMeter(m *Meter) {
	if m.stamp != s.stamp {
		m.stamp = s.stamp
		s.longTrail = append(s.longTrail, cell[int64]{&m.Slack, m.Slack}, cell[int64]{&m.Alarm, m.Alarm})
	}
}

func (s *Store) drain(m *Meter, amount int64) {
	s.saveMeter(m)
	s.Work += 8
	if m.Slack -= amount; m.Slack < m.Alarm {
		s.wake(m.owner)
	}
}
