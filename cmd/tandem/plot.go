package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/tandem-csp/tandem/cmd/tandem/internal/chart"
	"github.com/tandem-csp/tandem/internal/system/output"
	"github.com/tandem-csp/tandem/solve"
)

// plotter follows the value and the bound of a search, for --plot. A nil one does nothing.
type plotter struct {
	path         string
	start        time.Time
	value, bound []chart.Point
}

func startPlotter(a *answer, flags *solveFlags) (*plotter, error) {
	path, p := flags.plot, a.problem
	switch {
	case path == "":
		return nil, nil
	case p.Model == nil || p.Model.Objective == nil:
		return nil, fmt.Errorf("%s: --plot needs an objective", p.Name)
	case output.Extension(path) != ".svg":
		return nil, fmt.Errorf("%s: --plot writes .svg", path)
	case output.SameFile(p.Name, path) || filepath.Clean(path) == filepath.Clean(flags.save):
		return nil, fmt.Errorf("%s: --plot needs a file of its own", path)
	}
	if err := tryCreating(path); err != nil {
		return nil, err
	}
	plot, log := &plotter{path: path, start: a.start}, flags.options.OnEvent
	flags.options.OnEvent = func(e solve.Event) {
		plot.note(e.Cost, e.Bound)
		if log != nil {
			log(e)
		}
	}
	return plot, nil
}

func (p *plotter) note(cost []int64, bound *int64) {
	now := time.Since(p.start).Seconds()
	if cost != nil {
		p.value = extended(p.value, chart.Point{Time: now, Value: float64(cost[0])})
	}
	if bound != nil {
		p.bound = extended(p.bound, chart.Point{Time: now, Value: float64(*bound)})
	}
}

// extended adds a point to a curve. One that comes too soon to be told from the last takes
// its place, so that a bound that creeps for hours still makes a small file.
func extended(curve []chart.Point, point chart.Point) []chart.Point {
	const tooSoon = 1.002
	last := len(curve) - 1
	switch {
	case last >= 0 && curve[last].Value == point.Value:
	case last > 0 && point.Time < tooSoon*curve[last].Time:
		curve[last].Value = point.Value
	default:
		curve = append(curve, point)
	}
	return curve
}

func (p *plotter) finish(a *answer) error {
	if p == nil {
		return nil
	}
	p.note(a.result.Cost, a.result.Bound)
	summary := strings.ToLower(a.status())
	if a.result.Cost != nil {
		summary += ", cost " + formatCost(a.result.Cost)
	}
	if a.result.Bound != nil {
		summary += fmt.Sprint(", bound ", *a.result.Bound)
	}
	curves := &chart.Curves{
		Seconds: time.Since(p.start).Seconds(),
		Curves:  []chart.Curve{{Name: "value", Points: p.value, Dotted: true}, {Name: "bound", Points: p.bound}},
	}
	page := chart.Page{Title: filepath.Base(a.problem.Name), Subtitle: summary, Panels: []chart.Panel{curves}}
	return output.Write(p.path, page.WriteSVG)
}
