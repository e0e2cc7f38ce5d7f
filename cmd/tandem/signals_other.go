//go:build !unix

package main

import (
	"os"
	"syscall"
)

// stopSignals ask for the best answer so far.
var stopSignals = []os.Signal{os.Interrupt, syscall.SIGTERM}
