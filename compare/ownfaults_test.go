package compare

import (
	"context"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/dimacs"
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
		engine := side{name: "fake", engine: "sat", run: func(ctx context.Context, in *judge.Instance, _ Options) Answer {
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

func TestTimeOutIsAHangOnlyOnAnEasyInstance(t *testing.T) {
	engine := side{name: "fake", engine: "sat", run: func(context.Context, *judge.Instance, Options) (a Answer) {
		a.Outcome = judge.Unknown
		recordError(&a, context.DeadlineExceeded)
		return a
	}}
	for easy, want := range map[bool]Verdict{true: Faulty, false: Undecided} {
		r := examine(t.Context(), contradiction(t), []side{engine}, Options{easy: easy})
		if r.Verdict != want || want == Faulty && r.Faults[0].Kind != judge.Hang {
			t.Errorf("easy %v: got %s %v, want %s", easy, r.Verdict, r.Faults, want)
		}
	}
}
