//go:build unix

package process

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"syscall"
)

// group is a program with its descendants.
type group struct {
	id int
	// guard waits on a pipe from us, and kills the group if we die first.
	guard *exec.Cmd
}

func startGroup(cmd *exec.Cmd, _ int64) (*group, error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	g := &group{id: cmd.Process.Pid}
	g.guard = exec.Command("/bin/sh", "-c", `read line; kill -s KILL -- "-$0"`, strconv.Itoa(g.id))
	g.guard.SysProcAttr = cmd.SysProcAttr
	_, err := g.guard.StdinPipe()
	if err == nil {
		err = g.guard.Start()
	}
	if err != nil {
		_ = g.signal(syscall.SIGKILL)
		_ = cmd.Wait()
		return nil, fmt.Errorf("cannot start the shell that guards it: %w", err)
	}
	return g, nil
}

func (g *group) signal(s syscall.Signal) error { return syscall.Kill(-g.id, s) }

func (g *group) terminate() { _ = g.signal(syscall.SIGTERM) }

func (g *group) kill() {
	_ = g.signal(syscall.SIGKILL)
	_ = g.guard.Process.Kill()
	_ = g.guard.Wait()
}

// memory returns the resident bytes of the members, and 0 once all have ended.
// A limit on address space would not do: Java and Go reserve far more than they use.
func (g *group) memory() int64 {
	if g.signal(0) != nil {
		return 0
	}
	return residentMemory(g.id)
}

// ownPeak returns the peak that the system recorded, or 0. On Linux a child
// starts with its parent's figure, so one that is no higher says nothing.
func ownPeak(state *os.ProcessState) int64 {
	var self syscall.Rusage
	child, ok := state.SysUsage().(*syscall.Rusage)
	switch {
	case !ok:
		return 0
	case runtime.GOOS == "darwin":
		return int64(child.Maxrss) //nolint:unconvert // 32 bits on some systems
	case syscall.Getrusage(syscall.RUSAGE_SELF, &self) != nil || child.Maxrss <= self.Maxrss:
		return 0
	}
	return int64(child.Maxrss) << 10 //nolint:unconvert // 32 bits on some systems
}
