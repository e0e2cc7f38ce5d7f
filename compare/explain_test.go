package compare_test

import (
	"testing"

	"github.com/tandem-csp/tandem/compare"
	"github.com/tandem-csp/tandem/solve"
)

func TestExplainGivesTheEnginesItsMemoryLimit(t *testing.T) {
	p, err := solve.Load(t.Context(), "../testdata/textbook/triangle.xml")
	if err != nil {
		t.Fatal(err)
	}
	e, err := compare.ExplainWith(t.Context(), p, compare.ExplainOptions{Memory: 1 << 10})
	if err != nil || len(e.Members) != 3 || e.ConfirmedBy != "" {
		t.Errorf("got %+v, %v; want a conflict that no engine has the room to confirm", e, err)
	}
}
