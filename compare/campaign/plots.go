package campaign

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// palette is Okabe and Ito's, which colour-blind readers can tell apart.
var palette = [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"}

var reference = style{Colour: "#6e6e6e", Dashes: "2 3"}

// styleOf gives a solver the same look in every figure.
func (r *results) styleOf(solver string) style {
	switch i := slices.Index(r.solverNames(), solver); {
	case i < 0:
		return reference
	case i < len(palette):
		return style{palette[i], "none"}
	default:
		return style{palette[i%len(palette)], "8 4"}
	}
}

// staircase joins points whose values each hold until the next.
func staircase(points []point) (line []point) {
	points = thinned(points)
	for i, p := range points {
		line = append(line, point{X: p.X, Y: points[max(i-1, 0)].Y}, p)
	}
	return line
}

func (r *results) cactus(ranking []Standing) *figure {
	most := ranking[len(ranking)-1].Solved // the virtual best, or the only solver
	f := newFigure("Instances solved within a time", timeAxis("seconds", r.Limits.Seconds), wholeAxis("instances", 0, float64(most)))
	for _, s := range ranking {
		dots := r.solvedInOrder(s.Solver)
		start, end := point{X: logTime(0)}, point{X: logTime(r.Limits.Seconds), Y: float64(len(dots))}
		line := staircase(slices.Concat([]point{start}, dots, []point{end}))
		if r.styleOf(s.Solver) == reference {
			dots = nil // they would hide those of the real solvers
		}
		f.add(s.Solver, r.styleOf(s.Solver), line, dots)
	}
	return f
}

// solvedInOrder returns a point for each instance that a solver, or the virtual
// best, has solved: its time and its rank.
func (r *results) solvedInOrder(solver string) (dots []point) {
	column := slices.Index(r.solverNames(), solver)
	for i, row := range r.outcomes {
		var o outcome
		if column >= 0 {
			o = row[column]
		} else {
			o = r.virtualBest(row)
		}
		if r.solved(o) {
			dots = append(dots, point{X: logTime(o.Wall), Label: r.Instances[i].Name + ": " + r.spellTime(solver, o)})
		}
	}
	slices.SortStableFunc(dots, func(a, b point) int { return cmp.Compare(a.X, b.X) })
	for i := range dots {
		dots[i].Y = float64(i + 1)
	}
	return dots
}

func (r *results) spellTime(solver string, o outcome) string {
	if !r.solved(o) {
		return solver + " unsolved"
	}
	return fmt.Sprintf("%s %.2f s", solver, o.Wall)
}

func (r *results) scatter(x, y int) *figure {
	xName, yName, longest := r.Solvers[x].Name, r.Solvers[y].Name, 2*r.Limits.Seconds
	f := newFigure("Seconds per instance (unsolved: twice the limit)", timeAxis(xName, longest), timeAxis(yName, longest))
	var dots []point
	for i, row := range r.outcomes {
		label := fmt.Sprintf("%s: %s, %s", r.Instances[i].Name, r.spellTime(xName, row[x]), r.spellTime(yName, row[y]))
		dots = append(dots, point{logTime(r.score(row[x])), logTime(r.score(row[y])), label})
	}
	f.add("", reference, []point{{X: logTime(0), Y: logTime(0)}, {X: logTime(longest), Y: logTime(longest)}}, nil)
	f.add("", style{palette[0], "none"}, nil, dots)
	return f
}

func (r *results) trace(i int) *figure {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, o := range r.outcomes[i] {
		for _, step := range o.Trace {
			lo, hi = min(lo, float64(step.Value)), max(hi, float64(step.Value))
		}
	}
	f := newFigure(r.Instances[i].Name, timeAxis("seconds", r.Limits.Seconds), wholeAxis("objective", lo, hi))
	at := func(seconds float64) float64 { return logTime(min(seconds, r.Limits.Seconds)) }
	for j, o := range r.outcomes[i] {
		if len(o.Trace) == 0 {
			continue
		}
		name := r.Solvers[j].Name
		var dots []point
		for _, step := range o.Trace {
			dots = append(dots, point{at(step.Seconds), float64(step.Value), fmt.Sprintf("%s: %d after %.2f s", name, step.Value, step.Seconds)})
		}
		end := point{X: at(o.Wall), Y: dots[len(dots)-1].Y}
		f.add(name, r.styleOf(name), staircase(append(dots, end)), dots)
	}
	return f
}
