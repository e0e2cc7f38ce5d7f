package params

// Lowering, and the passes of presolve.
var (
	ListPairs = newInt("lower.list-pairs", 20_000, 0, 1<<40, "pairs of cells above which allDifferent on lists stays whole for an engine that takes it")

	PresolveEffort = newFloat("presolve.effort", 1, 0, 1e6, "scales the work that presolve, and each run of a pass, may take")

	PresolveHorizon     = newInt("presolve.horizon", 32, 1, 1<<40, "values from which two variables that are ordered one way or the other count as times of tasks")
	PresolveLatticeGain = newFloat("presolve.lattice-gain", 8, -100, 100, "the bits of search space that a reduced basis must save")

	PresolveDomains      = newSwitch("presolve.domains", true, "narrow domains to a fixed point")
	PresolveSimplify     = newSwitch("presolve.simplify", true, "take fixed variables out of constraints, and drop those that are sure to hold")
	PresolveAffine       = newSwitch("presolve.affine", true, "replace a variable that equals a * y + b")
	PresolveLiterals     = newSwitch("presolve.literals", true, "merge literals that imply each other")
	PresolveCliques      = newSwitch("presolve.cliques", true, "lift cliques of binary constraints to allDifferent and at-most-one")
	PresolveSymmetry     = newSwitch("presolve.symmetry", true, "break the symmetry of interchangeable values")
	PresolveStarts       = newSwitch("presolve.starts", true, "give an optional task the start that it has when it is present")
	PresolveDisjunctives = newSwitch("presolve.disjunctives", true, "find and merge sets of tasks that cannot overlap")
	PresolveWorkloads    = newSwitch("presolve.workloads", true, "raise a makespan to the time that its busiest resource needs")
	PresolveParity       = newSwitch("presolve.parity", true, "solve the equations modulo 2")
	PresolvePrimes       = newSwitch("presolve.primes", true, "solve the equations modulo the odd primes up to 13")
	PresolveStrides      = newSwitch("presolve.strides", true, "find the remainders that equations leave to variables")
	PresolveLattice      = newSwitch("presolve.lattice", true, "solve small systems of equations in integers, and restate them in a reduced basis")
	PresolveTables       = newSwitch("presolve.tables", true, "reduce and compress tables")
	PresolveObjective    = newSwitch("presolve.objective", true, "rewrite the objective through the equations that define its variables")
	PresolveDefinitions  = newSwitch("presolve.definitions", true, "drop variables that are defined and hardly read")
	PresolveSubsums      = newSwitch("presolve.subsums", true, "shorten conditional comparisons by the equations of three variables")
	PresolveIndices      = newSwitch("presolve.indices", true, "make a table of the equation that computes an element's index")
	PresolveCoefficients = newSwitch("presolve.coefficients", true, "divide and strengthen the coefficients of sums")
	PresolveDuplicates   = newSwitch("presolve.duplicates", true, "merge equal constraints and parallel sums")
	PresolveSubsumption  = newSwitch("presolve.subsumption", true, "compare clauses and at-most-ones that contain each other")
	PresolveCounting     = newSwitch("presolve.counting", true, "refute rows that demand more true literals than others have room for")
	PresolveDual         = newSwitch("presolve.dual", true, "fix a variable at the bound that no constraint objects to")
	PresolveProbing      = newSwitch("presolve.probing", true, "try each value of a small domain, and keep what follows from all")
)
