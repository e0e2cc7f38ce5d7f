//go:build unix

package sat

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/tandem-csp/tandem/dimacs"
)

func fakeSolver(t *testing.T, script string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "fake solver")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestExternalAnswers(t *testing.T) {
	var f dimacs.CNF
	f.Add(1, 2)
	f.Add(-1)
	for _, c := range []struct {
		script string
		status dimacs.Status
		fault  string
	}{
		{`grep -q "p cnf 3 3" "$1" && echo "v 2 3 0"`, dimacs.Satisfiable, ""},
		{`echo SATISFIABLE; [ -z "$2" ] || printf 'SAT\n-1 2 3 0\n' >"$2"; exit 10`, dimacs.Satisfiable, ""},
		{`echo SATISFIABLE; [ -z "$2" ] || printf 'SAT\n1 2 3 0\n' >"$2"; exit 10`, dimacs.Unknown, "clause 2 (-1)"},
		{"echo s UNSATISFIABLE; exit 20", dimacs.Unsatisfiable, ""},
		{"echo s SATISFIABLE; echo v 1 2 3 0", dimacs.Unknown, "clause 2 (-1)"},
		{"echo s SATISFIABLE; echo v -1 2 -3 0", dimacs.Unknown, "unit clause 3"},
		{"echo s SATISFIABLE", dimacs.Unknown, "no model"},
		{"echo s UNSATISFIABLE; exit 10", dimacs.Unknown, "cannot be trusted"},
		{"echo s UNKNOWN", dimacs.Unknown, "gave up"},
		{"echo out of memory >&2; exit 1", dimacs.Unknown, `exit status 1 and the message "out of memory"`},
		{"kill -s KILL $$", dimacs.Unknown, "killed"},
	} {
		status, err := loaded(t, fakeSolver(t, c.script), Config{}, &f).Solve(t.Context(), 3)
		if status != c.status || (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s: %v, %v", c.script, status, err)
		}
	}
}

func TestMiniSat(t *testing.T) {
	if _, err := exec.LookPath("minisat"); err != nil {
		t.Skip("minisat is not installed")
	}
	// The model of this chain of implications is larger than a pipe's buffer.
	const last = 30_000
	var f dimacs.CNF
	for v := dimacs.Lit(1); v < last; v++ {
		f.Add(-v, v+1)
	}
	s := loaded(t, "minisat", Config{}, &f)
	if status, err := s.Solve(t.Context(), 1); status != dimacs.Satisfiable || !s.Value(last) {
		t.Error(status, err)
	}
	if status, err := s.Solve(t.Context(), 1, -last); status != dimacs.Unsatisfiable {
		t.Error(status, err)
	}
}

func TestMissingProgram(t *testing.T) {
	if _, err := New("no-such-solver -q", Config{}); err == nil || !strings.Contains(err.Error(), "no-such-solver") {
		t.Error(err)
	}
}

// The solver's own child holds a named pipe, which ends only when that child is dead.
func TestSolverDiesWithUs(t *testing.T) {
	if solver := os.Getenv("TEST_SOLVER"); solver != "" {
		_, err := loaded(t, solver, Config{}, &dimacs.CNF{}).Solve(context.Background())
		t.Fatal("the solver returned:", err)
	}
	fifo := filepath.Join(t.TempDir(), "alive")
	if err := syscall.Mkfifo(fifo, 0o600); err != nil {
		t.Fatal(err)
	}
	parent := exec.Command(os.Args[0], "-test.run=TestSolverDiesWithUs")
	parent.Env = append(os.Environ(), "TEST_FIFO="+fifo, "TEST_SOLVER="+fakeSolver(t, `(sleep 200; echo survived) >"$TEST_FIFO"; exit`))
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	alive, err := os.Open(fifo)
	if err != nil {
		t.Fatal(err)
	}
	defer alive.Close()
	_ = parent.Process.Kill()
	_ = parent.Wait()
	if text, err := io.ReadAll(alive); len(text) > 0 || err != nil {
		t.Errorf("%s %v", text, err)
	}
}
