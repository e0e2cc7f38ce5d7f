package presolve

import "github.com/tandem-csp/tandem/internal/model/flat"

// numbering gives literals dense numbers. Flipping the lowest bit negates one.
type numbering struct {
	p *presolver
	// lits holds the literal of each even number, by half that number.
	lits []flat.Lit
	// ofTwoValued and ofOthers hold the even numbers plus one.
	ofTwoValued []int32
	ofOthers    map[flat.Lit]int32
}

func (p *presolver) newNumbering() *numbering {
	return &numbering{p: p, ofTwoValued: make([]int32, len(p.Domains)), ofOthers: map[flat.Lit]int32{}}
}

func (n *numbering) count() int { return 2 * len(n.lits) }

func (n *numbering) lit(number int32) flat.Lit {
	l := n.lits[number/2]
	l.Rel ^= flat.Rel(number & 1)
	return l
}

// number returns the number of a literal that its variable's domain does not decide.
func (n *numbering) number(l flat.Lit) int32 {
	l = n.p.Simplest(l)
	negated := int32(l.Rel & 1)
	l.Rel &^= 1
	twoValued := n.p.TwoValued(l.Var)
	known := n.ofTwoValued[l.Var]
	if !twoValued {
		n.p.meter.Add(workPerLookup)
		known = n.ofOthers[l]
	}
	if known == 0 {
		known = int32(n.count()) + 1
		n.lits = append(n.lits, l)
		if twoValued {
			n.ofTwoValued[l.Var] = known
		} else {
			n.ofOthers[l] = known
		}
	}
	return known - 1 + negated
}

// binaryClause returns the literals of c if they are two, and both are open.
func (p *presolver) binaryClause(c flat.Constraint) (x, y flat.Lit, ok bool) {
	clause, ok := c.(*flat.Clause)
	if !ok || len(clause.Lits) != 2 {
		return x, y, false
	}
	x, y = clause.Lits[0], clause.Lits[1]
	return x, y, p.open(x) && p.open(y)
}

func (p *presolver) open(l flat.Lit) bool { return p.Decide(l).Var != flat.Zero }
