package differential

import (
	"bufio"
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/compare/internal/respell"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/xcsp"
)

var (
	first    = flag.Int("first", 0, "the first seed")
	models   = flag.Int("models", 200, "the number of PyCSP3 models; a quarter as many respelled ones are added")
	keep     = flag.String("keep", "", "a folder to keep the files in")
	required = flag.Bool("required", false, "fail, and do not skip, without PyCSP3 or a JDK")
)

// decidedPercent is the least share of the models on which both sides must answer.
const decidedPercent = 80

// sample is a file for Tandem, and one with the same meaning for the reference.
type sample struct{ path, judged string }

func TestAgainstTheReference(t *testing.T) {
	jar := findChecker(t)
	folder := cmp.Or(*keep, t.TempDir())
	samples := append(writtenByPyCSP3(t, folder), respelled(t, folder)...)
	answers := askReference(t, jar, samples)
	decided, solutions := 0, 0
	for _, s := range samples {
		text, err := os.ReadFile(s.path)
		if err != nil {
			t.Fatal(err)
		}
		want := nextListing(t, answers)
		m, err := xcsp.Read(filepath.Base(s.path), bytes.NewReader(text))
		switch {
		case err != nil && want.undecided != "":
			t.Logf("neither side reads %s: %v; %s", filepath.Base(s.path), err, want.undecided)
		case err != nil:
			t.Errorf("%v in\n%s", err, text)
		case want.undecided != "":
			t.Logf("the reference leaves %s undecided: %s", filepath.Base(s.path), want.undecided)
		default:
			decided, solutions = decided+1, solutions+len(want.solutions)
			if difference := compare(m, want); difference != "" {
				t.Errorf("%s: %s in\n%s", filepath.Base(s.path), difference, text)
			}
		}
	}
	t.Logf("%d of %d files were compared, on %d solutions", decided, len(samples), solutions)
	if asked := *models + *models/4; 100*decided < decidedPercent*asked {
		t.Errorf("only %d of %d models were compared", decided, asked)
	}
}

