package flat

import "slices"

func litVars(lits []Lit) []Var {
	vars := make([]Var, len(lits))
	for i, l := range lits {
		vars[i] = l.Var
	}
	return vars
}

// AppendScope appends the variables of c and, for a Table, those of its
// Expression. It spares the commonest constraints an allocation.
func AppendScope(vars []Var, c Constraint) []Var {
	switch c := c.(type) {
	case nil:
	case *Clause:
		for _, l := range c.Lits {
			vars = append(vars, l.Var)
		}
	case *Linear:
		for _, t := range c.Terms {
			vars = append(vars, t.Var)
		}
		if c.If != True {
			vars = append(vars, c.If.Var)
		}
	case *Bind:
		vars = append(vars, c.Bool, c.Lit.Var)
	case *Table:
		vars = append(vars, c.Vars...)
		if c.Expression != nil {
			vars = append(vars, c.Expression.Args...)
		}
	default:
		vars = append(vars, c.Scope()...)
	}
	return vars
}

// Scope implements [Constraint].
func (c *Linear) Scope() []Var { return AppendScope(make([]Var, 0, len(c.Terms)+1), c) }

// Scope implements [Constraint].
func (c *Clause) Scope() []Var { return litVars(c.Lits) }

// Scope implements [Constraint].
func (c *Bind) Scope() []Var { return []Var{c.Bool, c.Lit.Var} }

// Scope implements [Constraint].
func (c *Xor) Scope() []Var { return litVars(c.Lits) }

// Scope implements [Constraint].
func (c *Product) Scope() []Var { return []Var{c.X, c.Y, c.Result} }

// Scope implements [Constraint].
func (c *Abs) Scope() []Var { return []Var{c.X, c.Result} }

// Scope implements [Constraint].
func (c *Extremum) Scope() []Var { return slices.Concat(c.Vars, []Var{c.Result}) }

// Scope implements [Constraint].
func (c *Element) Scope() []Var { return slices.Concat(c.List, []Var{c.Index, c.Result}) }

// Scope implements [Constraint].
func (c *Table) Scope() []Var { return c.Vars }

// Scope implements [Constraint].
func (c *Regular) Scope() []Var { return c.Vars }

// Scope implements [Constraint].
func (c *AllDifferent) Scope() []Var { return c.Vars }

// Scope implements [Constraint].
func (c *Cumulative) Scope() []Var {
	return slices.Concat(c.Starts, c.Lengths, c.Heights, []Var{c.Limit})
}

// Scope implements [Constraint].
func (c *Circuit) Scope() []Var { return c.Next }

// Scope implements [Constraint].
func (c *Count) Scope() []Var { return slices.Concat(c.Vars, []Var{c.Result}) }

// Scope implements [Constraint].
func (c *NValues) Scope() []Var { return slices.Concat(c.Vars, []Var{c.Result}) }

// Scope implements [Constraint].
func (c *Lex) Scope() []Var { return slices.Concat(c.X, c.Y) }

// Scope implements [Constraint].
func (c *Precedence) Scope() []Var { return c.Vars }

// Scope implements [Constraint].
func (c *Inverse) Scope() []Var { return slices.Concat(c.X, c.Y) }

// Scope implements [Constraint].
func (c *BinPacking) Scope() []Var { return slices.Concat(c.Bins, c.Loads) }

// Scope implements [Constraint].
func (c *Disjunctive) Scope() []Var { return slices.Concat(c.Starts, c.Lengths) }

// Scope implements [Constraint].
func (c *Boxes) Scope() []Var { return slices.Concat(c.X, c.Y, c.Widths, c.Heights) }

// Scope implements [Constraint].
func (c *DistinctLists) Scope() []Var { return slices.Concat(c.Lists...) }
