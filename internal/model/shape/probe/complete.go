package probe

// mostTrials bounds the values that are tried for a variable whose best bound fails.
const mostTrials = 32

// Completion gives values to the variables that follow from some decisions.
type Completion struct {
	m *Model
	// dependents have been changed by the decisions at some time. They are set each time from
	// then on, since the value that they had for other decisions means nothing.
	dependents []Var
	dependent  []bool
}

// NewCompletion returns a completion that knows of no dependent variable yet.
func (m *Model) NewCompletion() *Completion {
	return &Completion{m: m, dependent: make([]bool, m.Len())}
}

// Complete propagates the assumptions made since a mark. Then it gives each dependent variable
// that is wanted the value that the objective prefers, or else the least. It stores all values
// that it knows by the Index of their declared variables, and reports whether it has met no
// contradiction.
func (c *Completion) Complete(since Mark, wanted []bool, values []int64) bool {
	m := c.m
	consistent := m.Far()
	c.collect(since)
	// An end that should be early goes first, then a start that should be late, then the rest.
	for _, sign := range []int64{1, -1, 0} {
		for i := 0; i < len(c.dependents); i++ {
			v := c.dependents[i]
			if m.Fixed(v) || !wanted[m.declaredAs[v]] || sign != 0 && sign*m.weights[v] <= 0 {
				continue
			}
			before := m.Mark()
			consistent = m.settle(v, consistent)
			c.collect(before)
		}
	}
	m.Meter.Charge(workPerRun * int64(len(c.dependents)))
	for _, v := range c.dependents {
		if m.Fixed(v) {
			values[m.declaredAs[v]] = m.Min(v)
		}
	}
	return consistent
}

func (c *Completion) collect(since Mark) {
	c.m.EachChanged(since, func(v Var) {
		if !c.dependent[v] && c.m.declaredAs[v] >= 0 {
			c.dependent[v] = true
			c.dependents = append(c.dependents, v)
		}
	})
}

// settle fixes a variable at its best bound or, while all is consistent, at the first value from
// there that keeps it so.
func (m *Model) settle(v Var, consistent bool) bool {
	best, step := m.Min(v), int64(1)
	if m.weights[v] < 0 {
		best, step = m.Max(v), -1
	}
	before := m.Mark()
	for value := best; consistent && value != best+step*mostTrials; value += step {
		if m.Assume(v, value) && m.Far() {
			return true
		}
		m.Back(before)
	}
	m.move(Plus(v), best)
	m.move(Minus(v), -best)
	m.Far()
	return false
}
