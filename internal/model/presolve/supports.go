package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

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
