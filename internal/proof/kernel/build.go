package kernel

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// This file builds terms in a normal form, so that most spellings of one term meet.

// Constant returns the term of a number.
func (g *Graph) Constant(v int64) Term { return g.add(Node{Op: Constant, Offset: v}) }

// fixed returns the value of a term that has only one.
func (g *Graph) fixed(t Term) (int64, bool) { return g.ranges[t].Min(), isFixed(g.ranges[t]) }

// Linear returns offset plus a weighted sum. Without coeffs each weight is 1. The node's
// arguments are distinct, and neither Linear nor fixed.
func (g *Graph) Linear(terms []Term, coeffs []int64, offset int64) Term {
	type addend struct {
		term  Term
		coeff int64
	}
	addends := make([]addend, 0, len(terms))
	for i, t := range terms {
		coeff := int64(1)
		if coeffs != nil {
			coeff = coeffs[i]
		}
		if value, ok := g.fixed(t); ok {
			offset = plus(offset, times(coeff, value))
		} else if inner := g.nodes[t]; inner.Op == Linear {
			offset = plus(offset, times(coeff, inner.Offset))
			for j, arg := range inner.Args {
				addends = append(addends, addend{arg, times(coeff, inner.Coeffs[j])})
			}
		} else {
			addends = append(addends, addend{t, coeff})
		}
		if len(addends) > maxSize/wordsPerNode {
			panic(Fault("a sum is too long"))
		}
	}
	slices.SortFunc(addends, func(a, b addend) int { return cmp.Compare(a.term, b.term) })
	n := Node{Op: Linear, Offset: offset}
	// With the magnitudes within the limit, no partial sum overflows when the node is evaluated.
	total, coeff := abs(offset), int64(0)
	for i, a := range addends {
		if coeff = plus(coeff, a.coeff); coeff != 0 && (i+1 == len(addends) || addends[i+1].term != a.term) {
			total = plus(total, times(abs(coeff), magnitude(g.ranges[a.term])))
			n.Args, n.Coeffs, coeff = append(n.Args, a.term), append(n.Coeffs, coeff), 0
		}
	}
	if len(n.Args) == 1 && n.Coeffs[0] == 1 && offset == 0 {
		return n.Args[0]
	}
	return g.add(n)
}

// In returns the term that says whether t is in the set.
func (g *Graph) In(t Term, set csp.Domain) Term {
	set = set.Intersect(g.ranges[t])
	switch n := g.nodes[t]; {
	case isAffine(n):
		return g.In(n.Args[0], preimage(n, set))
	case n.Op == Linear && n.Offset != 0:
		return g.In(g.Linear(n.Args, n.Coeffs, 0), mapped(set, 1, -n.Offset))
	case n.Op == Linear && n.Coeffs[0] < 0 && g.nodes[n.Args[0]].Op == Variable:
		// So x - y and y - x meet. Only the model's variables come in an order that every graph shares.
		return g.In(g.Linear([]Term{t}, []int64{-1}, 0), mapped(set, -1, 0))
	case slices.Equal(n.Range, either) && slices.Equal(set, yes):
		return t
	case slices.Equal(n.Range, either) && slices.Equal(set, no):
		return g.Not(t)
	}
	return g.add(Node{Op: In, Args: []Term{t}, Set: set})
}

// isAffine reports whether a node is c*x + k.
func isAffine(n *Node) bool { return n.Op == Linear && len(n.Args) == 1 }

// preimage returns the values of x for which such a node lies in a part of its range.
func preimage(affine *Node, values csp.Domain) csp.Domain {
	c := affine.Coeffs[0]
	sign := c / abs(c)
	// These are the values of |c| * x.
	values = mapped(values, sign, -sign*affine.Offset)
	for i, in := range values {
		values[i] = csp.Interval{Min: -floorDiv(-in.Min, abs(c)), Max: floorDiv(in.Max, abs(c))}
	}
	if abs(c) == 1 {
		return values
	}
	return csp.Union(values...)
}

// Apply returns the term of a kind that has nothing but arguments.
func (g *Graph) Apply(op Op, args ...Term) Term {
	if !g.takes(op, args) {
		panic(Fault(OpNames[op] + " cannot take these arguments"))
	}
	switch op {
	case Min, Max:
		if args = g.contenders(op, args); len(args) == 1 {
			return args[0]
		}
	case Product:
		for i, arg := range args {
			if factor, ok := g.fixed(arg); ok {
				return g.Linear([]Term{args[1-i]}, []int64{factor}, 0)
			}
		}
		args = []Term{slices.Min(args), slices.Max(args)}
	case Element:
		if i, ok := g.fixed(args[0]); ok && i >= 0 && i < int64(len(args)-1) {
			return args[1+i]
		}
	}
	return g.add(Node{Op: op, Args: args})
}

