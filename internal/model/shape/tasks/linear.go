package tasks

import "github.com/tandem-csp/tandem/csp"

// addend is a term of a sum that is no sum itself.
type addend struct {
	atom  csp.Expr
	coeff int64
}

// sum is a linear form.
type sum struct {
	addends []addend
	offset  int64
}

// resolved returns what an expression stands for, as far as it is a defined variable.
func (r *reader) resolved(e csp.Expr) csp.Expr {
	for {
		v, ok := e.(*csp.Var)
		if !ok || r.definitions[v.Index] == nil {
			return e
		}
		e = r.definitions[v.Index]
	}
}

// add adds a multiple of an expression to a form. It looks through definitions that are
// linear, and keeps any other defined variable as an atom.
func (r *reader) add(s *sum, e csp.Expr, coeff int64) {
	r.meter.Charge(3 * workPerTerm)
	switch meant := r.resolved(e).(type) {
	case csp.Int:
		s.offset += coeff * int64(meant)
		return
	case *csp.Var:
		e = meant
	case *csp.Call:
		if r.addCall(s, meant, coeff) {
			return
		}
	}
	if coeff != 0 {
		s.addends = append(s.addends, addend{e, coeff})
	}
}

func (r *reader) addCall(s *sum, call *csp.Call, coeff int64) bool {
	switch args := call.Args; {
	case call.Op == csp.Add, len(args) == 1 && (call.Op == csp.Max || call.Op == csp.Min):
		for _, arg := range args {
			r.add(s, arg, coeff)
		}
		return true
	case call.Op == csp.Sub:
		r.add(s, args[0], coeff)
		fallthrough
	case call.Op == csp.Neg:
		r.add(s, args[len(args)-1], -coeff)
		return true
	case call.Op == csp.Mul && len(args) == 2:
		for i, arg := range args {
			if factor, ok := arg.(csp.Int); ok {
				r.add(s, args[1-i], coeff*int64(factor))
				return true
			}
		}
	}
	return false
}

// difference returns the left side of a comparison less its right side.
func (r *reader) difference(comparison *csp.Call) (s sum) {
	r.add(&s, comparison.Args[0], 1)
	r.add(&s, comparison.Args[1], -1)
	return s
}

// without returns a multiple of the form without one addend, as an expression.
func (s sum) without(skipped int, factor int64) csp.Expr {
	terms := []csp.Expr{csp.Int(s.offset * factor)}
	for i, a := range s.addends {
		if i != skipped && a.coeff*factor == 1 {
			terms = append(terms, a.atom)
		} else if i != skipped {
			terms = append(terms, csp.Mul.Of(csp.Int(a.coeff*factor), a.atom))
		}
	}
	return csp.Add.Of(terms...)
}

// bounds returns a range that holds the values of an expression. It takes a defined variable
// at its domain's word.
func (r *reader) bounds(e csp.Expr) (lo, hi int64) {
	r.meter.Add(workPerTerm)
	switch e := e.(type) {
	case csp.Int:
		return int64(e), int64(e)
	case *csp.Var:
		return r.domains[e.Index].Min(), r.domains[e.Index].Max()
	}
	call := e.(*csp.Call)
	args := call.Args
	switch {
	case isBoolean(call.Op):
		return 0, 1
	case call.Op == lookup:
		return int64(args[2].(csp.Int)), int64(args[3].(csp.Int))
	case call.Op == pick || call.Op == csp.If:
		args = args[1:]
	}
	lo, hi = r.bounds(args[0])
	switch call.Op {
	case csp.Neg:
		return -hi, -lo
	case csp.Abs:
		return 0, max(-lo, hi)
	case csp.Sqr, csp.Pow:
		return -csp.MaxValue, csp.MaxValue
	}
	for _, arg := range args[1:] {
		switch least, most := r.bounds(arg); call.Op {
		case csp.Add:
			lo, hi = lo+least, hi+most
		case csp.Sub:
			lo, hi = lo-most, hi-least
		case csp.Mul:
			lo, hi = min(lo*least, lo*most, hi*least, hi*most), max(lo*least, lo*most, hi*least, hi*most)
		case csp.Dist:
			lo, hi = 0, max(hi-least, most-lo)
		case csp.Max:
			lo, hi = max(lo, least), max(hi, most)
		case csp.Min:
			lo, hi = min(lo, least), min(hi, most)
		case csp.Div, csp.Mod:
			if lo, hi = min(lo, 0), max(hi, 0); least < 0 {
				lo, hi = min(lo, -hi), max(hi, -lo)
			}
		default:
			lo, hi = min(lo, least), max(hi, most)
		}
	}
	return lo, hi
}