// findChecker returns the jar that pycsp3 ships.
func findChecker(t *testing.T) string {
	giveUp := t.Skipf
	if *required {
		giveUp = t.Fatalf
	}
	// Importing pycsp3 would start its compiler.
	const locate = "import importlib.util as u; print(u.find_spec('pycsp3').submodule_search_locations[0])"
	home, err := exec.CommandContext(t.Context(), "python3", "-c", locate).Output()
	if err != nil {
		giveUp("this needs a python3 with pycsp3: %v", err)
	}
	if _, err := exec.LookPath("javac"); err != nil {
		giveUp("this needs a JDK: %v", err)
	}
	jars, _ := filepath.Glob(filepath.Join(strings.TrimSpace(string(home)), "solvers", "ace", "ACE-*.jar"))
	if len(jars) == 0 {
		giveUp("pycsp3 has no ACE jar under %s", home)
	}
	return jars[0]
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func writtenByPyCSP3(t *testing.T, folder string) (samples []sample) {
	python := exec.CommandContext(t.Context(), "python3", "-B", "models.py", folder, strconv.Itoa(*first), strconv.Itoa(*models))
	python.Env = append(os.Environ(), "PYTHONHASHSEED=0", "PYTHONUTF8=1")
	if output, err := python.CombinedOutput(); err != nil {
		t.Fatalf("models.py: %v\n%s", err, output)
	}
	for seed := *first; seed < *first+*models; seed++ {
		stem := filepath.Join(folder, strconv.Itoa(seed))
		switch {
		case exists(stem + ".failed"):
			t.Logf("PyCSP3 fails on seed %d", seed)
		case exists(stem + ".twin.xml"):
			samples = append(samples, sample{stem + ".xml", stem + ".twin.xml"})
		default:
			samples = append(samples, sample{stem + ".xml", stem + ".xml"})
		}
	}
	return samples
}

func respelled(t *testing.T, folder string) (samples []sample) {
	for seed := uint64(*first); len(samples) < *models/4; seed++ {
		m := generate.Model(seed, generate.Options{Kinds: generate.Kinds()})
		if !fitsChecker(m) {
			continue
		}
		text, _, err := respell.Write(m, seed)
		path := filepath.Join(folder, fmt.Sprintf("respelled-%d.xml", seed))
		if err := cmp.Or(err, os.WriteFile(path, text, 0o600)); err != nil {
			t.Fatal(err)
		}
		samples = append(samples, sample{path, path})
	}
	return samples
}

// fitsChecker leaves out lex objectives, and values on which the checker's sums of
// 32 bits could wrap.
func fitsChecker(m *csp.Model) bool {
	const safe = 1 << 10
	fits := m.Objective == nil || m.Objective.Aggregate != csp.LexOf
	for _, c := range m.Constraints {
		csp.Map(c, func(e csp.Expr) csp.Expr {
			constant, _ := e.(csp.Int)
			fits = fits && max(constant, -constant) < safe
			return e
		})
	}
	return fits && !slices.ContainsFunc(m.Vars, func(v *csp.Var) bool { return max(v.Domain.Max(), -v.Domain.Min()) >= safe })
}

func askReference(t *testing.T, jar string, samples []sample) *bufio.Scanner {
	var paths, complaints bytes.Buffer
	for _, s := range samples {
		fmt.Fprintln(&paths, s.judged)
	}
	java := exec.CommandContext(t.Context(), "java", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xmx1g",
		"-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8", "-Djava.util.concurrent.ForkJoinPool.common.parallelism=0",
		"-cp", jar, "Reference.java")
	java.Stdin, java.Stderr = &paths, &complaints
	output, err := java.Output()
	if err != nil {
		t.Fatalf("Reference.java: %v\n%s", err, &complaints)
	}
	return bufio.NewScanner(bytes.NewReader(output))
}

// listing is the reference's answer for one file.
type listing struct {
	undecided string
	variables []string
	solutions []string // the values of the variables, and then the cost
}

func nextListing(t *testing.T, answers *bufio.Scanner) (l listing) {
	for answers.Scan() {
		switch word, rest, _ := strings.Cut(answers.Text(), " "); word {
		case "undecided":
			return listing{undecided: rest}
		case "variables":
			l.variables = strings.Fields(rest)
		case "end":
			return l
		default:
			l.solutions = append(l.solutions, rest)
		}
	}
	t.Fatalf("the reference's answers end early: %v", answers.Err())
	return l
}

// compare returns "" if the model has just the listed solutions and costs.
func compare(m *csp.Model, want listing) string {
	byName := map[string]*csp.Var{}
	for _, v := range m.Vars {
		byName[v.Name] = v
	}
	for _, name := range want.variables {
		if byName[name] == nil {
			return "only the reference knows " + name
		}
	}
	used := csp.Scope(&csp.Logic{Op: csp.And, Parts: m.Constraints})
	for _, v := range m.Vars {
		if slices.Contains(want.variables, v.Name) {
			continue
		}
		if slices.Contains(used, v) {
			return "only Tandem constrains " + v.Name
		}
		v.Domain = csp.Values(v.Domain.Min())
	}
	missing := map[string]bool{}
	for _, solution := range want.solutions {
		missing[solution] = true
	}
	for values := range oracle.Solutions(m) {
		var words []string
		for _, name := range want.variables {
			words = append(words, m.FormatValue(byName[name], values[byName[name].Index]))
		}
		if m.Objective != nil {
			words = append(words, strconv.FormatInt(m.Objective.Cost(values)[0], 10))
		}
		solution := strings.Join(words, " ")
		if !missing[solution] {
			return fmt.Sprintf("only Tandem has %v = %s", want.variables, solution)
		}
		delete(missing, solution)
	}
	for _, solution := range want.solutions {
		if missing[solution] {
			return fmt.Sprintf("only the reference has %v = %s", want.variables, solution)
		}
	}
	return ""
}
