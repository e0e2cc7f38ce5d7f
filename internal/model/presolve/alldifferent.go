package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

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

func (p *presolver) simplifiedAllDifferent(c *flat.AllDifferent) flat.Constraint {
	rest := &flat.AllDifferent{Except: c.Except}
	if !slices.ContainsFunc(c.Vars, p.Fixed) {
		return c
	}
	// Only those that are fixed before the narrowing lose their values to the others.
	for i, v := range c.Vars {
		if !p.Fixed(v) {
			rest.Vars, rest.Offsets = append(rest.Vars, v), append(rest.Offsets, c.Offsets[i])
		}
	}
	p.narrowAllDifferent(c)
	if len(rest.Vars) < 2 {
		return nil
	}
	return rest
}
