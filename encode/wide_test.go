package encode_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode"
	"github.com/tandem-csp/tandem/internal/model/oracle"
)

// Small models never reach what is chosen for wide domains. These have wide
// domains that a table narrows to a few values, so enumeration stays possible.
func TestWideDomainsAgreeWithNarrowOnes(t *testing.T) {
	for seed := range uint64(24) {
		want := oracle.Solve(wideModel(seed, false))
		m := wideModel(seed, true)
		for _, enumerate := range []bool{true, false} {
			got := &oracle.Recorder{Model: m, Enumerate: enumerate}
			err := encode.Solve(t.Context(), m, encode.Options{Enumerate: enumerate, NoPresolve: true}, got)
			switch {
			case err != nil || got.Err != nil:
				t.Fatalf("seed %d: %v", seed, errors.Join(err, got.Err))
			case enumerate && got.Count != want.Count:
				t.Fatalf("seed %d: %d solutions, want %d", seed, got.Count, want.Count)
			case !enumerate && want.Count > 0 && (got.Best == nil || got.Cost != want.Optimum[0]):
				t.Fatalf("seed %d: the optimum is %d, want %d", seed, got.Cost, want.Optimum[0])
			}
		}
	}
}

func wideModel(seed uint64, wide bool) *csp.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	reach := []int64{20, 300, 10_000}[seed%3]
	value := func() int64 { return random.Int64N(2*reach) - reach }
	m := &csp.Model{}
	shared := value()
	x := csp.Terms(m.NewArray("x", csp.Range(-reach, reach), 4)...)
	free := m.NewVar("free", csp.Range(0, 1))
	for _, v := range m.Vars[:4] {
		values := []int64{value(), shared, random.Int64N(2) * -shared}
		table := csp.NewTable(2)
		for _, n := range values {
			table.Cells = append(table.Cells, n, csp.Star)
		}
		if m.Add(&csp.Extension{List: csp.Terms(v, free), Table: table}); !wide {
			v.Domain = csp.Values(values...)
		}
	}
	op := []csp.Op{csp.Le, csp.Ge, csp.Eq, csp.Ne}[random.IntN(4)]
	switch seed / 3 % 8 {
	case 0:
		m.Require(op.Of(csp.Add.Of(csp.Mul.Of(x[0], csp.Int(3)), x[1]), csp.Sub.Of(x[2], x[3])))
	case 1:
		m.Require(op.Of(csp.Mul.Of(x[0], x[1]), csp.Mul.Of(x[2], x[3])))
	case 2:
		m.Require(op.Of(csp.Max.Of(x[0], x[1]), csp.Abs.Of(csp.Min.Of(x[2], x[3]))))
	case 3:
		m.Add(&csp.AllDifferent{List: x, Except: csp.Range(0, random.Int64N(3)-1)})
	case 4:
		m.Add(&csp.Cumulative{
			Origins: x, Lengths: []csp.Expr{csp.Int(reach / 2), csp.Abs.Of(x[0]), free, csp.Int(reach)},
			Heights: []csp.Expr{csp.Int(2), csp.Int(1), csp.Int(2), csp.Add.Of(free, csp.Int(1))}, Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(4)},
		})
	case 5:
		m.Add(&csp.Element{List: x[:2], Index: free, Condition: csp.Condition{Op: op, Operand: x[2]}})
	case 6:
		m.Require(op.Of(csp.Mod.Of(x[0], x[1]), csp.Div.Of(x[2], csp.Int(7))))
	default:
		m.Require(csp.Xor.Of(op.Of(x[0], x[1]), csp.Lt.Of(x[2], csp.Int(value())), csp.Eq.Of(x[3], csp.Neg.Of(x[0]))))
	}
	m.Objective = &csp.Objective{List: x, Coeffs: csp.Ints(5, -3, 1, -1), Maximize: seed%2 == 0}
	return m
}

func TestWeightsOnExclusiveTermsAgreeWithEnumeration(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 1))
		m := &csp.Model{}
		x, flags := m.NewVar("x", csp.Range(0, 4)), csp.Terms(m.NewArray("b", csp.Range(0, 1), 5)...)
		m.Add(&csp.Sum{List: flags[:4], Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(1)}})
		terms := append([]csp.Expr{csp.Eq.Of(x, csp.Int(0)), csp.Ne.Of(x, csp.Int(1)), csp.Eq.Of(x, csp.Int(3))}, flags...)
		weights := func() (list []csp.Expr) {
			for range terms {
				list = append(list, csp.Int(random.Int64N(13)-6))
			}
			return list
		}
		op := []csp.Op{csp.Le, csp.Ge, csp.Eq, csp.Ne}[seed%4]
		m.Add(&csp.Sum{List: terms, Coeffs: weights(), Condition: csp.Condition{Op: op, Operand: csp.Int(random.Int64N(7) - 3)}})
		m.Objective = &csp.Objective{List: terms, Coeffs: weights()}
		if err := oracle.Verify(m, engine(t, encode.Options{})); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestTheSizeLimitNamesTheLineAndTheEstimate(t *testing.T) {
	m := &csp.Model{}
	x := m.NewArray("x", csp.Range(0, 1_000_000), 2)
	m.Add(&csp.Intension{Source: csp.Source{Line: 7}, Expr: csp.Lt.Of(x[0], x[1])})
	_, err := encode.Translate(t.Context(), m, encode.Options{Encoding: "direct"})
	if !errors.Is(err, csp.ErrTooLarge) || !strings.HasPrefix(err.Error(), "line 7: ") || !strings.Contains(err.Error(), "1e+12 clauses") {
		t.Errorf("got %v", err)
	}
}
