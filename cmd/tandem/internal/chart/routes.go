package chart

// mostWindows is the number of stops up to which each gets a line of its own, with its window.
const mostWindows = 40

// Routes shows when each stop of each route is made.
type Routes struct {
	Heading string
	Routes  []Route
}

// Route is the stops of one vehicle, in their order. It has at least one.
type Route struct {
	Name  string
	Stops []Stop
}

// Stop is a mark at one point of the axis, which should be within a window.
type Stop struct {
	Mark
	At     float64
	Window Span
}

func (p *Routes) margins() (names []string, notes bool) {
	for _, route := range p.Routes {
		names = append(names, route.Name)
	}
	return names, false
}

func (p *Routes) draw(c *canvas) {
	const rowHeight, windowHeight = 30, 16
	c.heading(p.Heading)
	span, windows, stops := NoSpan(), NoSpan(), 0
	for _, route := range p.Routes {
		for _, stop := range route.Stops {
			span, windows, stops = span.With(stop.At), windows.With(stop.Window.From, stop.Window.To), stops+1
		}
	}
	// A window that is all but open would squeeze the stops into a corner.
	reach := span.To - span.From
	descent := 0.0
	if stops <= mostWindows {
		descent, span = windowHeight, span.With(max(windows.From, span.From-reach), min(windows.To, span.To+reach))
	}
	heights := make([]float64, len(p.Routes))
	for i, route := range p.Routes {
		heights[i] = rowHeight + descent*float64(len(route.Stops)-1)
	}
	x := newScale(span, c.left+2*padding, c.right-3*padding)
	c.axisBelow(x, c.stripes(heights))
	for i, route := range p.Routes {
		c.name(c.y+heights[i]/2, route.Name, false)
		if descent > 0 {
			route.drawDescending(c, x, c.y+rowHeight/2, descent)
		} else {
			route.drawLevel(c, x, c.y+rowHeight-padding-1)
		}
		c.y += heights[i]
	}
	c.y += lineHeight
}

// drawDescending puts each stop below the one before, on a bar that is its window.
func (r *Route) drawDescending(c *canvas, x scale, top, descent float64) {
	const thickness = 10
	var xs, ys []float64
	for i, stop := range r.Stops {
		y, from, to := top+descent*float64(i), x.at(stop.Window.From), x.at(stop.Window.To)
		c.Roundrect(from, y-thickness/2, max(to-from, 1), thickness, 3, 3, fill(c.tint(stop.Mark)), `fill-opacity="0.7"`)
		c.Text(max(to, x.at(stop.At))+padding, y+toBaseline, stop.Labels[0], fill(redIf(stop.Wrong, ink)))
		xs, ys = append(xs, x.at(stop.At)), append(ys, y)
	}
	r.join(c, xs, ys)
}

// drawLevel puts the stops on one line, and labels those that have room.
func (r *Route) drawLevel(c *canvas, x scale, y float64) {
	var xs, ys []float64
	taken := 0.0
	for _, stop := range r.Stops {
		at, half := x.at(stop.At), textWidth(stop.Labels[0])/2+1
		if at-half >= taken {
			c.Text(at, y-padding, stop.Labels[0], anchorMiddle, fill(redIf(stop.Wrong, ink)))
			taken = at + half
		}
		xs, ys = append(xs, at), append(ys, y)
	}
	r.join(c, xs, ys)
}

func (r *Route) join(c *canvas, xs, ys []float64) {
	const radius = 4
	c.Polyline(xs, ys, fill("none"), stroke(shade(r.Stops[0].Group)), `stroke-width="1.5"`)
	for i, stop := range r.Stops {
		c.tipped(stop.Tip, func() { c.Circle(xs[i], ys[i], radius, fill(redIf(stop.Wrong, shade(stop.Group))), stroke("white")) })
	}
}
