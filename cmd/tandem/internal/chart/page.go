// Package chart draws lanes of bars, routes, loads, boxes and curves on a page of SVG. It knows
// nothing of models.
//
// A page has no script, style sheet or identifier, so that it can stand inside another page,
// such as a notebook. Each mark has a tip, which a browser shows under the pointer.
package chart

import (
	"fmt"
	"io"
	"strings"

	svg "github.com/ajstarks/svgo/float"
)

// Lengths, in pixels.
const (
	pageWidth  = 920
	margin     = 20
	lineHeight = 17
	// The names to the left of the panels get between narrowNames and wideNames.
	narrowNames, wideNames = 36, 200
	// noteWidth holds a note such as "1200 / 1500" to the right of a panel.
	noteWidth = 76
)

// mostFaults keeps the list of faults from pushing the picture out of sight.
const mostFaults = 6

// Page is some panels, one below the other.
type Page struct {
	Title, Subtitle string
	// Faults are listed in red, above the panels.
	Faults []string
	Panels []Panel
}

// Panel is a [Lanes], [Routes], [Load], [Boxes] or [Curves].
type Panel interface {
	// margins returns what stands to the left of the plot, and whether it has notes to the right.
	margins() (names []string, notes bool)
	// draw starts at the canvas's y, and moves that on.
	draw(c *canvas)
}

// Mark is what a bar, a stop or a box says.
type Mark struct {
	// Labels holds a name, and perhaps shorter ones. The first that fits is shown.
	Labels []string
	Tip    string
	// Marks of one Group have one colour. Groups count from 0.
	Group int
	Wrong bool
}

// canvas is a page in the making. All plots reach from left to right, so that they line up.
type canvas struct {
	*svg.SVG
	left, right, y float64
	// faded says that the marks which are not wrong stand back.
	faded bool
}

// WriteSVG draws the page.
func (p *Page) WriteSVG(w io.Writer) error {
	var body, whole strings.Builder
	c := &canvas{SVG: &svg.SVG{Writer: &body, Decimals: 1}, right: pageWidth - margin, y: margin, faded: len(p.Faults) > 0}
	names := float64(narrowNames)
	for _, panel := range p.Panels {
		texts, notes := panel.margins()
		for _, text := range texts {
			names = max(names, min(textWidth(text)+padding, wideNames))
		}
		if notes {
			c.right = pageWidth - margin - noteWidth
		}
	}
	c.left = margin + names
	p.drawHead(c)
	for _, panel := range p.Panels {
		panel.draw(c)
	}
	height := float64(int(c.y + margin/2))
	frame := &svg.SVG{Writer: &whole}
	frame.Start(pageWidth, height, fmt.Sprintf(`viewBox="0 0 %d %.0f"`, pageWidth, height),
		`font-family="Helvetica, Arial, sans-serif"`, fmt.Sprintf(`font-size="%d"`, fontSize), fill(ink))
	frame.Rect(0, 0, pageWidth, height, fill("white"))
	whole.WriteString(body.String())
	frame.End()
	_, err := io.WriteString(w, whole.String())
	return err
}

func (p *Page) drawHead(c *canvas) {
	const room, titleSize = pageWidth - 2*margin, 16
	c.y += titleSize / 2
	c.Text(margin, c.y, shortened(p.Title, room/2*fontSize/titleSize), fmt.Sprintf(`font-size="%d"`, titleSize), bold)
	c.Text(pageWidth-margin, c.y, shortened(p.Subtitle, room/3), `font-size="13"`, anchorEnd)
	c.y += padding
	if len(p.Faults) == 0 {
		return
	}
	lines := p.Faults
	if len(lines) > mostFaults {
		lines = append(lines[:mostFaults-1:mostFaults-1], fmt.Sprintf("and %d more faults", len(lines)-mostFaults+1))
	}
	c.y += padding / 2
	c.Roundrect(margin, c.y, room, float64(lineHeight*len(lines)+padding), 4, 4, fill(paleRed))
	for _, line := range lines {
		c.y += lineHeight
		c.tipped(line, func() { c.Text(margin+padding, c.y, shortened(line, room), fill(darkRed)) })
	}
	c.y += padding
}

// heading opens a panel. Without a text, it only leaves a gap.
func (c *canvas) heading(text string) {
	if text != "" {
		c.y += lineHeight + padding/2
		c.Text(margin, c.y, shortened(text, pageWidth-4*margin), `font-size="12"`, bold)
	}
	c.y += padding
}

// tipped gives what draw adds a tip.
func (c *canvas) tipped(tip string, draw func()) {
	c.Group()
	c.Title(tip)
	draw()
	c.Gend()
}

// name writes to the left of the plot, and note to its right.
func (c *canvas) name(y float64, text string, wrong bool) {
	c.tipped(text, func() {
		c.Text(c.left-padding, y+toBaseline, shortened(text, c.left-margin-padding), anchorEnd, fill(redIf(wrong, ink)))
	})
}

func (c *canvas) note(y float64, text string, wrong bool) {
	if text != "" {
		c.Text(c.right+padding, y+toBaseline, shortened(text, noteWidth+margin/2), fill(redIf(wrong, grey)))
	}
}
