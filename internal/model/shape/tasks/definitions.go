package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// A defined variable stands for an expression, so the variables that a modelling language
// introduces do not hide what a constraint says.

// define makes fact i the definition of a variable, unless that would close a cycle.
func (r *reader) define(v *csp.Var, e csp.Expr, i int) bool {
	if r.definitions[v.Index] != nil || r.isOrigin[v.Index] || r.taskOf[v.Index] != nobody || r.permutation[v.Index] != nil ||
		r.offers[v.Index] > 1 || r.isSuccessor[v.Index] {
		return false
	}
	if r.stamp++; r.reaches(e, v) {
		return false
	}
	r.definitions[v.Index], r.defining[v.Index], r.facts[i].settled = e, int32(i), true
	return true
}

func (r *reader) reaches(e csp.Expr, target *csp.Var) bool {
	r.meter.Charge(workPerTerm)
	switch e := e.(type) {
	case *csp.Var:
		if r.seen[e.Index] == r.stamp {
			return false
		}
		r.seen[e.Index] = r.stamp
		return e == target || r.reaches(r.definitions[e.Index], target)
	case *csp.Call:
		return slices.ContainsFunc(operands(e), func(arg csp.Expr) bool { return r.reaches(arg, target) })
	}
	return false
}

// equation returns fact i if it is an open equation of two sides.
func (r *reader) equation(i int) *csp.Call {
	if call := callOf(r.facts[i].expr, csp.Eq, csp.Iff); call != nil && len(call.Args) == 2 && !r.facts[i].settled {
		return call
	}
	return nil
}

// solve offers the variables for which equation i can be solved, until one is taken: first
// one that stands alone on its side, and then the addends from the last declared.
func (r *reader) solve(i int, take func(v *csp.Var, e csp.Expr) bool) {
	call := r.equation(i)
	if call == nil {
		return
	}
	offer := func(v *csp.Var, e csp.Expr, terms int) bool {
		// A sum of 0/1 variables that equals another one says which of them may be 1 together.
		return !r.isFixed(v.Index) && (!r.isBinary(v.Index) || terms <= 1) && take(v, e)
	}
	s := r.difference(call)
	for side, e := range call.Args {
		if v, ok := e.(*csp.Var); ok && offer(v, call.Args[1-side], len(s.addends)-1) {
			return
		}
	}
	const mostOffers = 3
	var units []int
	for at, a := range s.addends {
		if v, ok := a.atom.(*csp.Var); ok && (a.coeff == 1 || a.coeff == -1) && r.definitions[v.Index] == nil {
			units = append(units, at)
		}
	}
	slices.SortFunc(units, func(a, b int) int { return s.addends[b].atom.(*csp.Var).Index - s.addends[a].atom.(*csp.Var).Index })
	for _, at := range units[:min(len(units), mostOffers)] {
		r.meter.Charge(6 * workPerTerm * int64(len(s.addends)))
		if a := s.addends[at]; offer(a.atom.(*csp.Var), s.without(at, -a.coeff), len(s.addends)-1) {
			return
		}
	}
}

// defineUntimed defines the variables that cannot be times, since no wide variable adds to them.
func (r *reader) defineUntimed() {
	isEnd := r.sequenceEnds()
	// An alias comes last, so that of "b <-> x < y" and "i = b" both define something.
	for _, aliases := range [...]bool{false, true} {
		r.countOffers(aliases)
		for i := range r.facts {
			if call := r.equation(i); call != nil && aliases == isAlias(call) {
				r.solve(i, func(v *csp.Var, e csp.Expr) bool {
					return (!isEnd(v) && !r.mayBeTime(e) || r.followsSuccessor(e)) && r.define(v, e, i)
				})
			} else if table, ok := r.facts[i].source.(*csp.Extension); ok && !aliases {
				r.defineByTable(i, table)
			}
		}
	}
}

