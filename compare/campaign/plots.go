package campaign

import (
	"bytes"
	"encoding/base64"
	"html/template"
	"math"
	"slices"
	"strconv"

	// This library costs nothing at start-up, where gonum/plot takes milliseconds.
	chart "github.com/go-analyze/charts/chartdraw"
	"github.com/go-analyze/charts/chartdraw/drawing"
)

const (
	// shortestTime is where the logarithmic time axes start.
	shortestTime = 0.01
	// maxPoints thins a series, of which a plot could not show more anyway.
	maxPoints = 3000
)

// palette is Okabe and Ito's, which colour-blind readers can tell apart.
var palette = [...]drawing.Color{
	{G: 114, B: 178, A: 255}, {R: 213, G: 94, A: 255}, {G: 158, B: 115, A: 255},
	{R: 204, G: 121, B: 167, A: 255}, {R: 230, G: 159, A: 255}, {R: 86, G: 180, B: 233, A: 255},
}

var grey = drawing.Color{R: 110, G: 110, B: 110, A: 255}

type figure struct {
	Title string
	Width int
	svg   []byte
}

// Source embeds the figure as an image, in which nothing can run.
func (f *figure) Source() template.URL {
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(f.svg))
}

func logTime(seconds float64) float64 { return math.Log10(max(seconds, shortestTime)) }

// timeTicks marks the powers of ten, and the end of the axis.
func timeTicks(longest float64) []chart.Tick {
	longest = max(longest, 10*shortestTime)
	var ticks []chart.Tick
	for seconds := shortestTime; seconds < longest/1.5; seconds *= 10 {
		ticks = append(ticks, chart.Tick{Value: logTime(seconds), Label: strconv.FormatFloat(seconds, 'g', 6, 64)})
	}
	return append(ticks, chart.Tick{Value: logTime(longest), Label: strconv.FormatFloat(longest, 'g', 6, 64)})
}

// wholeTicks marks a few round integers that span lo..hi.
func wholeTicks(lo, hi float64) []chart.Tick {
	step := 1.0
	for i := 0; 7*step < max(hi-lo, math.Abs(hi)/1e12); i++ {
		step *= [...]float64{2, 2.5, 2}[i%3]
	}
	var ticks []chart.Tick
	for v := math.Floor(lo/step) * step; v < hi+step || len(ticks) < 2; v += step {
		ticks = append(ticks, chart.Tick{Value: v, Label: strconv.FormatFloat(v, 'f', 0, 64)})
	}
	return ticks
}

func render(c *chart.Chart) (*figure, error) {
	grid := chart.Style{StrokeColor: drawing.Color{R: 228, G: 228, B: 228, A: 255}, StrokeWidth: 1}
	c.XAxis.GridMajorStyle, c.XAxis.GridMinorStyle, c.YAxis.GridMajorStyle, c.YAxis.GridMinorStyle = grid, grid, grid, grid
	c.TitleStyle.FontSize, c.YAxisSecondary.Style.Hidden = 11, true
	c.Background.Padding = chart.Box{Top: 40, Left: 20, Right: 20, Bottom: c.Background.Padding.Bottom + 12}
	var svg bytes.Buffer
	err := c.Render(chart.SVG, &svg)
	return &figure{c.Title, c.Width, svg.Bytes()}, err
}

// addLegendBelow suits a plot in which no corner is sure to be free of lines.
func addLegendBelow(c *chart.Chart) {
	const rowHeight = 31
	top, strip := c.Height, rowHeight*len(c.Series)
	c.Height += strip
	c.Background.Padding.Bottom += strip
	c.Elements = []chart.Renderable{func(r chart.Renderer, plot chart.Box, style chart.Style) {
		plot.Top = top
		chart.Legend(c)(r, plot, style)
	}}
}

func thinned(values []float64) []float64 {
	if len(values) <= maxPoints {
		return values
	}
	kept := make([]float64, maxPoints)
	for i := range kept {
		kept[i] = values[i*(len(values)-1)/(maxPoints-1)]
	}
	return kept
}

