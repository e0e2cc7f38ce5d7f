package chart

import "slices"

// Curves shows how some whole numbers change over the seconds of a run.
type Curves struct {
	Seconds float64
	Curves  []Curve
}

// Curve holds the value of each point until the next, and the last to the end.
type Curve struct {
	Name   string
	Points []Point
	// Dotted marks each point.
	Dotted bool
}

// span leaves out early values that are far off, since a first solution or bound often is,
// and would flatten the rest.
func (p *Curves) span() Span {
	// Early is the first twentieth of the run, and far is by more than the later values' range.
	const early = 0.05
	all, late := NoSpan(), NoSpan()
	for _, curve := range p.Curves {
		for i, point := range curve.Points {
			all = all.With(point.Value)
			if i+1 == len(curve.Points) || curve.Points[i+1].Time > early*p.Seconds {
				late = late.With(point.Value)
			}
		}
	}
	if reach := late.To - late.From; reach > 0 {
		all = Span{max(all.From, late.From-reach), min(all.To, late.To+reach)}
	}
	if all.From > all.To {
		return Span{}
	}
	return all
}

func (p *Curves) margins() (names []string, notes bool) { return p.span().ends(), true }

func (p *Curves) draw(c *canvas) {
	const height, millisecond = 320, 0.001
	c.heading("")
	x := newScale(Span{0, max(p.Seconds, millisecond)}, c.left, c.right)
	x.finest = millisecond
	y := newScale(p.span(), c.y+height-padding, c.y+padding)
	c.axisBelow(x, c.stripes([]float64{height}))
	c.axisLeft(y, c.right)
	named := -1.0 * lineHeight
	for group, curve := range p.Curves {
		if len(curve.Points) == 0 {
			continue
		}
		shown := slices.IndexFunc(curve.Points, func(p Point) bool { return y.From <= p.Value && p.Value <= y.To })
		xs, ys := stairs(curve.Points[shown:], x, y.at)
		if shown > 0 {
			// The curve comes in over the edge.
			xs, ys = slices.Insert(xs, 0, xs[0]), slices.Insert(ys, 0, y.at(curve.Points[shown-1].Value))
		}
		last := ys[len(ys)-1]
		c.Polyline(append(xs, c.right), append(ys, last), fill("none"), stroke(shade(group)), `stroke-width="2"`)
		for _, point := range curve.Points[shown:] {
			if curve.Dotted {
				c.Circle(x.at(point.Time), y.at(point.Value), 2.5, fill(shade(group)))
			}
		}
		// Curves that meet would have their names in one place.
		if max(last-named, named-last) < fontSize {
			last = named + fontSize + 2
		}
		named = last
		c.Text(c.right+padding, named+toBaseline, curve.Name, fill(shade(group)), bold)
	}
	c.y += height + 2*lineHeight
	c.Text((c.left+c.right)/2, c.y-2, "seconds", anchorMiddle, fill(grey))
}