// sequenceEnds returns a test for the first end of a sequence, which equals a length and yet is a
// time: a maximum takes it, or most variables with its domain are no lengths. Resources need no
// such guess.
func (r *reader) sequenceEnds() func(*csp.Var) bool {
	if len(r.demands) > 0 || !r.maySequence() {
		return func(*csp.Var) bool { return false }
	}
	// Both count the variables by their greatest values.
	lengths, all := map[int64]int{}, map[int64]int{}
	for _, v := range r.model.Vars {
		if r.meter.Charge(workPerTerm); isWide(v.Domain) && r.permutation[v.Index] == nil {
			all[v.Domain.Max()]++
		}
	}
	inMaximum := make([]bool, len(r.domains))
	for i := range r.facts {
		call := r.equation(i)
		for side := 0; call != nil && side < 2; side++ {
			if v, ok := call.Args[side].(*csp.Var); ok && isWide(v.Domain) && !r.mayBeTime(call.Args[1-side]) {
				lengths[v.Domain.Max()]++
			}
			if latest := callOf(call.Args[side], csp.Max); latest != nil {
				for _, v := range appendVars(nil, latest) {
					inMaximum[v.Index] = isWide(v.Domain)
				}
			}
		}
	}
	return func(v *csp.Var) bool {
		return inMaximum[v.Index] || isWide(v.Domain) && margin*lengths[v.Domain.Max()] < all[v.Domain.Max()]
	}
}

// countOffers counts the equations that could define each 0/1 variable. One with several, such
// as the presence of a job, is a choice that those equations follow.
func (r *reader) countOffers(aliases bool) {
	for i := range r.facts {
		call := r.equation(i)
		for side := 0; call != nil && aliases == isAlias(call) && side < 2; side++ {
			v, ok := call.Args[side].(*csp.Var)
			if ok && r.isBinary(v.Index) && callOf(r.resolved(call.Args[1-side]), csp.Eq, csp.Ne, csp.Not, csp.Lt, csp.Le, csp.Ge, csp.Gt) != nil &&
				len(appendVars(nil, r.resolved(call.Args[1-side]))) == 1 {
				r.offers[v.Index]++
			}
		}
	}
}

// defineBigMs defines the variables that are a time plus a big M. They are no times themselves,
// or their 0/1 variables would become the modes of a task.
func (r *reader) defineBigMs() {
	for i := range r.facts {
		call := r.equation(i)
		if call == nil {
			continue
		}
		var horizon, big int64
		for _, a := range r.difference(call).addends {
			if lo, hi := r.bounds(a.atom); hi-lo == 1 {
				big = max(big, a.coeff, -a.coeff)
			} else if r.candidates(a.atom) != nil && (horizon == 0 || hi < horizon) {
				horizon = hi
			}
		}
		if horizon > 0 && margin*big > horizon {
			r.solve(i, func(v *csp.Var, e csp.Expr) bool { return r.define(v, e, i) })
		}
	}
}

func isAlias(equation *csp.Call) bool {
	_, left := equation.Args[0].(*csp.Var)
	_, right := equation.Args[1].(*csp.Var)
	return left && right
}

// defineByTable reads a small table in which one column selects the row.
func (r *reader) defineByTable(i int, c *csp.Extension) {
	const widestKey = 1024
	if c.Conflicts || c.Table.Len() == 0 || c.Table.Len() > widestKey || slices.Contains(c.Table.Cells, csp.Star) {
		return
	}
	vars := csp.VarsOf(c.List...)
	if !slices.Equal(csp.Terms(vars...), c.List) {
		return
	}
	column := func(j int) []int64 {
		values := make([]int64, c.Table.Len())
		for row := range values {
			values[row] = c.Table.Tuple(row)[j]
		}
		return values
	}
	r.meter.Charge(6 * workPerTerm * int64(len(c.Table.Cells)))
	key, keys := -1, csp.Domain(nil)
	for j := range vars {
		set := csp.Values(column(j)...)
		if span := set.Max() - set.Min(); set.Size() == int64(c.Table.Len()) && span < widestKey && (key < 0 || span < keys.Max()-keys.Min()) {
			key, keys = j, set
		}
	}
	if key < 0 || !r.narrow(vars[key], keys) {
		return
	}
	all := true
	for j, v := range vars {
		if j == key {
			continue
		}
		values := column(j)
		items := slices.Repeat(csp.Ints(values[0]), int(keys.Max()-keys.Min()+1))
		for row, at := range column(key) {
			items[at-keys.Min()] = csp.Int(values[row])
		}
		all = r.define(v, r.itemExpr(shifted(vars[key], -keys.Min()), items), i) && all
	}
	r.facts[i].settled = all
}

