// Package tree solves a problem through its structure, without search: a tree by
// directional arc consistency, and anything else by adaptive consistency, also
// known as bucket elimination. Time and memory are linear in the size of the
// problem and exponential in its induced width.
//
// Wide constraints are first split into chains. Where a bucket would pass the
// memory budget, the elimination is repeated for each assignment of a cutset.
package tree

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"math/rand"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/worker"
)

// Options steers [Solve], [Count] and [Compile].
type Options struct {
	// Enumerate ignores the objective, and makes Solve report each solution.
	Enumerate bool
	// NoPresolve switches off merging, tightening, sharing and cliques.
	NoPresolve bool
	// Memory is the budget for tables, in bytes. 0 means 2 GiB.
	Memory int64
	// MaxWork, unless it is 0, refuses at little cost a problem that needs a
	// cutset or whose elimination is estimated to take more nanoseconds. The
	// error wraps [csp.ErrTooLarge].
	MaxWork int64
}

// Solve runs the engine on a valid model, under the contract of [csp.Monitor].
func Solve(ctx context.Context, m *csp.Model, options Options, monitor csp.Monitor) error {
	w := worker.Start(ctx, monitor)
	s, err := newSolver(w, m, options, presolved)
	if err != nil {
		return err
	}
	n := &Network{s: s}
	defer n.report(monitor)
	var values []int64
	found := func() bool {
		if values == nil {
			n.report(monitor)
		}
		values = s.solution(values)
		if !w.Monitor.Found(values) {
			s.Stop(csp.ErrStopped)
		}
		return s.Err() == nil && (options.Enumerate || s.costs != nil)
	}
	if s.costs != nil {
		n.optimise(found)
	} else {
		n.enumerate(found)
	}
	return s.Err()
}

// Count returns the number of solutions of a valid model. It reports work and
// statistics to monitor, but no solutions.
func Count(ctx context.Context, m *csp.Model, options Options, monitor csp.Monitor) (*big.Int, error) {
	options.Enumerate = true
	s, err := newSolver(worker.Start(ctx, monitor), m, options, presolved)
	if err != nil {
		return nil, err
	}
	n := &Network{s: s}
	defer n.report(monitor)
	if count := n.count(); s.Err() == nil {
		return count, nil
	}
	return nil, s.Err()
}

func (n *Network) report(monitor csp.Monitor) {
	for name, value := range n.Stats() {
		monitor.Stat(name, value)
	}
}

// Network is a compiled problem. It answers queries one at a time, each under
// an assignment of some variables, which may be nil. A query recomputes only the
// buckets that its assignment affects, unless there is a cutset. When a query's
// context ends first, its error wraps [csp.ErrStopped].
type Network struct {
	s          *solver
	vars       []*csp.Var
	leastCosts weights[int64]
	counts     weights[big.Int]
}

// Assignment gives values to some variables of the compiled model.
type Assignment map[*csp.Var]int64

// Compile eliminates the variables of a valid model.
func Compile(ctx context.Context, m *csp.Model, options Options) (*Network, error) {
	s, err := newSolver(worker.Start(ctx, nil), m, options, faithful)
	if err != nil {
		return nil, err
	}
	if len(s.cutset) == 0 {
		s.refuted, s.eliminated = s.refuted || !s.eliminate(), true
	}
	if s.Err() != nil {
		return nil, s.Err()
	}
	return &Network{s: s, vars: m.Vars}, nil
}

// Stats returns the induced "width" after splitting, the size of the "cutset",
// the number of "eliminations" so far, and the "tuples" that they recorded.
func (n *Network) Stats() map[string]int64 {
	s := n.s
	return map[string]int64{"width": int64(s.width), "cutset": int64(len(s.cutset)), "eliminations": s.stats.cases, "tuples": s.stats.rows}
}

// ask runs a query, unless presolve has already ruled out its assignment.
func (n *Network) ask(ctx context.Context, given Assignment, query func()) error {
	s := n.s
	s.Meter, s.given = worker.Start(ctx, nil).Meter, map[int32]int64{}
	possible := true
	for declared, value := range given {
		if i := declared.Index; i < 0 || i >= len(n.vars) || n.vars[i] != declared {
			return fmt.Errorf("%s is not a variable of the compiled model", declared.Name)
		}
		v := int32(s.declared[declared.Index])
		rank := s.below(v, value)
		earlier, merged := s.given[v]
		possible = possible && s.domains[v].Contains(value) && (!merged || earlier == rank)
		s.given[v] = rank
	}
	if possible {
		query()
	}
	return s.Err()
}

// Count returns the number of solutions that agree with given.
func (n *Network) Count(ctx context.Context, given Assignment) (*big.Int, error) {
	count := new(big.Int)
	if err := n.ask(ctx, given, func() { count = n.count() }); err != nil {
		return nil, err
	}
	return count, nil
}

// Best returns an optimal solution among those that agree with given, any of
// them if there is no objective, and nil if there is none.
func (n *Network) Best(ctx context.Context, given Assignment) ([]int64, error) {
	var values []int64
	err := n.ask(ctx, given, func() {
		n.optimise(func() bool {
			values = n.s.solution([]int64{})
			return n.s.costs != nil
		})
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}

// Solutions yields each solution that agrees with given, or ends with an error.
// The loop must not start another query.
func (n *Network) Solutions(ctx context.Context, given Assignment) iter.Seq2[[]int64, error] {
	return func(yield func([]int64, error) bool) {
		if err := n.ask(ctx, given, func() {
			n.enumerate(func() bool { return yield(n.s.solution(nil), nil) })
		}); err != nil {
			yield(nil, err)
		}
	}
}

// Sample draws size solutions that agree with given, uniformly and
// independently, so that some may repeat. It returns none if there is none.
func (n *Network) Sample(ctx context.Context, given Assignment, size int, seed uint64) ([][]int64, error) {
	var samples [][]int64
	// Package math/big draws only from the first version of math/rand.
	random := rand.New(rand.NewSource(int64(seed)))
	if err := n.ask(ctx, given, func() { samples = n.sample(max(size, 0), random) }); err != nil {
		return nil, err
	}
	return samples, nil
}
