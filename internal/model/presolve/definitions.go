package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// usage knows who reads each variable, and keeps that up to date.
type usage struct {
	*presolver
	count []int32
	// naming holds the position, plus one, of a Bind that a variable is the Bool of,
	// and tested that of one whose literal is on the variable.
	naming, tested []int32
}

func (p *presolver) newUsage() *usage {
	u := &usage{presolver: p, count: p.mentions(), naming: make([]int32, len(p.Domains)), tested: make([]int32, len(p.Domains))}
	for i, c := range p.constraints {
		if c, ok := c.(*flat.Bind); ok {
			u.naming[c.Bool], u.tested[c.Lit.Var] = int32(i+1), int32(i+1)
		}
	}
	// The modeller's search reads its variables too. Where it names the objective's, the
	// search loses nothing by having the sum instead.
	costs := p.costs()
	for _, stage := range p.model.Search {
		for _, view := range stage.Views {
			if costs[view.Var] == 0 {
				u.count[view.Var]++
			}
		}
	}
	return u
}

func (u *usage) bindAt(position int32) *flat.Bind {
	if position == 0 {
		return nil
	}
	c, _ := u.model.Constraints[position-1].(*flat.Bind)
	return c
}

func (u *usage) tally(c flat.Constraint, change int32) {
	for _, v := range u.scope(c) {
		u.count[v] += change
	}
}

func (u *usage) rewrite(i int, c flat.Constraint) {
	u.tally(u.model.Constraints[i], -1)
	u.tally(c, 1)
	u.replace(i, c)
	u.readers = nil
}

// restorable reports whether the result of a definition may go. A solution lists only
// the declared variables, so a declared one must follow from others of them, at most
// by way of literals.
func (u *usage) restorable(result flat.Var, definition flat.Constraint) bool {
	if !u.declared[result] {
		return true
	}
	hidden := func(v flat.Var) bool {
		if u.declared[v] || u.Fixed(v) {
			return false
		}
		c := u.bindAt(u.naming[v])
		return c == nil || !u.declared[c.Lit.Var] || c.Lit.Var == result
	}
	return !u.options.KeepDeclared && !slices.ContainsFunc(u.scope(definition), hidden)
}

func (u *usage) removeDefined(result flat.Var, definition flat.Constraint) {
	u.remove(result, definition)
	if !u.declared[result] {
		return
	}
	// Steps run from last to first, so these come before the one above.
	for _, v := range u.scope(definition) {
		if !u.declared[v] && !u.Fixed(v) {
			u.steps = append(u.steps, step{v, u.bindAt(u.naming[v]), true})
		}
	}
}

// dropDefinitions removes the variables that a constraint defines and nothing else
// reads, and those that an equation defines and only one comparison reads. Going
// backwards follows a chain of definitions to its start.
func (p *presolver) dropDefinitions() {
	u := p.newUsage()
	for i, c := range slices.Backward(p.model.Constraints) {
		p.charge(workPerVisit)
		if sum, ok := c.(*flat.Linear); ok {
			u.dropFromEquation(i, sum)
			continue
		}
		result := outputOf(c)
		if u.count[result] == 1 && !p.Fixed(result) && p.isTotal(c.(flat.Function)) && u.restorable(result, c) {
			u.removeDefined(result, c)
			u.rewrite(i, nil)
		}
	}
}

// outputOf returns the variable that a function defines, or Zero.
func outputOf(c flat.Constraint) flat.Var {
	if f, ok := c.(flat.Function); ok {
		return f.Output()
	}
	return flat.Zero
}

// isTotal reports whether the output's domain has room for every value of a function.
func (p *presolver) isTotal(f flat.Function) bool {
	p.charge(workPerLookup * len(p.scope(f)))
	return len(f.Image(p.Domains).Without(p.Domains[f.Output()])) == 0
}

// slack is a term of an equation that can take up any difference within its bounds.
type slack struct {
	flat.Term
	equation *flat.Linear
	// capsRest and floorsRest say which of its bounds constrain the other terms.
	capsRest, floorsRest bool
}

// slacks returns those terms of an equation whose variables have few mentions.
func (u *usage) slacks(c *flat.Linear, mentions int32) []slack {
	if c.Rel != flat.Eq || c.If != flat.True {
		return nil
	}
	u.charge(2 * workPerOccurrence * len(c.Terms))
	var found []slack
	lo, hi := u.Bounds(c.Terms)
	for _, t := range slices.Backward(c.Terms) {
		if u.count[t.Var] <= mentions && abs(t.Coeff) == 1 && len(u.Domains[t.Var]) == 1 && !u.Fixed(t.Var) {
			l, h := u.TermBounds(t)
			found = append(found, slack{t, c, hi-h > c.RHS-l, lo-l < c.RHS-h})
		}
	}
	return found
}

func (s slack) rest() []flat.Term {
	return slices.DeleteFunc(slices.Clone(s.equation.Terms), func(t flat.Term) bool { return t == s.Term })
}

