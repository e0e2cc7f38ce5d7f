package campaign

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/tandem-csp/tandem/compare/internal/slurm"
)

const (
	// taskLength is how much of the runs' time limits one task packs, since
	// schedulers cope badly with many short jobs.
	taskLength = 5 * time.Minute
	// runAllowance covers reading an instance, checking, and a solver's last words.
	runAllowance = time.Minute
	// taskMemory is what a task needs beside its solver, to hold the instance.
	taskMemory = 1 << 30
)

// Slurm says how a campaign uses a cluster. The nodes must see the instances,
// the output folder and the programs under the same paths.
type Slurm struct {
	// Options go to sbatch, after Tandem's own.
	Options []string
	// RunsPerTask packs runs into one task. 0 packs five minutes of time limits.
	RunsPerTask int
	// Detach returns once the runs are submitted.
	Detach bool
}

// batch is the file that tells each task of a submission what to run.
type batch struct {
	Version int `json:"version"`
	// Dir is where solvers' commands were given, and so where they run.
	Dir   string  `json:"dir"`
	Out   string  `json:"out"`
	Tasks [][]run `json:"tasks"`
}

func (c *Campaign) runOnCluster(ctx context.Context, s store, todo []run) error {
	total := len(todo)
	err := slurm.Finish(ctx, slurm.Work{
		Folder: s.dir, Options: c.Slurm.Options, Detach: c.Slurm.Detach, Notify: c.OnNotice,
		Gather: func() bool {
			todo = s.missing(todo)
			c.progress(total-len(todo), total)
			return len(todo) == 0
		},
		Plan: func(attempt int) (slurm.Batch, error) {
			return c.planBatch(s, todo, c.runsPerTask(attempt, todo[0].Limits))
		},
	})
	if errors.Is(err, slurm.ErrUnfinished) {
		return nil // the report counts the runs as missing
	}
	return err
}

func (c *Campaign) runsPerTask(attempt int, each limits) int {
	switch {
	case attempt > 0:
		return 1 // alone, a run that kills its task takes no other with it
	case c.Slurm.RunsPerTask > 0:
		return c.Slurm.RunsPerTask
	}
	return max(int(taskLength/each.time()), 1)
}

func (c *Campaign) planBatch(s store, todo []run, perTask int) (slurm.Batch, error) {
	here, err := os.Getwd()
	if err != nil {
		return slurm.Batch{}, err
	}
	dir := filepath.Join(s.dir, "slurm", time.Now().UTC().Format("20060102-150405.000"))
	b := batch{formatVersion, here, s.dir, slices.Collect(slices.Chunk(todo, perTask))}
	path := filepath.Join(dir, "batch.json")
	limit := todo[0].Limits.time()
	job := slurm.Batch{
		Dir:     dir,
		Command: []string{c.Tandem, "bench-task", path},
		Tasks:   len(b.Tasks),
		Time:    time.Duration(len(b.Tasks[0]))*(limit+limit/4+time.Second) + runAllowance,
	}
	if c.Memory > 0 {
		job.Memory = c.Memory + taskMemory
	}
	return job, writeJSON(path, b)
}

// RunTask does one task of a batch on a cluster's node. A campaign's jobs call
// it through "tandem bench-task". It changes the working folder.
func RunTask(ctx context.Context, batchPath string, task int, tandem string) error {
	var b batch
	if err := readJSON(batchPath, &b, &b.Version); err != nil {
		return err
	}
	if task < 0 || task >= len(b.Tasks) {
		return fmt.Errorf("%s: there is no task %d", batchPath, task)
	}
	if err := os.Chdir(b.Dir); err != nil {
		return err
	}
	// A requeued task skips what it did before it was pre-empted.
	s := store{b.Out}
	return (&Campaign{Tandem: tandem, onNode: true}).runHere(ctx, s, s.missing(b.Tasks[task]))
}
