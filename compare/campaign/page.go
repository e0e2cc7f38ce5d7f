package campaign

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/tandem-csp/tandem/compare/internal/judge"
)

// A page lists only so much, so that a browser opens it whatever the campaign's
// size. The CSV and JSON files have everything.
const (
	maxListedCells    = 20_000
	maxListedProblems = 500
	maxTracePlots     = 12
)

//go:embed page.html figure.svg
var templates embed.FS

//go:embed page.js
var script string

type page struct {
	*Summary
	Limits  limits
	Solvers []string

	// Commands, Machines and Dates tell how the runs were made.
	Commands []commandRow
	Machines []string
	Dates    string

	Faults, Unreadable, Uncertified []row
	Cactus, Scatter                 *figure
	Traces                          []*figure
	Families                        []familyRow
	Rows                            []instanceRow
}

type familyRow struct {
	Name      string
	Instances int
	Solved    []int
}

type commandRow struct {
	Solver, Command string
	Versions        []string
}

type instanceRow struct {
	Name string
	// Kinds lists the filters that keep the row.
	Kinds string
	Cells []cell
}

type cell struct {
	row
	// Score is the run's part in PAR-2, by which its column is sorted.
	Score float64
}

func (r *results) page(summary *Summary, versus [2]string) *page {
	p := &page{Summary: summary, Limits: r.Limits, Solvers: r.solverNames(), Families: r.families()}
	for cells := range slices.Chunk(r.rows(), len(r.Solvers)) {
		for _, cell := range cells {
			if cell.Fault != "" {
				p.Faults = append(p.Faults, cell)
			}
			if r.isClaim(cell.outcome) && !cell.Certified && len(p.Uncertified) < maxListedProblems {
				p.Uncertified = append(p.Uncertified, cell)
			}
		}
		if cells[0].Status == statusUnreadable && len(p.Unreadable) < maxListedProblems {
			p.Unreadable = append(p.Unreadable, cells[0])
		}
		if len(p.Rows)*len(cells) < maxListedCells {
			p.Rows = append(p.Rows, r.instanceRow(cells))
		}
	}
	// Wrong answers come before crashes.
	crashed := func(cell row) int { return strings.Count(cell.Fault, string(judge.Crash)) }
	slices.SortStableFunc(p.Faults, func(a, b row) int { return cmp.Compare(crashed(a), crashed(b)) })
	p.Faults = p.Faults[:min(len(p.Faults), maxListedProblems)]

	p.describeRuns(r)
	p.Cactus = r.cactus(summary.Ranking)
	if len(r.Solvers) > 1 {
		p.Scatter = r.scatter(slices.Index(p.Solvers, versus[0]), slices.Index(p.Solvers, versus[1]))
	}
	for _, i := range r.mostImproved() {
		p.Traces = append(p.Traces, r.trace(i))
	}
	return p
}

func (r *results) instanceRow(runs []row) instanceRow {
	in := instanceRow{Name: runs[0].Instance}
	for _, run := range runs {
		in.Cells = append(in.Cells, cell{run, r.score(run.outcome)})
	}
	switch {
	case !slices.ContainsFunc(runs, func(run row) bool { return run.Solved }):
		in.Kinds = "by-none"
	case slices.ContainsFunc(runs, func(run row) bool { return !run.Solved }):
		in.Kinds = "by-some"
	default:
		in.Kinds = "by-all"
	}
	if slices.ContainsFunc(runs, func(run row) bool { return run.Fault != "" }) {
		in.Kinds += " with-fault"
	}
	return in
}

func (p *page) describeRuns(r *results) {
	include := func(list []string, item string) []string {
		if item == "" || slices.Contains(list, item) {
			return list
		}
		return append(list, item)
	}
	var dates []string
	for j, s := range r.Solvers {
		command := commandRow{Solver: s.Name, Command: run{Solver: s, Limits: r.Limits}.command("tandem")}
		for _, row := range r.outcomes {
			command.Versions, p.Machines = include(command.Versions, row[j].SolverVersion), include(p.Machines, row[j].Machine)
			if !row[j].Date.IsZero() {
				dates = include(dates, row[j].Date.Format(time.DateOnly))
			}
		}
		p.Commands = append(p.Commands, command)
	}
	if len(dates) > 0 {
		p.Dates = strings.Join(slices.Compact([]string{slices.Min(dates), slices.Max(dates)}), " to ")
	}
}

func (r *results) families() []familyRow {
	var families []familyRow
	position := map[string]int{}
	for i, in := range r.Instances {
		name := in.family()
		if _, seen := position[name]; !seen {
			position[name] = len(families)
			families = append(families, familyRow{Name: name, Solved: make([]int, len(r.Solvers))})
		}
		f := &families[position[name]]
		f.Instances++
		for j, o := range r.outcomes[i] {
			if r.solved(o) {
				f.Solved[j]++
			}
		}
	}
	return families[:min(len(families), maxListedCells/len(r.Solvers))]
}

// mostImproved returns the instances whose objective improved most often.
func (r *results) mostImproved() []int {
	steps := make([]int, len(r.outcomes))
	var improved []int
	for i, row := range r.outcomes {
		for _, o := range row {
			steps[i] += len(o.Trace)
		}
		if steps[i] > 0 {
			improved = append(improved, i)
		}
	}
	slices.SortStableFunc(improved, func(a, b int) int { return cmp.Compare(steps[b], steps[a]) })
	return improved[:min(len(improved), maxTracePlots)]
}

// Script is the page's only script.
func (*page) Script() template.JS { return template.JS(script) }

// ScriptHash lets the page's content security policy allow no other.
func (*page) ScriptHash() string {
	hash := sha256.Sum256([]byte(script))
	return base64.StdEncoding.EncodeToString(hash[:])
}

// MemoryLimit spells the limit, or is empty.
func (p *page) MemoryLimit() string {
	if p.Limits.Memory == 0 {
		return ""
	}
	return fmt.Sprintf("%d MiB", p.Limits.Memory>>20)
}

func render(w io.Writer, name string, data any) error {
	t, err := template.ParseFS(templates, "*")
	if err != nil {
		return err
	}
	return t.ExecuteTemplate(w, name, data)
}
