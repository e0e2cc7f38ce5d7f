//go:build unix

package main

import (
	"os"
	"syscall"
)

// stopSignals ask for the best answer so far. Batch systems and "ulimit -St" send
// SIGXCPU when the processor time is up.
var stopSignals = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGXCPU}
