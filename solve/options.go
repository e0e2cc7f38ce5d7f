package solve

import "io"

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

// Engines returns the names of the engines that decide, optimise and count.
func Engines() []string { return []string{"auto", "native", "sat", "tree", "hybrid"} }

// Validate reports an unknown name, or options that contradict each other.
func (o Options) Validate() error {
	_, err := o.resolved()
	return err
}
