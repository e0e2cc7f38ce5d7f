//go:build unix

package slurm

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

var quickPace = pace{firstPause: time.Millisecond, longestPause: time.Millisecond, longestOutage: time.Minute}

// The fake commands keep a file per cluster, with a line per queued task. The
// oldest task ends at each look, which adds its number to the file "ran".
const (
	fakeSbatch = `
for word; do
	case $previous in /dev/stdin) first=$word ;; esac
	case $word in
	--array=0-*) tasks=$((${word#*-*-*-} + 1)) ;;
	--job-name=*) name=${word#*=} ;;
	--clusters=*) cluster=${word#*=} ;;
	esac
	previous=$word
done
queue=queue$cluster
touch $queue
refuse() { echo "sbatch: error: $1" >&2; exit 1; }
accept() { seq -f "$name %g" $first $((first + tasks - 1)) >>$queue; }
%s
accept
echo "7${cluster:+;$cluster}"`
	fakeSqueue = `
for word; do
	case $word in --clusters=*) cluster=${word#*=}; echo "CLUSTER: $cluster" ;; esac
done
queue=queue$cluster
touch $queue
%s
head -n 1 $queue | cut -d ' ' -f 2 >>ran
tail -n +2 $queue >rest; mv rest $queue
[ -n "$SQUEUE_PARTITION" ] || sed 's/^\([^ ]*\).*/SUSPENDED \1/' $queue`
	down = `echo "error: Unable to contact slurm controller (connect failure)" >&2; exit 1`
)

// fakeCluster plans the tasks that have not run, like a campaign.
type fakeCluster struct {
	Work
	tasks   int
	planned int
	notices []string
}

func newFakeCluster(t *testing.T, tasks int, sbatchQuirk, squeueQuirk string) *fakeCluster {
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	for name, text := range map[string]string{
		"sbatch":  strings.Replace(fakeSbatch, "\n%s\n", "\n"+sbatchQuirk+"\n", 1),
		"squeue":  strings.Replace(fakeSqueue, "\n%s\n", "\n"+squeueQuirk+"\n", 1),
		"scancel": `echo "$@" $SCANCEL_STATE >>cancelled`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+text+"\n"), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	c := &fakeCluster{tasks: tasks}
	c.Work = Work{
		Folder: dir,
		Gather: func() bool { return len(c.ran()) >= tasks },
		Plan: func(int) (Batch, error) {
			c.planned++
			return Batch{Dir: dir, Tasks: tasks - len(c.ran())}, nil
		},
		Notify: func(message string) { c.notices = append(c.notices, message) },
	}
	return c
}

func (c *fakeCluster) ran() []string {
	text, _ := os.ReadFile("ran")
	return strings.Fields(string(text))
}

// finishOnce wants each task to run once, from one plan.
func (c *fakeCluster) finishOnce(t *testing.T) {
	t.Helper()
	err := finish(t.Context(), c.Work, quickPace)
	var want []string
	for task := range c.tasks {
		want = append(want, fmt.Sprint(task))
	}
	if err != nil || c.planned != 1 || !slices.Equal(c.ran(), want) {
		t.Errorf("%d plans ran the tasks %v: %v", c.planned, c.ran(), err)
	}
}

func TestEachTaskRunsOnce(t *testing.T) {
	// failing makes the calls from..to of a command fail.
	failing := func(from, to int, how string) string {
		return fmt.Sprintf(`echo >>$0.calls; n=$(wc -l <$0.calls); if [ $n -ge %d ] && [ $n -le %d ]; then %s; fi`, from, to, how)
	}
	const inWaves, waiting = "as there is room", "waiting up to"
	for name, test := range map[string]struct{ sbatch, squeue, notice string }{
		"MaxArraySize":         {sbatch: `[ $tasks -le 3 ] || refuse "Invalid job array specification"`},
		"MaxSubmitJobs":        {sbatch: `[ $(($(wc -l <$queue) + tasks)) -le 4 ] || refuse AssocMaxSubmitJobLimit`, notice: inWaves},
		"a group's limit":      {sbatch: failing(1, 8, "refuse QOSGrpSubmitJobsLimit"), notice: inWaves},
		"MaxJobCount":          {sbatch: failing(1, 8, `refuse "Batch job submission failed: MaxJobCount limit reached"`), notice: inWaves},
		"MaxJobCount of old":   {sbatch: failing(1, 8, `refuse "Resource temporarily unavailable"`), notice: inWaves},
		"overloaded":           {sbatch: failing(1, 8, `refuse "Rate limit exceeded, please retry later"`), notice: waiting},
		"no connection":        {sbatch: failing(1, 8, `refuse "Connection timed out establishing"`), notice: waiting},
		"a late reply":         {sbatch: `accept; refuse "Connection timed out reading"`, notice: "may not have been submitted"},
		"down at the start":    {squeue: failing(1, 8, down), notice: waiting},
		"down for sbatch":      {sbatch: failing(1, 8, down), notice: waiting},
		"down while tasks run": {squeue: failing(3, 12, "echo any trouble >&2; exit 1"), notice: waiting},
		"a lost reply":         {sbatch: `accept; refuse "Socket timed out on send/recv operation"`, notice: "may not have been submitted"},
		"other jobs":           {squeue: `echo RUNNING other; cut -d ' ' -f 1 $queue | sed 's/^/COMPLETED /'`},
	} {
		t.Run(name, func(t *testing.T) {
			c := newFakeCluster(t, 9, test.sbatch, test.squeue)
			t.Setenv("SQUEUE_PARTITION", "other")
			c.finishOnce(t)
			if told := strings.Join(c.notices, "\n"); len(c.notices) != min(len(test.notice), 1) || !strings.Contains(told, test.notice) {
				t.Errorf("the notices are %q", c.notices)
			}
		})
	}
}

