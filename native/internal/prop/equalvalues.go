package prop

import (
	"math/bits"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// supportSteps bounds the work of one run that looks at single values.
const supportSteps = 2048

// equalValues makes an equation of two or three terms domain consistent while
// its domains are small. It goes through the values of all terms but the last.
type equalValues struct {
	terms     [3]flat.Term
	rhs       int64
	supported [3]bitset
}

func (p *poster) equalValues(sum shortSum) {
	if sum.when != store.True || len(sum.terms) < 2 || !p.enabled(params.NativeEquationValues) {
		return
	}
	e := &equalValues{rhs: sum.rhs, terms: [3]flat.Term{2: {Coeff: 1, Var: flat.Zero}}}
	copy(e.terms[:], sum.terms)
	for i, t := range e.terms {
		if p.s.Span(t.Var) > chunkedSpan {
			return
		}
		e.supported[i] = newBitset(int(p.s.Span(t.Var)))
	}
	p.add(e, store.Moderate|store.Idempotent|store.Redundant, store.AnyChange, termVars(sum.terms))
}

func (*equalValues) Name() string { return "equation-values" }

func (p *equalValues) Filter(s *Store) bool {
	// Three comparisons sort the terms by size.
	for _, i := range [...]int{0, 1, 0} {
		if s.Size(p.terms[i].Var) > s.Size(p.terms[i+1].Var) {
			p.terms[i], p.terms[i+1] = p.terms[i+1], p.terms[i]
			p.supported[i], p.supported[i+1] = p.supported[i+1], p.supported[i]
		}
	}
	x, y, z := p.terms[0], p.terms[1], p.terms[2]
	steps, unit := s.Size(y.Var), abs(y.Coeff) == 1 && abs(z.Coeff) == 1
	if unit {
		steps = s.Span(y.Var)/64 + 1
	}
	steps *= s.Size(x.Var)
	if steps > supportSteps {
		return true
	}
	s.Charge(30 + 12*int(steps))
	for _, set := range p.supported {
		clear(set)
	}
	for a := s.Min(x.Var); a <= s.Max(x.Var); a = s.Next(x.Var, a) {
		if rest := p.rhs - x.Coeff*a; unit && p.supportChunks(s, rest) || !unit && p.supportValues(s, rest) {
			p.supported[0].add(int(a - s.Min(x.Var)))
		}
	}
	for i, t := range p.terms {
		if !p.supported[i].restrict(s, t.Var, s.Min(t.Var)) {
			return false
		}
	}
	return true
}

// supportValues marks the pairs of the last two terms that add up to rest.
func (p *equalValues) supportValues(s *Store, rest int64) (found bool) {
	y, z := p.terms[1], p.terms[2]
	for b := s.Min(y.Var); b <= s.Max(y.Var); b = s.Next(y.Var, b) {
		if c := floorDiv(rest-y.Coeff*b, z.Coeff); y.Coeff*b+z.Coeff*c == rest && s.Has(z.Var, c) {
			p.supported[1].add(int(b - s.Min(y.Var)))
			p.supported[2].add(int(c - s.Min(z.Var)))
			found = true
		}
	}
	return found
}

// supportChunks is supportValues for unit coefficients, 64 values at a time.
func (p *equalValues) supportChunks(s *Store, rest int64) (found bool) {
	y, z := p.terms[1], p.terms[2]
	for w, from := 0, s.Min(y.Var); from <= s.Max(y.Var); w, from = w+1, from+64 {
		ys, zFrom := s.Chunk(y.Var, from), (rest-y.Coeff*from)*z.Coeff
		var zs uint64
		if y.Coeff == z.Coeff {
			zFrom -= 63
			zs = bits.Reverse64(ys) & s.Chunk(z.Var, zFrom)
			ys = bits.Reverse64(zs)
		} else {
			zs = ys & s.Chunk(z.Var, zFrom)
			ys = zs
		}
		if zs != 0 {
			found = true
			p.supported[1][w] |= ys
			p.supported[2].addChunk(int(zFrom-s.Min(z.Var)), zs)
		}
	}
	return found
}

// addChunk adds the numbers from+i for the bits i of chunk, which all fit in b.
func (b bitset) addChunk(from int, chunk uint64) {
	if from < 0 {
		from, chunk = 0, chunk>>-from
	}
	b[from>>6] |= chunk << (from & 63)
	if high := chunk >> (64 - from&63); high != 0 {
		b[from>>6+1] |= high
	}
}
