package campaign

import (
	"encoding/csv"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/internal/system/output"
	"github.com/tandem-csp/tandem/internal/system/suggest"
)

// Report writes the report of the campaign stored in a folder again, and runs
// nothing. Versus is as in [Campaign].
func Report(out string, versus [2]string) (*Summary, error) {
	s := store{out}
	var p plan
	if err := readJSON(s.planPath(), &p, &p.Version); err != nil {
		return nil, err
	}
	return report(s, &p, versus)
}

func report(s store, p *plan, versus [2]string) (*Summary, error) {
	r, err := s.results(p)
	if err != nil {
		return nil, err
	}
	for i := range r.outcomes {
		if err := r.settle(s, i); err != nil {
			return nil, err
		}
	}
	summary := r.summarize()
	for i, name := range versus {
		if name == "" {
			versus[i] = summary.Ranking[min(i, len(summary.Ranking)-1)].Solver
		} else if err := suggest.OneOf("solver", name, p.solverNames()); err != nil {
			return nil, err
		}
	}
	page := r.page(summary, versus)
	for name, write := range map[string]func(io.Writer) error{
		"report.html": func(w io.Writer) error { return render(w, "page.html", page) },
		"results.csv": r.writeCSV,
		"cactus.svg":  func(w io.Writer) error { return render(w, "figure.svg", page.Cactus) },
	} {
		if err := output.Write(filepath.Join(s.dir, name), write); err != nil {
			return nil, err
		}
	}
	return summary, writeJSON(filepath.Join(s.dir, "results.json"), struct {
		Version int    `json:"version"`
		Limits  limits `json:"limits"`
		*Summary
		Runs []row `json:"runs"`
	}{formatVersion, p.Limits, summary, r.rows()})
}

func (p *plan) solverNames() []string {
	names := make([]string, len(p.Solvers))
	for i, s := range p.Solvers {
		names[i] = s.Name
	}
	return names
}

// row is a run as the report lists it, after the cross-check.
type row struct {
	Instance string `json:"instance"`
	Solver   string `json:"solver"`
	Solved   bool   `json:"solved"`
	outcome
}

func (r *results) rows() []row {
	var rows []row
	for i, outcomes := range r.outcomes {
		for j, o := range outcomes {
			rows = append(rows, row{r.Instances[i].Name, r.Solvers[j].Name, r.solved(o), o})
		}
	}
	return rows
}

func (r *results) writeCSV(w io.Writer) error {
	table := [][]string{{"instance", "solver", "status", "solved", "cost", "wall_seconds", "cpu_seconds", "peak_bytes", "fault", "evidence"}}
	rows := r.rows()
	for _, row := range rows {
		table = append(table, []string{
			inert(row.Instance), inert(row.Solver), row.Status, strconv.FormatBool(row.Solved), row.Value(),
			fmt.Sprintf("%.3f", row.Wall), fmt.Sprintf("%.3f", row.CPU), strconv.FormatInt(row.Peak, 10), inert(row.Fault), inert(row.Evidence),
		})
	}
	if r.Certify {
		table[0] = append(table[0], "certified")
		for i, row := range rows {
			table[1+i] = append(table[1+i], strconv.FormatBool(row.Certified))
		}
	}
	return csv.NewWriter(w).WriteAll(table)
}

// Value spells the cost.
func (o outcome) Value() string { return strings.Trim(fmt.Sprint(o.Cost), "[]") }

// inert keeps a spreadsheet from reading text as a formula.
func inert(text string) string {
	if trimmed := strings.TrimLeft(text, " \n"); trimmed != "" && strings.ContainsRune("=+-@\t\r", rune(trimmed[0])) {
		return "'" + text
	}
	return text
}
