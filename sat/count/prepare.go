package count

import (
	"context"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/sat/cdcl"
)

// queryConflicts bounds a single question to the SAT solver, so that one hard
// variable does not use up the work of all.
const queryConflicts = 1000

// prepare returns a smaller formula with the same count, and changes the roles to suit it.
//
// A shown variable that the other shown ones define tells no models apart, so it may
// be eliminated like a hidden one (Lagniez, Lonca and Marquis, "Improving model counting
// by leveraging definability", 2016). Conversely, the search may branch on a hidden
// variable that the shown ones define.
func prepare(ctx context.Context, f *dimacs.CNF, w *weights, meter *work.Meter) *dimacs.CNF {
	tunables := params.FromContext(ctx)
	s := newSimplifier(f, meter)
	for l, weight := range w.ofLiteral {
		if weight != nil && weight.Sign() == 0 {
			s.add([]literal{literal(l).not()})
		}
	}
	isShown := func(v int32) bool { return w.roles[v] == shown }
	allowed := func(v int32) bool {
		return !isShown(v) || w.ofLiteral[positive(v)] == nil && s.definedLocally(v, isShown)
	}
	eliminate := func() {
		for _, v := range s.eliminate(allowed, params.CountGrowth.In(tunables), int64(params.CountEliminateWork.In(tunables))) {
			w.roles[v] = hidden
		}
	}
	eliminate()
	s.fixBackbone(newOracle(ctx, meter, params.CountBackboneWork.In(tunables)))
	s.shrinkShown(newOracle(ctx, meter, params.CountDefinedWork.In(tunables)), w)
	eliminate()
	s.findDefined(newOracle(ctx, meter, params.CountDefinedWork.In(tunables)), w)
	return s.formula()
}

// preparationBytes is about the most that prepare holds, which is mostly a solver with two copies of f.
func preparationBytes(f *dimacs.CNF) int64 {
	const perVariable, perClause, perLiteral = 800, 200, 30
	bytes := perVariable * int64(f.Vars)
	for _, clause := range f.Clauses() {
		bytes += perClause + perLiteral*int64(len(clause))
	}
	return bytes
}

// oracle is a SAT solver with a budget of work.
type oracle struct {
	*cdcl.Solver
	ctx   context.Context
	meter *work.Meter
	limit int64
}

func newOracle(ctx context.Context, meter *work.Meter, budget int) *oracle {
	o := &oracle{ctx: ctx, meter: meter, limit: meter.Total() + int64(budget)}
	o.Solver = cdcl.New(cdcl.Config{Spend: func(work int64) bool { return meter.Spend(work) && !o.exhausted() }})
	return o
}

func (o *oracle) exhausted() bool { return o.meter.Total() >= o.limit }

func (o *oracle) ask(assumptions ...dimacs.Lit) dimacs.Status {
	o.meter.Charge(1000 + 20*int64(len(assumptions)))
	if o.exhausted() {
		return dimacs.Unknown
	}
	status, err := o.Solve(o.ctx, assumptions...)
	if err != nil {
		work.Abort(err)
	}
	o.LimitConflicts(queryConflicts)
	return status
}

// fixBackbone assigns the literals that hold in all models. Each model found rules out some.
func (s *simplifier) fixBackbone(o *oracle) {
	s.eachClause(o.Add)
	var candidates []dimacs.Lit
	for _, v := range s.inUse(everyVariable) {
		l := positive(v).written()
		o.Freeze(l)
		candidates = append(candidates, l, -l)
	}
	if status := o.ask(); status != dimacs.Satisfiable {
		s.refuted = s.refuted || status == dimacs.Unsatisfiable
		return
	}
	falsified := func(l dimacs.Lit) bool { return !o.Value(l) }
	candidates = slices.DeleteFunc(candidates, falsified)
	for len(candidates) > 0 && !o.exhausted() {
		l := candidates[0]
		candidates = candidates[1:]
		switch o.ask(-l) {
		case dimacs.Unsatisfiable:
			o.Add(l)
			s.add([]literal{literalOf(l)})
		case dimacs.Satisfiable:
			s.meter.Charge(10 * int64(len(candidates)))
			candidates = slices.DeleteFunc(candidates, falsified)
			for _, other := range candidates {
				o.Hint(-other)
			}
		case dimacs.Unknown:
		}
	}
	s.propagate()
}

// twins is two copies of a formula. Some variables define another one if no two models
// agree on them and differ on it (Padoa's theorem).
type twins struct {
	*oracle
	vars dimacs.Lit
}

func (s *simplifier) twins(o *oracle) twins {
	t := twins{o, dimacs.Lit(len(s.touched))}
	s.eachClause(func(clause ...dimacs.Lit) {
		t.Add(clause...)
		for i, l := range clause {
			clause[i] = t.twin(l)
		}
		t.Add(clause...)
	})
	return t
}

func (t twins) twin(l dimacs.Lit) dimacs.Lit {
	if l < 0 {
		return l - t.vars
	}
	return l + t.vars
}

// agreement returns the literal that makes both copies of a variable equal, once they are linked.
func (t twins) agreement(v int32) dimacs.Lit { return positive(v).written() + 2*t.vars }

func (t twins) link(v int32) {
	l, agree := positive(v).written(), t.agreement(v)
	t.Add(-agree, -l, t.twin(l))
	t.Add(-agree, l, -t.twin(l))
	for _, asked := range []dimacs.Lit{l, t.twin(l), agree} {
		t.Freeze(asked)
	}
}

// defines reports whether the agreements, with those that are units, are known to define v.
func (t twins) defines(agreements []dimacs.Lit, v int32) bool {
	l := positive(v).written()
	return t.ask(slices.Concat(agreements, []dimacs.Lit{l, -t.twin(l)})...) == dimacs.Unsatisfiable
}

// shrinkShown marks as defined each shown variable without weights that those still
// shown define. The rare ones are asked first, since they are the easiest to eliminate.
func (s *simplifier) shrinkShown(o *oracle, w *weights) {
	t := s.twins(o)
	vars := s.inUse(func(v int32) bool { return w.roles[v] == shown })
	s.sortByOccurrences(vars)
	var candidates []int32
	var agreements []dimacs.Lit
	for _, v := range vars {
		t.link(v)
		if w.ofLiteral[positive(v)] != nil {
			t.Add(t.agreement(v))
			continue
		}
		candidates = append(candidates, v)
		agreements = append(agreements, t.agreement(v))
	}
	for i := 0; i < len(candidates) && !t.exhausted(); i++ {
		if v := candidates[i]; t.defines(agreements[i+1:], v) {
			w.roles[v] = defined
		} else {
			t.Add(t.agreement(v))
		}
	}
}

// findDefined marks the hidden variables that the shown ones define.
func (s *simplifier) findDefined(o *oracle, w *weights) {
	candidates := s.inUse(func(v int32) bool { return w.roles[v] == hidden })
	if len(candidates) == 0 {
		return
	}
	t := s.twins(o)
	for _, v := range s.inUse(everyVariable) {
		t.link(v)
		if w.roles[v] != hidden {
			t.Add(t.agreement(v))
		}
	}
	for _, v := range candidates {
		if t.defines(nil, v) {
			w.roles[v] = defined
			t.Add(t.agreement(v))
		}
	}
}
