//go:build unix

package compare_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tandem-csp/tandem/compare"
)

const (
	variables = `<variables><var id="x">0..2</var><var id="y">0..2</var></variables>
<constraints>
<intension>lt(x,y)</intension>
</constraints>`
	// satisfaction has three solutions, and optimisation the optimum 3.
	satisfaction = `<instance format="XCSP3" type="CSP">` + variables + `</instance>`
	optimisation = `<instance format="XCSP3" type="COP">` + variables + `<objectives><maximize>add(x,y)</maximize></objectives></instance>`
	formula      = "p cnf 2 2\n1 2 0\n-1 0\n"
	// Both have the optimum 2, with only the first variable true.
	maxSAT        = "h 1 2 0\n2 -1 0\n3 -2 0\n"
	pseudoBoolean = "* #variable= 2 #constraint= 1\nmin: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n"
)

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// fake returns a solver that is a shell script, with the instance as $1.
func fake(t *testing.T, script string) []compare.Solver {
	t.Helper()
	return []compare.Solver{{Name: "fake", Command: "sh '" + writeFile(t, "fake.sh", script) + "' {file}"}}
}

func solution(values string) string {
	return "echo 'v <instantiation><list>x y</list><values>" + values + "</values></instantiation>';"
}

func TestVerdicts(t *testing.T) {
	const sat, optimum = "echo s SATISFIABLE;", "echo s OPTIMUM FOUND;"
	for _, test := range []struct {
		name, instance, script string
		// want is the verdict, or the start of the one fault.
		want string
	}{
		{"right", satisfaction, sat + solution("0 1") + "echo d FOUND SOLUTIONS 3", "agree"},
		{"coloured, split and repeated", optimisation, solution("0 1") + `printf '\033[92mo 3 \033[0m\n\033[92ms OPTIMUM FOUND\033[0m
v <instantiation><list>x y</list>\nv <values>1x1 2</values></instantiation>\n'`, "agree"},
		{"invalid", satisfaction, sat + solution("1 1"), "invalid-solution: line 3: intension lt(x,y) is violated by x=1 y=1"},
		{"false unsat", satisfaction, "echo s UNSATISFIABLE", "false-unsat"},
		{"false optimum", optimisation, optimum + solution("0 2"), "false-optimum: it claims that 2 is optimal, but a solution by enumeration costs 3"},
		{"wrong cost", optimisation, "echo o 4;" + optimum + solution("1 2"), "wrong-cost"},
		{"wrong count", satisfaction, sat + solution("0 1") + "echo d FOUND SOLUTIONS 2", "wrong-count: it counts 2 solutions, but enumeration counts 3"},
		{"partial count", satisfaction, sat + solution("0 1") + "echo d FOUND SOLUTIONS 1; echo d INCOMPLETE EXPLORATION", "undecided"},
		{"no proof of optimality", optimisation, sat + solution("0 2"), "undecided"},
		{"signal", satisfaction, "kill -s SEGV $$", "crash: signal: segmentation fault"},
		{"exception", satisfaction, "echo NullPointerException >&2; echo at Main >&2; exit 1", `crash: exit status 1: "NullPointerException"`},
		{"unsupported", satisfaction, "echo s UNSUPPORTED; exit 1", "undecided"},
		{"rubbish", satisfaction, "echo hello", `rubbish: no status line: "hello"`},
		{"no solution given", satisfaction, sat, "rubbish: it claims a solution"},
		{"flood", satisfaction, "yes $(printf %01000d 0)", "flood"},
		{"strays", satisfaction, "sleep 60 &\necho s UNKNOWN", "stray-processes"},
		{"right model", formula, sat + "echo v -1 2 0; echo d FOUND SOLUTIONS 1; exit 10", "agree"},
		{"invalid model", formula, sat + "echo v 1 2 0; exit 10", "invalid-solution"},
		{"projected count", "p cnf 3 1\nc p show 1 0\n1 2 3 0\n", sat + "echo v 1 2 3 0; echo d FOUND SOLUTIONS 2", "agree"},
		{"weights that cancel all", "p cnf 1 1\nc p weight 1 0 0\n1 0\n", sat + "echo v 1 0; echo d FOUND SOLUTIONS 1", "agree"},
		{"right MaxSAT", maxSAT, "echo o 2;" + optimum + "echo v 10; exit 30", "agree"},
		{"false MaxSAT optimum", maxSAT, "echo o 3;" + optimum + "echo v 01; exit 30", "false-optimum"},
		{"silent on MaxSAT", maxSAT, "echo s UNKNOWN", "undecided"},
		{"right OPB", pseudoBoolean, "echo o 2;" + optimum + "echo v x1 -x2; exit 30", "agree"},
		{"invalid OPB", pseudoBoolean, sat + "echo v -x1 -x2; exit 10", "invalid-solution"},
		{"false unsat on a formula", formula, "echo s UNSATISFIABLE; exit 20", "false-unsat"},
	} {
		t.Run(test.name, func(t *testing.T) {
			// A shell that saw this name would trip over it.
			path := writeFile(t, "it's $(a) {plain};.txt", test.instance)
			r, err := compare.File(t.Context(), path, compare.Options{Solvers: fake(t, `test -f "$1" || exit 9;`+test.script), Engines: []string{"native"}, Count: true})
			if err != nil {
				t.Fatal(err)
			}
			got := string(r.Verdict)
			if len(r.Faults) == 1 && r.Verdict == compare.Faulty {
				got = strings.TrimPrefix(r.Faults[0].String(), "fake: ")
			}
			if !strings.HasPrefix(got, test.want) {
				t.Errorf("got %s %v, want %s", got, r.Faults, test.want)
			}
		})
	}
}

