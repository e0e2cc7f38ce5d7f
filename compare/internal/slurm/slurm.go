// Package slurm submits job arrays through sbatch, and follows them by name.
package slurm

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// script runs its arguments. They reach it as words, so no name is ever parsed
// by a shell. The last word is the task's number, counted across all arrays.
const script = `#!/bin/sh
first=$1
shift
exec "$@" "$((first + SLURM_ARRAY_TASK_ID))"
`

// defaultArraySize is Slurm's default for MaxArraySize.
const defaultArraySize = 1001

// Batch is a command that runs once per task, with the task's number, from 0,
// as its last argument.
type Batch struct {
	// Name is the job name, from [JobName].
	Name string
	// Dir is the tasks' working folder, which also gets their logs.
	Dir     string
	Command []string
	Tasks   int
	// Time and Memory (in bytes) limit each task. 0 leaves the cluster's default.
	Time   time.Duration
	Memory int64
	// Options go to sbatch last, and so override the others.
	Options []string
}

// JobName names the jobs that work for a folder, given by its absolute path.
// The queue is then the only record of what is in flight.
func JobName(folder string) string {
	return fmt.Sprintf("tandem-%.6x", sha256.Sum256([]byte(folder)))
}

// Submit submits the tasks in as many arrays as the cluster's limits ask for.
func Submit(ctx context.Context, b Batch) error {
	config, err := run(ctx, "", "scontrol", "show", "config")
	if err != nil {
		return err
	}
	size := arraySize(config)
	if size < 1 {
		return errors.New("this cluster has no job arrays: MaxArraySize is 0")
	}
	for first := 0; first < b.Tasks; first += size {
		if _, err := run(ctx, script, "sbatch", b.arguments(first, min(size, b.Tasks-first))...); err != nil {
			return err
		}
	}
	return nil
}

func (b Batch) arguments(first, tasks int) []string {
	// Indices must stay below MaxArraySize, so each array starts at 0.
	args := []string{
		"--job-name=" + b.Name, fmt.Sprintf("--array=0-%d", tasks-1),
		"--chdir=" + b.Dir, "--ntasks=1",
		// Slurm expands % in the whole path, even the part from --chdir.
		"--output=" + strings.ReplaceAll(b.Dir, "%", "%%") + "/slurm-%A_%a.log",
	}
	if b.Time > 0 {
		args = append(args, fmt.Sprintf("--time=%d", (b.Time+time.Minute-1)/time.Minute))
	}
	// sbatch refuses --mem beside --mem-per-cpu.
	if b.Memory > 0 && !strings.Contains(strings.Join(b.Options, " "), "--mem") {
		args = append(args, fmt.Sprintf("--mem=%dM", (b.Memory+1<<20-1)>>20))
	}
	args = append(append(args, b.Options...), "/dev/stdin", strconv.Itoa(first))
	return append(args, b.Command...)
}

// arraySize reads the output of "scontrol show config". The scheduler's
// max_array_tasks can be lower than MaxArraySize.
func arraySize(config string) int {
	size, tasks := defaultArraySize, -1
	for line := range strings.Lines(config) {
		name, value, _ := strings.Cut(line, "=")
		switch strings.TrimSpace(name) {
		case "MaxArraySize":
			_, _ = fmt.Sscan(value, &size)
		case "SchedulerParameters":
			_, value, _ = strings.Cut(value, "max_array_tasks=")
			_, _ = fmt.Sscanf(value, "%d", &tasks)
		}
	}
	if tasks > 0 {
		return min(size, tasks)
	}
	return size
}

// Wait returns when the user has no job of that name pending, running or
// requeued. It calls poll after each look at the queue.
func Wait(ctx context.Context, name string, poll func()) error {
	// A controller may be away for a while, and should not be asked too often.
	const patience, longestPause = 5, 30 * time.Second
	pause := time.Second
	for failures := 0; ; pause = min(pause+pause/8, longestPause) {
		jobs, err := run(ctx, "", "squeue", "--me", "--noheader", "--name="+name, "--format=%i")
		poll()
		if failures++; err == nil {
			failures = 0
		}
		if err == nil && strings.TrimSpace(jobs) == "" || failures >= patience || errors.Is(err, exec.ErrNotFound) {
			return err
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(pause):
		}
	}
}

// Cancel ends the user's jobs of that name.
func Cancel(ctx context.Context, name string) error {
	_, err := run(ctx, "", "scancel", "--me", "--name="+name)
	return err
}

func run(ctx context.Context, stdin, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	var stderr bytes.Buffer
	cmd.Stdin, cmd.Stderr = strings.NewReader(stdin), &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", program, err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(out), nil
}
