package main

import (
	"debug/elf"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
)

// The limits of docs/competition.md, in the KiB of "ulimit -v".
const (
	runtimeAddresses = 1_500_000
	// The C library reserves a stack and a heap for each thread, and Go runs a few
	// threads beside those that GOMAXPROCS allows.
	threadAddresses, spareThreads = 150_000, 4
)

func TestDefaultMemoryFollowsAnAddressLimit(t *testing.T) {
	if race, _ := condition("race"); race {
		t.Skip("the race detector cannot start under such a limit")
	}
	const cores = 2
	limit := runtimeAddresses
	if !isStatic(t) {
		limit += (cores + spareThreads) * threadAddresses
	}
	huge := filepath.Join(t.TempDir(), "huge.xml")
	const text = `<instance format="XCSP3" type="CSP"> <variables> <array id="x" size="[4000][4000]"> 0..9 </array> </variables>
		<constraints> <allDifferent> x[][] </allDifferent> </constraints> </instance>`
	if err := os.WriteFile(huge, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	script := fmt.Sprintf(`ulimit -s 8192; ulimit -v %d; GOMAXPROCS=%d exec tandem solve "$0"`, limit, cores)
	cmd := exec.CommandContext(t.Context(), "sh", "-c", script, huge)
	printed, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != int(exitInput) || !regexp.MustCompile(`(?m)^c .*memory limit of \d+ MiB\ns UNKNOWN$`).Match(printed) {
		t.Errorf("under ulimit -v %d: %v\n%s", limit, err, printed)
	}
}

func isStatic(t *testing.T) bool {
	program, err := elf.Open("/proc/self/exe")
	if err != nil {
		t.Fatal(err)
	}
	defer program.Close()
	return !slices.ContainsFunc(program.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP })
}
