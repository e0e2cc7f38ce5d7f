package probe

import "github.com/tandem-csp/tandem/internal/model/flat"

const (
	workPerRun, workPerChange, workPerUse = 22, 20, 4
	// rootRunsPerRule and runsPerRule end a propagation that only creeps, as it does around
	// a cycle of inequalities over wide domains.
	rootRunsPerRule, runsPerRule = 20, 100
	// fewWatchers is the most rules of a factor that Near runs when only a bound of it moves.
	fewWatchers = 3
)

// Signed is a variable or its negative, so that one piece of code serves both bounds.
type Signed int32

// Plus returns v.
func Plus(v Var) Signed { return Signed(2 * v) }

// Minus returns -v.
func Minus(v Var) Signed { return Signed(2*v + 1) }

// Neg returns -s.
func (s Signed) Neg() Signed { return s ^ 1 }

// Var returns the variable without its sign.
func (s Signed) Var() Var { return Var(s >> 1) }

// depth says how far a propagation goes.
type depth uint8

const (
	far depth = iota
	near
	// root is near without assumptions.
	root
)

// bounds is the state of the variables, and its history.
type bounds struct {
	low   []int64
	trail []change
	// links are the elements whose index is known, and lastLink the latest that selects each variable.
	links    []link
	lastLink []int32

	queue []int32
	// woken counts the changes on the trail whose rules have been queued.
	woken        int
	queued       []bool
	depth        depth
	contradicted bool
}

// change is a rise of a lower bound.
type change struct {
	of Signed
	by int64
}

type link struct {
	*element
	item     Var
	previous int32
}

// Mark is a point in the history of a model.
type Mark struct {
	trail, links, differences int
	contradicted              bool
}

// Mark returns the present, which must have been propagated.
func (m *Model) Mark() Mark { return Mark{len(m.trail), len(m.links), len(m.active), m.contradicted} }

// Back takes back all that has happened since a mark.
func (m *Model) Back(to Mark) {
	for _, c := range m.trail[to.trail:] {
		m.low[c.of] -= c.by
		for _, u := range m.uses[c.of] {
			u.in.slack += u.coeff * c.by
		}
	}
	for i := len(m.links) - 1; i >= to.links; i-- {
		l := m.links[i]
		l.linked, m.lastLink[l.item] = false, l.previous
	}
	m.trail, m.links, m.active = m.trail[:to.trail], m.links[:to.links], m.active[:to.differences]
	m.woken, m.contradicted = min(m.woken, to.trail), to.contradicted
}

// EachChanged visits the variables that have changed since a mark, some of them twice.
func (m *Model) EachChanged(since Mark, visit func(Var)) {
	m.Meter.Charge(workPerUse * int64(len(m.trail)-since.trail))
	for _, c := range m.trail[since.trail:] {
		visit(c.of.Var())
	}
}

// Min returns the lower bound of v.
func (m *Model) Min(v Var) int64 { return m.low[Plus(v)] }

// Max returns the upper bound of v.
func (m *Model) Max(v Var) int64 { return -m.low[Minus(v)] }

// High returns the upper bound of s.
func (m *Model) High(s Signed) int64 { return -m.low[s.Neg()] }

// Fixed reports whether v has one value left.
func (m *Model) Fixed(v Var) bool { return m.Min(v) == m.Max(v) }

// Allows reports whether v may still take a value.
func (m *Model) Allows(v Var, value int64) bool {
	return m.Min(v) <= value && value <= m.Max(v) && m.domains[v].Contains(value)
}

// Assume gives v a value, if it may take it. Near or Far draws the consequences.
func (m *Model) Assume(v Var, value int64) bool {
	if !m.Allows(v, value) {
		return false
	}
	m.move(Plus(v), value)
	m.move(Minus(v), -value)
	return true
}

// Exclude assumes that v differs from a value, as far as a 0/1 variable says so.
func (m *Model) Exclude(v Var, value int64) {
	const workPerLookUp = 40
	m.Meter.Charge(workPerLookUp)
	if indicator, ok := m.indicators[v.Eq(value)]; ok {
		m.Assume(indicator, 0)
	}
}

