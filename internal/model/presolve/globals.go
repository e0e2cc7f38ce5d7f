package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// narrowGlobal propagates cheaply: the strong algorithms are the engines' business.
func (p *presolver) narrowGlobal(c flat.Constraint) {
	switch c := c.(type) {
	case *flat.Product:
		lo, hi := p.ProductRange(c.X, c.Y)
		p.between(c.Result, lo, hi)
	case *flat.Abs:
		p.between(c.Result, max(0, p.Min(c.X), -p.Max(c.X)), p.Magnitude(c.X))
		p.between(c.X, -p.Max(c.Result), p.Max(c.Result))
	case *flat.Extremum:
		p.narrowExtremum(c)
	case *flat.Element:
		p.narrowElement(c)
		return
	case *flat.Table:
		if !c.Conflicts {
			p.narrowToSupports(c.Tuples, c.Vars, func() []csp.Domain { return p.tableSupports(c) })
			return
		}
	case *flat.Regular:
		p.narrowToSupports(c.Automaton, c.Vars, func() []csp.Domain { return p.regularSupports(c) })
		return
	case *flat.AllDifferent:
		p.narrowAllDifferent(c)
		return
	case *flat.Cumulative:
		p.narrowCumulative(c)
	case *flat.Lex:
		p.narrowLex(c)
	case *flat.Precedence:
		p.narrowPrecedence(c)
	case *flat.Inverse:
		p.narrowInverse(c.X, c.Y, c.XStart, c.YStart)
		p.narrowInverse(c.Y, c.X, c.YStart, c.XStart)
	case *flat.BinPacking:
		p.narrowLoads(c)
	}
	p.checkForward(c)
}

// checkForward serves every kind of constraint: once at most one variable is open,
// and small, it tries that one's values. It reports whether it did.
func (p *presolver) checkForward(c flat.Constraint) bool {
	const maxTriedCells = 1024
	scope, open := p.scope(c), flat.Zero
	for _, v := range scope {
		switch {
		case p.Fixed(v) || v == open:
		case open != flat.Zero:
			return false
		default:
			open = v
		}
	}
	if open != flat.Zero && p.Domains[open].Size() > int64(maxTriedCells/len(scope)) {
		return false
	}
	if len(p.assignment) < len(p.Domains) {
		p.assignment = make([]int64, 2*len(p.Domains))
	}
	for _, v := range scope {
		p.assignment[v] = p.Min(v)
	}
	var kept []int64
	for value := range p.Domains[open].All() {
		p.charge(workPerRewrite + workPerLookup*len(scope))
		p.assignment[open] = value
		if flat.Holds(c, p.assignment) {
			kept = append(kept, value)
		}
	}
	p.narrow(open, csp.Values(kept...))
	return true
}

func (p *presolver) narrowExtremum(c *flat.Extremum) {
	p.charge(workPerLookup * len(c.Vars))
	p.narrow(c.Result, p.ExtremumRange(c.Vars, c.Largest))
	for _, v := range c.Vars {
		if c.Largest {
			p.atMost(v, p.Max(c.Result))
		} else {
			p.atLeast(v, p.Min(c.Result))
		}
	}
}

func (p *presolver) narrowElement(c *flat.Element) {
	var positions []int64
	var items []flat.Var
	for i := range p.Domains[c.Index].All() {
		if item := c.List[i-c.Start]; p.mayEqual(item, c.Result) {
			positions, items = append(positions, i), append(items, item)
		}
	}
	p.charge(2 * workPerLookup * int(p.Domains[c.Index].Size()))
	p.narrow(c.Index, csp.Values(positions...))
	p.narrow(c.Result, p.Union(items))
	if len(items) == 1 {
		p.narrow(items[0], p.Domains[c.Result])
	}
}

func (p *presolver) mayEqual(x, y flat.Var) bool {
	switch {
	case p.Fixed(x):
		return p.Domains[y].Contains(p.Min(x))
	case p.Fixed(y):
		return p.Domains[x].Contains(p.Min(y))
	}
	return p.Min(x) <= p.Max(y) && p.Min(y) <= p.Max(x)
}

