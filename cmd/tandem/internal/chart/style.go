package chart

import (
	"slices"

	"golang.org/x/text/width"
)

// Lengths, in pixels.
const (
	fontSize = 11
	padding  = 8
	// toBaseline leads from the middle of a line of text to where it stands.
	toBaseline = 4
	// charWidth is that of a digit. Most letters are no wider.
	charWidth = 6.2
)

const (
	ink, grey, gridGrey, stripeGrey = "#1f2933", "#616e7c", "#dde2e8", "#f5f7fa"
	red, darkRed, paleRed           = "#d92d20", "#912018", "#fdecea"
)

const bold, anchorMiddle, anchorEnd, dashed = `font-weight="bold"`, `text-anchor="middle"`, `text-anchor="end"`, `stroke-dasharray="5 3"`

// Each group has a tint for areas, on which ink can be read, and a shade for lines. None is
// red, which is kept for what is wrong.
var (
	tints = [...]string{
		"#8fbcea", "#f7c46c", "#8fd3a8", "#c3aee8", "#7fd4dc", "#e3d97a", "#eab0d5",
		"#b5c2d1", "#c2dd8a", "#d9b99b", "#a9b1f2", "#bfe3f7", "#fbdfb0",
	}
	shades = [len(tints)]string{
		"#2f6fb3", "#b9770e", "#2b8a57", "#7551b8", "#12858f", "#8c8112", "#a8458a",
		"#566b84", "#648c1c", "#8f6238", "#4c58c9", "#3c8fbd", "#b08a45",
	}
)

// Neutral is the group that is grey.
const Neutral = 7

func (c *canvas) tint(m Mark) string {
	if c.faded {
		// The last two digits make it half transparent.
		return tints[m.Group%len(tints)] + "80"
	}
	return tints[m.Group%len(tints)]
}

func shade(group int) string { return shades[group%len(shades)] }

func redIf(wrong bool, otherwise string) string {
	if wrong {
		return red
	}
	return otherwise
}

func fill(colour string) string   { return `fill="` + colour + `"` }
func stroke(colour string) string { return `stroke="` + colour + `"` }

func runeWidth(r rune) float64 {
	switch kind := width.LookupRune(r).Kind(); {
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return fontSize
	case slices.Contains([]rune(" ,.:[]()fijlt"), r):
		return charWidth * 0.6
	}
	return charWidth
}

// textWidth is an estimate, since the font is the viewer's.
func textWidth(text string) (total float64) {
	for _, r := range text {
		total += runeWidth(r)
	}
	return total
}

// fitting returns the first of the texts that has room, or "".
func fitting(texts []string, room float64) string {
	for _, text := range texts {
		if textWidth(text) <= room {
			return text
		}
	}
	return ""
}

// shortened cuts off the end of a text that overruns its room by more than a character.
func shortened(text string, room float64) string {
	for at, r := range text {
		if room -= runeWidth(r); room < -charWidth {
			return text[:at] + "…"
		}
	}
	return text
}
