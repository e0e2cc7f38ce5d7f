package clausal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// formula is a sink whose literals are numbers, of which 1 is true.
type formula struct {
	vars    int
	clauses [][]int
}

func (f *formula) NewLit() int        { f.vars++; return f.vars }
func (f *formula) Not(l int) int      { return -l }
func (f *formula) IsFalse(l int) bool { return l == -1 }
func (f *formula) Write(clause []int) { f.clauses = append(f.clauses, slices.Clone(clause)) }

func newFormula() (*formula, *Writer[int]) {
	f := &formula{vars: 1, clauses: [][]int{{1}}}
	return f, NewWriter[int](f, 1)
}

// propagate returns the literals that unit propagation derives, or nil on a conflict.
func (f *formula) propagate(assumed ...int) map[int]bool {
	holds := map[int]bool{}
	for _, l := range assumed {
		if holds[-l] {
			return nil
		}
		holds[l] = true
	}
	for changed := true; changed; {
		changed = false
		for _, clause := range f.clauses {
			open := slices.DeleteFunc(slices.Clone(clause), func(l int) bool { return holds[-l] })
			slices.Sort(open)
			switch open = slices.Compact(open); {
			case len(open) == 0:
				return nil
			case len(open) == 1 && !holds[open[0]]:
				holds[open[0]], changed = true, true
			}
		}
	}
	return holds
}

func (f *formula) satisfiable(assumed ...int) bool {
	holds := f.propagate(assumed...)
	if holds == nil {
		return false
	}
	for v := 1; v <= f.vars; v++ {
		if !holds[v] && !holds[-v] {
			return f.satisfiable(append(slices.Clip(assumed), -v)...) || f.satisfiable(append(slices.Clip(assumed), v)...)
		}
	}
	return true
}

// variable returns an integer in 0..size-1.
func variable(w *Writer[int], size int) Variable[int] {
	lits := w.newLits(size)
	w.imply(w.yes, lits...)
	w.NoPair(lits)
	equals := func(value int64) int {
		if value < 0 || value >= int64(size) {
			return w.no
		}
		return lits[value]
	}
	return Variable[int]{Domain: csp.Range(0, int64(size-1)), Equals: equals, MaxUnmentioned: int64(size)}
}

func TestAtMostOneAllowsEachLiteralAndPropagatesTheRest(t *testing.T) {
	for _, n := range []int{2, mostForPairs, mostForPairs + 1, mostForLadder - 1, mostForLadder, mostForLadder + 1, 40} {
		f, w := newFormula()
		lits := w.newLits(n)
		w.AtMostOne(lits)
		for _, l := range lits {
			holds := f.propagate(l)
			stays := func(other int) bool { return other != l && !holds[-other] }
			if !f.satisfiable(l) || slices.ContainsFunc(lits, stays) {
				t.Fatalf("%d literals: wrong under %d", n, l)
			}
		}
	}
}

func TestAPermutationPlacesItsLastValue(t *testing.T) {
	f, w := newFormula()
	takers := Takers[int]{}
	for range 3 {
		x := variable(w, 3)
		for value := range x.Domain.All() {
			takers[value] = append(takers[value], x.Equals(value))
		}
	}
	if _, spare := w.Distinct(takers, 3, 0, w.AtMostOne); spare != 0 {
		t.Errorf("got %d spare values", spare)
	}
	if holds := f.propagate(-takers[1][0], -takers[1][1]); !holds[takers[1][2]] {
		t.Error("the only variable that can take a value was not given it")
	}
	if f.satisfiable(takers[0][0], takers[0][1]) || !f.satisfiable(takers[0][0], takers[2][1]) {
		t.Error("the clauses do not say that the values differ")
	}
}

func TestDiagramsKeepJustTheSupportedValues(t *testing.T) {
	const arity, size = 3, 4
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		rows := make([][]int64, 1+random.IntN(25))
		for i := range rows {
			for range arity {
				value := random.Int64N(size + 1) // which may lie outside the domain
				if seed%2 == 0 && random.IntN(8) == 0 {
					value = csp.Star
				}
				rows[i] = append(rows[i], value)
			}
		}
		f, w := newFormula()
		var vars []Variable[int]
		for i := range arity {
			vars = append(vars, variable(w, size))
			vars[i].MaxExcluded = int64(seed % 3)
		}
		w.Follow(NewDiagram(flat.Reduce(rows)), func(level int) Variable[int] { return vars[level] })
		for range 10 {
			var removed []int
			for range random.IntN(8) {
				removed = append(removed, -vars[random.IntN(arity)].Equals(random.Int64N(size)))
			}
			checkSupports(t, seed, f, vars, rows, removed)
		}
	}
}

func checkSupports(t *testing.T, seed uint64, f *formula, vars []Variable[int], rows [][]int64, removed []int) {
	t.Helper()
	matches := func(x Variable[int], cell int64) (lits []int) {
		for value := range x.Domain.All() {
			if l := x.Equals(value); (cell == value || cell == csp.Star) && !slices.Contains(removed, -l) {
				lits = append(lits, l)
			}
		}
		return lits
	}
	supported := map[int]bool{}
	for _, row := range rows {
		var cells [][]int
		for i, cell := range row {
			cells = append(cells, matches(vars[i], cell))
		}
		if !slices.ContainsFunc(cells, func(lits []int) bool { return lits == nil }) {
			for _, l := range slices.Concat(cells...) {
				supported[l] = true
			}
		}
	}
	holds := f.propagate(removed...)
	for _, x := range vars {
		for value := range x.Domain.All() {
			l := x.Equals(value)
			if kept := holds != nil && !holds[-l]; kept != supported[l] {
				t.Fatalf("seed %d: value %d is kept: %v, and supported: %v", seed, value, kept, supported[l])
			}
			if supported[l] && !f.satisfiable(append(slices.Clip(removed), l)...) {
				t.Fatalf("seed %d: value %d has a tuple but no model", seed, value)
			}
		}
	}
}
