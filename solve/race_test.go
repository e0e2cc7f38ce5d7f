package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
)

var longestSlice = int64(params.LongestSlice.Default)

// countdown minimises x in 1..9.
func countdown() *csp.Model {
	var m csp.Model
	x := m.NewVar("x", csp.Range(0, 9))
	m.Require(csp.Gt.Of(x, csp.Int(0)))
	m.Minimize(x)
	return &m
}

// descending finds each value down to last, a slice apart, and then ends as told.
func descending(last int64, end func(csp.Monitor) error) engine {
	return func(_ context.Context, _ job, monitor csp.Monitor) error {
		for x := int64(9); x >= last; x-- {
			if !monitor.Spend(longestSlice) || !monitor.Found([]int64{x}) {
				return csp.ErrStopped
			}
		}
		return end(monitor)
	}
}

func exhausted(csp.Monitor) error { return nil }

func runRace(ctx context.Context, options Options, runs ...engine) (Result, error) {
	m := countdown()
	b := &best{objective: m.Objective, bounds: map[*runner]int64{}}
	options.Threads = max(options.Threads, 1)
	resolved, err := options.resolved()
	if err != nil {
		return Result{}, err
	}
	var entrants []entrant
	for i, run := range runs {
		e := newEntrant(fmt.Sprint("engine", i), run, job{settings: resolved})
		e.share = float64(1 + i)
		e.proverShare = 4 * e.share
		entrants = append(entrants, e)
	}
	c := race{original: m, options: resolved, referee: b}
	o := c.run(ctx, entrants)
	if o.winner != nil {
		b.credit(o.winner)
	}
	return conclude(b, o, o.faults)
}

func TestFaultyEngineNeverDecides(t *testing.T) {
	for name, faulty := range map[string]engine{
		"panic": descending(8, func(csp.Monitor) error { panic("oops") }),
		"rejected": func(_ context.Context, _ job, monitor csp.Monitor) error {
			monitor.Bound(5)
			monitor.Found([]int64{0})
			return nil
		},
	} {
		for threads := 1; threads <= 2; threads++ {
			result, err := runRace(t.Context(), Options{Threads: threads}, faulty, descending(6, func(csp.Monitor) error { return csp.ErrStopped }))
			internal, ok := errors.AsType[*InternalError](err)
			if !ok || internal.Engine != "engine0" || result.Status != csp.Satisfiable || result.Cost[0] != 6 {
				t.Errorf("%s: got %+v, %v", name, result, err)
			}
			if name == "rejected" && result.Bound != nil {
				t.Errorf("the faulty engine's bound %d was kept", *result.Bound)
			}
		}
	}
}

func TestOneEnginesBoundProvesAnothersSolution(t *testing.T) {
	prover := func(_ context.Context, _ job, monitor csp.Monitor) error {
		monitor.Bound(1)
		return csp.ErrStopped
	}
	result, err := runRace(t.Context(), Options{}, prover, descending(1, func(csp.Monitor) error { return csp.ErrStopped }))
	if err != nil || result.Status != csp.Optimal || result.Cost[0] != 1 || !slices.Equal(result.Provers, []string{"engine0"}) {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestRefusalMattersOnlyWhenAllRefuse(t *testing.T) {
	refusing := func(context.Context, job, csp.Monitor) error { return &csp.Error{Err: csp.ErrTooLarge} }
	if result, err := runRace(t.Context(), Options{}, refusing, descending(1, exhausted)); err != nil || result.Status != csp.Optimal {
		t.Errorf("got %+v, %v", result, err)
	}
	if result, err := runRace(t.Context(), Options{}, refusing, refusing); !errors.Is(err, csp.ErrTooLarge) || result.Status != csp.Unknown {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestStuckEngineDoesNotHoldBackTheAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	result, err := runRace(ctx, Options{}, descending(7, func(csp.Monitor) error {
		cancel()
		<-t.Context().Done()
		return nil
	}))
	if err != nil || result.Status != csp.Satisfiable || !errors.Is(result.Stopped, context.Canceled) {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestOneThreadTakesTurnsByShare(t *testing.T) {
	var turns []string
	taking := func(name string) engine {
		return func(_ context.Context, _ job, monitor csp.Monitor) error {
			for len(turns) < 9 {
				if turns = append(turns, name); !monitor.Spend(longestSlice) {
					break
				}
			}
			return csp.ErrStopped
		}
	}
	if _, err := runRace(t.Context(), Options{}, taking("a"), taking("b")); err != nil || !slices.Equal(turns, strings.Fields("a b b a b b a b b")) {
		t.Errorf("got %v, %v", turns, err)
	}
}

func TestTheWorkerWithTheBestBoundGetsItsProverShare(t *testing.T) {
	var turns [2]int
	proving := func(i int, bounds ...int64) engine {
		return func(_ context.Context, _ job, monitor csp.Monitor) error {
			for _, bound := range bounds {
				monitor.Bound(bound)
			}
			for turns[0]+turns[1] < 300 && monitor.Spend(longestSlice) {
				turns[i]++
			}
			return csp.ErrStopped
		}
	}
	if _, err := runRace(t.Context(), Options{}, proving(0, 0, 1), proving(1)); err != nil || turns[0] < 190 {
		t.Errorf("the turns are %v, want 2 to 1; %v", turns, err)
	}
}

func TestASmallStepOfTheBoundDoesNotLeadTheProof(t *testing.T) {
	for bound, leads := range map[int64]bool{-100: false, 5: true} {
		_, err := runRace(t.Context(), Options{}, func(_ context.Context, _ job, monitor csp.Monitor) error {
			monitor.Found([]int64{9})
			monitor.Bound(bound - 1)
			monitor.Bound(bound)
			if got := monitor.(*runner).leadsProof(); got != leads {
				t.Errorf("a step to %d of 9: leads is %v", bound, got)
			}
			return csp.ErrStopped
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestOnlyLocalSearchForAnySolutionKeepsALeastShare(t *testing.T) {
	options, err := Options{}.resolved()
	if err != nil {
		t.Fatal(err)
	}
	for _, optimising := range []bool{false, true} {
		m := countdown()
		if !optimising {
			m.Objective = nil
		}
		entrants := portfolio(job{settings: options, model: m}, 1)
		local := runner{entrant: entrants[len(entrants)-1], lane: &lane{total: 1 << 50}}
		if kept := local.currentShare() >= localLeastPart*local.share; local.engine != "local" || kept == optimising {
			t.Errorf("optimising %v: %s ends with the share %g", optimising, local.engine, local.currentShare())
		}
	}
}

func TestSimulatedThreadsAdvanceTogether(t *testing.T) {
	const steps = 100
	step := int64(params.ShortestSlice.Default)
	endless := func(_ context.Context, _ job, monitor csp.Monitor) error {
		for monitor.Spend(step) {
		}
		return csp.ErrStopped
	}
	prover := func(_ context.Context, _ job, monitor csp.Monitor) error {
		for range steps {
			monitor.Spend(step)
		}
		return nil
	}
	// The prover has a sixth of the shares, and at most one thread. On two threads,
	// the largest share fills one of them.
	for threads, want := range map[int]int64{1: 6 * steps, 2: 3 * steps, 3: steps, 8: steps} {
		options := Options{Stats: map[string]int64{}, Set: map[string]string{params.SimulatedThreads.Name: fmt.Sprint(threads)}}
		_, err := runRace(t.Context(), options, prover, endless, endless)
		if got := options.Stats["simulated-work"] / step; err != nil || got < want*95/100 || got > want*105/100 {
			t.Errorf("%d threads took %d steps, want %d; %v", threads, got, want, err)
		}
	}
}
