package process

import (
	"os"
	"os/exec"

	"github.com/tandem-csp/tandem/internal/system/winjob"
)

// group is a job. Windows has no request to stop, and itself refuses the job
// memory beyond its limit.
type group struct{ kill func() }

func startGroup(cmd *exec.Cmd, memory int64) (*group, error) {
	kill, err := winjob.Start(cmd, memory)
	return &group{kill}, err
}

func (g *group) terminate() { g.kill() }

func (*group) memory() int64 { return 0 }

func ownPeak(*os.ProcessState) int64 { return 0 }
