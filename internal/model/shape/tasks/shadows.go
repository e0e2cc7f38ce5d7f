package tasks

import "github.com/tandem-csp/tandem/csp"

// An optional start may have to be some constant while it is absent, as MiniZinc's must. Then it
// cannot move with its task in every mode, and is read as a definition instead:
//
//	present or x = 0,  present implies x = start    give    x = if(present, start, 0)

// defineShadows defines each variable that one fact parks at a constant, and just one other ties
// to something else.
func (r *reader) defineShadows() {
	type shadow struct {
		parking, guard, tied csp.Expr
		fact, ties           int
	}
	shadows := map[*csp.Var]*shadow{}
	var order []*csp.Var
	for i := range r.facts {
		r.meter.Charge(workPerTerm)
		guard, equation := guardedEquation(r.facts[i].expr)
		for side := 0; equation != nil && side < 2; side++ {
			v, ok := equation.Args[side].(*csp.Var)
			if !ok || !isWide(v.Domain) {
				continue
			}
			if r.meter.Charge(workPerFact / 2); shadows[v] == nil {
				shadows[v], order = &shadow{}, append(order, v)
			}
			s, other := shadows[v], equation.Args[1-side]
			if _, constant := other.(csp.Int); constant {
				s.parking = other
			} else {
				s.guard, s.tied, s.fact, s.ties = guard, other, i, s.ties+1
			}
		}
	}
	for _, v := range order {
		if s := shadows[v]; s.parking != nil && s.ties == 1 {
			r.define(v, csp.If.Of(s.guard, s.tied, s.parking), s.fact)
		}
	}
}

// guardedEquation reads an expression as "guard implies equation". Where both parts of a
// disjunction are equations, the one of a wide variable is meant. It returns nil for any other.
func guardedEquation(e csp.Expr) (guard csp.Expr, equation *csp.Call) {
	call := callOf(e, csp.Or, csp.Imp)
	if call == nil || len(call.Args) != 2 {
		return nil, nil
	}
	isTime := func(e csp.Expr) bool {
		v, ok := e.(*csp.Var)
		return ok && isWide(v.Domain)
	}
	for side := 1; side >= 0; side-- {
		guard, equation = call.Args[1-side], callOf(call.Args[side], csp.Eq)
		switch {
		case equation == nil || len(equation.Args) != 2 || !isTime(equation.Args[0]) && !isTime(equation.Args[1]):
		case call.Op == csp.Or:
			return csp.Not.Of(guard), equation
		case side == 1:
			return guard, equation
		}
	}
	return nil, nil
}