func (g *Graph) takes(op Op, args []Term) bool {
	switch op {
	case Min, Max, Element:
		return len(args) > 0
	case Abs:
		return len(args) == 1
	case Product, Quotient, Remainder, Power:
		return len(args) == 2
	case Cumulative:
		return len(args)%3 == 1 && g.neverNegative(args[len(args)/3*2:len(args)-1])
	}
	return op == Connected
}

func (g *Graph) neverNegative(terms []Term) bool {
	return !slices.ContainsFunc(terms, func(t Term) bool { return g.ranges[t].Min() < 0 })
}

// contenders returns the distinct arguments of Min or Max, without the constants that an
// unfixed argument always matches or beats.
func (g *Graph) contenders(op Op, args []Term) []Term {
	lowestMax, highestMin := int64(Limit+1), int64(-Limit-1)
	for _, arg := range args {
		if d := g.ranges[arg]; !isFixed(d) {
			lowestMax, highestMin = min(lowestMax, d.Max()), max(highestMin, d.Min())
		}
	}
	args = slices.DeleteFunc(slices.Clone(args), func(t Term) bool {
		v, ok := g.fixed(t)
		return ok && (op == Min && v >= lowestMax || op == Max && v <= highestMin)
	})
	slices.Sort(args)
	return slices.Compact(args)
}

// Matches returns the term that says whether the list matches a tuple of one of the model's tables.
func (g *Graph) Matches(list []Term, table *csp.Table) Term {
	number, known := g.tableNumbers[table]
	if !known || table.Arity != len(list) {
		panic(Fault("the model has no such table of this arity"))
	}
	return g.add(Node{Op: Table, Args: list, Table: g.Tables[number], rows: g.tableRows[number]})
}

// Tuple returns the position of the first tuple that the list of a Table term matches, or -1.
func (g *Graph) Tuple(matches Term) Term {
	n := g.nodes[matches]
	if n.Op != Table {
		panic(Fault("tuple cannot take these arguments"))
	}
	return g.add(Node{Op: Tuple, Args: append([]Term{matches}, n.Args...), Table: n.Table, rows: n.rows})
}

// Different returns the term that says whether the values outside except differ.
func (g *Graph) Different(list []Term, except csp.Domain) Term {
	return g.add(Node{Op: AllDifferent, Args: list, Set: except})
}

// Not returns 1 - t.
func (g *Graph) Not(t Term) Term { return g.Linear([]Term{t}, []int64{-1}, 1) }

// And joins any number of 0/1 terms.
func (g *Graph) And(terms ...Term) Term {
	return g.Apply(Min, append(slices.Clip(terms), g.Constant(1))...)
}

// Or joins any number of 0/1 terms.
func (g *Graph) Or(terms ...Term) Term {
	return g.Apply(Max, append(slices.Clip(terms), g.Constant(0))...)
}

// Compare returns the term of a op b, where op is from Lt to Ne.
func (g *Graph) Compare(a Term, op csp.Op, b Term) Term {
	if op == csp.Ge || op == csp.Gt {
		a, b = b, a
	}
	set := csp.Range(-Limit, 0)
	switch op {
	case csp.Lt, csp.Gt:
		set = csp.Range(-Limit, -1)
	case csp.Eq:
		set = no
	case csp.Ne:
		set = everything.Without(no)
	}
	return g.In(g.minus(a, b), set)
}

func (g *Graph) sum(terms ...Term) Term     { return g.Linear(terms, nil, 0) }
func (g *Graph) minus(a, b Term) Term       { return g.Linear([]Term{a, b}, []int64{1, -1}, 0) }
func (g *Graph) shift(t Term, k int64) Term { return g.Linear([]Term{t}, nil, k) }
func (g *Graph) is(t Term, v int64) Term    { return g.In(t, csp.Range(v, v)) }
func (g *Graph) implies(a, b Term) Term     { return g.Or(g.Not(a), b) }

// choose returns then if the 0/1 test is 1, and otherwise the other.
func (g *Graph) choose(test, then, other Term) Term { return g.Apply(Element, test, other, then) }

// each returns f of each item.
func each[T, U any](items []T, f func(T) U) []U {
	results := make([]U, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}
