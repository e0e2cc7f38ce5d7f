package solve_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

func TestEveryCaseIsCertified(t *testing.T) {
	paths, _ := filepath.Glob("../testdata/xcsp3/*.xml")
	certified := 0
	for _, path := range paths {
		p, err := solve.Load(t.Context(), path)
		if err != nil {
			continue // TestCases knows which are to be refused
		}
		r, err := solve.Solve(t.Context(), p, solve.Options{Threads: 1})
		if err != nil || r.Status == csp.Satisfiable {
			continue
		}
		var text bytes.Buffer
		shown, err := solve.Certify(t.Context(), p, r, solve.Options{}, &text)
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		claim, err := solve.CheckCertificate(t.Context(), p, &text)
		if err != nil || claim.Status != r.Status || shown.Status != r.Status || !slices.Equal(claim.Cost, r.Cost) {
			t.Errorf("%s: %v, %+v for %+v", path, err, claim, r)
		}
		certified++
	}
	if certified < 20 {
		t.Errorf("only %d cases are certified", certified)
	}
}

// leastAboveTwo has the optimum 3.
func leastAboveTwo() *solve.Problem {
	m := &csp.Model{}
	x := m.NewVar("x", csp.Range(0, 9))
	m.Require(csp.Gt.Of(csp.Sqr.Of(x), csp.Int(4)))
	m.Minimize(x)
	return &solve.Problem{Model: m}
}

func TestAFalseClaimIsAnInternalError(t *testing.T) {
	for name, claim := range map[string]solve.Result{
		"refutation":                   {Status: csp.Unsatisfiable},
		"optimum":                      {Status: csp.Optimal, Solution: solve.Solution{Values: []int64{4}}},
		"bound":                        {Bound: new(int64(4))},
		"bound above its own solution": {Status: csp.Satisfiable, Solution: solve.Solution{Values: []int64{3}}, Bound: new(int64(4))},
	} {
		p := leastAboveTwo()
		r, err := solve.Certify(t.Context(), p, claim, solve.Options{}, io.Discard)
		if _, internal := errors.AsType[*solve.InternalError](err); !internal || !errors.Is(err, solve.ErrContradicted) {
			t.Errorf("%s: %v", name, err)
		} else if csp.Check(p.Model, r.Values) != nil || name != "refutation" && r.Cost[0] != 3 {
			t.Errorf("%s: %v does not contradict it", name, r.Values)
		}
	}
}

func TestCertifyEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cause := errors.New("enough")
	cancel(cause)
	claim := solve.Result{Status: csp.Optimal, Solution: solve.Solution{Values: []int64{3}}}
	if _, err := solve.Certify(ctx, leastAboveTwo(), claim, solve.Options{}, io.Discard); !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
}
