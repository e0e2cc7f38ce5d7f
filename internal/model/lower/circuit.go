package lower

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (b *builder) circuit(c *csp.Circuit) {
	next := b.terms(c.List)
	if len(next) < 2 {
		b.refute()
		return
	}
	members := make([]formula, len(next))
	for i, v := range next {
		b.index(v, c.Start, len(next))
		members[i] = b.is(v, flat.Ne, c.Start+int64(i))
	}
	b.require(or(members...))
	if c.Size != nil {
		b.require(b.compare(b.countOf(members...), csp.Eq, b.linear(c.Size)))
	}
	b.distinct(next)
	b.emit(&flat.Circuit{Next: next, Start: c.Start})
}

// isCircuit walks from the first node that is not its own successor. With m such
// nodes, they form one cycle exactly when the walk first comes back after m steps.
func (b *builder) isCircuit(c *csp.Circuit) formula {
	next := b.terms(c.List)
	if len(next) < 2 {
		return never
	}
	nodes := csp.Range(c.Start, c.Start+int64(len(next))-1)
	var rules, members []formula
	var candidates []Var
	// The walk follows successors that are clamped to the nodes, so that it exists
	// even where the constraint is false.
	clamped := make([]Var, len(next))
	for i, v := range next {
		node := c.Start + int64(i)
		member := b.equals(v, node).not()
		rules, members = append(rules, b.member(v, nodes)), append(members, member)
		candidates = append(candidates, b.variable(b.choice(member, number(node), number(nodes.Max()), anyVar)))
		atLeast := b.extremum([]Var{v, b.constant(nodes.Min())}, true, anyVar)
		clamped[i] = b.extremum([]Var{atLeast, b.constant(nodes.Max())}, false, anyVar)
	}
	size := b.variable(b.countOf(members...))
	rules = append(rules, b.equals(size, 0).not())
	if c.Size != nil {
		rules = append(rules, b.compare(b.of(size), csp.Eq, b.linear(c.Size)))
	}
	first := b.extremum(candidates, false, anyVar)
	here := first
	for steps := int64(1); steps <= int64(len(next)); steps++ {
		here = b.itemAt(clamped, here, c.Start)
		back := b.named(b.compareVars(here, csp.Eq, first))
		rules = append(rules, implies(b.equals(size, steps), back), implies(b.is(size, flat.Gt, steps), back.not()))
	}
	return and(rules...)
}
