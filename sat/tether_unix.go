//go:build unix

package sat

import (
	"fmt"
	"os/exec"
	"sync"
	"syscall"
)

// These serve programs that want the names of files. The result's descriptor is
// the first of exec.Cmd.ExtraFiles.
const (
	stdinPath  = "/dev/stdin"
	resultPath = "/dev/fd/3"
)

// startTethered starts cmd so that neither it nor its descendants outlive this
// process. It joins the process group of a shell that waits on a pipe from us
// and then kills the group: the pipe closes however we die. Linux's
// parent-death signal would miss the solver behind a wrapper script.
func startTethered(cmd *exec.Cmd) (killAll func(), err error) {
	guard := exec.Command("/bin/sh", "-c", "read line; kill -s KILL 0")
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	tether, err := guard.StdinPipe()
	if err == nil {
		err = guard.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot start the shell that guards it: %w", err)
	}
	killGroup := func() {
		tether.Close()
		_ = guard.Wait() // it dies of its own signal
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: guard.Process.Pid}
	if err := cmd.Start(); err != nil {
		killGroup()
		return nil, err
	}
	return sync.OnceFunc(func() {
		killGroup()
		_ = cmd.Process.Kill() // in case it has left the group
	}), nil
}