// narrowAllDifferent takes the values of the fixed variables from the others.
func (p *presolver) narrowAllDifferent(c *flat.AllDifferent) {
	var taken []int64
	var open []int
	p.charge(2 * workPerOccurrence * len(c.Vars))
	for i, v := range c.Vars {
		if !p.Fixed(v) {
			open = append(open, i)
		} else if value := p.Min(v) + c.Offsets[i]; !c.Except.Contains(value) {
			taken = append(taken, value)
		}
	}
	if len(taken) == 0 {
		return
	}
	gone := csp.Values(taken...)
	if gone.Size() < int64(len(taken)) {
		p.refute()
	}
	left := func(offset int64) csp.Domain {
		return csp.Range(-csp.MaxValue, csp.MaxValue).Without(shifted(gone, -offset))
	}
	unshifted := left(0)
	for _, i := range open {
		if c.Offsets[i] == 0 {
			p.narrow(c.Vars[i], unshifted)
		} else {
			p.narrow(c.Vars[i], left(c.Offsets[i]))
		}
	}
}

func shifted(d csp.Domain, by int64) csp.Domain {
	moved := make(csp.Domain, len(d))
	for i, in := range d {
		moved[i] = csp.Interval{Min: in.Min + by, Max: in.Max + by}
	}
	return moved
}

func (p *presolver) narrowCumulative(c *flat.Cumulative) {
	for i, height := range c.Heights {
		if p.Min(c.Lengths[i]) > 0 {
			p.atLeast(c.Limit, p.Min(height))
			p.atMost(height, p.Max(c.Limit))
		}
	}
}

// tiedPrefix returns how many leading positions are sure to be equal.
func (p *presolver) tiedPrefix(c *flat.Lex) int {
	for i, x := range c.X {
		y := c.Y[i]
		if x != y && (!p.Fixed(x) || !p.Fixed(y) || p.Min(x) != p.Min(y)) {
			return i
		}
	}
	return len(c.X)
}

func (p *presolver) narrowLex(c *flat.Lex) {
	if i := p.tiedPrefix(c); i < len(c.X) {
		p.atMost(c.X[i], p.Max(c.Y[i]))
		p.atLeast(c.Y[i], p.Min(c.X[i]))
	}
}

// narrowPrecedence lets each variable take at most one value more than those before it.
func (p *presolver) narrowPrecedence(c *flat.Precedence) {
	reached := 0
	for _, v := range c.Vars {
		if reached >= len(c.Values)-1 {
			return
		}
		p.charge(workPerLookup * len(c.Values))
		p.narrow(v, p.Domains[v].Without(csp.Values(c.Values[reached+1:]...)))
		if p.Domains[v].Contains(c.Values[reached]) {
			reached++
		}
	}
}

func (p *presolver) narrowInverse(x, y []flat.Var, xStart, yStart int64) {
	for i, v := range x {
		position := xStart + int64(i)
		p.charge(workPerOccurrence * int(p.Domains[v].Size()))
		var unanswered []int64
		for j := range p.Domains[v].All() {
			if !p.Domains[y[j-yStart]].Contains(position) {
				unanswered = append(unanswered, j)
			}
		}
		if unanswered != nil {
			p.narrow(v, p.Domains[v].Without(csp.Values(unanswered...)))
		}
		if p.Fixed(v) {
			p.assume(y[p.Min(v)-yStart].Eq(position))
		}
	}
}

func (p *presolver) narrowLoads(c *flat.BinPacking) {
	sure, possible := make([]int64, len(c.Loads)), make([]int64, len(c.Loads))
	for i, v := range c.Bins {
		p.charge(2 * int(p.Domains[v].Size()))
		for bin := range p.Domains[v].All() {
			possible[bin] += c.Sizes[i]
		}
		if p.Fixed(v) {
			sure[p.Min(v)] += c.Sizes[i]
		}
	}
	for bin, load := range c.Loads {
		p.between(load, sure[bin], possible[bin])
	}
}

