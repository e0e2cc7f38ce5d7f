package global

import "github.com/tandem-csp/tandem/hybrid/internal/lcg"

// product bounds the result by the products of the factors' bounds, and each factor by
// the quotients (Apt and Zoeteweij, "An analysis of arithmetic constraints on integer
// intervals", 2007).
type product struct{ x, y, result lcg.View }

// Product requires x * y = result, for views without negative values.
func Product(s Registry, x, y, result lcg.View) {
	s.OnBounds(s.Add(&product{x, y, result}, lcg.Cheap), x, y, result)
}

func (*product) Name() string { return "product" }

func (p *product) Propagate(s *lcg.Store) bool {
	x, y, z := p.x, p.y, p.result
	if a, b := s.Min(x), s.Min(y); a*b > s.Min(z) && !s.SetMin(z, a*b, s.Given(x.AtLeast(a), y.AtLeast(b))) {
		return false
	}
	if !p.capResult(s, x, y) || !p.capResult(s, y, x) {
		return false
	}
	return p.divide(s, x, y) && p.divide(s, y, x)
}

func (p *product) capResult(s *lcg.Store, x, y lcg.View) bool {
	switch a, b := s.Max(x), s.Max(y); {
	case a*b >= s.Max(p.result) || b == 0 && a != 0:
		return true
	case a == 0:
		return s.SetMax(p.result, 0, s.Given(x.AtMost(0)))
	default:
		return s.SetMax(p.result, a*b, s.Given(x.AtMost(a), y.AtMost(b)))
	}
}

// divide bounds x by the quotients of the result and y.
func (p *product) divide(s *lcg.Store, x, y lcg.View) bool {
	z := p.result
	if b := s.Min(y); b*s.Max(x) > s.Max(z) {
		v := s.Max(z) / b
		if !s.SetMax(x, v, s.Given(y.AtLeast(b), z.AtMost((v+1)*b-1))) {
			return false
		}
	}
	if b := s.Max(y); b > 0 && b*s.Min(x) < s.Min(z) {
		v := (s.Min(z) + b - 1) / b
		return s.SetMin(x, v, s.Given(y.AtMost(b), z.AtLeast((v-1)*b+1)))
	}
	return true
}
