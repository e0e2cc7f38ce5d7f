package flat_test

import (
	"errors"
	"flag"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/flat"
	"github.com/tandem-csp/tandem/internal/flat/flattest"
	"github.com/tandem-csp/tandem/internal/generate"
	"github.com/tandem-csp/tandem/internal/oracle"
)

var seeds = flag.Uint64("seeds", 2500, "number of random models")

var errTooSlow = errors.New("too many assignments")

// walker enumerates a flat model with no reasoning beyond forward checking.
type walker struct {
	*flat.Model
	values   []int64
	assigned []bool
	scopes   [][]flat.Var
	uses     [][]int
	steps    int
}

// candidates returns the values of v that satisfy its otherwise assigned constraints.
func (w *walker) candidates(v flat.Var) (values []int64) {
	var due []flat.Constraint
	for _, i := range w.uses[v] {
		if !slices.ContainsFunc(w.scopes[i], func(u flat.Var) bool { return u != v && !w.assigned[u] }) {
			due = append(due, w.Constraints[i])
		}
	}
	for w.values[v] = range w.Domains[v].All() {
		if w.steps++; !slices.ContainsFunc(due, func(c flat.Constraint) bool { return !flattest.Holds(c, w.values) }) {
			values = append(values, w.values[v])
		}
	}
	return values
}

func (w *walker) walk(v flat.Var, found func() bool) error {
	for int(v) < len(w.values) && w.assigned[v] {
		v++
	}
	switch {
	case int(v) == len(w.values) && !found():
		return csp.ErrStopped
	case int(v) == len(w.values):
		return nil
	case w.steps > 200_000 || w.Domains[v].Size() > 10_000:
		return errTooSlow
	}
	values := w.candidates(v)
	w.assigned[v] = true
	for _, w.values[v] = range values {
		if err := w.walk(v+1, found); err != nil {
			return err
		}
	}
	w.assigned[v] = false
	return nil
}

func engine(o flat.Options) oracle.Engine {
	return func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
		o.Enumerate = enumerate
		f, err := flat.Flatten(m, o)
		if err != nil {
			return err
		}
		n := len(f.Domains)
		w := &walker{Model: f, values: make([]int64, n), assigned: make([]bool, n), uses: make([][]int, n)}
		for v, d := range f.Domains {
			w.values[v], w.assigned[v] = d.Min(), d.Size() == 1
		}
		for i, c := range f.Constraints {
			w.scopes = append(w.scopes, c.Scope())
			for _, v := range c.Scope() {
				w.uses[v] = append(w.uses[v], i)
			}
			if !slices.ContainsFunc(c.Scope(), func(v flat.Var) bool { return !w.assigned[v] }) && !flattest.Holds(c, w.values) {
				return nil
			}
		}
		return w.walk(0, func() bool {
			if f.Objective != nil {
				var sum int64
				for _, t := range f.Objective.Terms {
					sum += t.Coeff * w.values[t.Var]
				}
				if cutoff, ok := f.Objective.Cutoff(monitor); ok && sum > cutoff {
					return true
				}
			}
			return monitor.Found(f.Project(func(v flat.Var) int64 { return w.values[v] }, nil))
		})
	}
}

func TestFlattenAgainstEnumeration(t *testing.T) {
	skipped := uint64(0)
	for seed := range *seeds {
		o := flat.Options{
			Functional:    seed&1 != 0,
			NoPresolve:    seed&6 == 0,
			Keep:          flat.AllGlobals * flat.Globals(seed>>3&1),
			TabulateLimit: 1000 * int64(seed>>4&1),
		}
		kinds := generate.Options{Corners: seed%3 != 0}
		if seed%5 < 2 {
			kinds.Kinds = []string{"intension"}
		}
		err := oracle.Verify(generate.Model(seed, kinds), engine(o))
		if errors.Is(err, errTooSlow) || errors.Is(err, csp.ErrTooLarge) {
			skipped++
		} else if err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, o, err)
		}
	}
	if t.Logf("%d skipped", skipped); skipped > *seeds/5 {
		t.Errorf("%d of %d models were out of reach", skipped, *seeds)
	}
}

func TestCliquesAreLifted(t *testing.T) {
	var m csp.Model
	x, p := m.NewArray("x", csp.Range(0, 3), 4), m.NewArray("p", csp.Range(0, 1), 5)
	for i := range p {
		for j := range i {
			if m.Require(csp.Le.Of(csp.Add.Of(p[i], p[j]), csp.Int(1))); i < len(x) {
				m.Require(csp.Ne.Of(x[i], x[j]))
			}
		}
	}
	f, err := flat.Flatten(&m, flat.Options{})
	if err != nil || len(f.Constraints) != 2 {
		t.Fatalf("got %d constraints, %v", len(f.Constraints), err)
	}
	if err := oracle.Verify(&m, engine(flat.Options{})); err != nil {
		t.Error(err)
	}
}
