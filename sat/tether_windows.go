package sat

import (
	"os/exec"

	"github.com/tandem-csp/tandem/internal/system/winjob"
)

// These are empty, as Windows has no names for open descriptors.
const (
	stdinPath  = ""
	resultPath = ""
)

func startTethered(cmd *exec.Cmd) (killAll func(), err error) { return winjob.Start(cmd, 0) }
