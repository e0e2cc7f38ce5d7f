package search

import (
	"errors"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/oracle"
	"github.com/tandem-csp/tandem/internal/model/pipeline"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// shared lets several workers use one monitor.
type shared struct {
	mu      sync.Mutex
	monitor csp.Monitor
	stopped bool
}

func (s *shared) Spend(int64) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return !s.stopped
}

func (s *shared) Found(values []int64) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stopped = s.stopped || !s.monitor.Found(values)
	return !s.stopped
}

func (s *shared) Incumbent() ([]int64, int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.monitor.Incumbent()
}

func (s *shared) Bound(cost int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.monitor.Bound(cost)
}

func (s *shared) Stat(string, int64) {}

// team runs linked workers, which pass a baton after each short turn, until the first
// of them claims that the search is over. Any seed gives one fixed interleaving.
func team(roles []worker.Role, seed uint64) oracle.Engine {
	tunables := eager.With(params.SearchTurn.Tunable, 2000)
	return func(m *csp.Model, enumerate bool, monitor csp.Monitor) error {
		if enumerate {
			return byTurns(seed)(m, enumerate, monitor)
		}
		problem, err := pipeline.Prepare(m, pipeline.Options{NoPresolve: seed%2 == 0, Params: tunables}, &work.Meter{})
		if err != nil {
			return err
		}
		exchange := worker.NewExchange()
		var workers []*portfolio
		for _, role := range roles {
			brief := worker.Brief{Role: role, Params: tunables, Problem: problem, Exchange: exchange}
			join := func(job Job) { workers = append(workers, newPortfolio(job)) }
			if err := withJob(m, pipeline.Options{}, worker.WithBrief(monitor, brief), seed, false, join); err != nil {
				return err
			}
		}
		random := rand.New(rand.NewPCG(seed, 0))
		return work.Run(func() error {
			for open := true; open; {
				p := workers[random.IntN(len(workers))]
				p.nextSync, p.allocator.TurnsPerRun = 0, 0
				open = p.takeTurn()
			}
			return nil
		})
	}
}

func TestLinkedWorkersKeepTheAnswer(t *testing.T) {
	splitters := []worker.Role{worker.Split, worker.Split + ".2", worker.Split + ".3", worker.Split + ".4"}
	for seed := range *seeds / 10 {
		m := structured(seed)
		if seed%3 > 0 {
			m = generate.Model(seed, generate.Options{})
		}
		for _, roles := range [][]worker.Role{worker.HybridRoles(12, m.Objective != nil), splitters} {
			if err := oracle.Verify(m, team(roles, seed)); err != nil {
				t.Fatalf("seed %d, %q: %v", seed, roles, err)
			}
		}
	}
}

// race runs eight workers at once, each until it is done or stopped.
func race(m *csp.Model, seed uint64, monitor csp.Monitor) error {
	tunables := eager.With(params.SearchTurn.Tunable, 20_000)
	problem, err := pipeline.Prepare(m, pipeline.Options{Params: tunables}, &work.Meter{})
	if err != nil {
		return err
	}
	common, exchange := &shared{monitor: monitor}, worker.NewExchange()
	roles := worker.HybridRoles(8, m.Objective != nil)
	ends := make(chan error)
	for _, role := range roles {
		brief := worker.Brief{Role: role, Params: tunables, Problem: problem, Exchange: exchange}
		go func() {
			err := withJob(m, pipeline.Options{}, worker.WithBrief(common, brief), seed, false, Solve)
			common.mu.Lock()
			common.stopped = true
			common.mu.Unlock()
			ends <- err
		}()
	}
	result := csp.ErrStopped
	for range roles {
		if err := <-ends; !errors.Is(err, csp.ErrStopped) {
			result = err
		}
	}
	return result
}

func TestEightWorkersAgreeWithOneOnModelsThatTakeSearch(t *testing.T) {
	for seed := range *seeds / 150 {
		m := covers(rand.New(rand.NewPCG(seed, 0)), 1, 24, 2)
		alone, together := &oracle.Recorder{Model: m}, &oracle.Recorder{Model: m}
		split := &oracle.Recorder{Model: m}
		err := errors.Join(
			withJob(m, pipeline.Options{}, alone, seed, false, Solve),
			race(m, seed, together),
			team([]worker.Role{worker.Split, worker.Split + ".2", worker.Split + ".3"}, seed)(m, false, split),
			alone.Err, together.Err, split.Err,
		)
		if err != nil || together.Cost != alone.Cost || split.Cost != alone.Cost {
			t.Fatalf("seed %d: %v; costs %d alone, %d together and %d split", seed, err, alone.Cost, together.Cost, split.Cost)
		}
		for _, bound := range together.Bounds {
			if bound > alone.Cost {
				t.Fatalf("seed %d: the bound %d cuts off the optimum %d", seed, bound, alone.Cost)
			}
		}
	}
}
