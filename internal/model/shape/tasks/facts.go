package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

const (
	workPerFact = 220
	// mostPieces bounds the pieces of a calendar.
	mostPieces = 20_000
)

// fact is a constraint, or one part of a conjunction.
type fact struct {
	// expr says the same as source. It is nil if only the source can be asked.
	expr csp.Expr
	// source is nil if expr is a plain expression.
	source csp.Constraint
	// named holds the variables of the source, if there is no expr.
	named []*csp.Var
	// scope holds its variables, with those of their definitions in place of defined ones.
	scope []int32
	// settled says that the schedule or a definition takes care of it.
	settled bool
}

func (f *fact) constraint() csp.Constraint {
	if f.source != nil {
		return f.source
	}
	return &csp.Intension{Expr: f.expr}
}

// vars returns the variables that the fact names itself.
func (f *fact) vars() []*csp.Var {
	if f.expr != nil {
		return appendVars(nil, f.expr)
	}
	return f.named
}

// operands returns the arguments of a call that may hold variables.
func operands(call *csp.Call) []csp.Expr {
	if call.Op == lookup {
		return call.Args[:1]
	}
	return call.Args
}

func appendVars(vars []*csp.Var, e csp.Expr) []*csp.Var {
	switch e := e.(type) {
	case *csp.Var:
		return append(vars, e)
	case *csp.Call:
		for _, arg := range operands(e) {
			vars = appendVars(vars, arg)
		}
	}
	return vars
}

func callOf(e csp.Expr, ops ...csp.Op) *csp.Call {
	if call, ok := e.(*csp.Call); ok && slices.Contains(ops, call.Op) {
		return call
	}
	return nil
}

func (r *reader) readFacts() {
	for _, c := range r.model.Constraints {
		if c, ok := c.(*csp.AllDifferent); ok {
			r.notePermutation(c)
		}
	}
	r.facts = make([]fact, 0, len(r.model.Constraints))
	for _, c := range r.model.Constraints {
		r.readConstraint(c)
	}
	if o := r.model.Objective; o != nil {
		r.objective = objectiveExpr(o)
	}
}

func (r *reader) notePermutation(c *csp.AllDifferent) {
	var vars []*csp.Var
	var values []csp.Interval
	for _, e := range c.List {
		if v, ok := e.(*csp.Var); ok {
			vars, values = append(vars, v), append(values, v.Domain...)
		}
	}
	r.meter.Charge(3 * workPerTerm * int64(len(values)))
	if len(c.Except) == 0 && len(vars) == len(c.List) && csp.Union(values...).Size() == int64(len(vars)) {
		for _, v := range vars {
			r.permutation[v.Index] = vars
		}
	}
}

func (r *reader) readConstraint(c csp.Constraint) {
	r.meter.Charge(workPerFact)
	// Partial: the others need only their expression.
	switch c := c.(type) {
	case *csp.Logic:
		if c.Op == csp.And {
			for _, part := range c.Parts {
				r.readConstraint(part)
			}
			return
		}
	case *csp.Cumulative:
		for i, end := range c.Ends {
			r.require(csp.Eq.Of(end, csp.Add.Of(c.Origins[i], c.Lengths[i])))
		}
	case *csp.Element:
		if index, ok := c.Index.(*csp.Var); ok && c.Rank == csp.AnyRank {
			r.narrow(index, csp.Range(c.Start, c.Start+int64(len(c.List))-1))
			r.addFact(conditionExpr(r.itemExpr(shifted(index, -c.Start), c.List), c.Condition), c)
			return
		}
	case *csp.ElementMatrix:
		if e := r.cellExpr(c); e != nil {
			r.addFact(conditionExpr(e, c.Condition), c)
			return
		}
	}
	if e := r.exprOf(c); e != nil {
		r.require(e)
	} else {
		r.addFact(nil, c)
	}
}

func (r *reader) addFact(e csp.Expr, source csp.Constraint) {
	f := fact{expr: e, source: source}
	if e == nil {
		f.named = csp.Scope(source)
		r.meter.Charge(workPerFact / 2 * int64(len(f.named)))
	}
	r.facts = append(r.facts, f)
}

// require adds the parts of a plain expression as facts, or narrows a domain by them.
func (r *reader) require(e csp.Expr) {
	r.meter.Charge(workPerFact)
	call, _ := e.(*csp.Call)
	switch {
	case call == nil:
	case call.Op == csp.And:
		for _, arg := range call.Args {
			r.require(arg)
		}
		return
	case call.Op >= csp.Lt && call.Op <= csp.Eq && len(call.Args) > 2:
		for i := range call.Args[1:] {
			r.require(call.Op.Of(call.Args[i], call.Args[i+1]))
		}
		return
	case (call.Op == csp.Imp || call.Op == csp.Or) && len(call.Args) == 2:
		guard, all := call.Args[0], callOf(call.Args[1], csp.And)
		if all == nil && call.Op == csp.Or {
			guard, all = call.Args[1], callOf(call.Args[0], csp.And)
		}
		if all != nil {
			for _, arg := range all.Args {
				r.require(call.Op.Of(guard, arg))
			}
			return
		}
	}
	if v := onlyVar(e, nil); v != nil && v != several && r.permutation[v.Index] == nil {
		if set, ok := r.where(e, v, hull(r.domains[v.Index]), mostPieces); ok && r.narrow(v, set) {
			return
		}
	}
	r.facts = append(r.facts, fact{expr: e})
}

var several = new(csp.Var)

// onlyVar returns the one variable that an expression and a known one are, or else several.
func onlyVar(e csp.Expr, known *csp.Var) *csp.Var {
	switch e := e.(type) {
	case *csp.Var:
		if known != nil && known != e {
			return several
		}
		return e
	case *csp.Call:
		for i := 0; i < len(e.Args) && known != several; i++ {
			known = onlyVar(e.Args[i], known)
		}
	}
	return known
}

// narrow reports whether any value is left. If none is, the domain stays.
func (r *reader) narrow(v *csp.Var, set csp.Domain) bool {
	left := r.domains[v.Index].Intersect(set)
	if len(left) > 0 {
		r.domains[v.Index] = left
	}
	r.values[v.Index] = r.domains[v.Index].Min()
	return len(left) > 0
}

func hull(d csp.Domain) csp.Interval { return csp.Interval{Min: d.Min(), Max: d.Max()} }

func (r *reader) isFixed(v int) bool { return r.domains[v].Min() == r.domains[v].Max() }

func (r *reader) isBinary(v int) bool { return r.domains[v].Min() >= 0 && r.domains[v].Max() <= 1 }
