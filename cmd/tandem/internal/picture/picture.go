// Package picture draws graphs and trees as SVG, or writes them for Graphviz.
// It lays them out itself, because the Go port of Graphviz compiles WebAssembly
// whenever a program that links it starts.
package picture

import (
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	svg "github.com/ajstarks/svgo"
)

// Picture is a graph with labelled nodes.
type Picture struct {
	// Labels holds the words of each node.
	Labels [][]string
	Edges  [][2]int
	// Constraints is how many of the last nodes stand for constraints, and look different.
	Constraints int
	// Tree says that each edge leads from a parent to a child that follows it in
	// Labels.
	Tree bool
}

// Beyond these sizes nobody can read the drawing, and the layout takes long.
const (
	maxNodes = 1000
	maxEdges = 20_000
)

// Lengths, in pixels. The font is monospaced, so that a label's width is known.
const (
	fontSize   = 13
	charWidth  = 8
	lineHeight = 16
	padding    = 7
	gap        = 14
)

// box is a node: its centre, size and text.
type box struct {
	x, y, width, height float64
	lines               []string
}

// wrap breaks words into the lines of a box a few times as wide as it is high.
func wrap(words []string) (lines []string) {
	limit := max(16, int(2.5*math.Sqrt(float64(len(strings.Join(words, " "))))))
	for _, word := range words {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < limit {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func (p *Picture) isConstraint(node int) bool { return node >= len(p.Labels)-p.Constraints }

// WriteDOT writes the picture in the language of Graphviz.
func (p *Picture) WriteDOT(w io.Writer) error {
	var text strings.Builder
	text.WriteString("graph {\n  node [shape=box, style=rounded];\n")
	if !p.Tree {
		text.WriteString("  layout=neato;\n  overlap=false;\n")
	}
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`)
	for i, words := range p.Labels {
		style := ""
		if p.isConstraint(i) {
			style = ", style=filled"
		}
		fmt.Fprintf(&text, "  %d [label=\"%s\"%s];\n", i, escape.Replace(strings.Join(wrap(words), "\n")), style)
	}
	for _, e := range p.Edges {
		fmt.Fprintf(&text, "  %d -- %d;\n", e[0], e[1])
	}
	_, err := io.WriteString(w, text.String()+"}\n")
	return err
}

// WriteSVG lays the picture out and draws it.
func (p *Picture) WriteSVG(w io.Writer) error {
	if len(p.Labels) > maxNodes || len(p.Edges) > maxEdges {
		return fmt.Errorf("%d nodes and %d edges are too many to draw (the limits are %d and %d); write a .dot file",
			len(p.Labels), len(p.Edges), maxNodes, maxEdges)
	}
	boxes := make([]box, len(p.Labels))
	for i, words := range p.Labels {
		b := &boxes[i]
		b.lines = wrap(words)
		for _, line := range b.lines {
			b.width = max(b.width, float64(charWidth*utf8.RuneCountInString(line)+2*padding))
		}
		b.height = float64(lineHeight*len(b.lines) + padding)
	}
	width, height := p.layOut(boxes)
	var text strings.Builder
	p.draw(svg.New(&text), boxes, int(width), int(height))
	_, err := io.WriteString(w, text.String())
	return err
}

func (p *Picture) draw(canvas *svg.SVG, boxes []box, width, height int) {
	canvas.Startview(width, height, 0, 0, width, height)
	canvas.Rect(0, 0, width, height, `fill="white"`)
	// Many edges are drawn fainter, so that the nodes stand out.
	opacity := max(0.25, min(1, 2.5*float64(len(boxes))/float64(len(p.Edges)+1)))
	canvas.Group(`stroke="#56677a"`, fmt.Sprintf(`stroke-opacity="%.2f"`, opacity))
	for _, e := range p.Edges {
		from, to := boxes[e[0]], boxes[e[1]]
		if p.Tree {
			from.y, to.y = from.y+from.height/2, to.y-to.height/2
		}
		canvas.Line(int(from.x), int(from.y), int(to.x), int(to.y))
	}
	canvas.Gend()
	canvas.Group(`font-family="monospace"`, fmt.Sprintf(`font-size="%d"`, fontSize), `text-anchor="middle"`)
	for node, b := range boxes {
		top, corner, colours := int(b.y-b.height/2), padding, `fill="#e7f0fa" stroke="#2f5f93"`
		if p.isConstraint(node) {
			corner, colours = 0, `fill="#fbeedb" stroke="#a3641a"`
		}
		canvas.Roundrect(int(b.x-b.width/2), top, int(b.width), int(b.height), corner, corner, colours)
		for i, line := range b.lines {
			canvas.Text(int(b.x), top+lineHeight*(i+1), line)
		}
	}
	canvas.Gend()
	canvas.End()
}
