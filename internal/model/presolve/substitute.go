package presolve

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// replaceAffine solves each equation of two variables for one of them, and puts the
// other in its place.
func (p *presolver) replaceAffine() {
	var s *substitution
	for _, c := range p.constraints {
		c, ok := c.(*flat.Linear)
		if !ok || c.Rel != flat.Eq || c.If != flat.True || len(c.Terms) != 2 {
			continue
		}
		if s == nil {
			s = p.newSubstitution()
		}
		s.equate(c.Terms[0], c.Terms[1], c.RHS)
	}
	if s != nil {
		s.apply()
	}
}

// affine is scale * v + offset.
type affine struct {
	v             flat.Var
	scale, offset int64
}

func (a affine) isIdentity() bool { return a.scale == 1 && a.offset == 0 }

// of returns a with inner in the place of its variable.
func (a affine) of(inner affine) affine {
	return affine{inner.v, a.scale * inner.scale, a.scale*inner.offset + a.offset}
}

// obstacles says what keeps a variable from being replaced by any affine expression.
// None keeps it from being replaced by an equal variable.
type obstacles uint8

const (
	// rigid variables stand in a constraint that takes no expression, or in a sum that
	// could overflow. So that factors never pile up, one that has replaced another by
	// an expression is rigid too.
	rigid obstacles = 1 << iota
	// shiftOnly variables stand in an AllDifferent, which takes an offset.
	shiftOnly
	// flipOnly variables name a literal, so 1 - y will do.
	flipOnly
)

// substitution collects replacements, and then applies them all in one sweep.
type substitution struct {
	*presolver
	// by holds each variable's replacement, of scale 0 if it has none.
	by        []affine
	obstacles []obstacles
	// spelling holds, for a 0/1 variable that stays, the literal to write for its being 1.
	spelling map[flat.Var]flat.Lit
	replaced bool
}

func (p *presolver) newSubstitution() *substitution {
	n := len(p.Domains)
	s := &substitution{presolver: p, by: make([]affine, n), obstacles: make([]obstacles, n), spelling: map[flat.Var]flat.Lit{}}
	s.obstructIfLarge(p.costTerms(), 0)
	for _, c := range p.constraints {
		// Partial: the others take no expression.
		switch c := c.(type) {
		case *flat.Clause, *flat.Xor:
		case *flat.Linear:
			s.obstructIfLarge(c.Terms, c.RHS)
		case *flat.Bind:
			s.obstacles[c.Bool] |= flipOnly
		case *flat.AllDifferent:
			s.obstruct(c.Vars, shiftOnly)
		default:
			s.obstruct(p.scope(c), rigid)
		}
	}
	return s
}

func (s *substitution) obstruct(vars []flat.Var, o obstacles) {
	for _, v := range vars {
		s.obstacles[v] |= o
	}
}

func (s *substitution) obstructIfLarge(terms []flat.Term, constant int64) {
	s.charge(workPerOccurrence * len(terms))
	if s.hasHeadroom(terms, constant) {
		return
	}
	for _, t := range terms {
		s.obstacles[t.Var] |= rigid
	}
}

// resolve returns v in terms of a variable that stays, and shortens the way there.
func (s *substitution) resolve(v flat.Var) affine {
	a := affine{v, 1, 0}
	for s.by[a.v].scale != 0 {
		link := &s.by[a.v]
		if next := s.by[link.v]; next.scale != 0 {
			*link = link.of(next)
		}
		a = a.of(*link)
	}
	return a
}