func (m *Model) move(s Signed, low int64) {
	by := low - m.low[s]
	if by <= 0 {
		return
	}
	m.low[s] = low
	m.trail = append(m.trail, change{s, by})
	m.Meter.Add(workPerChange + workPerUse*int64(len(m.uses[s])))
	for _, u := range m.uses[s] {
		u.in.slack -= u.coeff * by
	}
}

// raise lifts a lower bound. Past the upper bound it notes a contradiction and stops there,
// so that propagation goes on, and each variable keeps a value.
func (m *Model) raise(s Signed, low int64) {
	if low <= m.low[s] {
		return
	}
	if high := m.High(s); low > high {
		low, m.contradicted = high, true
	}
	if m.depth == far || m.roles[s.Var()]&decision == 0 {
		m.move(s, low)
	}
}

func (m *Model) confine(v Var, lo, hi int64) {
	m.raise(Plus(v), lo)
	m.raise(Minus(v), -hi)
}

// holds reports whether a literal is known to be true.
func (m *Model) holds(l flat.Lit) bool {
	lo, hi := m.Min(l.Var), m.Max(l.Var)
	switch l.Rel {
	case flat.Eq:
		return lo == l.Value && hi == l.Value
	case flat.Ne:
		return l.Value < lo || l.Value > hi
	case flat.Le:
		return hi <= l.Value
	}
	return lo > l.Value
}

func (m *Model) require(l flat.Lit) {
	switch {
	case l.Rel == flat.Eq:
		m.confine(l.Var, l.Value, l.Value)
	case l.Rel == flat.Le:
		m.raise(Minus(l.Var), -l.Value)
	case l.Rel == flat.Gt, m.Min(l.Var) == l.Value:
		m.raise(Plus(l.Var), l.Value+1)
	case m.Max(l.Var) == l.Value:
		m.raise(Minus(l.Var), 1-l.Value)
	}
}

// Near follows the assumptions through the values that they decide, and notes the differences
// that they leave. It reports whether it has met no contradiction.
func (m *Model) Near() bool { return m.propagate(near, len(m.rules)*runsPerRule) }

// Far narrows all bounds until nothing changes, and reports whether it has met no contradiction.
func (m *Model) Far() bool { return m.propagate(far, len(m.rules)*runsPerRule) }

func (m *Model) propagate(d depth, mostRuns int) bool {
	m.depth = d
	runs := 0
	for m.wakeChanged(); len(m.queue) > 0; m.wakeChanged() {
		for _, id := range m.queue {
			if m.queued[id] = false; runs <= mostRuns {
				m.rules[id].run(m)
			}
		}
		runs += len(m.queue)
		work := workPerRun * int64(len(m.queue))
		m.queue = m.queue[:0]
		m.Meter.Charge(work)
	}
	return !m.contradicted && runs <= mostRuns
}

func (m *Model) wake(id int32) {
	if !m.queued[id] {
		m.queued[id] = true
		m.queue = append(m.queue, id)
	}
}

func (m *Model) wakeAll() {
	for id := range m.rules {
		m.wake(int32(id))
	}
}

func (m *Model) wakeChanged() {
	for _, c := range m.trail[m.woken:] {
		v := c.of.Var()
		if m.depth != far && !m.Fixed(v) && (m.roles[v]&factor == 0 || len(m.watchers[v]) > fewWatchers) {
			continue
		}
		for _, u := range m.uses[c.of] {
			if u.in.slack < u.in.reach && !m.holds(u.in.when.Not()) {
				m.wake(u.in.id)
			}
		}
		m.Meter.Add(workPerUse * int64(len(m.uses[c.of])+len(m.watchers[v])))
		for _, id := range m.watchers[v] {
			// A change of this bound cannot tighten a linear rule that uses does not list.
			if l, isLinear := m.rules[id].(*linear); !isLinear || m.depth != far || l.when.Var == v {
				m.wake(id)
			}
		}
		for at := m.lastLink[v]; at >= 0; at = m.links[at].previous {
			m.wake(m.links[at].id)
		}
	}
	m.woken = len(m.trail)
}
