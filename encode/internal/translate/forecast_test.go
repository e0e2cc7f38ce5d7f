package translate

import (
	"errors"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// permutations returns a model of some allDifferent constraints, each of which is small.
func permutations(count int) *flat.Model {
	const n = 50
	m := &flat.Model{Domains: slices.Repeat([]csp.Domain{csp.Range(0, n-1)}, n+1), Origins: make([]csp.Constraint, count)}
	m.Domains[flat.Zero] = csp.Range(0, 0)
	c := &flat.AllDifferent{Offsets: make([]int64, n)}
	for v := range flat.Var(n) {
		c.Vars = append(c.Vars, v+1)
	}
	m.Constraints = slices.Repeat([]flat.Constraint{c}, count)
	return m
}

var errFull = errors.New("no room")

// cramped is a supervisor without a megabyte to spare.
type cramped struct{}

func (cramped) Spend(int64) error   { return nil }
func (cramped) Reserve(int64) error { return errFull }

func TestRefusesAHugeModelBeforeItsFirstClause(t *testing.T) {
	for _, c := range []struct {
		config Config
		want   error
	}{
		{Config{MaxClauses: 100_000, Meter: new(work.Meter)}, csp.ErrTooLarge},
		{Config{MaxClauses: 1 << 40, Meter: work.NewMeter(cramped{})}, errFull},
	} {
		clauses := -1 // for the one that makes a constant
		c.config.Sink = func([]lit) { clauses++ }
		if _, err := New(permutations(100), c.config); !errors.Is(err, c.want) || clauses > 0 {
			t.Errorf("got %v after %d clauses, want %v at once", err, clauses, c.want)
		}
	}
}
