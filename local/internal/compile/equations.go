package compile

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/local/internal/network"
)

// relation reads a constraint, or one alternative in it, as "difference op 0".
type relation struct {
	op csp.Op
	// linear holds the variables that are addends of the difference, and occur
	// nowhere else in the constraint. Parts counts all addends that vary.
	linear []addend
	parts  int
	// alone holds the sides that are a bare variable.
	alone      [2]csp.Expr
	difference func() Node
}

type addend struct {
	v     *csp.Var
	coeff int64
}

// note is called while the scopes' counts are those of the relation's constraint.
func (d *definer) note(r *relation, part csp.Expr, coeff int64) {
	if _, fixed := d.fixedValue(part); fixed || coeff == 0 {
		return
	}
	r.parts++
	if v, ok := part.(*csp.Var); ok && d.scopes.counts[v.Index] == 1 {
		r.linear = append(r.linear, addend{v, coeff})
	}
}

func (d *definer) relate(left csp.Expr, op csp.Op, right csp.Expr) relation {
	r := relation{op: op, alone: [2]csp.Expr{left, right}, difference: func() Node { return d.difference(left, right) }}
	eachAddend(left, 1, func(part csp.Expr, coeff int64) { d.note(&r, part, coeff) })
	eachAddend(right, -1, func(part csp.Expr, coeff int64) { d.note(&r, part, coeff) })
	return r
}

func (d *definer) relationIn(e csp.Expr) (r relation, ok bool) {
	switch call, ok := e.(*csp.Call); {
	case !ok || len(call.Args) != 2:
	case isComparison(call.Op):
		return d.relate(call.Args[0], call.Op, call.Args[1]), true
	case call.Op == csp.Iff:
		return d.relate(call.Args[0], csp.Eq, call.Args[1]), true
	}
	return r, false
}

func (d *definer) relationOf(constraint csp.Constraint) (r relation, ok bool) {
	if k, ok := constraint.(*csp.Intension); ok {
		return d.relationIn(k.Expr)
	}
	condition, ok := conditionOf(constraint)
	if !ok || !isComparison(condition.Op) {
		return r, false
	}
	r = relation{op: condition.Op, alone: [2]csp.Expr{condition.Operand}, difference: func() Node {
		f := d.quantity(constraint)
		d.addTerm(&f, condition.Operand, -1)
		return d.net.Sum(f)
	}}
	note := func(part csp.Expr, coeff int64) { d.note(&r, part, coeff) }
	if sum, ok := constraint.(*csp.Sum); ok {
		eachWeighted(sum.List, sum.Coeffs, note)
	} else {
		r.parts++
	}
	eachAddend(condition.Operand, -1, note)
	return r, true
}

// rest returns the difference without the addend of an open variable.
func (d *definer) rest(r relation, v *csp.Var) Node {
	d.Vars[v.Index] = d.net.Constant(0)
	rest := r.difference()
	d.Vars[v.Index] = network.None
	return rest
}

// others returns the occurrences in constraint i of variables other than v.
func (d *definer) others(i int, v *csp.Var) []int32 {
	return slices.DeleteFunc(slices.Clone(d.scopes.of(i)), func(other int32) bool { return int(other) == v.Index })
}

// eachOpenConstraint visits the constraints that are not absorbed, each while the
// scopes' counts are its own.
func (d *definer) eachOpenConstraint(visit func(i int, constraint csp.Constraint)) {
	for i, constraint := range d.constraints {
		if !d.absorbed[i] {
			d.meter.Charge(workPerConstraint + 2*workPerTerm*int64(len(d.scopes.of(i))))
			d.scopes.withCounts(i, func() { visit(i, constraint) })
		}
	}
}

func (d *definer) offerDefinitions() {
	d.eachOpenConstraint(func(i int, constraint csp.Constraint) {
		// Partial: any other defines a variable only if it is an equation.
		switch k := constraint.(type) {
		case *csp.Extension:
			d.defineByTable(i, k)
		case *csp.Logic:
			d.defineByReification(i, k)
		case *csp.Channel:
			d.defineByChannel(k)
		case *csp.ChannelValue:
			d.defineByValue(k)
		case *csp.Cardinality:
			d.defineByCounts(k)
		case *csp.BinPacking:
			d.offerList(k.Loads, k.List, func() []Node { return d.loads(k) })
		case *csp.Cumulative:
			for t, end := range k.Ends {
				sum := []csp.Expr{csp.Add.Of(k.Origins[t], k.Lengths[t])}
				d.offerList([]csp.Expr{end}, sum, func() []Node { return d.terms(sum) })
			}
		case *csp.Intension:
			offered := len(d.definitions)
			d.defineByRelation(i, k)
			if len(d.definitions) == offered {
				d.defineByTrial(i, k)
			}
		default:
			if d.exactlyOne(k) == nil {
				d.defineByRelation(i, k)
			}
		}
	})
}

