package campaign

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// All figures have one frame, in pixels, so that they line up on the page.
const (
	figureWidth = 580
	frameLeft   = 84
	frameRight  = 560
	frameTop    = 34
	frameBottom = 334
	// legendTop leaves room for the labels of the horizontal axis.
	legendTop     = frameBottom + 58
	legendRow     = 20
	legendColumns = 3
)

const (
	// shortestTime is where the logarithmic time axes start.
	shortestTime = 0.01
	// maxPoints thins a series, of which a plot could not show more anyway.
	maxPoints = 2000
	// maxNames bounds the names on a point that stands for several.
	maxNames = 10
)

// figure is a plot, laid out for the template in figure.svg.
type figure struct {
	Title  string
	X, Y   axis
	Series []series
	legend int // entries so far
}

// axis maps the range of its ticks to the pixels from..to.
type axis struct {
	Name     string
	Ticks    []tick
	from, to float64
}

type tick struct {
	value float64
	Label string
	At    float64
}

type series struct {
	Name string
	style
	// Line is the points of a polyline.
	Line   string
	Points []point
	// LegendX and LegendY place the entry of a series that has a name.
	LegendX, LegendY int
}

type style struct{ Colour, Dashes string }

// point is a dot that shows its label on hover.
type point struct {
	X, Y  float64
	Label string
}

func newFigure(title string, x, y axis) *figure {
	f := &figure{Title: printable(title), X: x, Y: y}
	f.X.place(frameLeft, frameRight)
	f.Y.place(frameBottom, frameTop)
	return f
}

// frame is the geometry that the template needs.
type frame struct{ Width, Height, Left, Right, Top, Bottom, CentreX, CentreY int }

// Frame returns the figure's geometry.
func (f *figure) Frame() frame {
	rows := (f.legend + legendColumns - 1) / legendColumns
	return frame{
		figureWidth, legendTop + rows*legendRow, frameLeft, frameRight, frameTop, frameBottom,
		(frameLeft + frameRight) / 2, (frameTop + frameBottom) / 2,
	}
}

func (a *axis) place(from, to float64) {
	a.from, a.to = from, to
	a.Name = printable(a.Name)
	for i := range a.Ticks {
		a.Ticks[i].At = a.pixel(a.Ticks[i].value)
	}
}

func (a *axis) pixel(value float64) float64 {
	least, most := a.Ticks[0].value, a.Ticks[len(a.Ticks)-1].value
	return math.Round(10*(a.from+(a.to-a.from)*(value-least)/(most-least))) / 10
}

// add draws a line and dots, both given in the axes' units. Dots that fall on
// one another become one, with all their labels.
func (f *figure) add(name string, look style, line, dots []point) {
	s := series{Name: printable(name), style: look}
	if name != "" {
		s.LegendX = frameLeft + f.legend%legendColumns*(frameRight-frameLeft)/legendColumns
		s.LegendY = legendTop + f.legend/legendColumns*legendRow
		f.legend++
	}
	var path strings.Builder
	for _, p := range line {
		fmt.Fprintf(&path, "%g,%g ", f.X.pixel(p.X), f.Y.pixel(p.Y))
	}
	s.Line = path.String()
	labels := map[point][]string{}
	for _, p := range dots {
		place := point{X: f.X.pixel(p.X), Y: f.Y.pixel(p.Y)}
		if labels[place] == nil {
			s.Points = append(s.Points, place)
		}
		labels[place] = append(labels[place], printable(p.Label))
	}
	s.Points = thinned(s.Points)
	for i, place := range s.Points {
		names := labels[place]
		if len(names) > maxNames {
			names = append(names[:maxNames], fmt.Sprintf("and %d more", len(names)-maxNames))
		}
		s.Points[i].Label = strings.Join(names, "\n")
	}
	f.Series = append(f.Series, s)
}

// printable drops the control characters that XML cannot hold.
func printable(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "?"), unicode.IsControl), " ")
}

func thinned(points []point) []point {
	if len(points) <= maxPoints {
		return points
	}
	kept := make([]point, maxPoints)
	for i := range kept {
		kept[i] = points[i*(len(points)-1)/(maxPoints-1)]
	}
	return kept
}

func logTime(seconds float64) float64 { return math.Log10(max(seconds, shortestTime)) }

// timeAxis marks the powers of ten, and its end.
func timeAxis(name string, longest float64) axis {
	const crowded = 1.5 // a power this close to the end would run into its label
	longest = max(longest, 10*shortestTime)
	a := axis{Name: name}
	mark := func(seconds float64) {
		a.Ticks = append(a.Ticks, tick{value: logTime(seconds), Label: strconv.FormatFloat(seconds, 'g', 6, 64)})
	}
	for seconds := shortestTime; seconds < longest/crowded; seconds *= 10 {
		mark(seconds)
	}
	mark(longest)
	return a
}

// wholeAxis marks a few round integers that span lo..hi.
func wholeAxis(name string, lo, hi float64) axis {
	const mostSteps, precision, longestLabel = 7, 1e12, 9
	step := 1.0
	for i := 0; mostSteps*step < max(hi-lo, math.Abs(hi)/precision); i++ {
		step *= [...]float64{2, 2.5, 2}[i%3]
	}
	a := axis{Name: name}
	for v := math.Floor(lo/step) * step; v < hi+step || len(a.Ticks) < 2; v += step {
		label := strconv.FormatFloat(v, 'f', 0, 64)
		if len(label) > longestLabel {
			label = strconv.FormatFloat(v, 'g', 4, 64)
		}
		a.Ticks = append(a.Ticks, tick{value: v, Label: label})
	}
	return a
}
