package race

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/effort"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/internal/system/machine"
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
func descending(last int64, end func(csp.Monitor) error) Engine {
	return func(_ context.Context, monitor csp.Monitor) error {
		for x := int64(9); x >= last; x-- {
			if !monitor.Spend(longestSlice) || !monitor.Found([]int64{x}) {
				return csp.ErrStopped
			}
		}
		return end(monitor)
	}
}

func exhausted(csp.Monitor) error { return nil }

func givingUp(csp.Monitor) error { return csp.ErrStopped }

// result is an outcome, with the cost of the best solution or 0.
type result struct {
	Outcome
	cost int64
}

func entrantsOf(runs ...Engine) (entrants []Entrant) {
	for i, run := range runs {
		name, share := fmt.Sprint("engine", i), float64(1+i)
		entrants = append(entrants, Entrant{Name: name, Engine: name, Run: run, Prior: effort.Prior{Share: share}})
	}
	return entrants
}

func runRace(ctx context.Context, rules Rules, runs ...Engine) result {
	return raceOf(ctx, rules, entrantsOf(runs...))
}

func raceOf(ctx context.Context, rules Rules, entrants []Entrant) result {
	m := countdown()
	b := &Best{Objective: m.Objective}
	rules.Threads, rules.Budget = max(rules.Threads, 1), cmp.Or(rules.Budget, machine.NewBudget(0))
	o := (&Race{Rules: rules, Model: m, Referee: b}).Run(ctx, entrants)
	_, cost := b.incumbent()
	return result{o, cost}
}

func TestOneEnginesBoundProvesAnothersSolution(t *testing.T) {
	prover := func(_ context.Context, monitor csp.Monitor) error {
		monitor.Bound(1)
		return csp.ErrStopped
	}
	result := runRace(t.Context(), Rules{}, prover, descending(1, givingUp))
	if result.Faults != nil || result.cost != 1 || result.Winner != "engine0" {
		t.Errorf("got %+v", result)
	}
}

func TestRefusalMattersOnlyWhenAllRefuse(t *testing.T) {
	refusing := func(context.Context, csp.Monitor) error { return &csp.Error{Err: csp.ErrTooLarge} }
	if result := runRace(t.Context(), Rules{}, refusing, descending(1, exhausted)); result.Failure != nil || result.Winner != "engine1" {
		t.Errorf("got %+v", result)
	}
	if result := runRace(t.Context(), Rules{}, refusing, refusing); !errors.Is(result.Failure, csp.ErrTooLarge) || result.Winner != "" {
		t.Errorf("got %+v", result)
	}
}

func TestStuckEngineDoesNotHoldBackTheAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	result := runRace(ctx, Rules{}, descending(7, func(csp.Monitor) error {
		cancel()
		<-t.Context().Done()
		return nil
	}))
	if result.Winner != "" || result.cost != 7 || !errors.Is(result.Failure, context.Canceled) {
		t.Errorf("got %+v", result)
	}
}

func TestOneThreadTakesTurnsByShare(t *testing.T) {
	var turns []string
	taking := func(name string) Engine {
		return func(_ context.Context, monitor csp.Monitor) error {
			for len(turns) < 9 {
				if turns = append(turns, name); !monitor.Spend(longestSlice) {
					break
				}
			}
			return csp.ErrStopped
		}
	}
	if err := runRace(t.Context(), Rules{}, taking("a"), taking("b")).Faults; err != nil || !slices.Equal(turns, strings.Fields("a b b a b b a b b")) {
		t.Errorf("got %v, %v", turns, err)
	}
}

func TestAStepOfTheBoundRenewsAFadedShare(t *testing.T) {
	for _, proves := range []bool{false, true} {
		var turns [2]int
		counting := func(i int) Engine {
			return func(_ context.Context, monitor csp.Monitor) error {
				for turns[0]+turns[1] < 300 && monitor.Spend(longestSlice) {
					if turns[i]++; proves && i == 0 && turns[i]%10 == 0 {
						monitor.Bound(int64(turns[i] - 1000))
					}
				}
				return csp.ErrStopped
			}
		}
		entrants := entrantsOf(counting(0), counting(1))
		entrants[0].Prior = effort.Prior{Share: 4, Floor: 1, Patience: longestSlice}
		if raceOf(t.Context(), Rules{}, entrants); turns[0] > turns[1] != proves {
			t.Errorf("proves %v: the turns are %v", proves, turns)
		}
	}
}

func TestAShareFadesFurtherOnceThereIsASolution(t *testing.T) {
	for _, solved := range []bool{false, true} {
		var turns [2]int
		counting := func(i int) Engine {
			return func(_ context.Context, monitor csp.Monitor) error {
				if solved && i == 1 {
					monitor.Found([]int64{5})
				}
				for turns[0]+turns[1] < 300 && monitor.Spend(longestSlice) {
					turns[i]++
				}
				return csp.ErrStopped
			}
		}
		entrants := entrantsOf(counting(0), counting(1))
		entrants[0].Prior, entrants[0].UnsolvedFloor = effort.Prior{Share: 4, Floor: 1, Patience: longestSlice}, 4
		if raceOf(t.Context(), Rules{}, entrants); turns[0] < turns[1] != solved {
			t.Errorf("solved %v: the turns are %v", solved, turns)
		}
	}
}

func TestAWorkerScalesItsShare(t *testing.T) {
	var turns [2]int
	scaling := func(i int, factor float64) Engine {
		return func(ctx context.Context, monitor csp.Monitor) error {
			for w := worker.Start(ctx, monitor); turns[0]+turns[1] < 100 && monitor.Spend(longestSlice); turns[i]++ {
				w.ScaleShare(factor)
			}
			return csp.ErrStopped
		}
	}
	if raceOf(t.Context(), Rules{}, entrantsOf(scaling(0, 18), scaling(1, 1))); turns[0] < 85 || turns[0] > 95 {
		t.Errorf("the turns are %v, want 90 of 100", turns)
	}
}

func TestSimulatedThreadsAdvanceTogether(t *testing.T) {
	const steps = 100
	step := int64(params.ShortestSlice.Default)
	endless := func(_ context.Context, monitor csp.Monitor) error {
		for monitor.Spend(step) {
		}
		return csp.ErrStopped
	}
	prover := func(_ context.Context, monitor csp.Monitor) error {
		for range steps {
			monitor.Spend(step)
		}
		return nil
	}
	// The prover has a sixth of the shares, and at most one thread. On two threads,
	// the largest share fills one of them.
	for threads, want := range map[int]int64{1: 6 * steps, 2: 3 * steps, 3: steps, 8: steps} {
		options := Rules{Stats: map[string]int64{}, Params: params.Values{}.With(params.SimulatedThreads.Tunable, float64(threads))}
		err := runRace(t.Context(), options, prover, endless, endless).Faults
		if got := options.Stats["simulated-work"] / step; err != nil || got < want*95/100 || got > want*105/100 {
			t.Errorf("%d threads took %d steps, want %d; %v", threads, got, want, err)
		}
	}
}
