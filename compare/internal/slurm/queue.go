package slurm

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// pace says how often a controller is asked, and how long one that is down is
// waited for. Slurm's manual asks programs to call squeue sparingly.
type pace struct{ firstPause, longestPause, longestOutage time.Duration }

var usualPace = pace{firstPause: time.Second, longestPause: 30 * time.Second, longestOutage: 2 * time.Hour}

// localCluster stands for the cluster that commands reach without --clusters.
const localCluster = ""

// endStates are those from which a job never runs again.
var endStates = []string{
	"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT",
}

// queue follows the jobs of one folder.
type queue struct {
	Work
	pace
	name string
	// clusters are those that may hold our jobs.
	clusters []string
	// remote says that sbatch has used another cluster, so that its name is no typo.
	remote bool
	// done is what Gather said last.
	done bool
	// answered says that squeue has worked, so that a failure is none of set-up.
	answered bool
	// downSince is when the controller stopped answering, or zero.
	downSince time.Time
}

func openQueue(w Work, p pace) (*queue, error) {
	q := &queue{Work: w, pace: p, name: fmt.Sprintf("tandem-%.6x", sha256.Sum256([]byte(w.Folder)))}
	names, err := os.ReadFile(q.clustersPath())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	q.clusters = append(strings.Fields(string(names)), localCluster)
	q.remote = len(q.clusters) > 1
	return q, nil
}

// clustersPath is a file that names the other clusters while they hold our jobs.
// Only sbatch can tell them, and a later command must look there too.
func (q *queue) clustersPath() string { return filepath.Join(q.Folder, ".clusters") }

func (q *queue) rememberCluster(name string) error {
	if slices.Contains(q.clusters, name) {
		return nil
	}
	q.clusters, q.remote = append(q.clusters, name), true
	return os.WriteFile(q.clustersPath(), []byte(strings.Join(q.clusters, " ")), 0o666)
}

func (q *queue) notify(format string, args ...any) {
	if q.Notify != nil {
		q.Notify(fmt.Sprintf(format, args...))
	}
}

// load counts the user's unfinished tasks: ours, and all.
type load struct{ ours, all int }

func (q *queue) look(ctx context.Context) (l load, err error) {
	for _, cluster := range q.clusters {
		where := "--clusters=" + cluster
		if cluster == localCluster {
			where = "--federation"
		}
		// --all shows hidden partitions, and --array a line for each task.
		jobs, err := ask(ctx, "squeue", "--me", "--all", "--array", "--states=all", "--noheader", "--format=%T %j", where)
		if err != nil {
			return l, err
		}
		for line := range strings.Lines(jobs) {
			state, name, _ := strings.Cut(strings.TrimSpace(line), " ")
			if state == "" || state == "CLUSTER:" || slices.Contains(endStates, state) {
				continue
			}
			l.all++
			if name == q.name {
				l.ours++
			}
		}
	}
	return l, nil
}

// await looks at the queue, ever more rarely, until its load is as wanted.
func (q *queue) await(ctx context.Context, wanted func(load) bool) (load, error) {
	const slowing = 8 // each pause is longer by this fraction
	for pause := q.firstPause; ; pause = min(pause+pause/slowing, q.longestPause) {
		l, err := q.look(ctx)
		q.done = q.Gather()
		switch {
		case ctx.Err() != nil:
			return l, context.Cause(ctx)
		case err == nil:
			q.answered, q.downSince = true, time.Time{}
			if wanted(l) {
				return l, nil
			}
		case !q.answered && !q.isDown(err) && !says(err, unanswered):
			return l, err
		case !q.bearWith(err):
			return l, fmt.Errorf("the controller has been away for %v: %w", q.longestOutage, err)
		}
		if err := sleep(ctx, pause); err != nil {
			return l, err
		}
	}
}

// isDown reports whether a request has failed for want of a controller.
func (q *queue) isDown(err error) bool { return says(err, unreached) || q.remote && says(err, absent) }

// bearWith reports whether a controller that has just failed is still waited for.
func (q *queue) bearWith(failure error) bool {
	if q.downSince.IsZero() {
		q.downSince = time.Now()
		q.notify("waiting up to %v for the controller: %v", q.longestOutage, failure)
	}
	return time.Since(q.downSince) < q.longestOutage
}

// drain returns when none of our tasks is left.
func (q *queue) drain(ctx context.Context) error {
	if _, err := q.await(ctx, func(l load) bool { return l.ours == 0 }); err != nil {
		return err
	}
	if len(q.clusters) == 1 {
		return nil
	}
	q.clusters = []string{localCluster}
	return os.Remove(q.clustersPath())
}

func sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(pause):
		return nil
	}
}
