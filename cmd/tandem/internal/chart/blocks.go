package chart

// block is a mark as a rectangle, in pixels.
type block struct {
	Mark
	x, y, width, height float64
}

func (b block) label() string {
	if b.height <= fontSize {
		return ""
	}
	return fitting(b.Labels, b.width-2)
}

// blocks draws the wrong ones last, so that none is hidden. Unless most have room for their
// longest labels, all do without them: a mix of long and short ones is hard to read.
func (c *canvas) blocks(all []block) {
	roomy := 0
	for _, b := range all {
		if b.label() == b.Labels[0] {
			roomy++
		}
	}
	for _, wrong := range [...]bool{false, true} {
		for _, b := range all {
			if 3*roomy < 2*len(all) && len(b.Labels) > 1 {
				b.Labels = b.Labels[1:]
			}
			if b.Wrong == wrong {
				c.block(b)
			}
		}
	}
}

func (c *canvas) block(b block) {
	// A white edge parts neighbours, but would swallow a sliver.
	const sliver = 3
	style := []string{fill(c.tint(b.Mark))}
	switch {
	case b.Wrong:
		style = []string{fill(red), `fill-opacity="0.55"`, stroke(darkRed)}
	case min(b.width, b.height) > sliver:
		style = append(style, stroke("white"))
	}
	c.tipped(b.Tip, func() {
		corner := min(3, b.width/4, b.height/4)
		c.Roundrect(b.x, b.y, max(b.width, 1), max(b.height, 1), corner, corner, style...)
		if label := b.label(); label != "" {
			c.Text(b.x+b.width/2, b.y+b.height/2+toBaseline, label, anchorMiddle)
		}
	})
}