func TestLaterCommandsFindJobsOnAnotherCluster(t *testing.T) {
	// The later command finds that cluster down at first.
	c := newFakeCluster(t, 5, "", `if [ -n "$cluster" ] && mkdir failed 2>/dev/null; then echo "'far' can't be reached now" >&2; exit 1; fi`)
	detached := c.Work
	detached.Options, detached.Detach = []string{"--clusters=far"}, true
	if err := finish(t.Context(), detached, quickPace); err != nil || len(c.ran()) > 0 {
		t.Fatal(c.ran(), err)
	}
	t.Setenv("SCANCEL_STATE", "PENDING")
	err := Cancel(t.Context(), c.Folder)
	if calls, _ := os.ReadFile("cancelled"); err != nil || !strings.Contains(string(calls), " --clusters=far\n") {
		t.Errorf("scancel got %q: %v", calls, err)
	}
	c.finishOnce(t)
}

func TestGivingUp(t *testing.T) {
	for name, test := range map[string]struct {
		sbatch, squeue, want string
		plans                int
	}{
		"lost tasks":       {sbatch: "exit", want: ErrUnfinished.Error(), plans: attempts},
		"never a reply":    {sbatch: `refuse "Socket timed out"`, want: ErrUnfinished.Error(), plans: attempts + doubtfulRounds},
		"a limit of 0":     {sbatch: "refuse AssocMaxSubmitJobLimit", want: "AssocMaxSubmitJobLimit", plans: 1},
		"no arrays":        {sbatch: `refuse "Invalid job array specification"`, want: "Invalid job array", plans: 1},
		"a wrong option":   {sbatch: `refuse "invalid partition"`, want: "invalid partition", plans: 1},
		"a wrong cluster":  {sbatch: `refuse "'fra' can't be reached now"`, want: "fra", plans: 1},
		"no configuration": {squeue: "echo no configuration >&2; exit 1", want: "no configuration"},
		"down for good":    {squeue: down, want: "has been away"},
	} {
		t.Run(name, func(t *testing.T) {
			c := newFakeCluster(t, 2, test.sbatch, test.squeue)
			impatient := quickPace
			impatient.longestOutage = time.Millisecond
			err := finish(t.Context(), c.Work, impatient)
			if err == nil || !strings.Contains(err.Error(), test.want) || c.planned != test.plans {
				t.Errorf("after %d plans: %v", c.planned, err)
			}
		})
	}
}

func TestArguments(t *testing.T) {
	for option, memory := range map[string][]string{"--mem-bind=local": {"--mem=2M"}, "--comment=--mem": {"--mem=2M"}, "--mem-per-cpu=1G": nil} {
		s := submission{
			queue: &queue{Work: Work{Options: []string{option}}, name: "n"},
			Batch: Batch{Dir: "/a %j", Command: []string{"x", "$(y)"}, Time: 61 * time.Second, Memory: 1<<20 + 1},
			sent:  6,
		}
		want := slices.Concat(
			[]string{"--chdir=/a %j", "--ntasks=1", "--output=/a %%j/slurm-%A_%a.log", "--time=2"}, memory,
			[]string{option, "--parsable", "--job-name=n", "--array=0-1", "/dev/stdin", "6", "x", "$(y)"})
		if got := s.arguments(2); !slices.Equal(got, want) {
			t.Errorf("got %q", got)
		}
	}
}
