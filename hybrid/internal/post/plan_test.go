package post

import (
	"errors"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

func buildWithin(bytes int64, k *sketch) (*lcg.Solver, error) {
	s := lcg.New(new(work.Meter), params.Values{})
	s.MemoryLimit = bytes
	return s, work.Run(func() error {
		Build(s, &k.Model)
		return nil
	})
}

func TestRefusesWhatCannotFitBeforeBuildingIt(t *testing.T) {
	const n, limit = 1000, 64 << 20
	k := newSketch(0)
	next := k.vars(n, 0, n-1)
	k.add(distinct(next), &flat.Circuit{Next: next})
	if s, err := buildWithin(limit, k); !errors.Is(err, csp.ErrTooLarge) || s.Bytes() > limit/100 {
		t.Errorf("got %v after %d bytes", err, s.Bytes())
	}
}

func TestDoesWithoutValuesAndPairsWhereTheyWouldNotFit(t *testing.T) {
	const n, limit = 200, 4 << 20
	k := newSketch(0)
	x, y, ones := k.vars(n, 0, n-1), k.vars(n, 0, n-1), slices.Repeat(k.constants(1), n)
	k.add(distinct(x), &flat.Disjunctive{Starts: y, Lengths: ones}, &flat.Boxes{X: x, Y: y, Widths: ones, Heights: ones})
	s, err := buildWithin(limit, k)
	if err != nil {
		t.Fatal(err)
	}
	s.MemoryLimit = 0
	if got := s.Search(lcg.Plan{Conflicts: 1000}); got != lcg.Solved {
		t.Errorf("got outcome %d", got)
	}
}

func TestTheSeedVariesTheSearch(t *testing.T) {
	solve := func(seed uint64) (values []int64) {
		k := newSketch(0)
		x := k.vars(12, 0, 11)
		k.add(distinct(x))
		m := Build(lcg.New(new(work.Meter), params.Values{}), &k.Model)
		m.Solver.Restart()
		m.Solver.Randomize(seed)
		m.Solver.Search(lcg.Plan{Conflicts: 1000})
		for _, v := range x {
			value, _ := m.Bounds(v)
			values = append(values, value)
		}
		return values
	}
	if one := solve(1); !slices.Equal(one, solve(1)) || slices.Equal(one, solve(2)) {
		t.Errorf("seed 1 gives %v, then %v, and seed 2 gives %v", one, solve(1), solve(2))
	}
}

func TestExportsWhatItFindsOut(t *testing.T) {
	k := newSketch(0)
	x := k.vars(5, 0, 39)
	k.add(distinct(x), &flat.Linear{Terms: weighted(x, 1, 1, 1, 1, 1), Rel: flat.Le, RHS: 9})
	m := Build(lcg.New(new(work.Meter), params.Values{}), &k.Model)
	m.Import(lits(not(x[1], 4)))
	m.Solver.Restart()
	var facts []flat.Lit
	for range 2 {
		m.ExportRoot(func(fact flat.Lit) { facts = append(facts, fact) })
	}
	if want := append(each(x, atMost, 9), not(x[1], 4)); !slices.Equal(facts, want) {
		t.Errorf("got the facts %v, want %v", facts, want)
	}
	clauses := 0
	m.ExportClauses(3, func([]flat.Lit) { clauses++ })
	if got := m.Solver.Search(lcg.Plan{Conflicts: 1 << 20}); got != lcg.Refuted || clauses == 0 {
		t.Errorf("got outcome %d and %d clauses", got, clauses)
	}
}

func TestATableOfRangesNeedsNoValueLiterals(t *testing.T) {
	k := newSketch(0)
	x := append(k.vars(1, 0, 999), k.vars(2, 0, 1)...)
	table := &csp.Table{Arity: 3}
	for value := range int64(1000) {
		table.Cells = append(table.Cells, value, value/500, value/250%2)
	}
	k.add(&flat.Table{Vars: x, Tuples: table})
	m := Build(lcg.New(new(work.Meter), params.Values{}), &k.Model)
	m.Import(lits(is(x[1], 0)))
	m.Import(lits(is(x[2], 1)))
	m.Solver.Restart()
	lo, hi := m.Bounds(x[0])
	if made := len(m.variables[x[0]].equalities); lo != 250 || hi != 499 || made > 0 {
		t.Errorf("got %d..%d, with %d value literals", lo, hi, made)
	}
}
