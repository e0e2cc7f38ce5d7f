package chart

import (
	"cmp"
	"slices"
)

// Lanes is a Gantt chart, or any other rows of bars along one axis.
type Lanes struct {
	Heading string
	Span    Span
	Lanes   []Lane
	// NoAxis says that the numbers only put the bars in order.
	NoAxis bool
}

// Lane is a row of bars. Bars that overlap are drawn one below the other.
type Lane struct {
	Name, Note string
	Bars       []Bar
	// Limit, if not nil, is marked on the axis.
	Limit *float64
	Wrong bool
}

// Bar is a mark that reaches along the axis.
type Bar struct {
	Mark
	Span
}

// levels gives each bar the first level on which it overlaps none, and counts the levels.
func (l *Lane) levels() (of []int, count int) {
	order := make([]int, len(l.Bars))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(l.Bars[a].From, l.Bars[b].From) })
	of = make([]int, len(order))
	var ends []float64
	for _, i := range order {
		level := slices.IndexFunc(ends, func(end float64) bool { return end <= l.Bars[i].From })
		if level < 0 {
			level, ends = len(ends), append(ends, 0)
		}
		of[i], ends[level] = level, l.Bars[i].To
	}
	return of, max(len(ends), 1)
}

func (p *Lanes) margins() (names []string, notes bool) {
	for _, lane := range p.Lanes {
		names, notes = append(names, lane.Name), notes || lane.Note != ""
	}
	return names, notes
}

func (p *Lanes) draw(c *canvas) {
	// Bars get thinner to keep the panel near a screen's height, but still hold a label.
	const screen, thinnest, thickest, gap = 560, 15, 26, 3
	c.heading(p.Heading)
	levels, heights, total := make([][]int, len(p.Lanes)), make([]float64, len(p.Lanes)), 0
	counts := make([]int, len(p.Lanes))
	for i := range p.Lanes {
		levels[i], counts[i] = p.Lanes[i].levels()
		total += counts[i]
	}
	thickness := float64(min(max(screen/max(total, 1), thinnest), thickest))
	for i, count := range counts {
		heights[i] = thickness*float64(count) + 2*gap
	}
	x := newScale(p.Span, c.left, c.right)
	if !p.NoAxis {
		c.axisBelow(x, c.stripes(heights))
	}
	var blocks []block
	for i, lane := range p.Lanes {
		c.name(c.y+heights[i]/2, lane.Name, lane.Wrong)
		c.note(c.y+heights[i]/2, lane.Note, lane.Wrong)
		for b, bar := range lane.Bars {
			top := c.y + gap + thickness*float64(levels[i][b])
			blocks = append(blocks, block{bar.Mark, x.at(bar.From), top, x.at(bar.To) - x.at(bar.From), thickness})
		}
		if lane.Limit != nil {
			c.Line(x.at(*lane.Limit), c.y, x.at(*lane.Limit), c.y+heights[i], stroke(ink), dashed)
		}
		c.y += heights[i]
	}
	c.blocks(blocks)
	c.y += lineHeight
}
