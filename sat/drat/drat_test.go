package drat

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/sat/internal/sattest"
)

// cube excludes each assignment of three variables.
func cube() *dimacs.CNF {
	f := new(dimacs.CNF)
	for row := range dimacs.Lit(8) {
		f.Add(1-2*(row&1), 2-2*(row&2), 6*(row>>2)-3)
	}
	return f
}

func TestVerdicts(t *testing.T) {
	const early = "p: the proof ends before the formula is refuted"
	for _, c := range []struct {
		proof, want string
		rejected    bool
	}{
		{"1 2 0\n1 0\n2 0\n0\n", "{4 3 0}", false},
		{"\ufeffc hello\r\n2 1 1 0 d 3 2 1 0\r\nd 7 8 0\n1\n0 2 0", "{3 3 0}", false},
		{"1 2 0\n1 0\nd 1 0\n2 0\n", "{3 3 0}", false},
		{"1 0\n2 0\n", "{2 2 1}", false},
		{"2000000000 0\n-2000000000 1 2 0\n1 0\n2 0\n", "{4 4 1}", false},
		{"a\x02\x04\x00d\x02\x04\x06\x00a\x02\x00a\x04\x00a\x00", "{4 3 0}", false},
		{"d\x20\x0a\x00a\x82\x01\x00a\x02\x00a\x04\x00", "{3 2 1}", false},
		{"", early, true},
		{"1 2 0\n1 0\n2", early, true},
		{"1 2 0\n1 0\n-", early, true},
		{"a\x02\x04\x00a\x82", early, true},
		{"\n0\n", "p:2: step 1: the empty clause does not follow from the clauses before it", true},
		{"9 0\n-9 8 0\n8 0\n0\n", "p:2: step 2: the lemma [-9 8] does not follow from the clauses before it", true},
		{"a\x12\x00a\x13\x00", "p: step 2: the lemma [-9] does not follow from the clauses before it", true},
		{"d 1 2 3 0\n1 0\n2 0\n", "p:2: step 2: the lemma [1] does not follow from the clauses before it", true},
		{"1 2 0\n1 x 0\n", `p:2: expected a literal of a DRAT proof, found "x"`, false},
		{"1 2 d 0\n", `p:1: expected a literal of a DRAT proof, found "d"`, false},
		{"99999999999 0\n", "p:1: a literal passes the limit of 2147483647", false},
		{"a\x02\x00x", "p: step 2 of the binary proof: expected 'a' or 'd', found the byte 0x78", false},
		{"a\xff\xff\xff\xff\x7f\x00", "p: step 1 of the binary proof: a literal passes the limit of 2147483647", false},
	} {
		report, err := Check(t.Context(), cube(), "p", strings.NewReader(c.proof))
		got := fmt.Sprint(report)
		if err != nil {
			got = err.Error()
		}
		if _, rejected := errors.AsType[*Rejection](err); got != c.want || rejected != c.rejected {
			t.Errorf("%q: got %s, want %s", c.proof, got, c.want)
		}
	}
}

func TestFailuresAreNoRejections(t *testing.T) {
	broken := errors.New("broken disk")
	if _, err := Check(t.Context(), cube(), "p", iotest.ErrReader(broken)); !errors.Is(err, broken) {
		t.Error(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Check(ctx, cube(), "p", strings.NewReader("1 0 2 0")); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

// Random steps are kept unless rejected, so proofs grow long and use RAT and
// deletions freely. None may ever refute a satisfiable formula, and each
// refutation must hold as LRAT.
func TestAcceptsOnlyUnsatisfiableFormulas(t *testing.T) {
	accepted, withRAT, weakened := 0, 0, 0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		f := new(dimacs.CNF)
		var clauses [][]dimacs.Lit
		for range 25 + rng.IntN(30) {
			clauses = append(clauses, sattest.Clause(rng, 7, 3))
			f.Add(clauses[len(clauses)-1]...)
		}
		proof := ""
		for range 80 {
			kind, clause := "", sattest.Clause(rng, 9, 1+rng.IntN(3))
			if rng.IntN(8) == 0 {
				kind, clause = "d ", clauses[rng.IntN(len(clauses))]
			}
			longer := proof + kind + strings.Trim(fmt.Sprint(clause), "[]") + " 0\n"
			report, err := Check(t.Context(), f, "p", strings.NewReader(longer))
			if err == nil {
				if sattest.Count(f) > 0 {
					t.Fatalf("seed %d: accepted\n%s", seed, longer)
				}
				lrat, trimmed := checkTrimmed(t, f, longer)
				accepted, withRAT = accepted+1, withRAT+min(1, report.RAT, trimmed.RAT)
				if checkWeakened(t, rng, f, lrat) {
					weakened++
				}
				break
			}
			if rejection, _ := errors.AsType[*Rejection](err); rejection.Step == 0 {
				proof, clauses = longer, append(clauses, slices.Clone(clause))
			}
		}
	}
	if accepted < 50 || withRAT < 5 || weakened < 5 {
		t.Errorf("only %d proofs accepted, %d with RAT, %d tried on a satisfiable formula", accepted, withRAT, weakened)
	}
}

func cadicalProof(t testing.TB, f *dimacs.CNF, form string) []byte {
	t.Helper()
	if _, err := exec.LookPath("cadical"); err != nil {
		t.Skip("cadical is not installed")
	}
	var formula bytes.Buffer
	if err := dimacs.Write(&formula, f); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("cadical", "-q", form, "-", "-")
	cmd.Stdin = &formula
	out, err := cmd.Output()
	proof, refuted := bytes.CutSuffix(out, []byte("s UNSATISFIABLE\n"))
	if !refuted {
		t.Fatal("cadical found no proof:", err)
	}
	return proof
}

func TestProofsOfCadical(t *testing.T) {
	f := sattest.Pigeons(6)
	var weaker dimacs.CNF
	for i := 1; i < f.Len(); i++ {
		weaker.Add(f.Clause(i)...)
	}
	for _, form := range []string{"--binary=true", "--binary=false"} {
		proof := cadicalProof(t, f, form)
		if _, err := Check(t.Context(), f, "p", bytes.NewReader(proof)); err != nil {
			t.Error(form, err)
		}
		_, err := Check(t.Context(), &weaker, "p", bytes.NewReader(proof))
		if rejection, ok := errors.AsType[*Rejection](err); !ok || rejection.Step == 0 {
			t.Error(form, "on a satisfiable formula:", err)
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	f := sattest.Pigeons(8)
	proof := cadicalProof(b, f, "--binary=true")
	for b.Loop() {
		if _, err := Check(b.Context(), f, "p", bytes.NewReader(proof)); err != nil {
			b.Fatal(err)
		}
	}
}

func Example() {
	var f dimacs.CNF
	f.Add(1, 2)
	f.Add(1, -2)
	f.Add(-1, 2)
	f.Add(-1, -2)
	report, err := Check(context.Background(), &f, "proof", strings.NewReader("1 0\n0\n"))
	fmt.Println(report.Checked, err)
	// Output: 1 <nil>
}
