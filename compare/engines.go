package compare

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"time"

	"github.com/tandem-csp/tandem/compare/internal/judge"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/solve"
)

// usualEngines suit instances of any size.
var usualEngines = []string{"native", "sat", "gini", "hybrid"}

// exhaustiveEngines would only run out of time on a large random case.
var exhaustiveEngines = []string{"tree", "bt", "bj", "cbj", "fc"}

// localEngine finds solutions, but can neither prove nor count.
const localEngine = "local"

// slowSideTimeout ends a textbook encoding on the few tiny cases, such as long
// products, that would take it many seconds.
const slowSideTimeout = time.Second / 2

// Engines returns the names of Tandem's own configurations.
func Engines() []string {
	var names []string
	for _, s := range ownSides() {
		names = append(names, s.name)
	}
	return names
}

func ownSides() []side {
	sides := []side{
		engine("native", solve.Options{Engine: "native"}),
		engine("sat", solve.Options{Engine: "sat"}),
		engine("gini", solve.Options{Engine: "sat", SATSolver: "gini", NoPresolve: true}),
		engine("hybrid", solve.Options{Engine: "hybrid", Audit: true}),
		engine("native-no-presolve", solve.Options{Engine: "native", NoPresolve: true}),
		engine("hybrid-no-presolve", solve.Options{Engine: "hybrid", Audit: true, NoPresolve: true}),
		engine("mac", solve.Options{Engine: "native", VarOrder: "mrv", ValOrder: "lcv"}),
		engine("tree", solve.Options{Engine: "tree"}),
		engine("auto", solve.Options{Engine: "auto"}),
		engine(localEngine, solve.Options{Engine: localEngine}),
	}
	for _, encoding := range []string{"direct", "support", "order", "log"} {
		s := engine(encoding, solve.Options{Engine: "sat", Encoding: encoding})
		s.only = isModel
		sides = append(sides, s)
	}
	for _, search := range []string{"bt", "bj", "cbj", "fc"} {
		sides = append(sides, engine(search, solve.Options{Engine: "native", Search: search}))
	}
	return append(sides, prover(), roundTrip())
}

func isModel(in *judge.Instance) bool { return in.Model != nil }

func engine(name string, options solve.Options) side {
	slow := options.Engine == localEngine || options.Encoding != ""
	return side{name: name, slow: slow, run: func(ctx context.Context, in *judge.Instance, o Options) Answer {
		if slow && o.easy {
			o.Timeout = min(cmp.Or(o.Timeout, slowSideTimeout), slowSideTimeout)
		}
		return runEngine(ctx, in, options, o)
	}}
}

func (o Options) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if o.Timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, o.Timeout)
}

func runEngine(ctx context.Context, in *judge.Instance, options solve.Options, o Options) (a Answer) {
	ctx, cancel := o.limit(ctx)
	defer cancel()
	options.Threads, options.Memory, options.Set = max(o.Threads, 1), o.Memory, o.Set
	result, err := solve.Solve(ctx, in.Problem, options)
	judge.SetStatus(&a, result.Status)
	if result.Status == csp.Satisfiable || result.Status == csp.Optimal {
		judge.Accept(&a, in, result.Values)
	}
	err = cmp.Or(err, result.Stopped)
	if err == nil && o.Count && options.Engine != localEngine {
		var n *big.Rat
		n, err = solve.WeightedCount(ctx, in.Problem, options)
		if err == nil {
			a.Count = spellCount(n, isWeighted(in.Problem))
		}
	}
	a.Reasoning = reasoning(in, options, result, a.Count != "")
	_, internal := errors.AsType[*solve.InternalError](err)
	if options.Engine == localEngine && !internal && ctx.Err() == nil && errors.Is(err, csp.ErrStopped) {
		a.Note = "gave up"
	} else if err != nil {
		judge.RecordError(&a, err)
	}
	return a
}
