package compare

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/solve"
)

// No program can cause the verdicts in this file, so fake engines do.

func contradiction(t *testing.T) *judge.Instance {
	t.Helper()
	f, err := dimacs.Read("four.cnf", strings.NewReader("p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"))
	if err != nil {
		t.Fatal(err)
	}
	return judge.OfCNF(f.CNF)
}

func TestBadProof(t *testing.T) {
	for proof, want := range map[string]Verdict{"1 0\n0\n": Agreed, "0\n": Faulty} {
		engine := side{name: "fake", run: func(ctx context.Context, in *judge.Instance, _ Options) Answer {
			a := Answer{Outcome: judge.Unsatisfiable}
			certify(ctx, &a, in, nil, strings.NewReader(proof))
			return a
		}}
		r := examine(t.Context(), contradiction(t), []side{engine}, Options{Certify: true})
		if r.Verdict != want || want == Faulty && r.Faults[0].Kind != judge.BadProof {
			t.Errorf("proof %q: got %s %v, want %s", proof, r.Verdict, r.Faults, want)
		}
	}
}

func TestFaultsGoByTypeAndNotByWords(t *testing.T) {
	for cause, want := range map[error]judge.Kind{
		fmt.Errorf("line 3: %w", solve.ErrInvalidSolution): judge.InvalidSolution,
		errors.New(solve.ErrInvalidSolution.Error()):       judge.Crash,
		csp.ErrTooLarge: judge.Crash,
	} {
		var a Answer
		judge.RecordError(&a, &solve.InternalError{Engine: "fake", Err: cause})
		if len(a.Faults) != 1 || a.Faults[0].Kind != want {
			t.Errorf("%v: got %v, want %s", cause, a.Faults, want)
		}
	}
}

func TestFindingKeepsTheSettingsThatItNeeds(t *testing.T) {
	engine := side{name: "fake", run: func(_ context.Context, _ *judge.Instance, o Options) (a Answer) {
		if o.Set["b"] == "on" {
			judge.Fail(&a, judge.Crash, "boom")
		}
		return a
	}}
	w := &witness{in: contradiction(t), sides: []side{engine}, options: Options{Threads: 8, Set: map[string]string{"a": "1", "b": "on", "c": "off"}}}
	w.run(t.Context())
	w.fault = w.report.Faults[0]
	w.shrink(t.Context())
	f, err := w.finding()
	if err != nil || f.String() != "fake: crash: boom (with --set b=on)" || !strings.Contains(strings.Join(f.arguments, " "), "--set b=on") {
		t.Errorf("got %v %q, %v", f, f.arguments, err)
	}
}

func TestTimeOutIsAHangOnlyOnAnEasyInstance(t *testing.T) {
	engine := side{name: "fake", run: func(context.Context, *judge.Instance, Options) (a Answer) {
		a.Outcome = judge.Unknown
		judge.RecordError(&a, context.DeadlineExceeded)
		return a
	}}
	for easy, want := range map[bool]Verdict{true: Faulty, false: Undecided} {
		r := examine(t.Context(), contradiction(t), []side{engine}, Options{easy: easy})
		if r.Verdict != want || want == Faulty && r.Faults[0].Kind != judge.Hang {
			t.Errorf("easy %v: got %s %v, want %s", easy, r.Verdict, r.Faults, want)
		}
	}
}
