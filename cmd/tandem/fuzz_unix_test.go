//go:build unix

package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/tandem-csp/tandem/compare"
)

func TestClusterFuzzRepeatsALostTask(t *testing.T) {
	needCluster(t)
	dir := t.TempDir()
	// On the cluster, the first run of this solver kills the task that started it.
	script := `[ -n "$SLURM_JOB_ID" ] && mkdir killed 2>/dev/null && kill -s KILL $PPID; echo s UNSATISFIABLE`
	if err := os.WriteFile(filepath.Join(dir, "liar.sh"), []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	fuzz := func(options ...string) (r compare.FuzzReport) {
		cmd := exec.Command("tandem", append([]string{"fuzz", "--json", "--count=14", "--constraints=cnf", "--solver=liar=sh liar.sh", "--out=faults"}, options...)...)
		cmd.Dir, cmd.Stderr = dir, t.Output()
		text, _ := cmd.Output()
		if err := json.Unmarshal(text, &r); err != nil || cmd.ProcessState.ExitCode() != 1 {
			t.Fatalf("%v: %v: %s", cmd.ProcessState, err, text)
		}
		return r
	}
	want, got := fuzz(), fuzz("--slurm", "--tasks=4")
	if got.Cases != 14 || got.Faulty != want.Faulty || len(got.Findings) != 1 || got.Findings[0].Cases != want.Faulty {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if _, err := os.Stat(filepath.Join(dir, "killed")); err != nil {
		t.Error("no task was lost")
	}
}
