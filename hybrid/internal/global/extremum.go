package global

import (
	"math"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
)

// reached requires one of views to be at least result: the result cannot exceed them
// all, and the last view that can reach it must.
type reached struct {
	id     lcg.ID
	views  []lcg.View
	result lcg.View
}

// Reached requires one of views to be at least result.
func Reached(s Registry, views []lcg.View, result lcg.View) {
	p := &reached{views: views, result: result}
	p.id = s.Add(p, lcg.Cheap)
	s.OnMin(p.id, result)
	for _, x := range views {
		s.OnMin(p.id, x.Neg())
	}
}

func (*reached) Name() string { return "maximum" }

// noSupport is the data of a reason for the result, where a view's is its position.
const noSupport = -1

func (p *reached) Propagate(s *lcg.Store) bool {
	top, supports, support := int64(math.MinInt64), 0, 0
	for i, x := range p.views {
		top = max(top, s.Max(x))
		if s.Max(x) >= s.Min(p.result) {
			supports, support = supports+1, i
			if supports > 1 && top >= s.Max(p.result) {
				s.Charge(3 * i)
				return true
			}
		}
	}
	s.Charge(3 * len(p.views))
	return s.SetMax(p.result, top, p.id.Lazy(noSupport)) &&
		(supports != 1 || s.SetMin(p.views[support], s.Min(p.result), p.id.Lazy(int32(support))))
}

func (p *reached) Explain(s *lcg.Store, support int32, bound int64, before lcg.Moment) {
	if support == noSupport {
		for _, x := range p.views {
			s.BecauseMax(x, -bound)
		}
		return
	}
	for i, x := range p.views {
		if i != int(support) {
			bound = max(bound, s.MaxBefore(x, before)+1)
		}
	}
	s.BecauseMin(p.result, bound)
	for i, x := range p.views {
		if i != int(support) {
			s.BecauseMax(x, bound-1)
		}
	}
}
