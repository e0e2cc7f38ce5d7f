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
