package global

import "github.com/tandem-csp/tandem/hybrid/internal/lcg"

// throttle makes a redundant propagator skip runs while they derive nothing.
type throttle struct{ misses, skips int }

// skipsRun reports whether to skip this run, and counts it as a miss otherwise.
func (t *throttle) skipsRun(s *lcg.Store) bool {
	const missesPerSkip, maxSkips = 16, 100
	if t.skips > 0 && !s.Thorough() && s.Level() > 0 {
		t.skips--
		return true
	}
	t.misses = min(t.misses+1, missesPerSkip*maxSkips)
	t.skips = t.misses / missesPerSkip
	return false
}

// hit forgives a quarter of the misses.
func (t *throttle) hit() { t.misses, t.skips = t.misses*3/4, 0 }

// pushLimit caps the changes that a propagator makes between two steps of the search.
type pushLimit struct {
	size, used int
	step       int64
}

// exhausted reports whether the changes of this step are used up.
func (r *pushLimit) exhausted(s *lcg.Store) bool {
	if step := s.Step(); step != r.step {
		r.step, r.used = step, 0
	}
	return r.used >= r.size && !s.Thorough()
}
