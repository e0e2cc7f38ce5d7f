//go:build unix

package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/gofrs/flock"
)

// benchSetup makes instances, of which one is unreadable, and solvers: ours, a
// slow one that says UNSAT after running a shell command, and one that crashes.
func benchSetup(t *testing.T, instances int, dawdle string) (dir string, command func(out string, more ...string) *exec.Cmd) {
	dir = filepath.Join(t.TempDir(), "it's $(odd) %j")
	files := map[string]string{"in/broken.xml": "<instance", "slow.sh": dawdle + "\necho s UNSATISFIABLE\n"}
	for i := range instances {
		files[fmt.Sprintf("in/f %d;.cnf", i)] = fmt.Sprintf("c %d\np cnf 1 2\n1 0\n%d 0\n", i, 1-2*(i%2))
	}
	if err := os.MkdirAll(dir+"/in", 0o700); err != nil {
		t.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(dir+"/"+name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir, func(out string, more ...string) *exec.Cmd {
		cmd := exec.Command("tandem", append([]string{
			"bench", "in", "--out", out, "--timeout", "600", "--engines", "sat",
			"--solver", "slow=sh slow.sh", "--solver", "crasher=false",
		}, more...)...)
		cmd.Dir = dir
		return cmd
	}
}

// verdicts runs a campaign to its end, and returns each run's status and fault.
func verdicts(t *testing.T, cmd *exec.Cmd, out string) (rows []string) {
	t.Helper()
	if text, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 1 || strings.Contains(string(text), "not done") {
		t.Fatalf("%v: %s", cmd.ProcessState, text)
	}
	text, _ := os.ReadFile(filepath.Join(cmd.Dir, out, "results.csv"))
	table, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range table[1:] {
		rows = append(rows, strings.Join(append(row[:4:4], row[8]), " "))
	}
	return rows
}

func storedRuns(dir string) map[string]string {
	runs := map[string]string{}
	paths, _ := filepath.Glob(dir + "/runs/*/[0-9a-f]*.json")
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		runs[path] = string(text)
	}
	return runs
}

func TestBenchSurvivesKills(t *testing.T) {
	const instances = 24
	dir, command := benchSetup(t, instances, "sleep 0.08")
	want := verdicts(t, command("calm", "--jobs", "4"), "calm")
	if all := strings.Join(want, "\n"); strings.Count(all, "false-unsat") != instances/2 || strings.Count(all, " crash\n") < instances-1 || strings.Count(all, "UNREADABLE") != 3 {
		t.Fatalf("the undisturbed campaign gave:\n%s", all)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	seen := map[string]string{}
	remember := func() {
		for path, text := range storedRuns(dir + "/killed") {
			if old, ok := seen[path]; ok && old != text {
				t.Fatalf("%s was run twice", path)
			}
			seen[path] = text
		}
	}
	// Each command gets one run further, so that it dies amid its work on a machine of any speed.
	for range 15 {
		stored := len(seen)
		if stored == len(want) {
			break
		}
		cmd := command("killed")
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		eventually(t, "one more stored run", func() bool { return len(storedRuns(dir+"/killed")) > stored })
		time.Sleep(time.Duration(rng.IntN(100)) * time.Millisecond)
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
		awaitLock(t, dir+"/killed")
		remember()
	}
	got := verdicts(t, command("killed"), "killed")
	if remember(); !reflect.DeepEqual(got, want) || len(seen) != len(want) {
		t.Errorf("%d stored runs gave %q, want %q", len(seen), got, want)
	}
	verdicts(t, command("killed", "--solver", "added=true"), "killed")
	if remember(); len(seen) != len(want)+instances+1 {
		t.Errorf("%d stored runs after adding a solver", len(seen))
	}
}

// awaitLock returns once a campaign's folder is free. A child that a killed command had
// just forked shares its lock, until it has become the solver.
func awaitLock(t *testing.T, out string) {
	lock := flock.New(filepath.Join(out, ".lock"))
	if err := errors.Join(lock.Lock(), lock.Close()); err != nil {
		t.Fatal(err)
	}
}

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(5 * time.Minute); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

func TestSecondBenchIsRefused(t *testing.T) {
	dir, command := benchSetup(t, 1, "sleep 600")
	first := command("out")
	if err := first.Start(); err != nil {
		t.Fatal(err)
	}
	eventually(t, "a stored run", func() bool { return len(storedRuns(dir+"/out")) == 4 })
	if text, _ := command("out").CombinedOutput(); !strings.Contains(string(text), "another tandem bench") {
		t.Errorf("got %s", text)
	}
	_ = first.Process.Signal(os.Interrupt)
	_ = first.Wait()
	if page, _ := os.ReadFile(dir + "/out/report.html"); !strings.Contains(string(page), "2 runs are not done yet") {
		t.Errorf("the interrupted campaign reports %s", page)
	}
}

func needCluster(t *testing.T) {
	if os.Getenv("TANDEM_TEST_CLUSTER") == "" {
		t.Skip("no test cluster: install Slurm, and run this under scripts/with-slurm")
	}
}

func TestClusterRunsTheManual(t *testing.T) {
	needCluster(t)
	runBlocks(t, block.needsCluster)
}

func TestClusterGivesLocalVerdicts(t *testing.T) {
	needCluster(t)
	// On the cluster, the slow solver's first run lasts until its task is cancelled.
	dir, command := benchSetup(t, 4, `
		if [ -n "$SLURM_JOB_ID" ] && mkdir held 2>/dev/null; then
			trap '' TERM
			echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" >held/job
			sleep 600
		fi
		sleep 1`)
	want := verdicts(t, command("local", "--jobs", "4"), "local")
	slurm := []string{"--slurm", "--runs-per-task", "3", "--sbatch=--comment=passed on", "--sbatch=--partition=hidden"}
	// A user's default filter would hide the jobs, which would then be submitted again.
	t.Setenv("SQUEUE_PARTITION", "main")
	if text, _ := command("cluster", append(slurm, "--detach")...).CombinedOutput(); !strings.Contains(string(text), "not done yet") {
		t.Fatalf("detaching gave %s", text)
	}
	var task string
	eventually(t, "a task to be held up", func() bool {
		job, _ := os.ReadFile(dir + "/held/job")
		task = strings.TrimSpace(string(job))
		return task != ""
	})
	if comments, err := exec.Command("squeue", "--partition=hidden", "--noheader", "--format=%k").Output(); !strings.HasPrefix(string(comments), "passed on\n") {
		t.Errorf("the jobs have the comments %q: %v", comments, err)
	}
	if text, err := exec.Command("scancel", task).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, text)
	}
	if got := verdicts(t, command("cluster", slurm...), "cluster"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if batches, _ := os.ReadDir(dir + "/cluster/slurm"); len(batches) != 2 {
		t.Errorf("%d submissions, want one more for the cancelled task", len(batches))
	}
}
