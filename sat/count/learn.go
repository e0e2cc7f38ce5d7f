package count

import "slices"

const (
	// Activities are halved after so many conflicts.
	decayInterval = 256
	// Learnt clauses are thinned after so many conflicts, if they had no part in those.
	reduceInterval = 4000
	// alwaysKept is the length up to which a learnt clause stays.
	alwaysKept = 4
)

// learner is the state of conflict analysis.
type learner struct {
	activity  []float64
	seen      []bool
	conflicts int64
	// units are the learnt clauses of one literal, and latest is the last longer one.
	units  []literal
	latest reason
	// involved are the variables that the last analysis met.
	involved []int32
	// vacant lists the places of dropped clauses.
	vacant []int32
}

func newLearner(vars int) learner {
	return learner{activity: make([]float64, vars), seen: make([]bool, vars), latest: noReason}
}

// assertLearnt makes up for the backjump that a counter cannot take: what was learnt
// is asserted on the next level instead. It reports false if a unit is violated.
func (p *propagator) assertLearnt() bool {
	p.meter.Add(2 * int64(len(p.units)))
	for _, l := range p.units {
		switch p.values[l] {
		case -1:
			return false
		case 0:
			p.assign(l, noReason)
			// Like a literal of the root, it needs no place in later clauses.
			p.levels[l.variable()] = 0
		}
	}
	p.assertLatest()
	return true
}

func (p *propagator) assertLatest() {
	if p.latest == noReason {
		return
	}
	lits := p.clauses[p.latest].lits
	open := func(l literal) bool { return p.values[l] >= 0 }
	if p.values[lits[0]] == 0 && !slices.ContainsFunc(lits[1:], open) {
		p.assign(lits[0], p.latest)
	}
	p.latest = noReason
}

// learn adds the clause of the first unique implication point, and returns it.
func (p *propagator) learn(conflict reason) []literal {
	p.conflicts++
	lits := p.analyse(conflict)
	if p.conflicts%decayInterval == 0 {
		for v := range p.activity {
			p.activity[v] /= 2
		}
	}
	if p.conflicts%reduceInterval == 0 {
		p.reduce()
	}
	switch len(lits) {
	case 0:
	case 1:
		p.units = append(p.units, lits[0])
	default:
		p.latest = p.addLearnt(lits)
	}
	return lits
}

// analyse resolves the conflict until one literal of this level is left, which comes
// first. There may be none: a learnt unit can make a clause of earlier levels false.
func (p *propagator) analyse(conflict reason) []literal {
	level := int32(len(p.levelStarts))
	var earlier []literal
	open := 0
	p.involved = p.involved[:0]
	meet := func(l literal) {
		v := l.variable()
		if p.seen[v] || p.levels[v] == 0 || p.values[l] > 0 {
			return
		}
		p.seen[v] = true
		p.activity[v]++
		p.involved = append(p.involved, v)
		if p.levels[v] == level {
			open++
		} else {
			earlier = append(earlier, l)
		}
	}
	if conflict < noReason {
		meet(p.falsified)
	}
	p.eachLiteral(conflict, meet)
	var learnt []literal
	for at := len(p.trail) - 1; open > 0; at-- {
		l := p.trail[at]
		if !p.seen[l.variable()] {
			continue
		}
		p.seen[l.variable()] = false
		open--
		if open == 0 {
			learnt = []literal{l.not()}
		} else {
			p.eachLiteral(p.reasons[l.variable()], meet)
		}
	}
	for _, l := range earlier {
		if !p.redundant(l) {
			learnt = append(learnt, l)
		}
	}
	for _, l := range earlier {
		p.seen[l.variable()] = false
	}
	return learnt
}

// redundant reports whether the other literals of the clause being learnt make l false.
func (p *propagator) redundant(l literal) bool {
	covered := func(other literal) bool { return p.seen[other.variable()] || p.levels[other.variable()] == 0 }
	switch why := p.reasons[l.variable()]; {
	case why == noReason:
		return false
	case why < noReason:
		return covered(why.other())
	default:
		return !slices.ContainsFunc(p.clauses[why].lits, func(other literal) bool { return !covered(other) })
	}
}

func (p *propagator) eachLiteral(why reason, visit func(literal)) {
	if why < noReason {
		visit(why.other())
		return
	}
	c := &p.clauses[why]
	c.usedAt = p.conflicts
	p.meter.Add(8 * int64(len(c.lits)))
	for _, l := range c.lits {
		visit(l)
	}
}

func (p *propagator) addLearnt(lits []literal) reason {
	// The second watch is the literal that is undone soonest.
	for i := 2; i < len(lits); i++ {
		if p.levels[lits[i].variable()] > p.levels[lits[1].variable()] {
			lits[1], lits[i] = lits[i], lits[1]
		}
	}
	id := int32(len(p.clauses))
	if n := len(p.vacant); n > 0 {
		id, p.vacant = p.vacant[n-1], p.vacant[:n-1]
	} else {
		p.clauses = append(p.clauses, clause{})
	}
	p.clauses[id] = clause{lits, p.conflicts}
	p.attach(id)
	return reason(id)
}

// reduce drops the long learnt clauses that have been idle since the last time.
func (p *propagator) reduce() {
	for _, l := range p.trail {
		if why := p.reasons[l.variable()]; why > noReason {
			p.clauses[why].usedAt = p.conflicts
		}
	}
	for id := p.originals; id < len(p.clauses); id++ {
		if c := &p.clauses[id]; len(c.lits) > alwaysKept && c.usedAt < p.conflicts-reduceInterval {
			c.lits, p.vacant = nil, append(p.vacant, int32(id))
		}
	}
	for l, watches := range p.watches {
		p.watches[l] = slices.DeleteFunc(watches, func(w watch) bool { return p.clauses[w.clause].lits == nil })
	}
	p.meter.Add(20 * int64(len(p.clauses)+len(p.watches)))
}
