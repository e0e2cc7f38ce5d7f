package campaign

import (
	"cmp"
	_ "embed"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/compare/internal/judge"
)

// A page lists only so much, so that a browser opens it whatever the campaign's
// size. The CSV and JSON files have everything.
const (
	maxListedCells    = 20_000
	maxListedProblems = 500
	maxTracePlots     = 12
)

//go:embed page.html
var pageTemplate string

type page struct {
	*Summary
	Limits  limits
	Solvers []string

	Faults, Unreadable []row
	Cactus, Scatter    *figure
	Traces             []*figure
	Families           []familyRow
	Rows               []instanceRow
}

type familyRow struct {
	Name      string
	Instances int
	Solved    []int
}

type instanceRow struct {
	Name  string
	Cells []row
}

func (r *results) page(summary *Summary, versus [2]string) (*page, error) {
	p := &page{Summary: summary, Limits: r.Limits, Solvers: r.solverNames(), Families: r.families()}
	for cells := range slices.Chunk(r.rows(), len(r.Solvers)) {
		for _, cell := range cells {
			if cell.Fault != "" {
				p.Faults = append(p.Faults, cell)
			}
		}
		if cells[0].Status == statusUnreadable && len(p.Unreadable) < maxListedProblems {
			p.Unreadable = append(p.Unreadable, cells[0])
		}
		if len(p.Rows)*len(cells) < maxListedCells {
			p.Rows = append(p.Rows, instanceRow{cells[0].Instance, cells})
		}
	}
	// Wrong answers come before crashes.
	crashed := func(cell row) int { return strings.Count(cell.Fault, string(judge.Crash)) }
	slices.SortStableFunc(p.Faults, func(a, b row) int { return cmp.Compare(crashed(a), crashed(b)) })
	p.Faults = p.Faults[:min(len(p.Faults), maxListedProblems)]

	var err error
	if p.Cactus, err = r.cactus(summary.Ranking); err == nil && len(r.Solvers) > 1 {
		p.Scatter, err = r.scatter(slices.Index(p.Solvers, versus[0]), slices.Index(p.Solvers, versus[1]))
	}
	for _, i := range r.mostImproved() {
		trace, traceErr := r.trace(i)
		p.Traces, err = append(p.Traces, trace), cmp.Or(err, traceErr)
	}
	return p, err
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

func (p *page) write(w io.Writer) error {
	t, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}
