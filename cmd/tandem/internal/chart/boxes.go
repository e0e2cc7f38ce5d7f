package chart

// Boxes shows rectangles in the plane, with y upwards.
type Boxes struct {
	Heading string
	Boxes   []Box
}

// Box is a mark with a place and a size.
type Box struct {
	Mark
	X, Y Span
}

func (p *Boxes) spans() (x, y Span) {
	x, y = NoSpan(), NoSpan()
	for _, box := range p.Boxes {
		x, y = x.With(box.X.From, box.X.To), y.With(box.Y.From, box.Y.To)
	}
	return x, y
}

func (p *Boxes) margins() (names []string, notes bool) {
	_, y := p.spans()
	return y.ends(), false
}

func (p *Boxes) draw(c *canvas) {
	// Both axes have one unit, unless that leaves a strip too thin to read.
	const tallest, thinnest = 560, 140
	c.heading(p.Heading)
	across, up := p.spans()
	wide, high := max(across.To-across.From, 1), max(up.To-up.From, 1)
	unit := min((c.right-c.left)/wide, tallest/high)
	width, height := max(unit*wide, thinnest), max(unit*high, thinnest)
	x, y := newScale(across, c.left, c.left+width), newScale(up, c.y+height, c.y)
	c.Rect(c.left, c.y, width, height, fill(stripeGrey))
	c.axisBelow(x, height)
	c.axisLeft(y, x.end)
	var blocks []block
	for _, b := range p.Boxes {
		blocks = append(blocks, block{b.Mark, x.at(b.X.From), y.at(b.Y.To), x.at(b.X.To) - x.at(b.X.From), y.at(b.Y.From) - y.at(b.Y.To)})
	}
	c.blocks(blocks)
	c.y += height + lineHeight
}