// defineObjective defines the variables that only pass a sum on to the objective. Otherwise
// "cost = makespan + penalty" would make the cost a time.
func (r *reader) defineObjective() {
	if r.objective == nil {
		return
	}
	occurrences, last := make([]int32, len(r.domains)), make([]int32, len(r.domains))
	var vars []*csp.Var
	for i := range r.facts {
		if f := &r.facts[i]; f.expr == nil {
			vars = append(vars[:0], f.vars()...)
		} else {
			vars = appendVars(vars[:0], f.expr)
		}
		r.meter.Charge(3 * workPerTerm * int64(len(vars)))
		for _, v := range vars {
			occurrences[v.Index]++
			last[v.Index] = int32(i)
		}
	}
	for _, v := range appendVars(nil, r.objective) {
		i := int(last[v.Index])
		if occurrences[v.Index] != 1 || r.equation(i) == nil {
			continue
		}
		s := r.difference(r.equation(i))
		if slices.ContainsFunc(s.addends, r.belongsToPlace) {
			continue
		}
		if at := slices.IndexFunc(s.addends, func(a addend) bool { return a.atom == csp.Expr(v) && max(a.coeff, -a.coeff) == 1 }); at >= 0 {
			r.define(v, s.without(at, -s.addends[at].coeff), i)
		}
	}
}

// belongsToPlace reports whether an addend is the later of two ends, or the length of the job at
// some place. The equation then gives the last end of a sequence, which is a time like the others.
func (r *reader) belongsToPlace(a addend) bool {
	call := callOf(r.resolved(a.atom), csp.Max, lookup)
	if call == nil {
		return false
	}
	vars := appendVars(nil, call)
	return call.Op == csp.Max && len(vars) <= 2 || len(vars) == 1 && r.permutation[vars[0].Index] != nil
}

// defineTimed defines what is left to define once the times are known, and adds the domains
// of all defined variables as facts.
func (r *reader) defineTimed() {
	joins := make([]bool, len(r.facts))
	for _, l := range r.links {
		joins[l.fact] = joins[l.fact] || r.taskOf[l.lower] != nobody && (l.equal || !l.conditional)
	}
	for i := range r.facts {
		if !joins[i] {
			r.solve(i, func(v *csp.Var, e csp.Expr) bool { return r.define(v, e, i) })
		}
	}
	var costs []*csp.Var
	if r.objective != nil {
		costs = appendVars(nil, r.objective)
	}
	for v, e := range r.definitions {
		if e == nil {
			continue
		}
		d := r.domains[v]
		if len(costs) == 1 && costs[0].Index == v {
			// The search lowers it anyway.
			continue
		}
		if table := callOf(e, lookup); table != nil && len(d) > 1 {
			items := table.Args[1].(*csp.Call).Args
			r.meter.Charge(2 * workPerTerm * int64(len(items)))
			if !slices.ContainsFunc(items, func(item csp.Expr) bool { return !d.Contains(int64(item.(csp.Int))) }) {
				continue
			}
		}
		switch lo, hi := r.bounds(e); {
		case len(d) > 1:
			r.facts = append(r.facts, fact{expr: withinExpr(r.model.Vars[v], d)})
		default:
			if lo < d.Min() {
				r.facts = append(r.facts, fact{expr: csp.Ge.Of(r.model.Vars[v], csp.Int(d.Min()))})
			}
			if hi > d.Max() {
				r.facts = append(r.facts, fact{expr: csp.Le.Of(r.model.Vars[v], csp.Int(d.Max()))})
			}
		}
	}
}