func TestHangIsUndecided(t *testing.T) {
	o := compare.Options{Solvers: fake(t, "sleep 60"), Engines: []string{"native"}, Timeout: 200 * time.Millisecond}
	r, err := compare.File(t.Context(), writeFile(t, "a.xml", satisfaction), o)
	if err != nil || r.Verdict != compare.Undecided || r.Answers[2].Outcome != "timeout" {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestFuzzGoesOnWithoutAMissingSolver(t *testing.T) {
	solvers := append(fake(t, "echo s UNKNOWN"), compare.Solver{Name: "absent", Command: "/no/such/solver"})
	r, err := compare.Fuzz(t.Context(), compare.FuzzOptions{Options: compare.Options{Solvers: solvers}, Cases: 5})
	if err != nil || r.Cases != 5 || len(r.Findings) != 1 || r.Findings[0].Kind != "missing" || r.Outcomes["fake"]["unknown"] != 5 {
		t.Errorf("got %+v, %v", r, err)
	}
}

// hatesSums wrongly denies every instance that has a sum.
const hatesSums = `if grep -q '<sum' "$1"; then echo s UNSATISFIABLE; else echo s UNKNOWN; fi`

func TestFuzzShrinksGroupsAndSaves(t *testing.T) {
	o := compare.FuzzOptions{Options: compare.Options{Solvers: fake(t, hatesSums)}, Cases: 12, Constraints: []string{"sum", "count"}, Dir: t.TempDir()}
	r, err := compare.Fuzz(t.Context(), o)
	if err != nil || len(r.Findings) != 1 {
		t.Fatalf("got %+v, %v", r, err)
	}
	f := r.Findings[0]
	if f.Kind != "false-unsat" || f.Cases != r.Faulty || f.Cases < 2 || strings.Join(f.Constraints, " ") != "sum" {
		t.Errorf("got %+v", f)
	}
	if printed, _ := os.ReadFile(filepath.Join(f.Dir, "fake.out")); string(printed) != "s UNSATISFIABLE\n" {
		t.Errorf("the saved output is %q", printed)
	}
	words, err := exec.Command("sh", "-c", `tandem() { printf '%s\n' "$@"; }; . "$0"`, filepath.Join(f.Dir, "reproduce.sh")).Output()
	if want := "compare\n" + filepath.Join(f.Dir, "instance.xml") + "\n--solver\nfake=" + o.Solvers[0].Command + "\n"; err != nil || !strings.HasPrefix(string(words), want) {
		t.Errorf("the command has the words %q, %v", words, err)
	}
}

func TestInterruptionKeepsFindings(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	r, err := compare.Fuzz(ctx, compare.FuzzOptions{
		Options: compare.Options{Solvers: fake(t, hatesSums)}, Cases: 1e9, Constraints: []string{"sum"}, Dir: t.TempDir(),
		OnCase: func(r *compare.FuzzReport) {
			if len(r.Findings) > 0 {
				interrupt()
			}
		},
	})
	if err != nil || len(r.Findings) != 1 {
		t.Fatalf("got %+v, %v", r, err)
	}
	if saved, _ := os.ReadFile(filepath.Join(r.Findings[0].Dir, "instance.xml")); string(saved) != r.Findings[0].Instance {
		t.Errorf("saved %q", saved)
	}
}

func TestShrinkALargeInstance(t *testing.T) {
	path := writeFile(t, "large.xml", `<instance format="XCSP3" type="CSP">
<variables><array id="x" size="[12]">0..20</array></variables>
<constraints><allDifferent>x[]</allDifferent><sum><list>x[]</list><condition>(ge,9)</condition></sum></constraints></instance>`)
	f, err := compare.Shrink(t.Context(), path, compare.Options{Solvers: fake(t, hatesSums), Engines: []string{"native"}})
	if err != nil {
		t.Fatal(err)
	}
	if strings.Count(f.Instance, "<var ") != 2 || strings.Contains(f.Instance, "..") || len(f.Constraints) != 1 {
		t.Errorf("got\n%s", f.Instance)
	}
}

func TestShrinkKeepsTheFormat(t *testing.T) {
	for instance, want := range map[string]string{
		"h 1 2 0\nh -1 3 0\n77 -1 2 0\n3 -2 0\n":                                                 "\n77 ",
		"* #variable= 3 #constraint= 2\nmin: +2 x1 ;\n+1 x1 +1 x3 >= 1 ;\n+77 x1 +2 x2 >= 0 ;\n": "\n+77 x1 >= 0 ;",
	} {
		solvers := fake(t, `if grep -q '^+*77 ' "$1"; then echo s UNSATISFIABLE; else echo s UNKNOWN; fi`)
		f, err := compare.Shrink(t.Context(), writeFile(t, "a", instance), compare.Options{Solvers: solvers, Metamorphic: true})
		if err != nil || !strings.Contains(f.Instance, want) || strings.Count(f.Instance, "\n") != 2 {
			t.Errorf("got %#v, %v", f, err)
		}
	}
}

func TestShrinkSoftConstraints(t *testing.T) {
	path := writeFile(t, "a.wbo", "soft: 90 ;\n[2] +1 x1 >= 1 ;\n[77] +1 x2 +3 x1 ~x3 >= 1 ;\n+1 x1 +1 x3 >= 1 ;\n")
	solvers := fake(t, `if grep -q '^.77] ' "$1"; then echo s UNSATISFIABLE; else echo s UNKNOWN; fi`)
	f, err := compare.Shrink(t.Context(), path, compare.Options{Solvers: solvers})
	if err != nil || !strings.Contains(f.Instance, "\nsoft: ;\n[77] ") || strings.Count(f.Instance, "\n") != 3 {
		t.Errorf("got %#v, %v", f, err)
	}
}

func TestMetamorphicCheckSeesNames(t *testing.T) {
	solvers := fake(t, `if grep -q '"x"' "$1"; then echo s UNKNOWN; else echo s UNSATISFIABLE; fi`)
	r, err := compare.File(t.Context(), writeFile(t, "a.xml", satisfaction), compare.Options{Solvers: solvers, Engines: []string{"native"}, Metamorphic: true})
	if err != nil || len(r.Faults) != 1 || r.Faults[0].Solver != "fake (reordered)" {
		t.Errorf("got %+v, %v", r, err)
	}
}
