package relax

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/hybrid/internal/post"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/model/shape"
	"github.com/tandem-csp/tandem/internal/search/lp"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/system/input"
	"github.com/tandem-csp/tandem/xcsp"
)

var (
	instances = flag.String("instances", "", "a pattern of XCSP3 files whose root relaxations are written out")
	exportTo  = flag.String("export", ".", "the directory for those relaxations")
)

// TestExport writes all rows of each optimisation problem's extended relaxation, as package
// lp's race against HiGHS reads them.
func TestExport(t *testing.T) {
	if *instances == "" {
		t.Skip("no -instances")
	}
	files, err := filepath.Glob(*instances)
	if err != nil || len(files) == 0 {
		t.Fatalf("no file matches %s: %v", *instances, err)
	}
	for _, file := range files {
		if err := export(file); err != nil {
			t.Errorf("%s: %v", file, err)
		}
	}
}

func export(file string) error {
	in, err := input.Open(file)
	if err != nil {
		return err
	}
	defer in.Close()
	model, err := xcsp.Read(file, in)
	if err != nil || model.Objective == nil {
		return err
	}
	problem, err := pipeline.Prepare(model, pipeline.Options{}, &work.Meter{})
	if err != nil {
		return err
	}
	f, err := problem.For(post.Needs, &work.Meter{})
	if err != nil {
		return err
	}
	m := build(f, params.Values{}, false)
	if m.Solver.Refuted() {
		return nil
	}
	r, _ := New(m, shape.NewFinder(model).In(f), params.RelaxationAuxiliaries.In(params.Values{}))
	if r == nil {
		return nil
	}
	program := struct {
		Columns []lp.Column
		Rows    []lp.Row
	}{Columns: r.floatingColumns()}
	for _, row := range r.pool {
		f := r.floating(row)
		f.Columns, f.Coeffs = slices.Clone(f.Columns), slices.Clone(f.Coeffs)
		program.Rows = append(program.Rows, f)
	}
	text, err := json.Marshal(program)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(*exportTo, filepath.Base(file)+".json"), text, 0o600)
}
