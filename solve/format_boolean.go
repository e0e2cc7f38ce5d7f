package solve

import "github.com/tandem-csp/tandem/dimacs"

// dimacsFile returns the problem as a DIMACS dialect has it, or nil if it is in none.
func (p *Problem) dimacsFile() *dimacs.Extended {
	switch {
	case p.Model == nil && p.CNF != nil:
		return &dimacs.Extended{File: p.CNF}
	case p.isAsRead():
		return p.Extended
	}
	return nil
}

// formula returns clauses that a SAT solver can take in the problem's place, or nil.
// Any variables that they have beyond the problem's follow from the others.
func (p *Problem) formula() *dimacs.CNF {
	f := p.dimacsFile()
	switch {
	case f == nil || f.Weights != nil:
		return nil
	case f.Parities == nil:
		return f.File.CNF
	}
	clauses := copyOf(f.File.CNF)
	for _, parity := range f.Parities {
		clauses.AddParity(parity.Lits...)
	}
	return clauses
}

func copyOf(f *dimacs.CNF) *dimacs.CNF {
	duplicate := &dimacs.CNF{Vars: f.Vars}
	for _, clause := range f.Clauses() {
		duplicate.Add(clause...)
	}
	return duplicate
}

// counting returns what the file asks of a model counter.
func (p *Problem) counting() (dimacs.Counting, error) {
	if f := p.dimacsFile(); f != nil {
		return f.File.Counting()
	}
	if p.FlatZinc() != nil {
		return p.countingOutputs()
	}
	return dimacs.Counting{}, nil
}
