package params

// The searches that write VeriPB proofs.
var (
	VeriPBClauses        = newSwitch("veripb.clauses", true, "run the search that learns clauses; it also runs if no other does")
	VeriPBCutting        = newSwitch("veripb.cutting-planes", true, "run the search that learns inequalities")
	VeriPBRelaxation     = newSwitch("veripb.relaxation", true, "run the search that solves linear programs")
	VeriPBCliques        = newSwitch("veripb.cliques", true, "look for costs of which all but one must be paid")
	VeriPBMinimize       = newSwitch("veripb.minimize", true, "drop the literals that a core does not need")
	VeriPBHarden         = newSwitch("veripb.harden", true, "rule out costs that no better solution can pay")
	VeriPBReduceInterval = newInt("veripb.reduce-interval", 2000, 1, 1<<30, "conflicts between the first reductions of the learnt clauses")
)