// atMost states through the other terms that the slack term is at most limit.
func (u *usage) atMost(s slack, limit int64, condition flat.Lit) flat.Constraint {
	return u.linear(flat.Negated(s.rest()), flat.Le, limit-s.equation.RHS, condition)
}

// above states through the other terms that the slack term exceeds limit.
func (u *usage) above(s slack, limit int64, condition flat.Lit) flat.Constraint {
	return u.linear(s.rest(), flat.Le, s.equation.RHS-limit-1, condition)
}

func (u *usage) dropFromEquation(i int, c *flat.Linear) {
	// Each try scans the equation, so a long one gets only a few.
	const maxTries = 3
	tries := 0
	for _, s := range u.slacks(c, 2) {
		unread := u.count[s.Var] == 1 && (!s.capsRest || !s.floorsRest)
		compared := !s.capsRest && !s.floorsRest && u.threshold(s) != flat.True
		if !unread && !compared || tries == maxTries {
			continue
		}
		tries++
		if !u.restorable(s.Var, c) {
			continue
		}
		if unread {
			u.dropSlack(i, s)
		} else {
			u.inline(i, s)
		}
		return
	}
}

// dropSlack leaves of an equation the one inequality, if any, that the slack's bounds make.
func (u *usage) dropSlack(i int, s slack) {
	var left flat.Constraint
	u.removeDefined(s.Var, s.equation)
	switch lo, hi := u.TermBounds(s.Term); {
	case s.capsRest:
		left = u.above(s, lo-1, flat.True)
	case s.floorsRest:
		left = u.atMost(s, hi, flat.True)
	}
	u.rewrite(i, left)
}

// threshold returns, as a bound, the literal that a Bind tests a slack's variable
// with. It returns True if there is no such literal.
func (u *usage) threshold(s slack) flat.Lit {
	c := u.bindAt(u.tested[s.Var])
	if c == nil || c.Lit.Var != s.Var || !u.open(c.Lit) {
		return flat.True
	}
	bound := c.Lit
	switch {
	case bound.Rel >= flat.Le:
		return bound
	case bound.Value == u.Min(s.Var):
		bound = s.Var.Le(bound.Value)
	case bound.Value == u.Max(s.Var):
		bound = s.Var.Gt(bound.Value - 1)
	default:
		return flat.True
	}
	if c.Lit.Rel == flat.Ne {
		return bound.Not()
	}
	return bound
}

// inline turns "y = sum, b says y <= k" into "b says sum <= k".
func (u *usage) inline(i int, s slack) {
	position := u.tested[s.Var]
	l, low := u.threshold(s), u.bindAt(position).Bool.Eq(1)
	if l.Rel == flat.Gt {
		low = low.Not()
	}
	limit := l.Value
	if s.Coeff < 0 {
		// y <= k is -y > -k - 1.
		low, limit = low.Not(), -limit-1
	}
	u.removeDefined(s.Var, s.equation)
	u.rewrite(i, u.atMost(s, limit, low))
	u.rewrite(int(position-1), u.above(s, limit, low.Not()))
}

// maxRewrittenTerms keeps the parts of a larger objective, which make good
// explanations and cores.
const maxRewrittenTerms = 4

// rewriteObjective puts into the objective the sum that defines one of its variables,
// if nothing else reads that. The other passes then see what each variable costs.
func (p *presolver) rewriteObjective() {
	if n := len(p.costTerms()); n == 0 || n > maxRewrittenTerms {
		return
	}
	u := p.newUsage()
	for i, c := range slices.Backward(p.model.Constraints) {
		p.charge(workPerVisit)
		sum, ok := c.(*flat.Linear)
		if !ok || len(p.costTerms()) > maxRewrittenTerms {
			continue
		}
		for _, s := range u.slacks(sum, 2) {
			if u.moveCost(i, s) {
				break
			}
		}
	}
}

func (u *usage) moveCost(i int, s slack) bool {
	terms := u.costTerms()
	at := slices.IndexFunc(terms, func(t flat.Term) bool { return t.Var == s.Var })
	if at < 0 {
		return false
	}
	// A bound on the cheap side is a bound on the cost, which a sum would hide.
	cost, c := terms[at].Coeff*s.Coeff, s.equation
	bounded := cost > 0 && s.capsRest || cost < 0 && s.floorsRest
	safe := abs(cost) <= maxFactor && u.hasHeadroom(terms, u.model.Objective.Offset) && u.hasHeadroom(c.Terms, c.RHS)
	if bounded || !safe || !u.restorable(s.Var, c) {
		return false
	}
	rewritten := slices.Clone(terms)
	for _, t := range c.Terms {
		rewritten = append(rewritten, t.Var.Times(-cost*t.Coeff))
	}
	u.setCost(rewritten, cost*c.RHS)
	for _, t := range terms {
		u.count[t.Var]--
	}
	for _, t := range u.costTerms() {
		u.count[t.Var]++
	}
	u.dropSlack(i, s)
	return true
}
