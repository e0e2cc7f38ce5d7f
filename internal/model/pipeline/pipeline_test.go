package pipeline_test

import (
	"errors"
	"flag"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/testing/flattest"
)

var seeds = flag.Uint64("seeds", 1500, "number of random models")

func TestPipelineAgainstEnumeration(t *testing.T) {
	skipped := uint64(0)
	for seed := range *seeds {
		needs := pipeline.Needs{
			Functional:    seed&1 != 0,
			Keep:          flat.AllGlobals * flat.Globals(seed>>1&1),
			TabulateLimit: 1000 * int64(seed>>2&1),
			GroupChoices:  seed>>3&1 != 0,
		}
		err := oracle.Verify(generate.Model(seed, generate.Options{Corners: seed%3 != 0}), func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
			p, err := pipeline.Prepare(m, pipeline.Options{Enumerate: enumerate}, &work.Meter{})
			if err != nil {
				return err
			}
			f, err := p.For(needs, &work.Meter{})
			if err != nil {
				return err
			}
			return flattest.Search(f, p.Translate(monitor))
		})
		if errors.Is(err, flattest.ErrTooSlow) || errors.Is(err, csp.ErrTooLarge) {
			skipped++
		} else if err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, needs, err)
		}
	}
	if skipped > *seeds/5 {
		t.Errorf("%d of %d models were out of reach", skipped, *seeds)
	}
}

// interrupter runs a function in the place of a pause, the first time that it could pause.
type interrupter struct{ meanwhile func() error }

func (i *interrupter) Spend(int64) error {
	meanwhile := i.meanwhile
	if meanwhile == nil {
		return nil
	}
	i.meanwhile = nil
	return meanwhile()
}

func (*interrupter) Reserve(int64) error { return nil }

// manyPairs takes several milliseconds to decompose.
func manyPairs(t *testing.T) *pipeline.Problem {
	var m csp.Model
	x, y := m.NewArray("x", csp.Range(0, 99), 100), m.NewArray("y", csp.Range(0, 99), 100)
	m.Add(&csp.Channel{List: csp.Terms(x...), Inverse: csp.Terms(y...)})
	p, err := pipeline.Prepare(&m, pipeline.Options{}, &work.Meter{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAWorkerFinishesTheModelOfOneThatIsPaused(t *testing.T) {
	p := manyPairs(t)
	var second *flat.Model
	first, err := p.For(pipeline.Needs{}, work.NewMeter(&interrupter{func() (err error) {
		second, err = p.For(pipeline.Needs{}, &work.Meter{})
		return err
	}}))
	third, _ := p.For(pipeline.Needs{}, &work.Meter{})
	if err != nil || first != second || first != third || len(first.Constraints) != 20_000 {
		t.Errorf("the workers got %p, %p and %p, and the error %v", first, second, third, err)
	}
}

func TestAStoppedWorkerLeavesTheModelToOthers(t *testing.T) {
	p := manyPairs(t)
	_, err := p.For(pipeline.Needs{}, work.NewMeter(&interrupter{func() error { return csp.ErrStopped }}))
	if !errors.Is(err, csp.ErrStopped) {
		t.Fatalf("got %v, want a stop", err)
	}
	if f, err := p.For(pipeline.Needs{}, &work.Meter{}); err != nil || len(f.Constraints) != 20_000 {
		t.Errorf("the next worker got %v", err)
	}
}

func TestSolutionsAreTranslatedBothWays(t *testing.T) {
	var m csp.Model
	x := m.NewArray("x", csp.Range(0, 20), 3)
	m.Require(csp.Eq.Of(x[1], csp.Add.Of(csp.Mul.Of(csp.Int(2), x[0]), csp.Int(3))))
	m.Require(csp.Ne.Of(x[1], x[2]))
	m.Maximize(csp.Add.Of(x[1], x[2]))
	p, err := pipeline.Prepare(&m, pipeline.Options{}, &work.Meter{})
	if err != nil {
		t.Fatal(err)
	}
	f, _ := p.For(pipeline.Needs{}, &work.Meter{})
	outer := &oracle.Recorder{Model: &m}
	inner := p.Translate(outer)
	if f.Declared[1] != flat.Zero || !inner.Found([]int64{4, 0, 7}) || outer.Cost != 18 {
		t.Fatalf("x[1] is variable %d; the solution is %v, %v", f.Declared[1], outer.Best, outer.Err)
	}
	if values, cost := inner.Incumbent(); [3]int64(values) != [3]int64{4, 0, 7} || cost != 18 {
		t.Errorf("the incumbent is %v at %d", values, cost)
	}
}
