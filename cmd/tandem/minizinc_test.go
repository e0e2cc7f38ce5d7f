package main

import (
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
)

// TestMiniZincCounts runs the corners of the language through the compiler, the library and the program.
func TestMiniZincCounts(t *testing.T) {
	needProgram(t, "minizinc")
	folder := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "tandem", "register-minizinc", "--folder", folder).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	const cases = root + "/testdata/minizinc/"
	expected, err := os.ReadFile(cases + "expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(expected)), "\n")[1:] {
		fields := strings.Split(row, "\t")
		t.Run(fields[0], func(t *testing.T) {
			t.Parallel()
			out, err := exec.CommandContext(t.Context(), "minizinc", "--solver", folder+"/tandem.msc", "-a", cases+fields[0]).CombinedOutput()
			complete := strings.Contains(string(out), "==========\n") || strings.Contains(string(out), "=====UNSATISFIABLE=====\n")
			if got := strconv.Itoa(strings.Count(string(out), "----------\n")); err != nil || got != fields[2] || !complete {
				t.Errorf("got %s solutions (%v), want all %s:\n%s", got, err, fields[2], out)
			}
		})
	}
}
