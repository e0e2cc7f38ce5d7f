package compare_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/compare"
)

func TestAgreementTakesIndependentReasoning(t *testing.T) {
	// Both are too large to enumerate. The formula is in no tractable class.
	const model = `<instance format="XCSP3" type="COP"><variables><array id="x" size="[5]">0..30</array></variables>
<constraints><allDifferent>x[]</allDifferent></constraints><objectives><minimize type="sum">x[]</minimize></objectives></instance>`
	const formula = "p cnf 40 6\n1 2 3 0\n-1 -2 -3 0\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"
	for _, test := range []struct {
		instance, engines string
		want              compare.Verdict
	}{
		{model, "native,sat", compare.Agreed},
		{model, "sat,hybrid", compare.Undecided},
		{model, "gini,hybrid", compare.Undecided},
		{model, "native,mac", compare.Undecided},
		{formula, "sat,gini", compare.Agreed},
		{formula, "native,auto", compare.Agreed},
		{formula, "sat,auto", compare.Undecided},
		{formula, "sat,hybrid", compare.Undecided},
	} {
		path := filepath.Join(t.TempDir(), "instance")
		if err := os.WriteFile(path, []byte(test.instance), 0o600); err != nil {
			t.Fatal(err)
		}
		r, err := compare.File(t.Context(), path, compare.Options{Engines: strings.Split(test.engines, ",")})
		if err != nil || r.Verdict != test.want || (r.Note == "") != (test.want == compare.Agreed) {
			t.Errorf("%s on %.9s: got %+v, %v", test.engines, test.instance, r, err)
		}
	}
}
