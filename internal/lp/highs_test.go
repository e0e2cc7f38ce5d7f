//go:build unix

package lp

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/tandem-csp/tandem/internal/work"
)

var (
	problems  = flag.String("problems", "", "a pattern of problem files in JSON to race HiGHS on")
	highsTime = flag.Float64("highs-seconds", 1, "the CPU time of HiGHS beyond which a problem is left out of the race")
)

type verdict struct {
	Status             string
	Objective, Seconds float64
	Iterations         int64
}

// askHiGHS solves each file. It skips the test unless python3 has highspy.
func askHiGHS(t *testing.T, files []string) []verdict {
	if exec.Command("python3", "-c", "import highspy").Run() != nil {
		t.Skip("python3 has no highspy")
	}
	command := exec.Command("python3", append([]string{"testdata/highs.py", fmt.Sprint(*highsTime)}, files...)...)
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	var verdicts []verdict
	if err := json.Unmarshal(output, &verdicts); err != nil || len(verdicts) != len(files) {
		t.Fatalf("%d verdicts on %d files: %v", len(verdicts), len(files), err)
	}
	return verdicts
}

func (v verdict) agrees(s *Solver, status Status) bool {
	return v.Status == "infeasible" && status == Infeasible || v.Status == "optimal" && status == Optimal && near(v.Objective, s.Bound())
}

func TestAgreesWithHiGHS(t *testing.T) {
	var files []string
	directory := t.TempDir()
	draw := func(seed int) problem { return randomProblem(uint64(seed), []int{10, 50, 120, 200}[seed%4]) }
	for seed := range int(*seeds / 4) {
		text, err := json.Marshal(draw(seed))
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, filepath.Join(directory, fmt.Sprint(seed)))
		if err := os.WriteFile(files[seed], text, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for seed, v := range askHiGHS(t, files) {
		s := draw(seed).load(&work.Meter{})
		if status := s.Solve(unlimited); !v.agrees(s, status) {
			t.Errorf("seed %d: status %d and bound %g, against %+v", seed, status, s.Bound(), v)
		}
	}
}

func cpuSeconds() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it cannot fail for this process
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

// TestRaceHiGHS compares values, and logs CPU times, on the files of -problems.
func TestRaceHiGHS(t *testing.T) {
	if *problems == "" {
		t.Skip("no -problems")
	}
	files, err := filepath.Glob(*problems)
	if err != nil || len(files) == 0 {
		t.Fatalf("no file matches %s: %v", *problems, err)
	}
	var ratios []float64
	var logs float64
	for i, v := range askHiGHS(t, files) {
		name := filepath.Base(files[i])
		if v.Status == "unknown" {
			t.Logf("%s: HiGHS did not finish", name)
			continue
		}
		var p problem
		text, err := os.ReadFile(files[i])
		if err == nil {
			err = json.Unmarshal(text, &p)
		}
		if err != nil {
			t.Fatal(err)
		}
		meter, start := &work.Meter{}, cpuSeconds()
		s := p.load(meter)
		status := s.Solve(Limits{Work: int64(*highsTime * 1e10), Cutoff: math.Inf(1)})
		seconds := cpuSeconds() - start
		t.Logf("%s: %d by %d, %.4f s, %d iterations, work %.1e; HiGHS %.4f s, %d iterations",
			name, len(p.Rows), len(p.Columns), seconds, s.Iterations, float64(meter.Total()), v.Seconds, v.Iterations)
		if !v.agrees(s, status) {
			t.Errorf("%s: status %d and bound %g, against %+v", name, status, s.Bound(), v)
		}
		const shortestTime = 1e-3 // below this, a time is mostly noise
		ratio := max(seconds, shortestTime) / max(v.Seconds, shortestTime)
		ratios, logs = append(ratios, ratio), logs+math.Log(ratio)
	}
	if len(ratios) == 0 {
		t.Fatal("HiGHS finished no problem")
	}
	t.Logf("time over that of HiGHS on %d of %d problems: geometric mean %.2f, worst %.1f",
		len(ratios), len(files), math.Exp(logs/float64(len(ratios))), slices.Max(ratios))
}
