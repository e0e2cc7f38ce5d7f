package flat

// Term is Coeff * Var.
type Term struct {
	Coeff int64
	Var   Var
}

// Linear requires sum(Terms) Rel RHS whenever If holds. Rel is Eq, Ne or Le,
// and If is True for a plain constraint. Terms has distinct variables and no
// zero coefficient; the magnitudes of RHS and all terms add up to under 2^62.
// An equivalence arrives as two constraints, under a literal and its negation.
type Linear struct {
	Terms []Term
	Rel   Rel
	RHS   int64
	If    Lit
}

// Scope implements [Constraint].
func (c *Linear) Scope() []Var { return AppendScope(make([]Var, 0, len(c.Terms)+1), c) }

func (c *Linear) renamed(r Renaming) Constraint {
	return &Linear{r.Terms(c.Terms), c.Rel, c.RHS, r.lit(c.If)}
}

func (c *Linear) spell(s *Speller) {
	s.numbers(int64(c.Rel), c.RHS).lits(c.If)
	s.key = s.key.WithTerms(c.Terms)
}

func (c *Linear) holds(a assignment) bool {
	var total int64
	for _, t := range c.Terms {
		total += t.Coeff * a[t.Var]
	}
	return !c.If.Holds(a) || c.Rel.Holds(total, c.RHS)
}
