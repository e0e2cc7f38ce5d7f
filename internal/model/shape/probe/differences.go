package probe

import "slices"

const (
	// longestChain bounds the differences between a label and the next stop's, as from an
	// arrival to a start of service, a departure, a sum, an element and the next arrival.
	longestChain = 8
	// busiest is the most static differences of a variable that a chain passes through. One
	// with more, such as a makespan, belongs to no one stop.
	busiest = 12
)

// Difference says that A + B <= Limit. With B = -y, that is y >= A - Limit.
type Difference struct {
	A, B  Signed
	Limit int64
}

// Step says that To is at least Distance above some other variable.
type Step struct {
	To       Signed
	Distance int64
}

type differences struct {
	// active holds those that the assumptions have left, and static those that always hold.
	active []Difference
	static map[Signed][]Step
	// hasStatic marks the keys of static.
	hasStatic []bool
}

// note lists a difference between two labels. The length of a leg is none, even where it bounds one.
func (m *Model) note(a, b Signed, limit int64) {
	if x, y := a.Var(), b.Var(); x != y && !m.Fixed(x) && !m.Fixed(y) && (m.roles[x]|m.roles[y])&(decision|tabulated) == 0 {
		m.active = append(m.active, Difference{a, b, limit})
	}
}

func (m *Model) findStaticDifferences() {
	const workPerDifference = 200
	m.wakeAll()
	m.propagate(root, len(m.rules)*runsPerRule)
	m.static, m.hasStatic = map[Signed][]Step{}, make([]bool, len(m.low))
	for _, d := range m.active {
		if m.Meter.Charge(workPerDifference); m.isBool(d.A.Var()) || m.isBool(d.B.Var()) || d.Limit >= m.High(d.A)+m.High(d.B) {
			continue
		}
		m.static[d.A] = append(m.static[d.A], Step{d.B.Neg(), -d.Limit})
		m.static[d.B] = append(m.static[d.B], Step{d.A.Neg(), -d.Limit})
		m.hasStatic[d.A], m.hasStatic[d.B] = true, true
	}
	m.active, m.trail, m.woken = nil, nil, 0
}

// Active returns the differences that Near has found under the present assumptions.
func (m *Model) Active() []Difference { return m.active }

// Static returns the variables that always lie a distance above s.
func (m *Model) Static(s Signed) []Step {
	if !m.hasStatic[s] {
		return nil
	}
	return m.static[s]
}

// Above lists s and the variables that chains of differences keep above it, each with its
// greatest distance, the nearest first. A chain avoids the variables that blocked accepts.
func (m *Model) Above(s Signed, blocked func(Var) bool, list []Step) []Step {
	list = append(list[:0], Step{s, 0})
	reach := func(to Signed, distance int64) {
		if at := slices.IndexFunc(list, func(s Step) bool { return s.To == to }); at > 0 {
			list[at].Distance = max(list[at].Distance, distance)
		} else if at < 0 && !blocked(to.Var()) {
			list = append(list, Step{to, distance})
		}
	}
	for i := 0; i < len(list) && i < 2*longestChain; i++ {
		here := list[i]
		for _, d := range m.active {
			if d.A == here.To {
				reach(d.B.Neg(), here.Distance-d.Limit)
			} else if d.B == here.To {
				reach(d.A.Neg(), here.Distance-d.Limit)
			}
		}
		steps := m.Static(here.To)
		if i > 0 && len(steps) > busiest {
			steps = nil
		}
		for _, step := range steps {
			reach(step.To, here.Distance+step.Distance)
		}
		m.Meter.Add(workPerRun*int64(1+len(steps)) + 2*int64(len(m.active)))
	}
	return list
}

// Ceiling returns the upper bound that a list from Above puts on its first variable.
func (m *Model) Ceiling(above []Step) int64 {
	ceiling := m.High(above[0].To)
	for _, step := range above[1:] {
		ceiling = min(ceiling, m.High(step.To)-step.Distance)
	}
	return ceiling
}
