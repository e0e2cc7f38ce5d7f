package tree

import (
	"cmp"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/native/internal/graph"
	"github.com/tandem-csp/tandem/native/internal/limit"
)

const (
	// defaultMemory is for a caller that sets no limit, and fits a small machine.
	defaultMemory = 2 << 30
	// tabulateLimit turns small expressions into tables, which need no
	// auxiliary variables.
	tabulateLimit = 4096
	// bytesPerVariable covers a domain, a bucket and a vertex of the graph.
	bytesPerVariable = 250
	// bytesPerRow covers a key and a small count.
	bytesPerRow = 64
	// maxRowBits bounds a bucket's table: beyond it, conditioning is no slower.
	maxRowBits = 24
	// unitsPerBit scales the logarithms of domain sizes to integer weights.
	unitsPerBit = 64
	// workPerTest is what trying one value against one factor costs.
	workPerTest = 15
)

// bucket holds the factors of which a variable is the first to be eliminated,
// among them the messages of its children. Its own message holds the
// assignments of its separator that extend to it and all its descendants.
type bucket struct {
	factors []factor
	message table
}

// lowering makes the flat model of a problem.
type lowering func(w *worker.Worker, m *csp.Model, o Options) (*flat.Model, error)

var needs = pipeline.Needs{Functional: true, Keep: keptGlobals, TabulateLimit: tabulateLimit}

// presolved is the lowering for one answer, which goes to the worker's monitor.
func presolved(w *worker.Worker, m *csp.Model, o Options) (*flat.Model, error) {
	return w.Lowered(m, pipeline.Options{Enumerate: o.Enumerate, NoPresolve: o.NoPresolve}, needs)
}

// faithful is the lowering for queries. It keeps every solution and every variable,
// since a query may fix any of them.
func faithful(w *worker.Worker, m *csp.Model, o Options) (*flat.Model, error) {
	return pipeline.Flatten(m, pipeline.Options{Enumerate: o.Enumerate, NoPresolve: o.NoPresolve, Params: w.Params}, needs, w.Meter)
}

// newSolver plans the elimination of a model.
func newSolver(w *worker.Worker, m *csp.Model, o Options, lower lowering) (*solver, error) {
	o.MaxWork = min(o.MaxWork, math.MaxInt64/4)
	whole, tooSlow := w.Meter, limit.TooLarge("it takes more work than is allowed")
	// Planning, too, must be quick where elimination will not pay.
	planning := o.MaxWork/planningShare + planningWorkPerItem*int64(len(m.Vars)+len(m.Constraints))
	if o.MaxWork > 0 {
		w.Meter = whole.Within(planning, tooSlow)
	}
	s := &solver{network: network{Meter: w.Meter, free: cmp.Or(o.Memory, defaultMemory)}}
	if err := s.build(w, m, o, lower); err != nil {
		return nil, err
	}
	if e := s.chooseOrder(o.MaxWork); e != nil {
		s.fillBuckets(e)
	}
	if s.Err() != nil || o.MaxWork <= 0 {
		return s, s.Err()
	}
	if s.estimate() > float64(o.MaxWork) {
		return nil, limit.TooLarge("elimination at width %d takes more work than is allowed", s.width)
	}
	// The estimate is an average, so the elimination gets some slack.
	s.Flush()
	s.Meter = whole.Within(planning-s.Total()+2*o.MaxWork, tooSlow)
	return s, nil
}

func (n *network) build(w *worker.Worker, m *csp.Model, o Options, lower lowering) error {
	looking := o.MaxWork > 0
	switch {
	case looking && 2*len(m.Constraints) > occurrenceLimit(m):
		n.Stop(limit.TooLarge("the constraint graph is too dense"))
	case n.adoptBinary(m):
	case looking && !looksNarrow(m, o.MaxWork, n.Meter):
		n.Stop(limit.TooLarge("the constraint graph is too wide"))
	default:
		f, err := lower(w, m, o)
		if err != nil {
			return cmp.Or(n.Err(), err)
		}
		return n.adopt(f)
	}
	return n.Err()
}

func (n *network) adopt(f *flat.Model) error {
	if !limit.Reserve(n.Meter, bytesPerVariable*int64(len(f.Domains))+bytesPerFactor*int64(len(f.Constraints))) {
		return n.Err()
	}
	domains := slices.Clone(f.Domains)
	for _, c := range f.Constraints {
		n.thin(c, domains)
	}
	n.declared = f.Declared
	n.factors = make([]factor, 0, len(f.Constraints))
	n.variables = newVariables(len(f.Domains))
	for _, d := range domains {
		n.declare(d)
	}
	for _, c := range f.Constraints {
		n.split(c)
		if n.Err() != nil {
			return n.Err()
		}
	}
	if f.Objective != nil {
		n.costs = make([]int64, len(n.sizes))
		for _, t := range f.Objective.Terms {
			n.costs[t.Var] = t.Coeff
		}
	}
	return nil
}

func weightOf(size int64) int32 { return int32(math.Ceil(unitsPerBit * math.Log2(float64(size)))) }

