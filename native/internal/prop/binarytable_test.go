package prop_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/native/internal/prop"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// The harness has one constraint and few values. Here groups of tables share their
// variables, over several words, and are held to Compact-Table, which it has checked.
func TestBinaryTablesAgreeWithCompactTable(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		size := 20 + random.Int64N(130)
		m := &flat.Model{Domains: append([]csp.Domain{set(0)}, slices.Repeat([]csp.Domain{span(1, size)}, 5)...)}
		tables := list(2, func() *csp.Table {
			pairs := int(size) * (2 + random.IntN(8))
			return &csp.Table{Arity: 2, Cells: list(2*pairs, func() int64 { return 1 + random.Int64N(size) })}
		})
		for range 7 {
			scope := random.Perm(5)
			m.Constraints = append(m.Constraints, &flat.Table{Vars: vars(flat.Var(1+scope[0]), flat.Var(1+scope[1])), Tuples: tables[random.IntN(2)]})
		}
		var stores [2]*store.Store
		for i, tunables := range []params.Values{{}, params.Values{}.With(params.NativeMatrixSpan.Tunable, 0)} {
			stores[i] = store.New(m.Domains, new(work.Meter), tunables)
			prop.Post(stores[i], m, tunables)
		}
		a, b := stores[0], stores[1]
		for step, ok := 0, a.Propagate() && b.Propagate(); ok && step < 150; step++ {
			v, from := flat.Var(1+random.IntN(5)), 1+random.Int64N(size)
			to := from + random.Int64N(1+random.Int64N(size/2))
			a.Push()
			b.Push()
			survives := a.RemoveRange(v, from, to) && a.Propagate()
			if survives != (b.RemoveRange(v, from, to) && b.Propagate()) {
				t.Fatalf("seed %d, step %d: only one fails", seed, step)
			}
			for u := flat.Var(1); survives && u <= 5; u++ {
				if !slices.Equal(a.Domain(u), b.Domain(u)) {
					t.Fatalf("seed %d, step %d: %v is left, want %v", seed, step, a.Domain(u), b.Domain(u))
				}
			}
			if !survives || random.IntN(8) == 0 {
				depth := random.IntN(a.Depth())
				a.PopTo(depth)
				b.PopTo(depth)
			}
		}
	}
}
