package xcsp

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
)

const samples = "../testdata/xcsp3"

func mustRead(t testing.TB, text string) *csp.Model {
	t.Helper()
	m, err := Read("in.xml", strings.NewReader(text))
	if err != nil {
		t.Fatalf("%v in\n%.2000s", err, text)
	}
	return m
}

func mustLoad(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(samples, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func written(t testing.TB, m *csp.Model) string {
	t.Helper()
	var text bytes.Buffer
	if err := Write(&text, m); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// enumerate counts the solutions and finds the best cost, unless there are too
// many assignments to try.
func enumerate(m *csp.Model) (count int64, best []int64, ok bool) {
	space := 1.0
	for _, v := range m.Vars {
		space *= float64(v.Domain.Size())
	}
	if space > 1e6 {
		return 0, nil, false
	}
	values := make([]int64, len(m.Vars))
	var try func(i int)
	try = func(i int) {
		if i < len(values) {
			for values[i] = range m.Vars[i].Domain.All() {
				try(i + 1)
			}
		} else if !slices.ContainsFunc(m.Constraints, func(c csp.Constraint) bool { return !csp.Holds(c, values) }) {
			if count++; m.Objective != nil && (best == nil || m.Objective.Better(m.Objective.Cost(values), best)) {
				best = m.Objective.Cost(values)
			}
		}
	}
	try(0)
	return count, best, true
}

func TestSamplesAsReadAndRewritten(t *testing.T) {
	tried := 0
	for _, row := range strings.Split(strings.TrimSpace(mustLoad(t, "expected.tsv")), "\n")[1:] {
		fields := strings.Split(row, "\t")
		original := mustRead(t, mustLoad(t, fields[0]))
		rewritten := mustRead(t, written(t, original))
		if !slices.Equal(original.Symbols, rewritten.Symbols) {
			t.Errorf("%s: symbols %v became %v", fields[0], original.Symbols, rewritten.Symbols)
		}
		for _, m := range []*csp.Model{original, rewritten} {
			count, best, ok := enumerate(m)
			if !ok {
				t.Log("too large to enumerate:", fields[0])
				continue
			}
			got, want := strconv.FormatInt(count, 10), fields[2]
			switch tried++; fields[1] {
			case "optimum":
				got = strings.ReplaceAll(formatCost(best), " ", ",")
			case "unsat":
				want = "0"
			}
			if got != want {
				t.Errorf("%s: %s is %s, want %s", fields[0], fields[1], got, want)
			}
		}
	}
	if tried < 500 {
		t.Errorf("only %d models were enumerated", tried)
	}
}

func TestWriteBuiltModel(t *testing.T) {
	m := &csp.Model{Symbols: []string{"red", "a b"}}
	var list []csp.Expr
	for _, name := range []string{"a<b", "", "v0", "v0"} {
		list = append(list, m.NewVar(name, csp.Range(0, 2)))
	}
	colour := m.NewVar("colour", csp.Range(0, 1))
	colour.Symbolic = true
	table := csp.NewTable(2, []int64{1, csp.Star}, []int64{0, 2}, []int64{0, 2})
	m.Add(&csp.Extension{List: list[:2], Table: table}, &csp.AllDifferentLists{Lists: [][]csp.Expr{list}},
		&csp.Extension{List: []csp.Expr{csp.Add.Of(colour, csp.Int(0)), list[2]}, Table: table},
		&csp.Cardinality{List: list, Values: csp.Ints(1), Occurs: []csp.Condition{{Op: csp.Ne, Operand: list[3]}}})
	text := written(t, m)
	want, _, _ := enumerate(m)
	if got, _, _ := enumerate(mustRead(t, text)); got != want || want == 0 || strings.Count(text, "<supports>") != 1 {
		t.Errorf("%d solutions, want %d, in\n%s", got, want, text)
	}
}