// supportKey names a table or an automaton, and the domains that it is applied to.
type supportKey struct {
	relation any
	domains  string
}

// narrowToSupports keeps the values that find returns for each variable, or refutes
// on nil. Groups of constraints mostly share a relation and domains, and so one search.
func (p *presolver) narrowToSupports(relation any, vars []flat.Var, find func() []csp.Domain) {
	key := supportKey{relation, p.spellDomains(vars)}
	supported, known := p.supports[key]
	if !known {
		if p.supports == nil {
			p.supports = map[supportKey][]csp.Domain{}
		}
		supported = find()
		p.supports[key] = supported
	}
	if supported == nil {
		p.refute()
	}
	for i, d := range supported {
		if !slices.Equal(d, p.Domains[vars[i]]) {
			p.narrow(vars[i], d)
		}
	}
}

func (p *presolver) spellDomains(vars []flat.Var) string {
	var key flat.Key
	for _, v := range vars {
		key = key.WithDomain(p.Domains[v])
	}
	p.charge(workPerRewrite + workPerOccurrence*len(key))
	return string(key)
}

// matchable reports whether a tuple lies within the domains.
func (p *presolver) matchable(vars []flat.Var, tuple []int64) bool {
	p.charge(workPerOccurrence * len(tuple))
	for i, value := range tuple {
		if value != csp.Star && !p.Domains[vars[i]].Contains(value) {
			return false
		}
	}
	return true
}

func (p *presolver) tableSupports(c *flat.Table) []csp.Domain {
	seen := make([]valueSet, len(c.Vars))
	for i, v := range c.Vars {
		seen[i] = newValueSet(p.Domains[v], c.Tuples.Len())
	}
	matched := false
	for k := range c.Tuples.Len() {
		if tuple := c.Tuples.Tuple(k); p.matchable(c.Vars, tuple) {
			matched = true
			for i, value := range tuple {
				seen[i].add(value)
			}
		}
	}
	if !matched {
		return nil
	}
	return p.domainsOf(seen)
}

func (p *presolver) regularSupports(c *flat.Regular) []csp.Domain {
	// Unrolling cannot be interrupted, so a large automaton is left to the engines.
	cost := int64(workPerLookup * len(c.Vars) * len(c.Automaton.Transitions))
	if p.meter.Total()+cost > p.deadline {
		return []csp.Domain{}
	}
	p.meter.Charge(cost)
	layers := flat.Unroll(c, p.Domains)
	if layers == nil {
		return nil
	}
	seen := make([]valueSet, len(c.Vars))
	for i, layer := range layers {
		seen[i] = newValueSet(p.Domains[c.Vars[i]], len(layer.Arcs))
		for _, arc := range layer.Arcs {
			seen[i].add(arc.Value)
		}
	}
	return p.domainsOf(seen)
}

// valueSet collects values of a domain. A star stands for all of them.
type valueSet struct {
	within  csp.Domain
	starred bool
	values  []int64
	// listed marks values by their distance from the least, if the domain is narrow.
	listed []bool
}

func newValueSet(within csp.Domain, additions int) valueSet {
	s := valueSet{within: within}
	if width := within.Max() - within.Min(); width < 4*int64(additions) {
		s.listed = make([]bool, width+1)
	}
	return s
}

func (s *valueSet) add(value int64) {
	switch {
	case value == csp.Star:
		s.starred = true
	case s.listed == nil:
		s.values = append(s.values, value)
	case !s.listed[value-s.within.Min()]:
		s.listed[value-s.within.Min()] = true
		s.values = append(s.values, value)
	}
}

func (p *presolver) domainsOf(sets []valueSet) []csp.Domain {
	domains := make([]csp.Domain, len(sets))
	for i, s := range sets {
		p.charge(workPerRewrite + workPerLookup*len(s.values))
		domains[i] = s.within
		if !s.starred {
			domains[i] = csp.Values(s.values...)
		}
	}
	return domains
}
