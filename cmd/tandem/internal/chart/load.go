package chart

// Load shows how much of a resource is in use over time.
type Load struct {
	Heading, Name, Note string
	Span                Span
	// Steps holds each change of the load, which is 0 before the first and from the last on.
	Steps []Point
	// Limit, if not nil, is the capacity. What lies above it is red.
	Limit *float64
	Wrong bool
}

// Point is a value from some time on.
type Point struct{ Time, Value float64 }

// stairs returns the corners of a curve that holds each value until the next point.
func stairs(points []Point, x scale, y func(value float64) float64) (xs, ys []float64) {
	for i, p := range points {
		if i > 0 {
			xs, ys = append(xs, x.at(p.Time)), append(ys, ys[len(ys)-1])
		}
		xs, ys = append(xs, x.at(p.Time)), append(ys, y(p.Value))
	}
	return xs, ys
}

func (p *Load) margins() (names []string, notes bool) { return []string{p.Name}, true }

func (p *Load) draw(c *canvas) {
	const height = 64
	c.heading(p.Heading)
	span := Span{}
	for _, step := range p.Steps {
		span = span.With(step.Value)
	}
	limit := span.To
	if p.Limit != nil {
		limit, span = *p.Limit, span.With(*p.Limit)
	}
	x, y := newScale(p.Span, c.left, c.right), newScale(span, c.y+height, c.y+padding/2)
	c.axisBelow(x, c.stripes([]float64{height}))
	c.name(c.y+height/2, p.Name, p.Wrong)
	c.note(c.y+height/2, p.Note, p.Wrong)
	steps := append([]Point{{p.Span.From, 0}}, p.Steps...)
	xs, ys := stairs(steps, x, y.at)
	c.Polygon(xs, ys, fill(c.tint(Mark{})), stroke(shade(0)), `stroke-width="0.7"`)
	if span.To > limit {
		xs, ys = stairs(steps, x, func(load float64) float64 { return y.at(max(load, limit)) })
		c.Polygon(xs, ys, fill(red))
	}
	if p.Limit != nil {
		c.Line(c.left, y.at(limit), c.right, y.at(limit), stroke(ink), dashed)
	}
	c.y += height + lineHeight
}
