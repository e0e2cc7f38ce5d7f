package convert_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/convert"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

func TestNamesThatXCSP3LacksAreDecoded(t *testing.T) {
	m := &csp.Model{}
	for i, name := range []string{"my var", "x", "x"} {
		m.Require(csp.Eq.Of(m.NewVar(name, csp.Range(0, 3)), csp.Int(i+1)))
	}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	conversion, err := convert.Convert(t.Context(), &solve.Problem{Model: m}, convert.Options{Format: convert.CNF})
	must(err)
	formula, output := filepath.Join(t.TempDir(), "f.cnf"), filepath.Join(t.TempDir(), "out")
	var clauses, model bytes.Buffer
	must(conversion.Write(&clauses))
	must(os.WriteFile(formula, clauses.Bytes(), 0o600))
	p, err := solve.Load(t.Context(), formula)
	must(err)
	result, err := solve.Solve(t.Context(), p, solve.Options{Threads: 1})
	must(err)
	must(p.WriteSolution(&model, result.Values, false))
	must(os.WriteFile(output, model.Bytes(), 0o600))
	_, result, err = convert.Decode(t.Context(), formula, output)
	if err != nil || !slices.Equal(result.Values, []int64{1, 2, 3}) {
		t.Errorf("got %v, %v", result.Values, err)
	}
}