// equate uses x + y = total to replace one of the two variables, if it can.
func (s *substitution) equate(x, y flat.Term, total int64) {
	if max(abs(x.Coeff), abs(y.Coeff)) > maxFactor || abs(total) > maxWithHeadroom {
		return
	}
	a, b := s.resolve(x.Var), s.resolve(y.Var)
	total -= x.Coeff*a.offset + y.Coeff*b.offset
	x, y = a.v.Times(x.Coeff*a.scale), b.v.Times(y.Coeff*b.scale)
	divisor := flat.GCD(x.Coeff, y.Coeff)
	if x.Var == y.Var || total%divisor != 0 || s.Fixed(x.Var) || s.Fixed(y.Var) {
		return
	}
	x.Coeff, y.Coeff, total = x.Coeff/divisor, y.Coeff/divisor, total/divisor
	// The later variable goes if it can, since models declare what they derive last.
	if x.Var < y.Var {
		x, y = y, x
	}
	if !s.solveFor(x, y, total) {
		s.solveFor(y, x, total)
	}
}

func (s *substitution) solveFor(x, y flat.Term, total int64) bool {
	if abs(x.Coeff) != 1 {
		return false
	}
	a := affine{y.Var, -y.Coeff * x.Coeff, total * x.Coeff}
	if !s.mayReplace(x.Var, a) {
		return false
	}
	s.narrow(a.v, a.preimage(s.Domains[x.Var]))
	s.by[x.Var], s.replaced = a, true
	s.obstacles[a.v] |= s.obstacles[x.Var]
	if !a.isIdentity() {
		s.obstacles[a.v] |= rigid
	}
	s.remove(x.Var, &flat.Linear{Terms: []flat.Term{x, y}, Rel: flat.Eq, RHS: total})
	return true
}

func (s *substitution) mayReplace(x flat.Var, a affine) bool {
	o := s.obstacles[x]
	switch {
	case s.declared[x] && !s.declared[a.v]:
		return false
	case a.isIdentity():
		return true
	case s.declared[x] && s.options.KeepDeclared, o&rigid != 0, max(abs(a.scale), abs(a.offset)) > maxFactor:
		return false
	}
	return (o&shiftOnly == 0 || a.scale == 1) && (o&flipOnly == 0 || a.scale == -1 && a.offset == 1)
}

// preimage returns the values of a's variable that put a within d.
func (a affine) preimage(d csp.Domain) csp.Domain {
	intervals := make([]csp.Interval, len(d))
	for i, in := range d {
		lo, hi := in.Min-a.offset, in.Max-a.offset
		if a.scale < 0 {
			lo, hi = -hi, -lo
		}
		intervals[i] = csp.Interval{Min: ceilDiv(lo, abs(a.scale)), Max: flat.FloorDiv(hi, abs(a.scale))}
	}
	return csp.Union(intervals...)
}

// remove notes that v is gone, and how to restore it.
func (p *presolver) remove(v flat.Var, definition flat.Constraint) {
	p.removed[v] = true
	p.steps = append(p.steps, step{v, definition, p.declared[v]})
	p.earned++
}

func (s *substitution) apply() {
	if s.refuted || !s.replaced && len(s.spelling) == 0 {
		return
	}
	for i, c := range s.constraints {
		if s.touches(c) {
			s.charge(workPerRewrite)
			s.replace(i, s.rewritten(c))
		}
	}
	s.readers = nil
	s.setCost(s.terms(s.costTerms()))
	m := s.model
	m.Decision = flat.Renaming(s.root).Vars(m.Decision)
	m.MapSearch(func(view flat.View) flat.View {
		a := affine{view.Var, view.Scale, view.Offset}.of(s.resolve(view.Var))
		return flat.View{Var: a.v, Scale: a.scale, Offset: a.offset}
	})
	m.Declared = flat.Renaming(func(v flat.Var) flat.Var {
		if a := s.resolve(v); a.isIdentity() {
			return a.v
		}
		return v
	}).Vars(m.Declared)
}

func (s *substitution) root(v flat.Var) flat.Var { return s.resolve(v).v }

func (s *substitution) touches(c flat.Constraint) bool {
	if slices.ContainsFunc(s.scope(c), func(v flat.Var) bool { return s.by[v].scale != 0 }) {
		return true
	}
	respelt := func(l flat.Lit) bool {
		_, ok := s.spelling[l.Var]
		return ok
	}
	// Partial: only these are respelt.
	switch c := c.(type) {
	case *flat.Clause:
		return slices.ContainsFunc(c.Lits, respelt)
	case *flat.Linear:
		return respelt(c.If)
	}
	return false
}

