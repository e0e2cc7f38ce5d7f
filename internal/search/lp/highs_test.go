//go:build unix

package lp

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/tandem-csp/tandem/internal/search/work"
)

var (
	problems  = flag.String("problems", "", "a pattern of problem files in JSON to race HiGHS on")
	timeLimit = flag.Float64("seconds", 1, "the CPU time that each side gets for a problem")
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
	command := exec.Command("python3", append([]string{"testdata/highs.py", fmt.Sprint(*timeLimit)}, files...)...)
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

// deadline stops a meter once the process has used that many CPU seconds.
type deadline float64

func (d deadline) Spend(int64) error {
	if cpuSeconds() > float64(d) {
		return errors.New("out of time")
	}
	return nil
}

func (deadline) Reserve(int64) error { return nil }

func readProblem(t *testing.T, file string) (p problem) {
	text, err := os.ReadFile(file)
	if err == nil {
		err = json.Unmarshal(text, &p)
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// TestRaceHiGHS compares values, and logs CPU times, on the files of -problems. A side
// that does not finish counts with the time that it got.
func TestRaceHiGHS(t *testing.T) {
	if *problems == "" {
		t.Skip("no -problems")
	}
	files, err := filepath.Glob(*problems)
	if err != nil || len(files) == 0 {
		t.Fatalf("no file matches %s: %v", *problems, err)
	}
	var ratios []float64
	finishers := map[string]int{}
	for i, v := range askHiGHS(t, files) {
		name, p := filepath.Base(files[i]), readProblem(t, files[i])
		runtime.GC() // The garbage of reading is no cost of solving.
		start := cpuSeconds()
		meter := work.NewMeter(deadline(start + *timeLimit))
		s := p.load(meter)
		status := s.Solve(Limits{Work: math.MaxInt64, Cutoff: math.Inf(1)})
		seconds := cpuSeconds() - start
		finisher := whoFinished(status != Paused, v.Status != "unknown")
		finishers[finisher]++
		t.Logf("%s: %d by %d, %.4f s, %d iterations, work %.1e; HiGHS %.4f s, %d iterations; finished by %s",
			name, len(p.Rows), len(p.Columns), seconds, s.Iterations, float64(meter.Total()), v.Seconds, v.Iterations, finisher)
		if status == Failed || finisher == "both" && !v.agrees(s, status) {
			t.Errorf("%s: status %d and bound %g, against %+v", name, status, s.Bound(), v)
		}
		if finisher != "neither" {
			const shortestTime = 1e-3 // below this, a time is mostly noise
			ratios = append(ratios, max(seconds, shortestTime)/max(v.Seconds, shortestTime))
		}
	}
	t.Logf("finished by both: %d, lp alone: %d, HiGHS alone: %d, neither: %d",
		finishers["both"], finishers["lp"], finishers["HiGHS"], finishers["neither"])
	if len(ratios) == 0 {
		t.Fatal("neither side finished a problem")
	}
	t.Logf("time over that of HiGHS on %d of %d problems: geometric mean %.2f, worst %.1f",
		len(ratios), len(files), geometricMean(ratios), slices.Max(ratios))
}

func whoFinished(ours, theirs bool) string {
	switch {
	case ours && theirs:
		return "both"
	case ours:
		return "lp"
	case theirs:
		return "HiGHS"
	}
	return "neither"
}

func geometricMean(values []float64) float64 {
	logs := 0.0
	for _, value := range values {
		logs += math.Log(value)
	}
	return math.Exp(logs / float64(len(values)))
}
