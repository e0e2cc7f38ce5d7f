package routing

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// distinctList is some variables among which most values occur at most once.
type distinctList struct {
	vars []*csp.Var
	stops
	// sources are the constraints that say no more than that.
	sources []csp.Constraint
}

// lister gathers what the constraints say of each list.
type lister struct {
	*outline
	lists  []*distinctList
	byEnds map[listKey]*distinctList
}

type listKey struct {
	first, last *csp.Var
	length      int
}

func (o *outline) distinctLists() []*distinctList {
	l := lister{outline: o, byEnds: map[listKey]*distinctList{}}
	var pairs [][2]*csp.Var
	for _, c := range o.model.Constraints {
		// Partial: these are the ways to say that each visit is made once.
		switch k := c.(type) {
		case *csp.AllDifferent:
			l.noteDistinct(c, k.List, k.Except)
		case *csp.Channel:
			l.noteDistinct(nil, k.List, nil)
			l.noteDistinct(nil, k.Inverse, nil)
		case *csp.Cardinality:
			l.noteCounts(c, k.List, k.Values, k.Occurs)
		case *csp.Count:
			if len(k.Values) == 1 {
				l.noteCounts(c, k.List, k.Values, []csp.Condition{k.Condition})
			}
		case *csp.Sum:
			if list, value := matches(k); list != nil {
				l.noteCounts(c, list, []csp.Expr{value}, []csp.Condition{k.Condition})
			}
		case *csp.Intension:
			if x, y, differ := differing(k); differ {
				pairs = append(pairs, [2]*csp.Var{x, y})
			}
		}
	}
	l.noteCliques(pairs)
	o.listed = make([]bool, len(o.model.Vars))
	return slices.DeleteFunc(l.lists, func(list *distinctList) bool {
		once := count(list.once, func(once bool) bool { return once })
		if once < fewestVisits || 2*once < len(list.once) {
			return true
		}
		for _, v := range list.vars {
			o.listed[v.Index] = true
		}
		return false
	})
}

// listOf returns the record of a list, or nil if it cannot hold routes.
func (l *lister) listOf(terms []csp.Expr) *distinctList {
	if len(terms) < fewestVisits || slices.ContainsFunc(terms, isCall) {
		return nil
	}
	l.meter.Charge(workPerConstraint * int64(len(terms)))
	vars := plainVars(terms)
	if len(vars) < fewestVisits {
		return nil
	}
	key := listKey{vars[0], vars[len(vars)-1], len(vars)}
	if list, known := l.byEnds[key]; known {
		return list
	}
	lo, hi := vars[0].Domain.Min(), vars[0].Domain.Max()
	for _, v := range vars {
		lo, hi = min(lo, v.Domain.Min()), max(hi, v.Domain.Max())
	}
	if l.byEnds[key] = nil; hi-lo >= fewestVisits-1 && hi-lo < mostNodes {
		l.meter.Charge(hi - lo)
		l.byEnds[key] = &distinctList{vars: vars, stops: stops{lo, make([]bool, hi-lo+1), make([]bool, hi-lo+1)}}
		l.lists = append(l.lists, l.byEnds[key])
	}
	return l.byEnds[key]
}

func (l *lister) noteDistinct(source csp.Constraint, terms []csp.Expr, except csp.Domain) {
	list := l.listOf(terms)
	if list == nil {
		return
	}
	for node := range list.once {
		list.once[node] = list.once[node] || !except.Contains(list.least+int64(node))
	}
	if source != nil {
		list.sources = append(list.sources, source)
	}
}

func (l *lister) noteCounts(source csp.Constraint, terms, values []csp.Expr, occurs []csp.Condition) {
	list := l.listOf(terms)
	if list == nil {
		return
	}
	plain := true
	for i, e := range values {
		value, constant := e.(csp.Int)
		node := int64(value) - list.least
		if !constant || node < 0 || node >= int64(len(list.once)) {
			continue
		}
		allowed := l.allowedCounts(occurs[i])
		_, computed := occurs[i].Operand.(*csp.Var)
		plain = plain && (!computed || allowed.Min == allowed.Max)
		// A visit that is due is made no more than once, even if the model would allow that.
		list.once[node] = list.once[node] || allowed.Max <= 1 || allowed.Min == 1 && occurs[i].Op != csp.Eq
		list.due[node] = list.due[node] || allowed.Min >= 1
	}
	if plain {
		list.sources = append(list.sources, source)
	}
}

