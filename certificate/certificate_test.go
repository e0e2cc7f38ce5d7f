package certificate_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/tandem-csp/tandem/certificate"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
	"github.com/tandem-csp/tandem/solve"
)

const samples = "../testdata/certificate-v1/"

func sample(t testing.TB) (*csp.Model, string) {
	p, err := solve.Load(t.Context(), samples+"pair.xml")
	text, readErr := os.ReadFile(samples + "pair.cert")
	if err = errors.Join(err, readErr); err != nil {
		t.Fatal(err)
	}
	return p.Model, string(text)
}

func header(m *csp.Model) string {
	return "tandem-certificate 1\nproblem " + kernel.Fingerprint(m) + "\n"
}

func check(m *csp.Model, text string) (certificate.Claim, error) {
	return certificate.Check(context.Background(), m, strings.NewReader(text))
}

// isTrue holds a claim to enumeration.
func isTrue(m *csp.Model, claim certificate.Claim) bool {
	truth := oracle.Solve(m)
	switch {
	case claim.Values != nil && (csp.Check(m, claim.Values) != nil || !slices.Equal(m.Objective.Cost(claim.Values), claim.Cost)):
		return false
	case claim.Status == csp.Unsatisfiable:
		return truth.Count == 0
	case claim.Status == csp.Optimal && !slices.Equal(truth.Optimum, claim.Cost):
		return false
	}
	return truth.Count == 0 || !m.Objective.Better(truth.Optimum[:1], []int64{claim.Bound})
}

func Example() {
	p, _ := solve.Load(context.Background(), "../testdata/certificate-v1/pair.xml")
	file, _ := os.Open("../testdata/certificate-v1/pair.cert")
	defer file.Close()
	claim, err := certificate.Check(context.Background(), p.Model, file)
	fmt.Println(claim.Status, claim.Cost, claim.Values, err)
	// Output: OPTIMUM FOUND [6] [3 3] <nil>
}

// Certificates name the parts of constraints, so these also hold each unfolding to its shape.
func TestVersion1StillOpens(t *testing.T) {
	archive, err := txtar.ParseFile(samples + "kinds.txtar")
	if err != nil || len(archive.Files) == 0 {
		t.Fatal("no samples:", err)
	}
	for pair := range slices.Chunk(archive.Files, 2) {
		p, err := solve.Read(t.Context(), pair[0].Name, bytes.NewReader(pair[0].Data))
		if err != nil {
			t.Fatal(err)
		}
		text := string(pair[1].Data)
		for _, text := range []string{text, strings.ReplaceAll(text, "\n", "\r\n")} {
			if claim, err := check(p.Model, text); err != nil || !isTrue(p.Model, claim) {
				t.Errorf("%s: got %+v, %v", pair[1].Name, claim, err)
			}
		}
	}
}

func TestRejectionsNameTheLineAndTheCause(t *testing.T) {
	m, _ := sample(t)
	// The last line of each is to blame.
	for steps, cause := range map[string]string{
		"prove it":                    `"prove" is no step`,
		"require 1":                   "no constraint 1",
		"require -1":                  "no constraint -1",
		"require 0 0":                 "expected the end of the line",
		"require\x00":                 "control character",
		"require 4611686018427387904": "expected a number",
		"solution 1":                  "1 values for 2 variables",
		"solution 1 10":               "outside its domain",
		"solution 2 3":                "is violated by x=2 y=3",
		"solution 3 3\nsolution 2 4":  "no better",
		"define 3 abs 0 :":            "the next term is 2",
		"define 2 abs 2 :":            "no term 2",
		"define 2 abs 0":              "lacks its colon",
		"define 2 abs 0 1 :":          "abs cannot take",
		"define 2 abs 0 : 1":          "abs cannot take",
		"define 2 sine 0 :":           "no kind of term",
		"define 2 variable :":         "variable cannot take",
		"define 2 linear 0 :":         "linear cannot take",
		"define 2 in 0 : 1":           "two ends",
		"define 2 tuple 0 :":          "tuple cannot take",
		"define 2 table 0 : 0":        "no table 0",
		"define 2 cumulative 0 1 :":   "cumulative cannot take",
		"define 2 linear 0 : 1 -1\ndefine 3 cumulative 0 0 2 1 :": "cumulative cannot take",
		"define 2 linear 0 : 4611686018427387903 0":               "could exceed",
		"infer 1 0>1 : 0":                                  "expected an atom",
		"infer 1 0=1 : 0":                                  "expected an atom",
		"infer 1 >=1 : 0":                                  "expected a number",
		"infer 1 0>=1 :":                                   "infer takes",
		"infer 1 0>=1 : 0":                                 "infer 1 does not follow",
		"define 2 product 0 1 :\ninfer 1 0==0 : 2":         "infer 1 does not follow",
		"infer 1 0>=10 : 0\ninfer 1 0>=10 : 0":             "nogood 1 already",
		"combine 1 : 1":                                    "combine takes",
		"combine 1 : 1 0":                                  "combine 1 does not follow",
		"resolve 1 : 1":                                    "no nogood 1",
		"infer 1 0>=10 : 0\nresolve 2 : 1":                 "resolve 2 does not follow",
		"infer 1 0>=10 : 0\ndelete 1\nresolve 2 0>=10 : 1": "has been deleted",
		"conclude unsatisfiable":                           "no contradiction",
		"solution 3 3\nconclude optimal":                   "no contradiction",
		"conclude bound 1":                                 "do not show the bound 1",
		"conclude victory":                                 "no conclusion",
		"conclude bound 0\nrequire 0":                      "follows the conclusion",
	} {
		text := header(m) + steps + "\n"
		_, err := check(m, text)
		if r, ok := errors.AsType[*certificate.Rejection](err); !ok || r.Line != strings.Count(text, "\n") || !strings.Contains(r.Cause, cause) {
			t.Errorf("%q: got %v, want %q", steps, err, cause)
		}
	}
}

