package dimacs

import "slices"

// Parity is an "x" line, which needs an odd number of its literals to be true.
type Parity struct {
	Line int
	Lits []Lit
}

// parity reads the rest of an "x" line. Its first literal may touch the x.
func (p *parser) parity(attached string) error {
	if p.lastLine != 0 {
		return p.errorAt(p.lastLine, "this line lacks its closing 0")
	}
	lits, err := p.clauseOnLine(attached)
	p.parities = append(p.parities, Parity{p.line, slices.Clone(lits)})
	return err
}

// AddParity adds clauses that need an odd number of the literals to be true. A
// long list takes new variables, which the literals determine, so that the number
// of models stays that of the parity.
func (f *CNF) AddParity(lits ...Lit) {
	// A piece of n literals takes 2^(n-1) clauses.
	const longestPiece = 4
	for _, l := range lits {
		f.Vars = max(f.Vars, l.Var())
	}
	var piece []Lit
	for i, l := range lits {
		piece = append(piece, l)
		if len(piece) == longestPiece-1 && len(lits)-i > 2 {
			f.Vars++
			sum := Lit(f.Vars)
			f.addShortParity(append(piece, -sum))
			piece = append(piece[:0], sum)
		}
	}
	f.addShortParity(piece)
}

// addShortParity forbids each assignment that makes an even number of literals true.
func (f *CNF) addShortParity(lits []Lit) {
	clause := make([]Lit, len(lits))
	for trueOnes := range 1 << len(lits) {
		even := true
		for i, l := range lits {
			clause[i] = l
			if trueOnes>>i&1 == 1 {
				clause[i], even = -l, !even
			}
		}
		if even {
			f.Add(clause...)
		}
	}
}
