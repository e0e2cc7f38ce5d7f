package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// TestDocs runs the commands in the console blocks of each page, and compares what
// they print.
func TestDocs(t *testing.T) {
	runBlocks(t, func(b block) bool { return !b.needsCluster() })
}

func (b block) needsCluster() bool { return slices.Contains(b.needs, "slurm") }

// runBlocks runs the chosen console blocks. Those of a page share a scratch folder,
// which has the project's testdata and scripts.
func runBlocks(t *testing.T, chosen func(block) bool) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the manual's commands need a POSIX shell")
	}
	for _, p := range manualPages(t) {
		blocks := slices.DeleteFunc(p.blocks, func(b block) bool { return b.language != "console" || !chosen(b) })
		if len(blocks) == 0 {
			continue
		}
		t.Run(filepath.Base(p.path), func(t *testing.T) {
			dir := t.TempDir()
			for _, folder := range []string{"/testdata", "/scripts"} {
				if err := os.CopyFS(dir+folder, os.DirFS(root+folder)); err != nil {
					t.Fatal(err)
				}
			}
			for i, b := range blocks {
				t.Run(strconv.Itoa(i+1), func(t *testing.T) { runBlock(t, dir, b) })
			}
		})
	}
}

func runBlock(t *testing.T, dir string, b block) {
	steps := strings.Split("\n"+strings.TrimSuffix(b.text, "\n"), "\n$ ")
	if steps[0] != "" {
		t.Fatalf(`a console block must start with "$ ", not with %q`, steps[0])
	}
	for _, need := range b.needs {
		provide(t, need)
	}
	for _, step := range steps[1:] {
		runStep(t, dir, step)
	}
}

// provide prepares what a block needs, or skips the test.
func provide(t *testing.T, need string) {
	switch need {
	case "slurm":
		// Only TestClusterRunsTheManual chooses such a block.
	case "cadical":
		needProgram(t, "cadical")
	case "minizinc":
		needProgram(t, "minizinc")
		t.Setenv("HOME", t.TempDir())
	case "cpsat":
		for _, name := range []string{"ortools", "cpmpy", "pycsp3"} {
			pythonPackage(t, name)
		}
	case "ace":
		t.Setenv("ACE_JAR", jarInPyCSP3(t, "ace"))
	case "choco":
		t.Setenv("CHOCO_JAR", jarInPyCSP3(t, "choco"))
	default:
		t.Fatalf("a block needs %q, which no test provides", need)
	}
}

func lacking(t *testing.T, tool string) { t.Skipf("%s is missing", tool) }

func needProgram(t *testing.T, name string) {
	if _, err := exec.LookPath(name); err != nil {
		lacking(t, name)
	}
}

// pythonPackage returns a package's folder. It does not import it, since pycsp3
// would start its compiler.
func pythonPackage(t *testing.T, name string) string {
	const locate = "import importlib.util as u, sys; print(u.find_spec(sys.argv[1]).submodule_search_locations[0])"
	folder, err := exec.CommandContext(t.Context(), "python3", "-c", locate, name).Output()
	if err != nil {
		lacking(t, "a python3 with "+name)
	}
	return strings.TrimSpace(string(folder))
}

func jarInPyCSP3(t *testing.T, solver string) string {
	needProgram(t, "java")
	jars, _ := filepath.Glob(filepath.Join(pythonPackage(t, "pycsp3"), "solvers", solver, "*.jar"))
	if len(jars) == 0 {
		lacking(t, "pycsp3's jar of "+solver)
	}
	return jars[0]
}

// timeLimit finds the limits in the manual's commands. None is meant to be reached, so
// the test gives ten times as long, for a slow or busy machine.
var timeLimit = regexp.MustCompile(`--timeout \d+`)

// runStep takes a command and its output, in which "..." stands for any lines
// or, within a line, for any text.
func runStep(t *testing.T, dir, step string) {
	command, want, _ := strings.Cut(strings.ReplaceAll(step, "\\\n", " "), "\n")
	var pattern strings.Builder
	for line := range strings.Lines(want) {
		if line = strings.TrimRight(line, " \n"); line == "..." {
			pattern.WriteString(`(?:.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, `.*`) + ` *\n`)
		}
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", timeLimit.ReplaceAllString(command, "${0}0"))
	cmd.Dir = dir
	got, err := cmd.CombinedOutput()
	if status := cmd.ProcessState.ExitCode(); status != statusOf(command) {
		t.Errorf("$ %s\nended with status %d (%v), want %d", command, status, err, statusOf(command))
	}
	if !regexp.MustCompile(`^` + pattern.String() + `$`).Match(got) {
		t.Errorf("$ %s\ngot:\n%swant:\n%s", command, got, want)
	}
}

// statusOf returns the exit status that a command states, as in "# exits with 10", or 0.
func statusOf(command string) int {
	_, stated, _ := strings.Cut(command, "# exits with ")
	status, _ := strconv.Atoi(stated)
	return status
}
