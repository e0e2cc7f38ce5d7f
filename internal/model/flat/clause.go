package flat

// Clause requires one of Lits. It may be empty.
type Clause struct{ Lits []Lit }

// Scope implements [Constraint].
func (c *Clause) Scope() []Var { return litVars(c.Lits) }

func (c *Clause) renamed(r Renaming) Constraint { return &Clause{r.lits(c.Lits)} }

func (c *Clause) spell(s *Speller) { s.lits(c.Lits...) }

func (c *Clause) holds(a assignment) bool { return a.countTrue(c.Lits...) > 0 }
