package network

import (
	"cmp"
	"math"
	"slices"
)

// Term is a node with a coefficient.
type Term struct {
	Node  Node
	Coeff int64
}

// Form is a linear function of nodes.
type Form struct {
	Terms  []Term
	Offset int64
}

// Add adds a multiple of a node.
func (f *Form) Add(x Node, coeff int64) { f.Terms = append(f.Terms, Term{x, coeff}) }

// merge leaves one term for each node, in their order, and none of coefficient 0.
func (f *Form) merge() {
	slices.SortFunc(f.Terms, func(a, b Term) int { return cmp.Compare(a.Node, b.Node) })
	merged := f.Terms[:0]
	for _, t := range f.Terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Node == t.Node {
			merged[last].Coeff += t.Coeff
		} else {
			merged = append(merged, t)
		}
	}
	f.Terms = slices.DeleteFunc(merged, func(t Term) bool { return t.Coeff == 0 })
}

// Sum returns the value of a form, and may overwrite its terms. The value must
// stay below Infinity in magnitude; parts of it may wrap around.
func (n *Network) Sum(f Form) Node {
	n.meter.Charge(2 * workPerNewArg * int64(len(f.Terms)))
	for i, t := range f.Terms {
		switch x := &n.nodes[t.Node]; {
		case x.op == Constant:
			f.Offset += t.Coeff * x.value
			f.Terms[i].Coeff = 0
		case x.op == Sum && x.args == 1:
			f.Offset += t.Coeff * x.p
			f.Terms[i] = Term{n.args[x.firstArg], t.Coeff * n.weights[x.firstArg]}
		}
	}
	f.merge()
	if len(f.Terms) == 1 && f.Terms[0].Coeff == 1 && f.Offset == 0 {
		return f.Terms[0].Node
	}
	e := extent{lo: f.Offset, hi: f.Offset}
	args, weights := make([]Node, len(f.Terms)), make([]int64, len(f.Terms))
	for i, t := range f.Terms {
		a := n.extents[t.Node]
		if t.Coeff < 0 {
			a.lo, a.hi = a.hi, a.lo
		}
		e.lo, e.hi = e.lo+t.Coeff*a.lo, e.hi+t.Coeff*a.hi
		e.step += math.Abs(float64(t.Coeff)) * a.step / float64(len(f.Terms))
		args[i], weights[i] = t.Node, t.Coeff
	}
	return n.add(node{op: Sum, p: f.Offset}, e, args, weights)
}

// Total returns the sum of nodes.
func (n *Network) Total(nodes ...Node) Node {
	f := Form{Terms: make([]Term, len(nodes))}
	for i, x := range nodes {
		f.Terms[i] = Term{x, 1}
	}
	return n.Sum(f)
}

// Minus returns x - y.
func (n *Network) Minus(x, y Node) Node { return n.Sum(Form{Terms: []Term{{x, 1}, {y, -1}}}) }

// Affine returns factor * x + offset.
func (n *Network) Affine(x Node, factor, offset int64) Node {
	return n.Sum(Form{Terms: []Term{{x, factor}}, Offset: offset})
}

// Not returns 1 - x.
func (n *Network) Not(x Node) Node { return n.Affine(x, -1, 1) }

// interpolate writes a function of a node with two adjacent values as a linear one.
func (n *Network) interpolate(x Node, atLo, atHi int64) Node {
	return n.Affine(x, atHi-atLo, atLo-(atHi-atLo)*n.extents[x].lo)
}

// shifted writes x as sign * inner + offset, where sign is 1 or -1.
func (n *Network) shifted(x Node) (inner Node, sign, offset int64) {
	if s := &n.nodes[x]; s.op == Sum && s.args == 1 {
		if weight := n.weights[s.firstArg]; weight == 1 || weight == -1 {
			return n.args[s.firstArg], weight, s.p
		}
	}
	return x, 1, 0
}

// Expand writes x as a form over nodes that are neither sums nor clamps. The
// form has the value of x as long as no clamp bites. It gives up, and returns
// x itself, once it has visited more than limit nodes.
func (n *Network) Expand(x Node, limit int) Form {
	var f Form
	for open := []Term{{x, 1}}; len(open) > 0; limit-- {
		if limit == 0 {
			return Form{Terms: []Term{{x, 1}}}
		}
		n.meter.Charge(2 * workPerNewArg)
		t := open[len(open)-1]
		open = open[:len(open)-1]
		switch s := &n.nodes[t.Node]; s.op {
		case Constant:
			f.Offset += t.Coeff * s.value
		case Clamp:
			open = append(open, Term{n.args[s.firstArg], t.Coeff})
		case Sum:
			f.Offset += t.Coeff * s.p
			for i, arg := range slices.Backward(n.argsOf(s)) {
				open = append(open, Term{arg, t.Coeff * n.weightsOf(s)[i]})
			}
		default:
			f.Terms = append(f.Terms, t)
		}
	}
	f.merge()
	return f
}

// Evaluate returns the current value of a form.
func (n *Network) Evaluate(f Form) int64 {
	value := f.Offset
	for _, t := range f.Terms {
		value += t.Coeff * n.nodes[t.Node].value
	}
	return value
}