func (s *substitution) rewritten(c flat.Constraint) flat.Constraint {
	// Partial: the variables of the others are only ever renamed.
	switch c := c.(type) {
	case *flat.Clause:
		return s.clause(s.lits(c.Lits)...)
	case *flat.Xor:
		return s.simplified(&flat.Xor{Lits: s.lits(c.Lits)})
	case *flat.Linear:
		terms, constant := s.terms(c.Terms)
		return s.linear(terms, c.Rel, c.RHS-constant, s.respell(s.lit(c.If)))
	case *flat.Bind:
		a, l := s.resolve(c.Bool), s.lit(c.Lit)
		if a.scale < 0 {
			l = l.Not()
		}
		return s.simplifiedBind(&flat.Bind{Bool: a.v, Lit: l})
	case *flat.AllDifferent:
		moved := &flat.AllDifferent{Except: c.Except}
		for i, v := range c.Vars {
			a := s.resolve(v)
			moved.Vars, moved.Offsets = append(moved.Vars, a.v), append(moved.Offsets, c.Offsets[i]+a.offset)
		}
		return moved
	}
	renamed := flat.Renaming(s.root).Constraint(c)
	if table, ok := renamed.(*flat.Table); ok {
		return s.withDistinctColumns(table)
	}
	return renamed
}

func (s *substitution) terms(terms []flat.Term) (replaced []flat.Term, constant int64) {
	replaced = make([]flat.Term, len(terms))
	for i, t := range terms {
		a := s.resolve(t.Var)
		replaced[i] = a.v.Times(t.Coeff * a.scale)
		constant += t.Coeff * a.offset
	}
	return replaced, constant
}

func (s *substitution) lit(l flat.Lit) flat.Lit {
	l = s.Decide(l)
	a := s.resolve(l.Var)
	if l.Rel == flat.Gt {
		return termLiteral(a.v.Times(a.scale), flat.Le, l.Value-a.offset).Not()
	}
	return termLiteral(a.v.Times(a.scale), l.Rel, l.Value-a.offset)
}

func (s *substitution) respell(l flat.Lit) flat.Lit {
	l = s.Simplest(l)
	one, ok := s.spelling[l.Var]
	switch {
	case !ok:
		return l
	case l.Rel == flat.Ne:
		return one.Not()
	}
	return one
}

func (s *substitution) lits(lits []flat.Lit) []flat.Lit {
	replaced := make([]flat.Lit, len(lits))
	for i, l := range lits {
		replaced[i] = s.respell(s.lit(l))
	}
	return replaced
}

func (p *presolver) withDistinctColumns(c *flat.Table) flat.Constraint {
	p.charge(workPerLookup * len(c.Vars))
	distinct, columns := flat.DistinctColumns(c.Vars)
	if len(distinct) == len(c.Vars) {
		return c
	}
	key := tableKey{c.Tuples, string(flat.Key{}.With(columns...))}
	if p.merged[key] == nil {
		p.charge(workPerOccurrence * len(c.Tuples.Cells))
		p.merged[key] = flat.MergeColumns(c.Tuples, columns, len(distinct))
	}
	return p.table(&flat.Table{Vars: distinct, Tuples: p.merged[key], Conflicts: c.Conflicts, Expression: c.Expression})
}

// table returns c or, if it has no tuples or one column, narrows domains instead.
func (p *presolver) table(c *flat.Table) flat.Constraint {
	if len(c.Vars) > 1 && c.Tuples.Len() > 0 {
		return c
	}
	everything := csp.Range(math.MinInt64, math.MaxInt64)
	listed := csp.Values(c.Tuples.Cells...)
	if listed.Contains(csp.Star) {
		listed = everything
	}
	if c.Conflicts {
		listed = everything.Without(listed)
	}
	p.narrow(c.Vars[0], listed)
	return nil
}
