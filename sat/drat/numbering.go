package drat

import "github.com/tandem-csp/tandem/dimacs"

// lit is twice a variable, plus one if negated.
type lit = uint32

// numbering numbers variables from 1 as they appear, since a proof may use any
// number for a new one.
type numbering struct {
	variables []dimacs.Lit   // each variable's number in the files
	known     []uint32       // our number for each variable of the formula
	extra     map[int]uint32 // and for those that the proof introduces
	clause    []lit          // the current one, without repeats
	inClause  []bool         // by literal
}

func newNumbering(vars int) numbering {
	return numbering{variables: []dimacs.Lit{0}, known: make([]uint32, vars+1), extra: map[int]uint32{}, inClause: make([]bool, 2)}
}

// setClause makes clause the current one.
func (n *numbering) setClause(clause []dimacs.Lit) {
	for _, l := range n.clause {
		n.inClause[l] = false
	}
	n.clause = n.clause[:0]
	for _, given := range clause {
		l := 2*n.variable(given.Var()) + uint32(given)>>31
		if !n.inClause[l] {
			n.inClause[l] = true
			n.clause = append(n.clause, l)
		}
	}
}

func (n *numbering) variable(name int) uint32 {
	if name < len(n.known) {
		if n.known[name] == 0 {
			n.known[name] = n.newVariable(name)
		}
		return n.known[name]
	}
	v, ok := n.extra[name]
	if !ok {
		v = n.newVariable(name)
		n.extra[name] = v
	}
	return v
}

func (n *numbering) newVariable(name int) uint32 {
	n.variables = append(n.variables, dimacs.Lit(name))
	n.inClause = append(n.inClause, false, false)
	return uint32(len(n.variables) - 1)
}
