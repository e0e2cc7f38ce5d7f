package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
)

const workPerTerm = 10

// Two operators of this package alone let an element be an expression.
const (
	// pick has an index from 0, and then the items.
	pick csp.Op = 100 + iota
	// lookup has an index from 0, a call with constant items, and their least and greatest.
	lookup
)

// motion says how a variable changes during a sweep.
type motion uint8

const (
	still motion = iota
	// held is a time that stays, and against which the swept ones are measured.
	held
	swept
)

// linear is a value with its slope along the sweep. Drift is its slope if the held and the
// swept times all moved together.
type linear struct{ at, slope, drift int64 }

func (a linear) plus(b linear) linear {
	return linear{a.at + b.at, a.slope + b.slope, a.drift + b.drift}
}

func (a linear) times(k int64) linear { return linear{a.at * k, a.slope * k, a.drift * k} }

func (a linear) minus(b linear) linear { return a.plus(b.times(-1)) }

// evaluator computes expressions while some times sweep forward, a linear piece at once.
//
// At x = 2, "x + 3 <= 10 or x >= 20" is true, and the comparison that decides it lasts for 5
// more steps. So reach becomes 5, and the next piece begins at x = 8.
type evaluator struct {
	// definitions holds the expression that a variable stands for, or nil.
	definitions []csp.Expr
	values      []int64
	motions     []motion
	meter       *work.Meter

	// reach is for how many more steps all that was evaluated stays linear.
	reach int64
	// drifted says that an outcome would differ if all times moved together.
	drifted bool
	// undefined says that an index was out of range or a divisor 0.
	undefined bool
}

func newEvaluator(definitions []csp.Expr, values []int64, meter *work.Meter) evaluator {
	return evaluator{definitions: definitions, values: values, motions: make([]motion, len(values)), meter: meter}
}

// positive decides a sign, and ends the piece where that changes.
func (v *evaluator) positive(a linear) bool {
	v.drifted = v.drifted || a.drift != 0
	switch {
	case a.at > 0 && a.slope < 0:
		v.limit((a.at - 1) / -a.slope)
	case a.at <= 0 && a.slope > 0:
		v.limit(-a.at / a.slope)
	}
	return a.at > 0
}

func (v *evaluator) limit(steps int64) { v.reach = min(v.reach, max(steps, 0)) }

// constant ends the piece at once unless the value stays.
func (v *evaluator) constant(a linear) int64 {
	v.drifted = v.drifted || a.drift != 0
	if a.slope != 0 {
		v.reach = 0
	}
	return a.at
}

func (v *evaluator) holds(e csp.Expr) bool {
	v.undefined = false
	return v.isTrue(e) && !v.undefined
}

// satisfied evaluates a fact under the current values.
func (v *evaluator) satisfied(f *fact) bool {
	if f.expr != nil {
		return v.holds(f.expr)
	}
	v.meter.Charge(workPerFact + 6*workPerTerm*int64(len(f.named)))
	for _, x := range f.named {
		v.values[x.Index] = v.constant(v.value(x))
	}
	return csp.Holds(f.source, v.values)
}

func (v *evaluator) isTrue(e csp.Expr) bool { return v.positive(v.value(e)) }

func (v *evaluator) value(e csp.Expr) linear {
	v.meter.Add(workPerTerm)
	switch e := e.(type) {
	case csp.Int:
		return linear{at: int64(e)}
	case *csp.Var:
		if definition := v.definitions[e.Index]; definition != nil {
			v.meter.Charge(workPerTerm)
			return v.value(definition)
		}
		motion := v.motions[e.Index]
		return linear{v.values[e.Index], truth(motion == swept), truth(motion != still)}
	}
	call := e.(*csp.Call)
	if isBoolean(call.Op) {
		return linear{at: truth(v.logic(call.Op, call.Args))}
	}
	return v.arithmetic(call.Op, call.Args)
}

func (v *evaluator) arithmetic(op csp.Op, args []csp.Expr) linear {
	a := v.value(args[0])
	switch op {
	case csp.Neg:
		return a.times(-1)
	case csp.Sub:
		return a.minus(v.value(args[1]))
	case csp.Abs:
		return v.combine(csp.Max, a, a.times(-1))
	case csp.Sqr:
		return v.combine(csp.Mul, a, a)
	case csp.If:
		return v.value(args[2-truth(v.positive(a))])
	case pick:
		return v.item(args[1:], a)
	case lookup:
		return v.item(args[1].(*csp.Call).Args, a)
	}
	for _, arg := range args[1:] {
		a = v.combine(op, a, v.value(arg))
	}
	return a
}

func (v *evaluator) item(items []csp.Expr, index linear) linear {
	if at := v.constant(index); at >= 0 && at < int64(len(items)) {
		return v.value(items[at])
	}
	v.undefined = true
	return linear{}
}

func (v *evaluator) combine(op csp.Op, a, b linear) linear {
	switch op {
	case csp.Add:
		return a.plus(b)
	case csp.Mul:
		if a.slope == 0 && a.drift == 0 {
			return b.times(a.at)
		}
		return a.times(v.constant(b))
	case csp.Dist:
		return v.combine(csp.Max, a.minus(b), b.minus(a))
	case csp.Min, csp.Max:
		if v.positive(a.minus(b)) == (op == csp.Max) {
			return a
		}
		return b
	}
	divisor := v.constant(b)
	if op != csp.Pow && divisor > 0 && a.at >= 0 && a.slope > 0 {
		v.drifted = v.drifted || a.drift != 0
		v.limit((divisor - 1 - a.at%divisor) / a.slope)
		if op == csp.Div {
			return linear{at: a.at / divisor}
		}
		return linear{a.at % divisor, a.slope, a.drift}
	}
	const largestExponent = 62
	if op == csp.Pow {
		divisor = min(divisor, largestExponent)
	}
	value, defined := csp.Eval(op.Of(csp.Int(v.constant(a)), csp.Int(divisor)), nil)
	v.undefined = v.undefined || !defined
	return linear{at: value}
}

func (v *evaluator) logic(op csp.Op, args []csp.Expr) bool {
	switch op {
	case csp.Not:
		return !v.isTrue(args[0])
	case csp.Imp:
		return !v.isTrue(args[0]) || v.isTrue(args[1])
	case csp.And, csp.Or:
		for _, arg := range args {
			if v.isTrue(arg) == (op == csp.Or) {
				return op == csp.Or
			}
		}
		return op == csp.And
	case csp.Xor:
		odd := false
		for _, arg := range args {
			odd = odd != v.isTrue(arg)
		}
		return odd
	}
	a := v.value(args[0])
	if op == csp.In || op == csp.NotIn || op == csp.Ne {
		met := slices.ContainsFunc(args[1:], func(e csp.Expr) bool { return v.compare(csp.Eq, a.minus(v.value(e))) })
		return met == (op == csp.In) && (op != csp.Ne || len(args) == 2 || v.logic(op, args[1:]))
	}
	for _, arg := range args[1:] {
		b := v.value(arg)
		if !v.compare(op, a.minus(b)) {
			return false
		}
		a = b
	}
	return true
}

func (v *evaluator) compare(op csp.Op, difference linear) bool {
	switch op {
	case csp.Gt, csp.Le:
		return v.positive(difference) == (op == csp.Gt)
	case csp.Lt, csp.Ge:
		return v.positive(difference.times(-1)) == (op == csp.Lt)
	}
	return !v.positive(difference) && !v.positive(difference.times(-1))
}

func isBoolean(op csp.Op) bool { return op.IsBoolean() && op < pick }

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
