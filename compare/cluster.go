package compare

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/tandem-csp/tandem/compare/internal/slurm"
	"github.com/tandem-csp/tandem/internal/system/output"
)

// Slurm says how [Fuzz] uses a cluster. The nodes must see the working folder,
// the output folder and the programs under the same paths.
type Slurm struct {
	// Tandem is the path of the program tandem.
	Tandem string
	// Tasks is the number of ranges that the cases are split into.
	Tasks int
	// Options go to sbatch, after Tandem's own.
	Options []string
	// OnNotice, if not nil, hears why the run is held up.
	OnNotice func(message string)
}

// plan is the file that tells the tasks of one submission what to do. It lives
// no longer than one run, whose tasks are the same program.
type plan struct {
	// Here is where the solvers' commands were given, and so where they run.
	Here  string
	Tasks []FuzzOptions
}

// reportPath is where a task says that it has run all its cases.
func (o FuzzOptions) reportPath() string { return filepath.Join(o.Dir, "report.json") }

// split divides the cases into ranges, each with a folder of its own in dir.
func (o FuzzOptions) split(dir string) (tasks []FuzzOptions) {
	size := o.Cases/uint64(o.Slurm.Tasks) + min(o.Cases%uint64(o.Slurm.Tasks), 1)
	for done := uint64(0); done < o.Cases; done += size {
		task := o
		task.First, task.Cases = o.First+done, min(size, o.Cases-done)
		task.Dir = filepath.Join(dir, fmt.Sprint("from-", task.First))
		tasks = append(tasks, task)
	}
	return tasks
}

func (r *FuzzReport) runOnCluster(ctx context.Context, o FuzzOptions) error {
	out, err := filepath.Abs(o.Dir)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	dir, err := os.MkdirTemp(out, "run-")
	if err != nil {
		return err
	}
	todo := o.split(dir)
	err = slurm.Finish(ctx, slurm.Work{
		Folder: dir, Options: o.Slurm.Options, Notify: o.Slurm.OnNotice,
		Gather: func() bool {
			todo = slices.DeleteFunc(todo, r.merge)
			if o.OnCase != nil {
				o.OnCase(r)
			}
			return len(todo) == 0
		},
		Plan: func(int) (slurm.Batch, error) { return o.Slurm.plan(dir, todo) },
	})
	switch {
	case ctx.Err() != nil:
		return slurm.Cancel(context.WithoutCancel(ctx), dir)
	case errors.Is(err, slurm.ErrUnfinished):
		return fmt.Errorf("%w; their logs are in %s", err, dir)
	}
	return err
}

func (s *Slurm) plan(dir string, tasks []FuzzOptions) (slurm.Batch, error) {
	here, err := os.Getwd()
	if err != nil {
		return slurm.Batch{}, err
	}
	path := filepath.Join(dir, "plan.json")
	batch := slurm.Batch{Dir: dir, Command: []string{s.Tandem, "fuzz-task", path}, Tasks: len(tasks)}
	return batch, writeJSON(path, plan{here, tasks})
}

// merge adds a task's report, and returns false if it has none yet.
func (r *FuzzReport) merge(task FuzzOptions) bool {
	var part FuzzReport
	if readJSON(task.reportPath(), &part) != nil {
		return false
	}
	r.Cases, r.Faulty, r.Undecided = r.Cases+part.Cases, r.Faulty+part.Faulty, r.Undecided+part.Undecided
	r.Claims, r.Certified = r.Claims+part.Claims, r.Certified+part.Certified
	for solver, outcomes := range part.Outcomes {
		for outcome, n := range outcomes {
			r.tally(solver, outcome, n)
		}
	}
	r.countSkipped()
	for _, f := range part.Findings {
		if known := r.explaining(f.Fault, f.Constraints); known != nil {
			known.Cases += f.Cases
		} else {
			r.Findings = append(r.Findings, f)
		}
	}
	return true
}

// FuzzTask does one task on a cluster's node. The jobs that [Fuzz] submits call
// it through "tandem fuzz-task". It changes the working folder.
func FuzzTask(ctx context.Context, planPath string, task int) error {
	var p plan
	if err := readJSON(planPath, &p); err != nil {
		return err
	}
	if task < 0 || task >= len(p.Tasks) {
		return fmt.Errorf("%s: there is no task %d", planPath, task)
	}
	o := p.Tasks[task]
	if err := errors.Join(os.Chdir(p.Here), os.MkdirAll(o.Dir, 0o777)); err != nil {
		return err
	}
	report, err := Fuzz(ctx, o)
	if err = errors.Join(err, context.Cause(ctx)); err != nil {
		return err
	}
	return writeJSON(o.reportPath(), report)
}

func writeJSON(path string, value any) error {
	return output.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}

func readJSON(path string, value any) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, value)
}
