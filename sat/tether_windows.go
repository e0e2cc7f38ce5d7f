package sat

import (
	"os/exec"

	"github.com/tandem-csp/tandem/internal/winjob"
)

// stdinPath is empty, as Windows has no name for standard input.
const stdinPath = ""

func startTethered(cmd *exec.Cmd) (killAll func(), err error) { return winjob.Start(cmd, 0) }
