package flat

import "github.com/tandem-csp/tandem/csp"

func (b *builder) circuit(c *csp.Circuit) {
	next := b.terms(c.List)
	if len(next) < 2 {
		b.refute()
	}
	members := make([]formula, len(next))
	for i, v := range next {
		b.index(v, c.Start, len(next))
		members[i] = b.is(v, Ne, c.Start+int64(i))
	}
	b.require(or(members...))
	if c.Size != nil {
		b.require(b.compare(b.countOf(members...), csp.Eq, b.linear(c.Size)))
	}
	b.distinct(next)
	b.emit(&Circuit{Next: next, Start: c.Start})
}
