package compile

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// A variable that the objective pushes one way, and that only inequalities hold
// back, is best at the tightest of them. So a makespan z with z >= end[i] is
// computed as the latest end, and a site with open >= serves[i] is open while it serves.

// pushed is what is known about the pressure on one variable.
type pushed struct {
	// sign is 1 if lower values are better, -1 if higher ones are, and else 0.
	sign int64
	// unexplained counts the occurrences that may hold it back in some other way.
	unexplained int
	stops       []stop
}

// stop is an inequality that holds a variable back.
type stop struct {
	inputs []int32
	// least builds the least value that it allows for sign * variable.
	least func() Node
}

// equationRounds is the number of equations through which pressure is followed.
const equationRounds = 2

func sign(x int64) int64 { return min(max(x, -1), 1) }

func (d *definer) offerBounds() {
	o := d.Model.Objective
	if o == nil || o.Aggregate != csp.SumOf && o.Aggregate != csp.MaximumOf && o.Aggregate != csp.MinimumOf {
		return
	}
	vars := make([]pushed, len(d.Vars))
	for i := range d.constraints {
		if !d.absorbed[i] {
			for _, v := range d.scopes.of(i) {
				vars[v].unexplained++
			}
		}
	}
	for _, v := range varsOf(slices.Concat(o.List, o.Coeffs)...) {
		vars[v].unexplained++
	}
	eachWeighted(o.List, o.Coeffs, func(part csp.Expr, coeff int64) {
		if v, ok := part.(*csp.Var); ok {
			if o.Maximize {
				coeff = -coeff
			}
			vars[v.Index].push(sign(coeff))
		}
	})
	passed := make([]bool, len(d.constraints))
	for range equationRounds {
		d.eachPushedConstraint(vars, func(i int, constraint csp.Constraint) {
			passed[i] = passed[i] || d.passPressure(vars, constraint)
		})
	}
	d.eachPushedConstraint(vars, func(i int, constraint csp.Constraint) { d.findStops(vars, i, constraint) })
	for v, p := range vars {
		if p.unexplained == 0 && len(p.stops) > 0 && len(d.domains[v]) == 1 && d.defining[v] < 0 {
			d.defineByStops(d.Model.Vars[v], p)
		}
	}
}

func (p *pushed) push(sign int64) {
	if p.sign == 0 || p.sign == sign {
		p.sign = sign
		p.unexplained--
	}
}

func (d *definer) eachPushedConstraint(vars []pushed, visit func(i int, constraint csp.Constraint)) {
	for i, constraint := range d.constraints {
		scope := d.scopes.of(i)
		d.meter.Charge(workPerTerm + 2*int64(len(scope)))
		if !d.absorbed[i] && slices.ContainsFunc(scope, func(v int32) bool { return vars[v].sign != 0 }) {
			d.meter.Charge(workPerConstraint + 2*workPerTerm*int64(len(scope)))
			d.scopes.withCounts(i, func() { visit(i, constraint) })
		}
	}
}

// passPressure hands the pressure on z on to x and y, if z = x + y and nothing else concerns z.
func (d *definer) passPressure(vars []pushed, constraint csp.Constraint) bool {
	r, ok := d.relationOf(constraint)
	if !ok || r.op != csp.Eq {
		return false
	}
	for _, z := range d.solvable(r) {
		if p := vars[z.v.Index]; p.sign != 0 && p.unexplained == 1 {
			for _, a := range r.linear {
				if a.v != z.v {
					vars[a.v.Index].push(-p.sign * sign(a.coeff) * z.coeff)
				}
			}
			return true
		}
	}
	return false
}

// alternatives returns the truth values of which a constraint wants at least one.
func (d *definer) alternatives(constraint csp.Constraint) []csp.Expr {
	var list []csp.Expr
	// Partial: no other constraint is a plain disjunction.
	switch k := constraint.(type) {
	case *csp.Clause:
		list = k.List
	case *csp.Intension:
		if call, ok := k.Expr.(*csp.Call); ok && call.Op == csp.Or {
			list = call.Args
		} else if ok && call.Op == csp.Imp {
			list = []csp.Expr{csp.Not.Of(call.Args[0]), call.Args[1]}
		}
	}
	if !d.areTruths(list) {
		return nil
	}
	return list
}