func (d *definer) defineByRelation(i int, constraint csp.Constraint) {
	r, ok := d.relationOf(constraint)
	if !ok || r.op != csp.Eq {
		return
	}
	for _, a := range d.solvable(r) {
		d.offer(definition{outputs: []*csp.Var{a.v}, inputs: d.others(i, a.v), build: func() []Node {
			d.absorbed[i] = true
			rest := d.rest(r, a.v)
			return []Node{d.net.Affine(rest, -a.coeff, 0)}
		}})
	}
}

// solvable returns the addends for which an equation is worth solving: one that
// stands alone on its side, or else one that is wide enough to make up for the rest.
func (d *definer) solvable(r relation) []addend {
	const fewParts = 3
	var alone, wide []addend
	var widest, second int64
	for _, a := range r.linear {
		width := max(a.coeff, -a.coeff) * d.width(a.v.Index)
		widest, second = max(widest, width), max(second, min(widest, width))
	}
	for _, a := range r.linear {
		switch width := d.width(a.v.Index); {
		case a.coeff != 1 && a.coeff != -1:
		case r.parts > 2 && (r.alone[0] == csp.Expr(a.v) || r.alone[1] == csp.Expr(a.v)):
			alone = append(alone, a)
		case r.parts <= 2, r.parts <= fewParts && width >= widest/2, width > second:
			wide = append(wide, a)
		}
	}
	if alone != nil {
		return alone
	}
	return wide
}

// offerList offers to compute those outputs that are variables of their own. The
// constraint is posted all the same.
func (d *definer) offerList(outputs, inputs []csp.Expr, build func() []Node) {
	def := definition{outputs: make([]*csp.Var, len(outputs)), inputs: varsOf(inputs...), build: build}
	for j, e := range outputs {
		if v, ok := e.(*csp.Var); ok && d.scopes.counts[v.Index] == 1 {
			def.outputs[j] = v
		}
	}
	d.offer(def)
}

func (d *definer) defineByReification(i int, k *csp.Logic) {
	if k.Op != csp.Iff || len(k.Parts) != 2 {
		return
	}
	for side, part := range k.Parts {
		flag, ok := part.(*csp.Intension)
		if !ok {
			continue
		}
		if v, ok := flag.Expr.(*csp.Var); ok && d.isBinary(v) && d.scopes.counts[v.Index] == 1 {
			d.offer(definition{outputs: []*csp.Var{v}, inputs: d.others(i, v), build: func() []Node {
				d.absorbed[i] = true
				return []Node{d.net.Is(d.logic(&csp.Logic{Op: csp.And, Parts: k.Parts[1-side : 2-side]}), 0)}
			}})
		}
	}
}

func (d *definer) defineByChannel(k *csp.Channel) {
	if len(k.List) != len(k.Inverse) {
		return
	}
	offer := func(from, to []csp.Expr, start, inverseStart int64) {
		d.offerList(to, from, func() []Node {
			d.inverses[k] = inversion{to, d.invert(from, start, inverseStart)}
			return d.inverses[k].values
		})
	}
	offer(k.List, k.Inverse, k.Start, k.InverseStart)
	offer(k.Inverse, k.List, k.InverseStart, k.Start)
}

func (d *definer) defineByValue(k *csp.ChannelValue) {
	if !d.areTruths(k.List) {
		return
	}
	d.offerList(k.List, []csp.Expr{k.Value}, func() []Node {
		value, flags := d.term(k.Value), make([]Node, len(k.List))
		for j := range flags {
			flags[j] = d.net.Is(value, k.Start+int64(j))
		}
		return flags
	})
}

func (d *definer) defineByCounts(k *csp.Cardinality) {
	counts := make([]csp.Expr, len(k.Occurs))
	for j, occurs := range k.Occurs {
		if occurs.Op == csp.Eq {
			counts[j] = occurs.Operand
		}
	}
	d.offerList(counts, slices.Concat(k.List, k.Values), func() []Node { return d.counted(k) })
}
