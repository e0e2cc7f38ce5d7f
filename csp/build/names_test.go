package build_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/csp/build"
	"github.com/tandem-csp/tandem/solve"
	"github.com/tandem-csp/tandem/xcsp"
)

func TestTakenNamesGetANumber(t *testing.T) {
	var m build.Model
	m.CSP.NewVar("x_3", csp.Range(0, 1))
	m.Int("x", 0, 1)
	m.Bool("x")
	m.Task("x", 1, 2)
	m.Array("x", 1, 0, 1)
	m.Bool("y[1]")
	m.Array("y", 2, 0, 1)
	m.Matrix("z", 1, 1, 0, 1)
	m.Bool("z")
	m.Bool("z[0][0]")
	const want = "[x_3 x x_2 x_4 x_5[0] y[1] y_2[0] y_2[1] z[0][0] z_2 z[0][0]_2]"
	if got := fmt.Sprint(m.CSP.Vars); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestPrintedSolutionOfNamesakesFitsTheWrittenModel(t *testing.T) {
	var m build.Model
	first, second := m.Int("x", 0, 1), m.Int("x", 0, 1)
	m.Require(build.Lt(first, second))
	result, err := solve.Solve(t.Context(), &solve.Problem{Model: &m.CSP}, solve.Options{})
	if err != nil || first.In(result.Values) != 0 || second.In(result.Values) != 1 {
		t.Fatal(result, err)
	}
	var file bytes.Buffer
	if err := xcsp.Write(&file, &m.CSP); err != nil {
		t.Fatal(err)
	}
	written, err := xcsp.Read("model", &file)
	if err != nil {
		t.Fatal(err)
	}
	printed := xcsp.FormatInstantiation(&m.CSP, result.Values, false)
	answer, err := xcsp.ReadAnswer("answer", strings.NewReader(printed), written)
	if err != nil || len(answer.Solutions) != 1 || answer.Check(written) != nil {
		t.Errorf("%s: %v", printed, err)
	}
}
