package presolve

import (
	"math/big"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// congruence says that a number is residue plus a multiple of stride, which is positive.
// The residue is at least 0 and less than the stride.
type congruence struct{ residue, stride int64 }

var anyInteger = congruence{0, 1}

// solving returns the x with factor * x = value modulo a positive modulus, or false if
// there is none.
func solving(factor, value, modulus int64) (congruence, bool) {
	divisor := flat.GCD(factor, modulus)
	if value%divisor != 0 {
		return congruence{}, false
	}
	stride := big.NewInt(modulus / divisor)
	x := new(big.Int)
	new(big.Int).GCD(x, nil, big.NewInt(factor/divisor), stride) // which makes x the inverse
	x.Mod(x.Mul(x, big.NewInt(value/divisor)), stride)
	return congruence{x.Int64(), stride.Int64()}, true
}

// above returns how far it is from n up to the next number that c allows.
func (c congruence) above(n int64) int64 { return floorMod(c.residue-n, c.stride) }

// below returns how far it is from n down to the next one.
func (c congruence) below(n int64) int64 { return floorMod(n-c.residue, c.stride) }

func floorMod(a, b int64) int64 {
	if a %= b; a < 0 {
		return a + b
	}
	return a
}

// strides holds what is known of each variable's remainders.
type strides struct {
	*presolver
	// of holds anyInteger for most variables. Both bounds of a variable keep its congruence.
	of []congruence
	// sources counts the times that a variable's stride has grown.
	sources []uint8
	// origins holds, for those variables, the equation that last did so.
	origins map[flat.Var]int
}

// findStrides reads each equation modulo the common factor of all its terms but one
// (Granger, "Static analysis of arithmetical congruences", 1989). From 6x + 9y + z = 20
// follows that z is 2 modulo 3. Bounds move to the next value with the right remainder,
// where propagating them would take one step for each value.
func (p *presolver) findStrides() {
	equations := p.scaledEquations()
	if equations == nil {
		return
	}
	s := p.newStrides()
	for grown := true; grown && !p.stopped(); {
		grown = false
		for _, i := range equations {
			grown = !p.stopped() && s.read(i) || grown
		}
	}
	s.state()
}

func asEquation(c flat.Constraint) (*flat.Linear, bool) {
	sum, ok := c.(*flat.Linear)
	return sum, ok && sum.Rel == flat.Eq && sum.If == flat.True
}

func (p *presolver) equation(i int) *flat.Linear { return p.model.Constraints[i].(*flat.Linear) }

// scaledEquations returns the positions of all equations, or nil if none is scaled.
func (p *presolver) scaledEquations() (equations []int) {
	scaled := false
	for i, c := range p.constraints {
		if c, ok := asEquation(c); ok {
			equations, scaled = append(equations, i), scaled || p.isScaled(c)
		}
	}
	if !scaled {
		return nil
	}
	return equations
}

// isScaled reports whether some term moves in steps of more than 1.
func (p *presolver) isScaled(c *flat.Linear) bool {
	p.charge(3 * len(c.Terms))
	return slices.ContainsFunc(c.Terms, func(t flat.Term) bool { return abs(t.Coeff) > 1 || p.domainStride(t.Var) > 1 })
}

// domainStride returns the common factor of the differences between v's values, which is 0
// if it has one.
func (p *presolver) domainStride(v flat.Var) (stride int64) {
	for _, in := range p.Domains[v] {
		if stride = flat.GCD(stride, in.Min-p.Min(v)); stride == 1 || in.Min < in.Max {
			return 1
		}
		p.meter.Add(workPerOccurrence)
	}
	return stride
}

func (p *presolver) newStrides() *strides {
	s := &strides{presolver: p, of: make([]congruence, len(p.Domains)), sources: make([]uint8, len(p.Domains)), origins: map[flat.Var]int{}}
	p.charge(workPerOccurrence * len(s.of))
	for v := range flat.Var(len(s.of)) {
		stride := max(p.domainStride(v), 1)
		s.of[v] = congruence{floorMod(p.Min(v), stride), stride}
	}
	return s
}

// step returns what the values of a term differ by, which is 0 if it has one. It cannot
// overflow, since both bounds keep the stride.
func (s *strides) step(t flat.Term) int64 {
	if s.Fixed(t.Var) {
		return 0
	}
	return abs(t.Coeff) * s.of[t.Var].stride
}

// read reports whether equation i makes a stride grow.
func (s *strides) read(i int) bool {
	c := s.equation(i)
	units := 0
	for _, t := range c.Terms {
		s.charge(workPerOccurrence)
		if s.step(t) != 1 {
			continue
		}
		// Each of two such terms can make up any remainder.
		if units++; units == 2 {
			return false
		}
	}
	s.charge(workPerRewrite + 2*workPerLookup*len(c.Terms))
	// later[k] is the common factor of the steps from term k on.
	later, rest := make([]int64, len(c.Terms)+1), c.RHS
	for k := len(c.Terms) - 1; k >= 0; k-- {
		later[k] = flat.GCD(later[k+1], s.step(c.Terms[k]))
		rest -= c.Terms[k].Coeff * s.Min(c.Terms[k].Var)
	}
	var earlier int64
	for k, t := range c.Terms {
		// The other terms keep the remainders that they had at their least values.
		modulus := flat.GCD(earlier, later[k+1])
		earlier = flat.GCD(earlier, s.step(t))
		if modulus <= 1 || s.Fixed(t.Var) || s.step(t)%modulus == 0 && rest%modulus == 0 {
			continue
		}
		s.charge(8 * workPerRewrite)
		rise, possible := solving(t.Coeff, rest, modulus)
		if !possible {
			s.refute()
			return false
		}
		if s.require(t.Var, congruence{floorMod(s.Min(t.Var)+rise.residue, rise.stride), rise.stride}, i) {
			// A least value has moved, so the other terms wait for the next round.
			return true
		}
	}
	return false
}

// require joins a congruence with the one that v has, by the Chinese remainder theorem.
// It reports whether that says anything new.
func (s *strides) require(v flat.Var, c congruence, origin int) bool {
	old := s.of[v]
	// v is its least value plus some number of old strides.
	count, possible := solving(old.stride, c.above(s.Min(v)), c.stride)
	room := (s.Max(v) - s.Min(v)) / old.stride
	switch {
	case !possible || count.residue > room:
		s.refute()
		return false
	case count == anyInteger:
		return false
	}
	least := s.Min(v) + count.residue*old.stride
	if count.stride > room-count.residue {
		s.between(v, least, least)
		return true
	}
	stride := count.stride * old.stride
	s.of[v] = congruence{floorMod(least, stride), stride}
	s.sources[v]++
	s.origins[v] = origin
	s.align(v, s.of[v])
	return true
}

// align moves both bounds of v onto a congruence, however many holes are in the way.
func (p *presolver) align(v flat.Var, c congruence) {
	for !p.refuted && (c.above(p.Min(v)) > 0 || c.below(p.Max(v)) > 0) {
		p.between(v, p.Min(v)+c.above(p.Min(v)), p.Max(v)-c.below(p.Max(v)))
	}
}

// state adds v = least + stride * n where the engines would otherwise walk through the
// values in between: v has remainders from several equations, or its bound is the cost's.
func (s *strides) state() {
	costs := s.costs()
	fewCosts := len(s.costTerms()) <= maxRewrittenTerms
	for v := range flat.Var(len(s.of)) {
		if s.refuted || s.Fixed(v) || s.sources[v] == 0 || s.sources[v] == 1 && (costs[v] == 0 || !fewCosts) {
			continue
		}
		stride, least := s.of[v].stride, s.Min(v)
		steps := (s.Max(v) - least) / stride
		// The magnitudes of the equation add up to at most four times that of v.
		if s.Magnitude(v) <= csp.MaxValue/4 {
			n := s.newVar(csp.Range(0, steps))
			s.add(&flat.Linear{Terms: []flat.Term{v.Times(1), n.Times(-stride)}, Rel: flat.Eq, RHS: least}, s.origins[v])
			s.earned++
		}
	}
}
