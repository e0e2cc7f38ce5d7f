package prop_test

import (
	"fmt"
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

// consistency is what a propagator claims when its variables are distinct.
type consistency int

const (
	checking consistency = iota // it is sound, and rejects a wrong assignment
	bounds                      // each bound has a support
	narrow                      // each value has a support, unless a domain is wide
	complete                    // each value has a support
)

// maxAssignments keeps enumeration quick.
const maxAssignments = 3000

// sampler makes the variables of a random constraint. Each has a few values that
// the test uses, and may start with a much larger domain around them.
type sampler struct {
	*rand.Rand
	values   [][]int64
	domains  []csp.Domain
	scale    int64
	repeats  bool
	repeated bool
	binds    []flat.Constraint
}

func newSampler(seed uint64) *sampler {
	g := &sampler{Rand: rand.New(rand.NewPCG(seed, 0)), values: [][]int64{{0}}, domains: []csp.Domain{csp.Range(0, 0)}}
	g.scale, g.repeats = []int64{1, 1, 1, 1, 13, 31, 100_000}[g.IntN(7)], g.IntN(4) == 0
	return g
}

// within returns a variable with values in lo..hi.
func (g *sampler) within(lo, hi int64) flat.Var { return g.scaled(lo, hi, 1) }

// any returns a variable whose values may be negative and far apart.
func (g *sampler) any() flat.Var { return g.scaled(-2, 3, g.scale) }

func (g *sampler) scaled(lo, hi, scale int64) flat.Var {
	if v := g.IntN(len(g.domains)); g.repeats && g.IntN(3) == 0 && g.domains[v].Min() >= lo*scale && g.domains[v].Max() <= hi*scale {
		g.repeated = true
		return flat.Var(v)
	}
	var values []int64
	for range 1 + g.IntN(6) {
		values = append(values, (lo+g.Int64N(hi-lo+1))*scale)
	}
	domain := csp.Values(values...)
	g.values = append(g.values, slices.Collect(domain.All()))
	if g.IntN(2) == 0 {
		domain = csp.Range(lo*scale, hi*scale)
	}
	g.domains = append(g.domains, domain)
	return flat.Var(len(g.domains) - 1)
}

func list[T any](n int, item func() T) []T {
	items := make([]T, n)
	for i := range items {
		items[i] = item()
	}
	return items
}

func (g *sampler) several(n int, lo, hi int64) []flat.Var {
	return list(n, func() flat.Var { return g.within(lo, hi) })
}

func (g *sampler) value() int64 { return (g.Int64N(6) - 2) * g.scale }

func (g *sampler) lit() flat.Lit {
	return flat.Lit{Var: g.any(), Rel: flat.Rel(g.IntN(4)), Value: g.value()}
}

// trial holds one constraint to enumeration.
type trial struct {
	*sampler
	s          *store.Store
	constraint flat.Constraint
	claim      consistency
	tunables   params.Values
	// seen collects the names of the propagators that have run.
	seen map[string]bool
	// named counts the variables that the test reads. The rest are bound to literals.
	named int
}

// thresholds lists sizes that, at the given value, make small constraints take the
// methods meant for others.
var thresholds = []struct {
	size  params.Int
	value float64
}{
	{params.NativeBitSpan, 0}, {params.NativeShortSum, 0}, {params.NativeMatchingCells, 0}, {params.NativeHallVars, 3},
	{params.NativeMatrixSpan, 0}, {params.NativeComplementSize, 0}, {params.NativeTableWords, 0}, {params.NativeLookupSize, 0},
	{params.NativeEagerTasks, 1}, {params.NativeOrderedTasks, 2}, {params.NativeOrderedPairs, 2}, {params.NativeEdgeTasks, 0},
	{params.NativeOverloadTasks, 0}, {params.NativeReachableNodes, 0}, {params.NativeSmallTable, 0},
}

func TestPropagatorsAgainstEnumeration(t *testing.T) {
	seen := map[string]bool{}
	for _, kind := range kinds {
		for seed := range uint64(300) {
			g := newSampler(seed)
			c := kind.make(g)
			trial := &trial{sampler: g, constraint: c, claim: kind.claim, seen: seen}
			trial.tunables = trial.tunables.With(params.NativeBackOff.Tunable, 0)
			// The other methods are sound too, but may prune less. Those for supports do not.
			for _, threshold := range thresholds {
				if seed%2 == 1 && g.IntN(2) == 0 {
					trial.tunables = trial.tunables.With(threshold.size.Tunable, threshold.value)
					trial.claim = checking
				}
			}
			if kind.name == "supports" {
				trial.claim = kind.claim
			}
			if err := trial.run(); err != nil {
				t.Fatalf("%s, seed %d: %+v over %v: %v", kind.name, seed, c, g.domains, err)
			}
		}
	}
	for name := range seen {
		if examples[name] == nil {
			t.Errorf("%s has no example that it must prune", name)
		}
	}
	for name := range examples {
		if !seen[name] {
			t.Errorf("%s was never held to enumeration", name)
		}
	}
}

func (t *trial) run() error {
	t.named = len(t.domains) - len(t.binds)
	m := &flat.Model{Domains: t.domains, Constraints: append(slices.Clone(t.binds), t.constraint)}
	for v := range t.named {
		m.Declared = append(m.Declared, flat.Var(v))
	}
	if t.repeated || t.claim == narrow && t.scale > 100 {
		t.claim = checking
	}
	t.s = store.New(t.domains, new(work.Meter), t.tunables)
	prop.Post(t.s, m, t.tunables)
	for _, tally := range t.s.Tallies() {
		t.seen[tally.Name] = true
	}
	allowed := slices.Clone(t.values[:t.named])
	for v := range allowed {
		for space(allowed[:v+1]) > maxAssignments {
			allowed[v] = allowed[v][1:]
		}
	}
	if !t.s.Propagate() {
		return t.judge(allowed, false)
	}
	return t.explore(allowed)
}

func space(allowed [][]int64) int {
	n := 1
	for _, values := range allowed {
		n *= len(values)
	}
	return n
}

// explore narrows the store to the allowed values in a new level, judges the
// outcome, goes on with random prunings, and checks that the level is undone.
func (t *trial) explore(allowed [][]int64) error {
	before := t.snapshot()
	t.s.Push()
	t.s.Focus(flat.Var(t.IntN(t.named)))
	ok := t.narrowTo(allowed) && t.s.Propagate()
	if err := t.judge(allowed, ok); err != nil {
		return fmt.Errorf("within %v: %w", allowed, err)
	}
	for tries := 0; ok && space(allowed) > 1 && tries < max(1, 4-t.s.Depth()); tries++ {
		if err := t.explore(t.prune(allowed)); err != nil {
			return err
		}
	}
	t.s.Pop()
	if after := t.snapshot(); !slices.EqualFunc(before, after, slices.Equal) {
		return fmt.Errorf("backtracking restored %v, want %v", after, before)
	}
	return nil
}

func (t *trial) snapshot() (domains []csp.Domain) {
	for v := range t.named {
		domains = append(domains, t.s.Domain(flat.Var(v)))
	}
	return domains
}

func (t *trial) narrowTo(allowed [][]int64) bool {
	for v, values := range allowed {
		for _, gap := range t.domains[v].Without(csp.Values(values...)) {
			if !t.s.RemoveRange(flat.Var(v), gap.Min, gap.Max) {
				return false
			}
		}
	}
	return true
}

func (t *trial) prune(allowed [][]int64) [][]int64 {
	pruned := slices.Clone(allowed)
	for space(pruned) == space(allowed) || space(pruned) > 1 && t.IntN(2) == 0 {
		v := t.IntN(len(pruned))
		if at := t.IntN(len(pruned[v])); len(pruned[v]) > 1 {
			pruned[v] = slices.Delete(slices.Clone(pruned[v]), at, at+1)
		}
	}
	return pruned
}

// supports returns each variable's values in the solutions, or nil if there are none.
func (t *trial) supports(allowed [][]int64) (supported [][]int64) {
	values := make([]int64, len(t.domains))
	for rank := range space(allowed) {
		for v, choices := range allowed {
			values[v], rank = choices[rank%len(choices)], rank/len(choices)
		}
		for _, c := range t.binds {
			if bind := c.(*flat.Bind); bind.Lit.Holds(values) {
				values[bind.Bool] = 1
			} else {
				values[bind.Bool] = 0
			}
		}
		if !flat.Holds(t.constraint, values) {
			continue
		} else if supported == nil {
			supported = make([][]int64, len(allowed))
		}
		for v := range allowed {
			if !slices.Contains(supported[v], values[v]) {
				supported[v] = append(supported[v], values[v])
			}
		}
	}
	return supported
}

func (t *trial) judge(allowed [][]int64, survived bool) error {
	supported := t.supports(allowed)
	if supported == nil {
		assigned := !slices.ContainsFunc(t.snapshot(), func(d csp.Domain) bool { return d.Size() > 1 })
		if survived && (assigned || t.claim > checking) {
			return fmt.Errorf("no solution, but %v is left", t.snapshot())
		}
		return nil
	} else if !survived {
		return fmt.Errorf("failure, but %v have support", supported)
	}
	for v, left := range t.snapshot() {
		want := csp.Values(supported[v]...)
		switch {
		case len(want.Without(left)) > 0:
			return fmt.Errorf("variable %d has %v left, but %v have support", v, left, want)
		case t.claim >= bounds && (left.Min() != want.Min() || left.Max() != want.Max()),
			t.claim >= narrow && !slices.Equal(left, want), left.Size() != t.s.Size(flat.Var(v)):
			return fmt.Errorf("variable %d has %v left, but just %v have support", v, left, want)
		}
	}
	return nil
}
