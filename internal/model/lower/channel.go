package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

func (b *builder) channel(c *csp.Channel) {
	x := b.terms(c.List)
	y, yStart := x, c.Start
	if c.Inverse != nil {
		y, yStart = b.terms(c.Inverse), c.InverseStart
	}
	if len(x) == 0 {
		return
	}
	if len(x) > len(y) {
		b.refute()
		return
	}
	for _, v := range x {
		b.index(v, yStart, len(y))
	}
	if len(x) < len(y) {
		b.distinct(x)
		b.pointBack(x, y, c.Start, yStart)
		return
	}
	for _, v := range y {
		b.index(v, c.Start, len(x))
	}
	b.inverse(&flat.Inverse{X: x, Y: y, XStart: c.Start, YStart: yStart})
}

func (b *builder) inverse(c *flat.Inverse) {
	if b.keeps(flat.InverseGlobal) {
		b.emit(c)
		return
	}
	b.pointBack(c.X, c.Y, c.XStart, c.YStart)
	if c.XStart != c.YStart || !slices.Equal(c.X, c.Y) {
		b.pointBack(c.Y, c.X, c.YStart, c.XStart)
	}
}

// pointBack requires that x[i] = j implies y[j] = i.
func (b *builder) pointBack(x, y []Var, xStart, yStart int64) {
	if b.refuted {
		return // The domains may still name other values than positions.
	}
	for i, v := range x {
		for j := range b.domain(v).All() {
			b.clause([]Lit{v.Ne(j), y[j-yStart].Eq(xStart + int64(i))})
		}
	}
}

func (b *builder) channelValue(c *csp.ChannelValue) {
	list, value := b.terms(c.List), b.term(c.Value)
	b.index(value, c.Start, len(list))
	for i, v := range list {
		b.require(iff(b.is(v, flat.Eq, 1), b.is(value, flat.Eq, c.Start+int64(i))))
	}
}

func (b *builder) isChannel(c *csp.Channel) formula {
	list := b.terms(c.List)
	inverse, inverseStart := list, c.Start
	if c.Inverse != nil {
		inverse, inverseStart = b.terms(c.Inverse), c.InverseStart
	}
	links := make([]formula, len(list))
	for i, v := range list {
		links[i] = b.named(b.selected(v, inverseStart, b.equalities(inverse, c.Start+int64(i))))
	}
	return and(links...)
}

func (b *builder) marksValue(c *csp.ChannelValue) formula {
	marks := b.equalities(b.terms(c.List), 1)
	return and(b.selected(b.term(c.Value), c.Start, marks), b.compare(b.countOf(marks...), csp.Eq, number(1)))
}
