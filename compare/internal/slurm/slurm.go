// Package slurm gets work done on a Slurm cluster. It submits job arrays through
// sbatch, follows them by name, and submits again what was lost.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"time"
)

const (
	// attempts is how often a task is submitted before it is given up.
	attempts = 3
	// doubtfulRounds bounds the further submissions that may follow one to which
	// the controller gave no reply.
	doubtfulRounds = 10
)

// ErrUnfinished says that some work is still missing after the last attempt.
var ErrUnfinished = fmt.Errorf("some tasks did not finish in %d attempts", attempts)

// Work is what a folder needs from the cluster.
type Work struct {
	// Folder is an absolute path. It names the jobs, so that a later command
	// finds those that are in flight.
	Folder string
	// Options go to sbatch, and override a batch's limits.
	Options []string
	// Detach returns once the work is submitted.
	Detach bool
	// Gather takes in the results so far, and reports whether all are there. It
	// is called after each look at the queue.
	Gather func() (done bool)
	// Plan returns a batch for the results that are missing. Attempts count from 0.
	Plan func(attempt int) (Batch, error)
	// Notify, if not nil, hears why the work is held up.
	Notify func(message string)
}

// Batch is a command that runs once per task, with the task's number, from 0,
// as its last argument.
type Batch struct {
	// Dir is the tasks' working folder, which also gets their logs.
	Dir     string
	Command []string
	Tasks   int
	// Time and Memory (in bytes) limit each task. 0 leaves the cluster's default.
	Time   time.Duration
	Memory int64
}

// Finish waits for the jobs of an earlier command, and then submits what is
// missing until nothing is. When ctx ends, the jobs go on.
func Finish(ctx context.Context, w Work) error { return finish(ctx, w, usualPace) }

func finish(ctx context.Context, w Work, p pace) error {
	q, err := openQueue(w, p)
	if err != nil {
		return err
	}
	for attempt, round := 0, 0; ; round++ {
		if err := q.drain(ctx); err != nil || q.done {
			return err
		}
		if attempt == attempts || round == attempts+doubtfulRounds {
			return ErrUnfinished
		}
		batch, err := w.Plan(attempt)
		if err != nil {
			return err
		}
		s := submission{queue: q, Batch: batch}
		if err := s.send(ctx); err != nil || w.Detach {
			return err
		}
		if !s.doubtful {
			attempt++
		}
	}
}

// Cancel ends the user's jobs for a folder.
func Cancel(ctx context.Context, folder string) error {
	q, err := openQueue(Work{Folder: folder}, usualPace)
	if err != nil {
		return err
	}
	for _, cluster := range q.clusters {
		args := []string{"--me", "--name=" + q.name}
		if cluster != localCluster {
			args = append(args, "--clusters="+cluster)
		}
		_, failure := ask(ctx, "scancel", args...)
		err = errors.Join(err, failure)
	}
	return err
}
