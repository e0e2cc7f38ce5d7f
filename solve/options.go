package solve

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"

	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/system/machine"
	"github.com/tandem-csp/tandem/internal/system/suggest"
)

// Options steers [Solve], [Solutions] and [Count]. The zero value races the
// engines on all cores. Set a time limit through the context.
type Options struct {
	// Engine is one of [Engines], or "local", which finds solutions but proves
	// nothing. Empty means "auto". Under "auto", an option that only one engine has
	// selects that engine.
	Engine string
	// Threads limits how many engines run at once. 0 means the cores available.
	// One thread and one seed give the same search every time.
	Threads int
	Seed    uint64
	// Memory is the number of bytes that the process should stay within. 0 means
	// three quarters of what it can get. Workers are evicted when the live heap
	// outgrows it; to bound the garbage too, call debug.SetMemoryLimit.
	Memory int64
	// NoPresolve leaves the model as it is lowered.
	NoPresolve bool
	// SkipUnused makes [Count], [Solutions] and [Samples] leave out the variables
	// that are [Unused]. In each solution they have their least values.
	SkipUnused bool
	// Project, if not nil, lists the variables that tell solutions apart in [Count]
	// and [Solutions], by their positions in Solution.Values.
	Project []int
	// Assume admits only the solutions that have these values.
	Assume []Assignment
	// Hint starts [Solve] from some values. If they are a solution, it is the first.
	// Otherwise the search begins near them.
	Hint []Assignment
	// Target, if not nil, ends [Solve] at a cost that is at least this good, and Gap, if
	// above 0, once [Progress.Gap] is at most that. Both look at a cost's first number.
	Target *int64
	Gap    float64
	// Set changes tunables, by name. The names are for experts, and no promise.
	Set map[string]string
	// Audit makes the engine "hybrid" check each of its explanations, which is slow.
	Audit bool

	// Search, for the engine "native", is "mac" (the default), "bt", "bj", "cbj"
	// or "fc".
	Search string
	// VarOrder, for the engine "native", is "input", "mrv", "degree", "dom/wdeg"
	// or "adaptive". The default is "adaptive" for "mac", and otherwise "input".
	VarOrder string
	// ValOrder, for the engine "native", is "min", "max" or "lcv" (least
	// constraining). By default "mac" adapts, and the others take "min".
	ValOrder string

	// SATSolver, for the engine "sat", is "cdcl" (the default), "gini", or a
	// program's name or path.
	SATSolver string
	// Encoding, for the engine "sat", is "auto" (the default), "direct",
	// "support", "order" or "log".
	Encoding string
	// Proof, for the engine "sat" with the solver "cdcl", receives a DRAT proof of
	// unsatisfiability or optimality: text, or binary with BinaryProof. For a
	// constraint model or parities, ProofCNF receives the formula that the proof refers to.
	Proof, ProofCNF io.Writer
	BinaryProof     bool

	// OnSolution, if not nil, hears of each improving solution of [Solve], after
	// it has been checked. Calls do not overlap, and end when Solve returns.
	OnSolution func(Solution)
	// OnProgress, if not nil, is called a few times a second, like OnSolution.
	OnProgress func(Progress)
	// OnEvent, if not nil, hears of each step of the search, like OnSolution.
	OnEvent func(Event)
	// OnAccount, if not nil, hears at the end what each worker and each of its
	// parts cost and earned.
	OnAccount func(Account)
	// Stats, if not nil, receives the engines' statistics. When several engines
	// run, each name starts with the engine's and a dot.
	Stats map[string]int64
}

// Assignment gives a value to the variable at a position in Solution.Values.
type Assignment struct {
	Var   int
	Value int64
}

// Progress is the state of a running search.
type Progress struct {
	// Cost is that of the best solution so far, or nil.
	Cost []int64
	// Bound is as in [Result].
	Bound *int64
	// Failures counts the dead ends and conflicts that engines have reported.
	Failures int64
}

// Gap returns the distance between cost and bound, as a fraction of the larger, and
// false when either is missing.
func (p Progress) Gap() (float64, bool) {
	if p.Cost == nil || p.Bound == nil {
		return 0, false
	}
	cost, bound := float64(p.Cost[0]), float64(*p.Bound)
	return math.Abs(cost-bound) / max(math.Abs(cost), math.Abs(bound), 1), true
}

// Engines returns the names of the engines that decide, optimise and count.
func Engines() []string { return []string{"auto", "native", "sat", "tree", "hybrid"} }

// Validate reports an unknown name, or options that contradict each other.
func (o Options) Validate() error {
	_, err := o.resolved()
	return err
}

// settings are valid options, with the defaults filled in.
type settings struct {
	Options
	params params.Values
	budget machine.Budget
}

func (o Options) resolved() (settings, error) {
	if o.Threads < 0 || o.Memory < 0 {
		return settings{}, errors.New("threads and memory cannot be negative")
	}
	if o.Gap < 0 || o.Gap > 1 || math.IsNaN(o.Gap) {
		return settings{}, errors.New("the gap is a fraction from 0 to 1")
	}
	if o.Proof != nil && len(o.Assume) > 0 {
		return settings{}, errors.New("a proof is of the problem itself, and takes no assumptions")
	}
	tunables, err := params.Parse(o.Set)
	if err != nil {
		return settings{}, err
	}
	o.Engine = cmp.Or(o.Engine, "auto")
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	err = cmp.Or(suggest.OneOf("engine", o.Engine, append(Engines(), "local")), o.validateSearch(), o.selectEngine())
	return settings{o, tunables, machine.NewBudget(o.Memory)}, err
}

// selectEngine follows the options that only one engine has.
func (o *Options) selectEngine() error {
	for _, option := range []struct {
		name, engine string
		set          bool
	}{
		{"a search", "native", o.Search != ""},
		{"an order of variables or values", "native", o.VarOrder != "" || o.ValOrder != ""},
		{"a SAT solver", "sat", o.SATSolver != ""},
		{"a proof", "sat", o.Proof != nil},
		{"an encoding", "sat", o.Encoding != "" && o.Encoding != "auto"},
	} {
		if option.set && o.Engine == "auto" {
			o.Engine = option.engine
		} else if option.set && o.Engine != option.engine {
			return fmt.Errorf("%s is for the engine %s, not for %s", option.name, option.engine, o.Engine)
		}
	}
	return nil
}
