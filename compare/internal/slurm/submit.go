package slurm

import (
	"context"
	"fmt"
	"os/exec"
	"slices"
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

// largestArray fits Slurm's default for MaxArraySize.
const largestArray = 1000

// submission hands a batch to the cluster. Each task of an array counts against
// MaxSubmitJobs, so a large batch goes in waves. The limits stem from the user,
// the account, the partition and the quality of service, and not every user may
// read them. So they are found by trial: a refused array is halved.
type submission struct {
	*queue
	Batch
	// sent is the number of tasks handed over.
	sent int
	// doubtful says that an array may have been lost on its way.
	doubtful bool
	inWaves  bool
}

func (s *submission) send(ctx context.Context) error {
	for size := largestArray; s.sent < s.Tasks; {
		size = min(size, largestArray, s.Tasks-s.sent)
		err := s.sendArray(ctx, size)
		switch {
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case err == nil:
			s.sent += size
			s.downSince = time.Time{}
		case says(err, unanswered):
			// Sending it again could run it twice. If it is lost, the next round tells.
			s.notify("some tasks may not have been submitted, and are then sent later: %v", err)
			s.sent += size
			s.doubtful, err = true, nil
		case s.isDown(err) && s.bearWith(err):
			err = sleep(ctx, s.longestPause)
		case size > 1 && (says(err, submitLimit) || says(err, arrayLimit)):
			size, err = (size+1)/2, nil
		case says(err, submitLimit):
			size, err = s.awaitRoom(ctx, err)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// awaitRoom follows the refusal of a single task, and returns how many may fit now.
func (s *submission) awaitRoom(ctx context.Context, refusal error) (int, error) {
	full, err := s.await(ctx, func(load) bool { return true })
	if err != nil {
		return 0, err
	}
	if full.all == 0 && s.sent == 0 && !says(refusal, sharedLimit) {
		return 0, refusal // the limit is 0, as for an account without access
	}
	if !s.inWaves {
		s.inWaves = true
		s.notify("the cluster takes no more jobs for now; %d of %d tasks follow as there is room", s.Tasks-s.sent, s.Tasks)
	}
	if full.all == 0 {
		return 1, sleep(ctx, s.longestPause)
	}
	now, err := s.await(ctx, func(l load) bool { return l.all < full.all })
	return full.all - now.all, err
}

func (s *submission) sendArray(ctx context.Context, tasks int) error {
	cmd := exec.CommandContext(ctx, "sbatch", s.arguments(tasks)...)
	cmd.Stdin = strings.NewReader(script)
	reply, err := run(cmd)
	if err != nil {
		return err
	}
	// The reply is the job's number and, if it went to another cluster, ";NAME".
	lastLine := reply[strings.LastIndexByte(strings.TrimSpace(reply), '\n')+1:]
	_, cluster, _ := strings.Cut(strings.TrimSpace(lastLine), ";")
	return s.rememberCluster(cluster)
}

func (s *submission) arguments(tasks int) []string {
	args := []string{
		"--chdir=" + s.Dir, "--ntasks=1",
		// Slurm expands % in the whole path, even the part from --chdir.
		"--output=" + strings.ReplaceAll(s.Dir, "%", "%%") + "/slurm-%A_%a.log",
	}
	if s.Time > 0 {
		args = append(args, fmt.Sprintf("--time=%d", (s.Time+time.Minute-1)/time.Minute))
	}
	// sbatch refuses --mem beside --mem-per-cpu or --mem-per-gpu.
	sizesMemory := func(option string) bool { return strings.HasPrefix(option, "--mem-per-") }
	if s.Memory > 0 && !slices.ContainsFunc(s.Options, sizesMemory) {
		args = append(args, fmt.Sprintf("--mem=%dM", (s.Memory+1<<20-1)>>20))
	}
	// Following the jobs rests on these, so they come last. Indices must stay below
	// MaxArraySize, so each array starts at 0.
	fixed := []string{"--parsable", "--job-name=" + s.name, fmt.Sprintf("--array=0-%d", tasks-1)}
	return slices.Concat(args, s.Options, fixed, []string{"/dev/stdin", strconv.Itoa(s.sent)}, s.Command)
}
