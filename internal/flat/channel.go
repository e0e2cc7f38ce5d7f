package flat

import "github.com/tandem-csp/tandem/csp"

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
	if b.keeps(InverseGlobal) {
		b.emit(&Inverse{X: x, Y: y, XStart: c.Start, YStart: yStart})
		return
	}
	b.pointBack(x, y, c.Start, yStart)
	if c.Inverse != nil {
		b.pointBack(y, x, yStart, c.Start)
	}
}

// pointBack requires that x[i] = j implies y[j] = i.
func (b *builder) pointBack(x, y []Var, xStart, yStart int64) {
	for i, v := range x {
		for j := range b.domain(v).All() {
			b.clause([]Lit{{v, Ne, j}, {y[j-yStart], Eq, xStart + int64(i)}})
		}
	}
}

func (b *builder) channelValue(c *csp.ChannelValue) {
	list, value := b.terms(c.List), b.term(c.Value)
	b.index(value, c.Start, len(list))
	for i, v := range list {
		b.require(iff(b.is(v, Eq, 1), b.is(value, Eq, c.Start+int64(i))))
	}
}
