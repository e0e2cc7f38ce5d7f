package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/flat"
)

// VarOrder is a rule for choosing the variable to branch on.
type VarOrder uint8

// The rules. Those from DomWdeg to failureRate divide a weight by the size
// of the domain.
const (
	// Adaptive rotates several rules between restarts.
	Adaptive VarOrder = iota
	// DomWdeg weighs a variable by the failures of its constraints.
	DomWdeg
	// focused shares each failure among the variables behind it, by their sizes.
	focused
	// active weighs the variables that changed on the way to a failure.
	active
	// failureRate weighs a variable by the share of its decisions that failed.
	failureRate
	// Smallest takes the smallest domain.
	Smallest
	// Degree takes the variable in the most constraints.
	Degree
	// Input takes the first variable.
	Input
	// earliest takes the least value, which schedules tasks from left to right.
	earliest
)

// leastWindow is how many open variables a choice looks at, however cheap nodes are.
const leastWindow = 200

// pool holds variables to branch on. Those before first are fixed.
type pool struct {
	vars   []Var
	first  int
	member []bool
}

type selector struct {
	declared, everything, orders, starts, advised pool

	rule    VarOrder
	pool    *pool
	weights [failureRate + 1][]float32
	degree  []float32
	// tried and failed count the decisions on each variable.
	tried, failed []float32
	// bump is what a failure adds. It grows, so that old failures fade.
	bump     float32
	culprits []Var
	// window is how many variables a choice looks at. A pool that has more is
	// sorted before each run.
	window    int
	setUpWork int64
}

func (e *Search) newPool(vars []Var) pool {
	p := pool{member: make([]bool, e.s.Vars())}
	for _, v := range vars {
		if !p.member[v] && !e.s.Fixed(v) && (v != e.net.Cost || v == flat.Zero) {
			p.member[v], p.vars = true, append(p.vars, v)
		}
	}
	e.s.Spend(10 * len(vars))
	return p
}

func (e *Search) initSelector() {
	n := e.s.Vars()
	all, orders := make([]Var, n), make([]Var, len(e.net.Orders))
	for v := range all {
		all[v] = Var(v)
	}
	for i, o := range e.net.Orders {
		orders[i] = o.Var
	}
	e.declared, e.everything = e.newPool(e.model.Declared), e.newPool(all)
	e.orders, e.starts, e.advised = e.newPool(orders), e.newPool(e.net.Starts), e.newPool(e.model.Decision)
	e.degree, e.tried, e.failed = make([]float32, n), make([]float32, n), make([]float32, n)
	for _, scope := range e.net.Scopes {
		e.s.Spend(10 + 2*len(scope))
		for _, v := range scope {
			e.degree[v]++
		}
	}
	for rule := DomWdeg; rule <= failureRate; rule++ {
		e.weights[rule] = slices.Clone(e.degree)
	}
	for v, degree := range e.degree {
		e.weights[focused][v], e.weights[failureRate][v] = degree/1024, min(degree, 1)/2
	}
	e.bump, e.clauseMark, e.setUpWork = 1, e.s.ClauseMark(), e.s.Work
}

func (e *Search) score(v Var) float32 {
	switch e.rule {
	case Smallest:
		return -float32(e.s.Size(v))
	case Degree:
		return e.degree[v]
	case Input:
		return 0
	case earliest:
		return -float32(e.s.Min(v)) - 0.5 + 0.5/float32(e.s.Span(v))
	}
	return e.weights[e.rule][v] / float32(e.s.Size(v))
}

// useStrategy sets how the next dives choose variables.
func (e *Search) useStrategy(st *strategy) {
	rule, p := st.rule, st.pool
	e.rule, e.pool, e.halves, e.conflicted = rule, p, st.halves, flat.Zero
	// A choice may cost a fraction of what a node costs on average.
	e.window = max(leastWindow, int((e.s.Work-e.setUpWork)/(e.Nodes+1000)/40))
	if e.options.VarOrder != Adaptive && rule != Input && rule != Degree || rule == earliest {
		e.window = math.MaxInt
	}
	if len(p.vars)-p.first <= e.window {
		return
	}
	e.scan(p, math.MaxInt)
	if open := p.vars[p.first:]; len(open) > e.window {
		slices.SortFunc(open, func(a, b Var) int {
			e.s.Spend(12)
			return cmp.Or(cmp.Compare(e.score(b), e.score(a)), cmp.Compare(a, b))
		})
	}
}

// selectVar returns the variable to branch on, or Zero if all are fixed.
func (e *Search) selectVar() Var {
	if v := e.conflicted; !e.s.Fixed(v) && v != e.net.Cost && e.options.VarOrder == Adaptive && e.rule != earliest {
		return v
	}
	e.conflicted = flat.Zero
	best := e.scan(e.pool, e.window)
	if best == flat.Zero {
		return e.scan(&e.everything, min(e.window, 4*leastWindow))
	}
	if len(e.pool.vars)-e.pool.first > e.window {
		// Outside the window, a variable rises by losing values or by failing.
		e.touched = append(e.s.Touched(e.touched[:0]), e.culprits...)
		e.s.Spend(4 * len(e.touched))
		top := e.score(best)
		for _, v := range e.touched {
			if e.pool.member[v] && !e.s.Fixed(v) && e.score(v) > top {
				best, top = v, e.score(v)
			}
		}
	}
	return best
}

// scan returns the best of a pool's first open variables, or Zero.
func (e *Search) scan(p *pool, window int) (best Var) {
	s, vars, first, i := e.s, p.vars, p.first, p.first
	top := float32(math.Inf(-1))
	for ; i < len(vars) && i-first < window; i++ {
		v := vars[i]
		if s.Fixed(v) {
			vars[i], vars[first] = vars[first], v
			first++
		} else if score := e.score(v); score > top || score == top && v < best {
			best, top = v, score
		}
	}
	s.Spend(40 + 4*(i-p.first))
	s.SetInt(&p.first, first)
	return best
}

func (e *Search) noteDecision(v Var, ok bool) {
	if e.tried[v]++; !ok {
		e.failed[v]++
	}
	e.weights[failureRate][v] = (e.failed[v] + 0.5) / (e.tried[v] + 1)
}

func (e *Search) noteFailure() {
	e.culprits = append(e.culprits[:0], e.s.Culprits()...)
	e.touched = e.s.Touched(e.touched[:0])
	e.s.Spend(50 + 2*len(e.touched) + 8*len(e.culprits))
	share := 8 * e.bump / float32(len(e.touched)+1)
	for _, v := range e.touched {
		e.weights[active][v] += share
	}
}

// weighCulprits raises the weights of the variables behind the last failure
// that were open before its level.
func (e *Search) weighCulprits() {
	e.culprits = slices.DeleteFunc(e.culprits, e.s.Fixed)
	for _, v := range e.culprits {
		e.weights[DomWdeg][v] += e.bump
		e.weights[focused][v] += e.bump / float32(len(e.culprits))
	}
}

// fadeWeights makes later failures count for more.
func (e *Search) fadeWeights() {
	const growth, ceiling = 1.05, 1e12
	if e.bump *= growth; e.bump < ceiling {
		return
	}
	for _, weights := range e.weights[:failureRate] {
		for v := range weights {
			weights[v] = max(weights[v]/ceiling, e.degree[v]/ceiling)
		}
	}
	e.bump /= ceiling
}
