package flat

// Renaming gives each variable another, and Zero itself.
type Renaming func(Var) Var

// Vars returns a renamed copy.
func (r Renaming) Vars(vars []Var) []Var {
	renamed := make([]Var, len(vars))
	for i, v := range vars {
		renamed[i] = r(v)
	}
	return renamed
}

// Terms returns a renamed copy.
func (r Renaming) Terms(terms []Term) []Term {
	renamed := make([]Term, len(terms))
	for i, t := range terms {
		renamed[i] = r(t.Var).Times(t.Coeff)
	}
	return renamed
}

func (r Renaming) lit(l Lit) Lit { return Lit{r(l.Var), l.Rel, l.Value} }

func (r Renaming) lits(lits []Lit) []Lit {
	renamed := make([]Lit, len(lits))
	for i, l := range lits {
		renamed[i] = r.lit(l)
	}
	return renamed
}

// Constraint returns a renamed copy. If two variables get one name, a Linear or a
// Table is left for the caller to mend.
func (r Renaming) Constraint(c Constraint) Constraint { return c.renamed(r) }