// staircase draws values that each hold until the next time, in the solver's own style.
func (r *results) staircase(name string, seconds, values []float64) chart.Series {
	s := chart.ContinuousSeries{Name: name, Style: chart.Style{StrokeWidth: 2, StrokeColor: grey, StrokeDashArray: []float64{2, 3}}}
	if i := slices.Index(r.solverNames(), name); i >= 0 {
		s.Style.StrokeColor, s.Style.StrokeDashArray = palette[i%len(palette)], nil
		if i >= len(palette) {
			s.Style.StrokeDashArray = []float64{8, 4}
		}
	}
	seconds, values = thinned(seconds), thinned(values)
	for i, value := range values {
		x := logTime(min(seconds[i], r.Limits.Seconds))
		s.XValues, s.YValues = append(s.XValues, x, x), append(s.YValues, values[max(i-1, 0)], value)
	}
	return s
}

func (r *results) cactus(ranking []Standing) (*figure, error) {
	c := &chart.Chart{
		Title: "Instances solved within a time", Width: 700, Height: 440,
		XAxis: chart.XAxis{Name: "seconds", Ticks: timeTicks(r.Limits.Seconds)},
	}
	most := 0
	for _, s := range ranking {
		counts := make([]float64, len(s.times)+2)
		for i := range counts {
			counts[i] = float64(min(i, s.Solved))
		}
		c.Series = append(c.Series, r.staircase(s.Solver, slices.Concat([]float64{0}, s.times, []float64{r.Limits.Seconds}), counts))
		most = max(most, s.Solved)
	}
	c.YAxis = chart.YAxis{Name: "instances", Ticks: wholeTicks(0, float64(most))}
	c.Elements = []chart.Renderable{chart.Legend(c)}
	return render(c)
}

func (r *results) scatter(x, y int) (*figure, error) {
	ticks := timeTicks(2 * r.Limits.Seconds)
	ends := []float64{ticks[0].Value, ticks[len(ticks)-1].Value}
	var xs, ys []float64
	for _, row := range r.outcomes {
		xs, ys = append(xs, logTime(r.score(row[x]))), append(ys, logTime(r.score(row[y])))
	}
	return render(&chart.Chart{
		Title: "Seconds per instance (unsolved: twice the limit)", Width: 480, Height: 440,
		XAxis: chart.XAxis{Name: r.Solvers[x].Name, Ticks: ticks},
		YAxis: chart.YAxis{Name: r.Solvers[y].Name, Ticks: ticks},
		Series: []chart.Series{
			chart.ContinuousSeries{XValues: ends, YValues: ends, Style: chart.Style{StrokeColor: grey, StrokeWidth: 1}},
			chart.ContinuousSeries{XValues: thinned(xs), YValues: thinned(ys), Style: chart.Style{StrokeWidth: chart.Disabled, DotWidth: 3, DotColor: palette[0].WithAlpha(150)}},
		},
	})
}

func (r *results) trace(i int) (*figure, error) {
	c := &chart.Chart{
		Title: r.Instances[i].Name, Width: 395, Height: 290,
		XAxis: chart.XAxis{Name: "seconds", Ticks: timeTicks(r.Limits.Seconds)},
	}
	lo, hi := math.Inf(1), math.Inf(-1)
	for j, o := range r.outcomes[i] {
		if len(o.Trace) == 0 {
			continue
		}
		var seconds, values []float64
		for _, step := range append(slices.Clip(o.Trace), improvement{o.Wall, o.Trace[len(o.Trace)-1].Value}) {
			seconds, values = append(seconds, step.Seconds), append(values, float64(step.Value))
		}
		c.Series = append(c.Series, r.staircase(r.Solvers[j].Name, seconds, values))
		lo, hi = min(lo, slices.Min(values)), max(hi, slices.Max(values))
	}
	c.YAxis = chart.YAxis{Ticks: wholeTicks(lo, hi)}
	addLegendBelow(c)
	return render(c)
}
