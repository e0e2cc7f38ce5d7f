package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// VarOrder is a rule for choosing the variable to branch on.
type VarOrder uint8

// The rules. Those from DomWdeg to failureRate divide a weight by the size
// of the domain.
const (
	// Adaptive rotates several rules between restarts.
	Adaptive VarOrder = iota
	// DomWdeg weighs a variable by the failures of its constraints (Boussemart et al., 2004).
	DomWdeg
	// focused shares each failure among the variables behind it, by their number
	// (Wattez et al., 2019).
	focused
	// active weighs the variables that changed on the way to a failure
	// (Audemard, Lecoutre and Prud'homme, 2023).
	active
	// failureRate weighs a variable by the share of its decisions that failed
	// (Li, Yin and Li, 2021).
	failureRate
	// dual is failureRate, but lets the values of permutations compete too.
	dual
	// Smallest takes the smallest domain.
	Smallest
	// Degree takes the variable in the most constraints.
	Degree
	// Input takes the first variable.
	Input
	// earliest takes the least value, which schedules tasks from left to right.
	earliest
)

var ruleNames = [...]string{
	DomWdeg: "wdeg", focused: "shared-wdeg", active: "activity", failureRate: "failure-rate",
	dual: "dual", Smallest: "smallest", Degree: "degree", Input: "input", earliest: "earliest",
}

// pool holds variables to branch on. Those before first are fixed.
type pool struct {
	name   string
	vars   []Var
	first  int
	member []bool
}

type selector struct {
	declared, everything, orders, starts, advised pool

	rule    VarOrder
	pool    *pool
	weights [failureRate + 1][]float32
	// decisions counts those on each variable.
	decisions []failureCount
	// bump is what a failure adds. It grows, so that old failures fade.
	bump     float32
	culprits []Var
	// window is how many variables a choice looks at. A pool that has more is
	// sorted before each run.
	window    int
	setUpWork int64
}

func (e *Search) newPool(name string, vars []Var) pool {
	p := pool{name: name, member: make([]bool, e.s.Vars())}
	for _, v := range vars {
		if !p.member[v] && !e.s.Fixed(v) && (v != e.net.Cost || v == flat.Zero) {
			p.member[v] = true
			p.vars = append(p.vars, v)
		}
	}
	e.s.Charge(10 * len(vars))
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
	e.declared = e.newPool("declared", e.model.Declared)
	e.everything = e.newPool("all", all)
	e.orders = e.newPool("orders", orders)
	e.starts = e.newPool("starts", e.net.Starts)
	e.advised = e.newPool("advised", e.model.Decision)
	e.decisions = make([]failureCount, n)
	for rule := DomWdeg; rule <= failureRate; rule++ {
		e.weights[rule] = slices.Clone(e.net.Degree)
	}
	// Shares of a failure are small, so there the degree only breaks ties at first.
	const tieBreak = 1.0 / 1024
	for v, degree := range e.net.Degree {
		e.weights[focused][v] = degree * tieBreak
		e.weights[failureRate][v] = min(degree, 1) / 2
	}
	e.bump = 1
	e.clauseMark = e.s.ClauseMark()
	e.setUpWork = e.s.Work()
}

func (e *Search) score(v Var) float32 {
	switch e.rule {
	case Smallest:
		return -float32(e.s.Size(v))
	case Degree:
		return e.net.Degree[v]
	case dual:
		return e.weights[failureRate][v] / float32(e.s.Size(v))
	case Input:
		return 0
	case earliest:
		// Of tasks that can start equally early, the one with the least slack goes first.
		return -float32(e.s.Min(v)) - 0.5 + 0.5/float32(e.s.Span(v))
	}
	return e.weights[e.rule][v] / float32(e.s.Size(v))
}

// useStrategy sets how the next dives choose variables.
func (e *Search) useStrategy(st *strategy) {
	rule, p := st.rule, st.pool
	e.rule = rule
	e.pool = p
	e.halves = st.halves
	e.conflicted = flat.Zero
	// A choice may cost about a tenth of an average node. The first nodes are dear, so
	// they are averaged with some that cost nothing.
	const nodeWorkPerVariable, freeNodes = 40, 1000
	nodeWork := (e.s.Work() - e.setUpWork) / (e.nodes + freeNodes)
	e.window = max(e.tuned.window, int(nodeWork/nodeWorkPerVariable))
	if !e.adaptive() && rule != Input && rule != Degree || rule == earliest {
		e.window = math.MaxInt
	}
	if len(p.vars)-p.first <= e.window {
		return
	}
	e.scan(p, math.MaxInt)
	if open := p.vars[p.first:]; len(open) > e.window {
		slices.SortFunc(open, func(a, b Var) int {
			e.s.Charge(12)
			return cmp.Or(cmp.Compare(e.score(b), e.score(a)), cmp.Compare(a, b))
		})
	}
}

// selectVar returns the variable to branch on, or Zero if all are fixed.
func (e *Search) selectVar() Var {
	if v := e.conflicted; !e.s.Fixed(v) && v != e.net.Cost && e.adaptive() && e.tuned.lastConflict && e.rule != earliest {
		return v
	}
	e.conflicted = flat.Zero
	// A box that has its column takes its row at once, and is then in the way of the next.
	if e.rule == earliest && len(e.path) > 0 {
		if row := e.net.RowOf[e.path[len(e.path)-1].Var]; !e.s.Fixed(row) {
			return row
		}
	}
	best := e.scan(e.pool, e.window)
	if best == flat.Zero {
		return e.scan(&e.everything, min(e.window, 4*e.tuned.window))
	}
	if len(e.pool.vars)-e.pool.first > e.window {
		// Outside the window, a variable rises by losing values or by failing.
		e.touched = append(e.s.Touched(e.touched[:0]), e.culprits...)
		e.s.Charge(4 * len(e.touched))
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
	s.Charge(40 + 4*(i-p.first))
	s.SetInt(&p.first, first)
	return best
}

func (e *Search) noteDecision(v Var, ok bool) {
	if e.chosen != nil {
		e.chosen.note(ok)
		e.chosen = nil
		return
	}
	e.decisions[v].note(ok)
	e.weights[failureRate][v] = e.decisions[v].rate()
}

func (e *Search) noteFailure() {
	e.culprits = append(e.culprits[:0], e.s.Culprits()...)
	e.touched = e.s.Touched(e.touched[:0])
	e.s.Charge(50 + 2*len(e.touched) + 8*len(e.culprits))
	// A failure counts for more than under the other rules, as many variables share it.
	const bumps = 8
	share := bumps * e.bump / float32(len(e.touched)+1)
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
	// The weights span about twenty runs. The ceiling keeps a float32 from overflowing.
	const growth, ceiling = 1.05, 1e12
	e.bump *= growth
	if e.bump < ceiling {
		return
	}
	for _, weights := range e.weights[:failureRate] {
		for v := range weights {
			weights[v] = max(weights[v]/ceiling, e.net.Degree[v]/ceiling)
		}
	}
	e.bump /= ceiling
}
