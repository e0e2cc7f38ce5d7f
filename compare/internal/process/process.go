// Package process runs a program that cannot be trusted to end, to stay small
// or to clean up after itself.
package process

import (
	"context"
	"os"
	"os/exec"
	"time"
)

const (
	// grace is the time between SIGTERM and SIGKILL, as in the competitions.
	grace = time.Second
	// pollInterval is how often memory is measured.
	pollInterval = 100 * time.Millisecond
	// dyingTime bounds the wait for killed processes, which a hung disk can hold up for ever.
	dyingTime = 10 * time.Second
	// drainTime bounds the wait for a pipe that an escaped child holds open.
	drainTime = 500 * time.Millisecond
)

// Limits bounds a run. A zero Time or Memory is no limit.
type Limits struct {
	Time time.Duration
	// Memory is in bytes, resident in the whole process group.
	Memory int64
}

// Stop says why a program was stopped.
type Stop uint8

// The reasons. A program that ended by itself has NotStopped.
const (
	NotStopped Stop = iota
	TimeLimit
	MemoryLimit
	OutputLimit
	Interrupted
)

// Result describes a run.
type Result struct {
	// Output is standard output, and Errors the end of standard error.
	Output, Errors []byte
	// Costs holds the "o" lines.
	Costs []Line
	State *os.ProcessState
	Stop  Stop
	// Killed says that the program did not heed the request to stop.
	Killed bool
	// Strays says that it ended by itself and left processes, which were killed.
	Strays     bool
	Wall, CPU  time.Duration
	PeakMemory int64
}

// Run runs a command to its end or its limits, and then kills its process
// group. An error means that it could not be started.
func Run(ctx context.Context, words []string, limits Limits) (*Result, error) {
	start := time.Now()
	out, err := newCapture(start)
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Stdout, cmd.Stderr = out.stdout.write, out.stderr.write
	g, err := startGroup(cmd, limits.Memory)
	if err != nil {
		out.finish(&Result{})
		return nil, err
	}
	r := &Result{}
	ended := make(chan struct{})
	go func() {
		_ = cmd.Wait() // ProcessState tells more
		r.Wall = time.Since(start)
		close(ended)
	}()
	if r.Stop = r.watch(ctx, g, limits, ended, out.flooded); r.Stop == NotStopped {
		r.Strays = g.memory() > 0
	} else {
		r.Killed = !askToStop(g, ended)
	}
	g.kill()
	<-ended
	// A killed process takes a moment to go, and the next run should have the machine to itself.
	g.awaitEnd(time.Now().Add(dyingTime))
	out.finish(r)
	r.State = cmd.ProcessState
	r.CPU = r.State.UserTime() + r.State.SystemTime()
	r.PeakMemory = max(r.PeakMemory, ownPeak(r.State))
	return r, nil
}

func (r *Result) watch(ctx context.Context, g *group, limits Limits, ended, flooded <-chan struct{}) Stop {
	var deadline <-chan time.Time
	if limits.Time > 0 {
		deadline = time.After(limits.Time)
	}
	for poll := time.Tick(pollInterval); ; {
		select {
		case <-ended:
			return NotStopped
		case <-ctx.Done():
			return Interrupted
		case <-deadline:
			return TimeLimit
		case <-flooded:
			return OutputLimit
		case <-poll:
			if r.PeakMemory = max(r.PeakMemory, g.memory()); limits.Memory > 0 && r.PeakMemory > limits.Memory {
				return MemoryLimit
			}
		}
	}
}

// askToStop reports whether the program ends within the grace period. A wrapper
// script dies at once, so the solver behind it is given the rest of that time.
func askToStop(g *group, ended <-chan struct{}) bool {
	g.terminate()
	deadline := time.Now().Add(grace)
	select {
	case <-ended:
	case <-time.After(grace):
		return false
	}
	return g.awaitEnd(deadline)
}

// awaitEnd reports whether all members of the group have ended by the deadline.
func (g *group) awaitEnd(deadline time.Time) bool {
	for g.memory() > 0 {
		if time.Now().After(deadline) {
			return false
		}
		time.Sleep(pollInterval / 10)
	}
	return true
}
