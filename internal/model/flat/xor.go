package flat

// Xor requires an odd number of Lits to hold.
type Xor struct{ Lits []Lit }

// Scope implements [Constraint].
func (c *Xor) Scope() []Var { return litVars(c.Lits) }

func (c *Xor) renamed(r Renaming) Constraint { return &Xor{r.lits(c.Lits)} }

func (c *Xor) spell(s *Speller) { s.lits(c.Lits...) }

func (c *Xor) holds(a assignment) bool { return a.countTrue(c.Lits...)%2 == 1 }
