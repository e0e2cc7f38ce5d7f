package chart

import (
	"math"
	"strconv"
)

// Span is the numbers that an axis shows.
type Span struct{ From, To float64 }

// NoSpan holds no number, so that a span can grow from it.
func NoSpan() Span { return Span{math.Inf(1), math.Inf(-1)} }

// With returns the span, grown to hold some numbers.
func (s Span) With(numbers ...float64) Span {
	for _, n := range numbers {
		s = Span{min(s.From, n), max(s.To, n)}
	}
	return s
}

// scale lays a span over the pixels from start to end.
type scale struct {
	Span
	start, end float64
	// finest is the least step between two ticks.
	finest float64
}

// newScale returns a scale with whole numbers at its ticks. It gives a point some width.
func newScale(s Span, start, end float64) scale {
	if s.From > s.To {
		s = Span{}
	}
	if s.From == s.To {
		s.To += max(1, math.Abs(s.To)/1000)
	}
	return scale{s, start, end, 1}
}

func (s scale) at(n float64) float64 {
	return s.start + (s.end-s.start)*(min(max(n, s.From), s.To)-s.From)/(s.To-s.From)
}

// eachTick visits round numbers that are at least some pixels apart.
func (s scale) eachTick(apart float64, visit func(pixel float64, text string)) {
	most := max(1, math.Abs(s.end-s.start)/apart)
	least := max((s.To-s.From)/most, s.finest)
	power := math.Pow10(int(math.Floor(math.Log10(least))))
	step := power
	for _, factor := range [...]float64{2, 5, 10} {
		if step < least {
			step = factor * power
		}
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	first := math.Ceil(s.From / step)
	for i := 0.0; i <= most && (first+i)*step <= s.To; i++ {
		n := (first + i) * step
		visit(s.at(n), strconv.FormatFloat(n, 'f', decimals, 64))
	}
}

// ends spells the two numbers of a span that take most room.
func (s Span) ends() []string {
	return []string{strconv.FormatFloat(s.From, 'f', 0, 64), strconv.FormatFloat(s.To, 'f', 0, 64)}
}

// axisBelow draws the upright lines of a grid from the canvas's y on, with their numbers below.
func (c *canvas) axisBelow(x scale, height float64) {
	const leastApart = 56
	ends := x.ends()
	x.eachTick(max(leastApart, textWidth(ends[0])+2*padding, textWidth(ends[1])+2*padding), func(at float64, text string) {
		c.Line(at, c.y, at, c.y+height+3, stroke(gridGrey))
		c.Text(at, c.y+height+lineHeight-2, text, anchorMiddle, fill(grey))
	})
}

// axisLeft draws the level lines of a grid, with their numbers to the left.
func (c *canvas) axisLeft(y scale, right float64) {
	const apart = 30
	y.eachTick(apart, func(at float64, text string) {
		c.Line(c.left-3, at, right, at, stroke(gridGrey))
		c.Text(c.left-padding, at+toBaseline, text, anchorEnd, fill(grey))
	})
}

// stripes shades every other one of some rows, and returns their total height.
func (c *canvas) stripes(heights []float64) (total float64) {
	for i, height := range heights {
		if i%2 == 0 {
			c.Rect(c.left, c.y+total, c.right-c.left, height, fill(stripeGrey))
		}
		total += height
	}
	return total
}