// inequalityIn also reads b, not(b) and eq(b,1) on a 0/1 variable as inequalities.
func (d *definer) inequalityIn(e csp.Expr) (r relation, ok bool) {
	if v, ok := e.(*csp.Var); ok {
		return d.relate(v, csp.Gt, csp.Int(0)), true
	}
	call, ok := e.(*csp.Call)
	if ok && call.Op == csp.Not {
		r, ok = d.inequalityIn(call.Args[0])
		if ok {
			r.op = negated(r.op)
		}
		return r, ok
	}
	if r, ok = d.relationIn(e); !ok || r.op != csp.Eq && r.op != csp.Ne {
		return r, ok
	}
	v, isVar := r.alone[0].(*csp.Var)
	value, isInt := r.alone[1].(csp.Int)
	if !isVar || !isInt || !d.isBinary(v) || value != 0 && value != 1 {
		return r, false
	}
	if (value == 1) == (r.op == csp.Eq) {
		return d.relate(v, csp.Gt, csp.Int(0)), true
	}
	return d.relate(v, csp.Le, csp.Int(0)), true
}

func (d *definer) findStops(vars []pushed, i int, constraint csp.Constraint) {
	if k, ok := constraint.(*csp.Element); ok && d.findSelected(vars, k) {
		return
	}
	var held []*csp.Var
	var found stop
	rounded := false
	examine := func(r relation, unless func() Node) {
		if r.op == csp.Eq || r.op == csp.Ne {
			return
		}
		for _, a := range r.linear {
			p := &vars[a.v.Index]
			rises := (r.op == csp.Ge || r.op == csp.Gt) == (a.coeff > 0)
			switch {
			case p.sign == 0:
			case rises != (p.sign > 0):
				p.unexplained--
			default:
				held = append(held, a.v)
				rounded = a.coeff != 1 && a.coeff != -1
				found.least = func() Node { return d.least(r, a, p.sign, unless) }
			}
		}
	}
	if r, ok := d.relationOf(constraint); ok {
		examine(r, nil)
	}
	alternatives := d.alternatives(constraint)
	for j, e := range alternatives {
		if r, ok := d.inequalityIn(e); ok {
			examine(r, func() Node {
				return d.term(csp.Or.Of(slices.Concat(alternatives[:j], alternatives[j+1:], csp.Ints(0))...))
			})
		}
	}
	// Where several are held back together, which of them gives way is to be searched.
	if len(held) == 1 {
		least, p := found.least, &vars[held[0].Index]
		p.unexplained--
		p.stops = append(p.stops, stop{d.others(i, held[0]), func() Node {
			// A rounded bound would hide how nearly the inequality holds.
			d.absorbed[i] = !rounded
			return least()
		}})
	}
}

// findSelected reads open[site] = 1 as open[j] >= (site = j) for each j.
func (d *definer) findSelected(vars []pushed, k *csp.Element) bool {
	_, plain := conditionOf(k)
	if !plain || k.Condition.Op != csp.Eq || k.Condition.Operand != csp.Expr(csp.Int(1)) || !d.areTruths(k.List) {
		return false
	}
	inputs := varsOf(k.Index)
	for j, e := range k.List {
		if v, ok := e.(*csp.Var); ok && vars[v.Index].sign > 0 && d.scopes.counts[v.Index] == 1 {
			p := &vars[v.Index]
			p.unexplained--
			p.stops = append(p.stops, stop{inputs, func() Node { return d.net.Is(d.term(k.Index), k.Start+int64(j)) }})
		}
	}
	return true
}

// floor returns the least value of sign * v.
func (d *definer) floor(v *csp.Var, sign int64) int64 {
	return min(sign*d.domains[v.Index].Min(), sign*d.domains[v.Index].Max())
}

// least solves an inequality for sign * variable. It does not apply while unless,
// which may be nil, builds a node that is 1.
func (d *definer) least(r relation, a addend, sign int64, unless func() Node) Node {
	net, floor := d.net, d.floor(a.v, sign)
	// The inequality is: size * sign * variable >= needed.
	size, direction, strict := max(a.coeff, -a.coeff), int64(1), int64(0)
	if r.op == csp.Ge || r.op == csp.Gt {
		direction = -1
	}
	if r.op == csp.Lt || r.op == csp.Gt {
		strict = 1
	}
	least := net.Affine(d.rest(r, a.v), direction, strict)
	if size > 1 {
		steps := net.Div(net.Affine(least, 1, size-1-size*floor), net.Constant(size))
		least = net.Affine(steps, 1, floor)
	}
	if unless != nil {
		least = net.Element(unless(), least, net.Constant(floor))
	}
	return least
}

func (d *definer) defineByStops(v *csp.Var, p pushed) {
	def := definition{outputs: []*csp.Var{v}, build: func() []Node {
		bounds := []Node{d.net.Constant(d.floor(v, p.sign))}
		for _, s := range p.stops {
			bounds = append(bounds, s.least())
		}
		return []Node{d.net.Affine(d.extremum(bounds, true), p.sign, 0)}
	}}
	for _, s := range p.stops {
		def.inputs = append(def.inputs, s.inputs...)
	}
	d.offer(def)
}
