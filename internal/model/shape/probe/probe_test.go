package probe_test

import (
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/shape/probe"
	"github.com/tandem-csp/tandem/internal/search/work"
)

func never(probe.Var) bool { return false }

func TestALegLeavesOneDifferenceInEverySpelling(t *testing.T) {
	const transit = 17
	for name, spell := range map[string]func(m *csp.Model, leg, from, to *csp.Var){
		"implication": func(m *csp.Model, leg, from, to *csp.Var) {
			m.Require(csp.Imp.Of(leg, csp.Ge.Of(to, csp.Add.Of(from, csp.Int(transit)))))
		},
		"big M": func(m *csp.Model, leg, from, to *csp.Var) {
			m.Add(&csp.Sum{List: csp.Terms(from, to, leg), Coeffs: csp.Ints(1, -1, 200), Condition: csp.Condition{Op: csp.Le, Operand: csp.Int(200 - transit)}})
		},
		"product": func(m *csp.Model, leg, from, to *csp.Var) {
			m.Require(csp.Le.Of(csp.Mul.Of(leg, csp.Sub.Of(csp.Add.Of(from, csp.Int(transit)), to)), csp.Int(0)))
		},
		"elements": func(m *csp.Model, leg, from, to *csp.Var) {
			length, next := m.NewVar("length", csp.Range(0, 99)), m.NewVar("next", csp.Range(0, 99))
			m.Add(&csp.Element{List: csp.Ints(0, transit), Index: leg, Condition: csp.Condition{Op: csp.Eq, Operand: length}})
			m.Add(&csp.Element{List: csp.Terms(from, to), Index: leg, Condition: csp.Condition{Op: csp.Eq, Operand: next}})
			m.Require(csp.Le.Of(csp.Add.Of(from, length), next))
		},
	} {
		m := new(csp.Model)
		leg, from, to := m.NewVar("leg", csp.Range(0, 1)), m.NewVar("from", csp.Range(0, 99)), m.NewVar("to", csp.Range(0, 80))
		spell(m, leg, from, to)
		// A label has more rules than one, which tells it from a wait.
		m.Require(csp.Ne.Of(from, to))
		p := probe.New(m, m.Constraints, nil, new(work.Meter))
		if !p.Assume(p.Of(leg), 1) || !p.Near() {
			t.Fatalf("%s: the leg is impossible", name)
		}
		above := p.Above(probe.Plus(p.Of(from)), never, nil)
		if !slices.Contains(above, probe.Step{To: probe.Plus(p.Of(to)), Distance: transit}) || p.Ceiling(above) != 80-transit {
			t.Errorf("%s: got %v, with a ceiling of %d", name, above, p.Ceiling(above))
		}
	}
}

// Each assignment that is tried is taken back, so this tests that too.
func TestNoSolutionIsAContradiction(t *testing.T) {
	const models, tries = 300, 40
	solutions, refuted := 0, 0
	for seed := range uint64(models) {
		m := generate.Model(seed, generate.Options{})
		p := probe.New(m, m.Constraints, nil, new(work.Meter))
		values := make([]int64, len(m.Vars))
		for try := range int64(tries) {
			for i, v := range m.Vars {
				in := v.Domain[(int(try)+i)%len(v.Domain)]
				values[i] = in.Min + (try*int64(i+1)/2+try/7)%(in.Max-in.Min+1)
			}
			consistent := p != nil
			if consistent {
				mark := p.Mark()
				for i, v := range m.Vars {
					consistent = consistent && p.Assume(p.Of(v), values[i]) && p.Far()
				}
				p.Back(mark)
			}
			if csp.Check(m, values) == nil {
				if solutions++; !consistent {
					t.Fatalf("seed %d: the solution %v is refuted", seed, values)
				}
			} else if !consistent {
				refuted++
			}
		}
	}
	if solutions < models || refuted < models {
		t.Errorf("only %d solutions and %d refutations", solutions, refuted)
	}
}
