package race

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"
	"testing/synctest"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/solve/internal/guard"
)

func idle(monitor csp.Monitor) error {
	for monitor.Spend(longestSlice) {
	}
	return csp.ErrStopped
}

// awaitCost waits until the best solution is that good, and does not look at it as an engine would.
func awaitCost(monitor csp.Monitor, cost int64) {
	for monitor.Spend(longestSlice) {
		if values, best := monitor.(*runner).race.Referee.incumbent(); values != nil && best <= cost {
			return
		}
	}
}

func blamed(faults error) string {
	if fault, ok := errors.AsType[*guard.InternalError](faults); ok {
		return fault.Engine
	}
	return ""
}

func TestAnHonestEngineOutlastsEachKindOfLie(t *testing.T) {
	for name, lie := range map[string]func(csp.Monitor) error{
		"a panic":                     func(m csp.Monitor) error { m.Bound(4); panic("oops") },
		"a non-solution":              func(m csp.Monitor) error { m.Bound(4); m.Found([]int64{0}); return nil },
		"a bound beyond a solution":   func(m csp.Monitor) error { awaitCost(m, 5); m.Bound(6); return idle(m) },
		"a solution beyond its bound": func(m csp.Monitor) error { m.Bound(4); m.Found([]int64{3}); return idle(m) },
		"a bound that another beats":  func(m csp.Monitor) error { m.Bound(4); return idle(m) },
		"a bound, and then it leaves": func(m csp.Monitor) error { m.Bound(4); return csp.ErrStopped },
		"a refutation":                func(m csp.Monitor) error { awaitCost(m, 5); return nil },
		"an optimum":                  func(m csp.Monitor) error { m.Found([]int64{7}); awaitCost(m, 5); return nil },
		"an optimum that it was told": func(m csp.Monitor) error { awaitCost(m, 5); m.Incumbent(); awaitCost(m, 3); return nil },
	} {
		// The honest engine passes over 4, where a false bound would meet its solution unnoticed.
		honest := func(_ context.Context, monitor csp.Monitor) error {
			for _, x := range []int64{9, 5, 3, 1} {
				for range 50 {
					monitor.Spend(longestSlice)
				}
				monitor.Found([]int64{x})
			}
			return nil
		}
		liar := func(_ context.Context, monitor csp.Monitor) error { return lie(monitor) }
		var left []string
		rules := Rules{OnEvent: func(e Event) {
			if e.Kind == LeaveEvent {
				left = append(left, e.Worker)
			}
		}}
		got := runRace(t.Context(), rules, liar, honest)
		if blamed(got.Faults) != "engine0" || got.Winner != "engine1" || got.cost != 1 || got.Bound != nil || !slices.Equal(slices.Compact(left), []string{"engine0"}) {
			t.Errorf("%s: got %+v, after %v left", name, got, left)
		}
	}
}

// On the clock of synctest, the late worker is never too late.
func TestASolutionUnderWayVoidsAProof(t *testing.T) { synctest.Test(t, raceLiarsWithALateFinder) }

func raceLiarsWithALateFinder(t *testing.T) {
	for name, lie := range map[string]func(csp.Monitor) error{
		"a refutation": exhausted,
		"a bound":      func(m csp.Monitor) error { m.Found([]int64{5}); m.Bound(5); return idle(m) },
	} {
		started := make(chan struct{})
		liar := func(_ context.Context, monitor csp.Monitor) error {
			<-started
			return lie(monitor)
		}
		late := func(ctx context.Context, monitor csp.Monitor) error {
			close(started)
			<-ctx.Done()
			monitor.Found([]int64{2})
			return csp.ErrStopped
		}
		if got := runRace(t.Context(), Rules{Threads: 2}, liar, late); blamed(got.Faults) != "engine0" || got.Winner != "" || got.cost != 2 {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

// believer raises its bound by each bound that it receives, and gives up after some turns.
func believer(starts *int) Engine {
	return func(_ context.Context, monitor csp.Monitor) error {
		*starts++
		link := monitor.(worker.Briefed).Brief().Exchange.Join()
		for turn := 0; turn < 100 && monitor.Spend(longestSlice); turn++ {
			link.Sync(func(clause []flat.Lit, _ bool) { monitor.Bound(clause[0].Value + 1) })
		}
		return csp.ErrStopped
	}
}

func TestWhatRestsOnAFaultyWorkersClausesGoesWithIt(t *testing.T) {
	for _, crashes := range []bool{true, false} {
		source := func(_ context.Context, monitor csp.Monitor) error {
			link := monitor.(worker.Briefed).Brief().Exchange.Join()
			link.Send([]flat.Lit{{Rel: flat.Gt, Value: 3}}, false)
			link.Sync(func([]flat.Lit, bool) {})
			for range 5 {
				monitor.Spend(longestSlice)
			}
			if crashes {
				panic("oops")
			}
			return givingUp(monitor)
		}
		// After a crash, the bound 4 would prove the solution 4. Without one, only the solution 3 shows the fault.
		finder := func(_ context.Context, monitor csp.Monitor) error {
			for range 60 {
				monitor.Spend(longestSlice)
			}
			if crashes {
				monitor.Found([]int64{4})
			} else {
				monitor.Found([]int64{3})
			}
			return csp.ErrStopped
		}
		starts, believed := 0, false
		entrants := entrantsOf(source, believer(&starts), finder)
		entrants[0].Exchange = worker.NewExchange()
		entrants[1].Exchange = entrants[0].Exchange
		got := raceOf(t.Context(), Rules{OnEvent: func(e Event) { believed = believed || e.Kind == BoundEvent }}, entrants)
		if !believed || got.Faults == nil || got.Winner != "" || got.Bound != nil || crashes && starts != 2 {
			t.Errorf("crashes %v: got %+v after %d starts; the clause arrived: %v", crashes, got, starts, believed)
		}
	}
}

func TestACountBelowTheListedSolutionsIsAFault(t *testing.T) {
	entrants := entrantsOf(descending(1, exhausted), func(_ context.Context, monitor csp.Monitor) error {
		for range 12 {
			monitor.Spend(longestSlice)
		}
		return nil
	})
	entrants[1].Count = big.NewInt(2)
	rules := Rules{Threads: 1, Budget: machine.NewBudget(0)}
	got := (&Race{Rules: rules, Model: countdown(), Referee: Tally{}}).Run(t.Context(), entrants)
	if blamed(got.Faults) != "engine1" || got.Winner != "engine0" || got.Solutions.Int64() != 9 {
		t.Errorf("got %+v", got)
	}
}