func TestAContradictionShowsOnlyWhatItShows(t *testing.T) {
	m, text := sample(t)
	for conclusion, holds := range map[string]bool{"unsatisfiable": false, "bound 7": false, "bound 6": true} {
		if _, err := check(m, strings.Replace(text, "conclude optimal", "conclude "+conclusion, 1)); (err == nil) != holds {
			t.Errorf("%s: got %v", conclusion, err)
		}
	}
}

func TestNoPrefixPasses(t *testing.T) {
	m, text := sample(t)
	for n := range len(text) {
		_, err := check(m, text[:n])
		if r, ok := errors.AsType[*certificate.Rejection](err); !ok || r.Line != strings.Count(text[:n], "\n")+1 || !strings.Contains(r.Cause, "cut short") {
			t.Errorf("%d bytes: got %v", n, err)
		}
	}
}

func TestHeader(t *testing.T) {
	m, text := sample(t)
	for text, cause := range map[string]string{
		"p cnf 1 1\n": "no certificate",
		strings.Replace(text, "certificate 1", "certificate 2", 1): "has version 2",
		strings.Replace(text, "sha256:", "sha256:0", 1):            "another problem",
	} {
		if _, err := check(m, text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestHashTellsModelsApartButNotLayouts(t *testing.T) {
	models := map[string]string{}
	for seed := range uint64(2000) {
		m := generate.Model(seed, generate.Options{Corners: true})
		hash := kernel.Fingerprint(m)
		if other, seen := models[hash]; seen && other != oracle.Describe(m) {
			t.Fatalf("one hash for\n%s\nand\n%s", other, oracle.Describe(m))
		}
		models[hash] = oracle.Describe(m)
	}
	for name, change := range map[string]func(*csp.Model){
		"domain":    func(m *csp.Model) { m.Vars[1].Domain = csp.Range(0, 8) },
		"constant":  func(m *csp.Model) { m.Constraints[0].(*csp.Intension).Expr.(*csp.Call).Args[1] = csp.Int(8) },
		"direction": func(m *csp.Model) { m.Objective.Maximize = true },
		"line":      func(m *csp.Model) { m.Constraints[0].Where().Line++ },
	} {
		m, text := sample(t)
		if change(m); strings.HasPrefix(text, header(m)) != (name == "line") {
			t.Errorf("the hash is wrong after a change of %s", name)
		}
	}
}

func TestFailingToReadIsNoRejection(t *testing.T) {
	m, text := sample(t)
	broken := errors.New("the disk is gone")
	if _, err := certificate.Check(t.Context(), m, io.MultiReader(strings.NewReader(text[:150]), iotest.ErrReader(broken))); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := certificate.Check(ctx, m, strings.NewReader(text)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestEndlessNestingIsRejected(t *testing.T) {
	m, _ := sample(t)
	var text strings.Builder
	for i := 2; i < 210_000; i++ {
		fmt.Fprintf(&text, "define %d abs %d :\n", i, i-1)
	}
	if _, err := check(m, header(m)+text.String()); err == nil || !strings.Contains(err.Error(), "too deeply nested") {
		t.Errorf("got %v", err)
	}
}

func TestAnAssumedRangeCertifiesNothing(t *testing.T) {
	const file = "var int: x;\nvar int: y;\nconstraint int_ne(x, y);\nsolve minimize x;\n"
	p, err := solve.Read(t.Context(), "open.fzn", strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	text := fmt.Sprintf("%sconclude bound %d\n", header(p.Model), p.Model.Vars[0].Domain.Min())
	if _, err := check(p.Model, text); err != nil {
		t.Fatalf("the bound holds of the model, but: %v", err)
	}
	if _, err := solve.CheckCertificate(t.Context(), p, strings.NewReader(text)); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}

func FuzzCheck(f *testing.F) {
	m, text := sample(f)
	f.Add(strings.TrimPrefix(text, header(m)))
	f.Add("define 2 cumulative 0 1 0 1 :\ndefine 3 connected 0 1 :\ndefine 4 alldifferent 0 1 : 0 0\ninfer 1 2>=1 0>=9 : 2 0 5\nconclude bound 0\n")
	f.Add("define 2 power 0 1 :\ndefine 3 remainder 2 1 :\ndefine 4 element 0 3 2 :\ndefine 5 in 4 : 1 2\ninfer 1 5==1 0>=3 : 5\nconclude bound 0\n")
	start := header(m)
	f.Fuzz(func(t *testing.T, steps string) {
		claim, err := check(m, start+steps)
		if _, rejected := errors.AsType[*certificate.Rejection](err); !rejected && (err != nil || !isTrue(m, claim)) {
			t.Errorf("got %+v, %v", claim, err)
		}
	})
}
