package picture

import (
	"encoding/xml"
	"slices"
	"strconv"
	"strings"
	"testing"
)

type drawing struct {
	Width  int `xml:"width,attr"`
	Height int `xml:"height,attr"`
	Boxes  []struct {
		X      int `xml:"x,attr"`
		Y      int `xml:"y,attr"`
		Width  int `xml:"width,attr"`
		Height int `xml:"height,attr"`
	} `xml:"g>rect"`
	Texts []string `xml:"g>text"`
}

func draw(t *testing.T, p *Picture) (d drawing) {
	t.Helper()
	var text strings.Builder
	if err := p.WriteSVG(&text); err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal([]byte(text.String()), &d); err != nil || len(d.Boxes) != len(p.Labels) {
		t.Fatalf("%d boxes, %v", len(d.Boxes), err)
	}
	return d
}

func TestBoxesAreApartAndInView(t *testing.T) {
	for _, tree := range []bool{false, true} {
		p := &Picture{Tree: tree}
		for v := range 120 {
			if p.Labels = append(p.Labels, []string{"x" + strconv.Itoa(v*v)}); v%17 != 0 {
				p.Edges = append(p.Edges, [2]int{v / 9, v})
			}
		}
		d := draw(t, p)
		for i, a := range d.Boxes {
			if a.X < 0 || a.Y < 0 || a.X+a.Width > d.Width || a.Y+a.Height > d.Height {
				t.Errorf("tree %v: box %d is out of view", tree, i)
			}
			for j, b := range d.Boxes[:i] {
				if a.X < b.X+b.Width && b.X < a.X+a.Width && a.Y < b.Y+b.Height && b.Y < a.Y+a.Height {
					t.Errorf("tree %v: boxes %d and %d overlap", tree, j, i)
				}
			}
		}
	}
}

func TestLabelsStayText(t *testing.T) {
	const label = `<a>&"\`
	p := &Picture{Labels: [][]string{{label}}}
	if got := draw(t, p).Texts; !slices.Equal(got, []string{label}) {
		t.Errorf("got %q", got)
	}
	var dot strings.Builder
	if err := p.WriteDOT(&dot); err != nil || !strings.Contains(dot.String(), `[label="<a>&amp;\"\\"]`) {
		t.Errorf("got %s, %v", dot.String(), err)
	}
}