// noteLimit reads a comparison of a variable with a constant. Some modelling languages give a count
// a variable, and limit that.
func (o *outline) noteLimit(c *csp.Intension) {
	call, isCall := c.Expr.(*csp.Call)
	if !isCall || len(call.Args) != 2 {
		return
	}
	v, isVar := call.Args[0].(*csp.Var)
	if _, constant := call.Args[1].(csp.Int); isVar && constant {
		o.meter.Charge(2 * workPerTerm)
		before, limit := o.rangeOf(v), o.allowedCounts(csp.Condition{Op: call.Op, Operand: call.Args[1]})
		o.limits[v] = csp.Interval{Min: max(before.Min, limit.Min), Max: min(before.Max, limit.Max)}
	}
}

// rangeOf returns the values of a variable that counts something.
func (o *outline) rangeOf(v *csp.Var) csp.Interval {
	if limit, known := o.limits[v]; known {
		return limit
	}
	return csp.Interval{Min: v.Domain.Min(), Max: v.Domain.Max()}
}

// allowedCounts returns a range that holds every count that a condition accepts.
func (o *outline) allowedCounts(c csp.Condition) csp.Interval {
	all := csp.Interval{Max: csp.MaxValue}
	operand := all
	switch e := c.Operand.(type) {
	case csp.Int:
		operand = csp.Interval{Min: int64(e), Max: int64(e)}
	case *csp.Var:
		operand = o.rangeOf(e)
	}
	switch {
	case c.Op == csp.In && len(c.Set) > 0:
		return csp.Interval{Min: c.Set.Min(), Max: c.Set.Max()}
	case c.Op == csp.Eq:
		return operand
	case c.Op == csp.Le:
		all.Max = operand.Max
	case c.Op == csp.Lt:
		all.Max = operand.Max - 1
	case c.Op == csp.Ge:
		all.Min = operand.Min
	}
	return all
}

// matches reads a sum of terms x = value as a count of that value.
func matches(sum *csp.Sum) (list []csp.Expr, value csp.Expr) {
	for i, e := range sum.List {
		call, ok := e.(*csp.Call)
		if !ok || call.Op != csp.Eq || len(call.Args) != 2 || sum.Coeffs != nil && sum.Coeffs[i] != csp.Expr(csp.Int(1)) ||
			i > 0 && call.Args[1] != value {
			return nil, nil
		}
		list, value = append(list, call.Args[0]), call.Args[1]
	}
	return list, value
}

// differing reads x != y.
func differing(c *csp.Intension) (x, y *csp.Var, ok bool) {
	if call, isCall := c.Expr.(*csp.Call); isCall && call.Op == csp.Ne && len(call.Args) == 2 {
		x, _ = call.Args[0].(*csp.Var)
		y, _ = call.Args[1].(*csp.Var)
	}
	return x, y, x != nil && y != nil
}

// noteCliques takes the first variable of each clique of differences with its neighbours, if they
// all have as many.
func (l *lister) noteCliques(pairs [][2]*csp.Var) {
	if len(pairs) == 0 {
		return
	}
	l.meter.Charge(workPerTerm * int64(len(pairs)+len(l.model.Vars)))
	neighbours := make([][]*csp.Var, len(l.model.Vars))
	for _, pair := range pairs {
		neighbours[pair[0].Index] = append(neighbours[pair[0].Index], pair[1])
		neighbours[pair[1].Index] = append(neighbours[pair[1].Index], pair[0])
	}
	for _, v := range l.model.Vars {
		others := neighbours[v.Index]
		if !slices.ContainsFunc(others, func(w *csp.Var) bool { return w.Index < v.Index || len(neighbours[w.Index]) != len(others) }) {
			slices.SortFunc(others, func(x, y *csp.Var) int { return x.Index - y.Index })
			l.noteDistinct(nil, csp.Terms(append([]*csp.Var{v}, others...)...), nil)
		}
	}
}