// chooseOrder lowers the limit on a bucket's table until all tables fit in
// memory. With maxWork, it gives up rather than condition.
func (n *network) chooseOrder(maxWork int64) *graph.Elimination {
	greedy := graph.Greedy{Weights: make([]int32, len(n.sizes)), NoCutset: maxWork > 0, Meter: n.Meter}
	for v, size := range n.sizes {
		greedy.Weights[v] = weightOf(size)
	}
	budget := float64(n.free / bytesPerRow)
	for bits := min(maxRowBits, math.Log2(budget)); bits >= 0 && n.Err() == nil; bits -= 2 {
		greedy.Limit = max(1, int64(bits*unitsPerBit))
		e := n.bestOrder(greedy)
		if e == nil {
			break
		}
		if rows := n.totalRows(e); rows <= budget && n.Fits(n.planBytes()+int64(rows)*bytesPerRow) {
			return e
		}
	}
	n.Stop(limit.TooLarge("the tables of elimination do not fit in memory"))
	return nil
}

// planBytes is the memory of the buckets, without their messages.
func (n *network) planBytes() int64 {
	return bytesPerVariable*int64(len(n.sizes)) + bytesPerFactor*int64(len(n.factors))/2
}

// bestOrder tries min-fill as well, where elimination will cost more than that.
func (n *network) bestOrder(greedy graph.Greedy) *graph.Elimination {
	const cheapRowsPerVariable = 1000
	scopes := func(yield func([]int32) bool) {
		for i := range n.factors {
			if !yield(n.factors[i].scope) {
				return
			}
		}
	}
	cost := func(e *graph.Elimination) float64 { return n.space(e.Cutset) * n.totalRows(e) }
	first := greedy.Run(graph.New(len(n.sizes), scopes, n.Meter))
	if first == nil || len(first.Cutset) == 0 && cost(first) < cheapRowsPerVariable*float64(len(n.sizes)) {
		return first
	}
	greedy.ByFill = true
	if second := greedy.Run(graph.New(len(n.sizes), scopes, n.Meter)); second != nil && cost(second) < cost(first) {
		return second
	}
	return first
}

// totalRows bounds the size of all messages. It takes the cutset out of e.Later.
func (n *network) totalRows(e *graph.Elimination) (rows float64) {
	cut := make([]bool, len(n.sizes))
	for _, v := range e.Cutset {
		cut[v] = true
	}
	for _, v := range e.Order {
		e.Later[v] = slices.DeleteFunc(e.Later[v], func(u int32) bool { return cut[u] })
		rows += n.space(e.Later[v])
	}
	return rows
}

// fillBuckets sorts the columns of all factors and messages by the order in
// which variables get values, and files each under its last column.
func (s *solver) fillBuckets(e *graph.Elimination) {
	n := len(s.sizes)
	s.order, s.cutset = e.Order, e.Cutset
	s.buckets = make([]bucket, n)
	s.ranks = make([]int64, n)
	s.values = make([]int64, n)
	depth := make([]int32, n)
	for i, v := range s.cutset {
		depth[v] = int32(i)
	}
	for i, v := range s.order {
		depth[v] = int32(n - 1 - i)
		s.assign(v, 0)
	}
	byDepth := func(u, v int32) int { return cmp.Compare(depth[u], depth[v]) }
	s.makeRoom(e, byDepth)
	for _, f := range s.factors {
		if len(f.scope) == 0 {
			s.refuted = s.refuted || !f.accepts(s.ranks, s.values)
			continue
		}
		slices.SortFunc(f.scope, byDepth)
		if f.table != nil {
			s.arrange(f.table, f.scope)
			s.Spend(workPerArc * int64(len(f.table.keys)))
		}
		s.file(f)
	}
	s.factors = nil
	for _, v := range s.order {
		message := &s.buckets[v].message
		*message = table{vars: e.Later[v], owner: v}
		s.width = max(s.width, len(message.vars))
		slices.SortFunc(message.vars, byDepth)
		if len(message.vars) == 0 {
			s.roots = append(s.roots, v)
		} else {
			s.file(factor{scope: message.vars, table: message})
		}
	}
}

// makeRoom gives each bucket its part of one array.
func (s *solver) makeRoom(e *graph.Elimination, byDepth func(u, v int32) int) {
	counts, total := make([]int32, len(s.buckets)), 0
	count := func(scope []int32) {
		if len(scope) > 0 {
			counts[slices.MaxFunc(scope, byDepth)]++
			total++
		}
	}
	for i := range s.factors {
		count(s.factors[i].scope)
	}
	for _, separator := range e.Later {
		count(separator)
	}
	room := make([]factor, total)
	for v, n := range counts {
		s.buckets[v].factors, room = room[:0:n], room[n:]
	}
}

func (s *solver) file(f factor) {
	b := &s.buckets[f.scope[len(f.scope)-1]]
	b.factors = append(b.factors, f)
	s.Spend(100)
}

// estimate returns the expected work of one elimination and one pass over it.
func (s *solver) estimate() (work float64) {
	for _, v := range s.order {
		b := &s.buckets[v]
		if len(b.factors) == 0 {
			continue
		}
		tried := float64(s.sizes[v])
		for _, f := range b.factors {
			if t := f.table; t != nil && t.owner == none {
				tried = min(tried, 1+float64(len(t.keys))/s.space(t.vars[:len(t.vars)-1]))
			} else if f.linear != nil && f.linear.Rel == flat.Eq && f.linear.If == flat.True {
				tried = 1
			}
		}
		work += s.space(b.message.vars) * (tried + 2) * float64(len(b.factors)+1) * workPerTest
	}
	return work
}
