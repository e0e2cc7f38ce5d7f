package csp

// Branching is one stage of a modeller's own search: how to fix some variables. It is
// advice, and changes no solution. The choices have their names in the FlatZinc standard.
type Branching struct {
	Vars []*Var
	// Variable says which to branch on next, such as "first_fail". An unknown name
	// means "input_order".
	Variable string
	// Value says what to try first, such as "indomain_split". An unknown name means
	// "indomain_min".
	Value string
}
