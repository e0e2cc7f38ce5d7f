// Package stepping chooses the next limit to try on an objective that is minimised.
//
// Asking for the least improvement takes a search for every value, and bisection
// asks hard questions early. So the step doubles while the answers come easily, and
// shrinks when they do not (Streeter and Smith, "Using decision procedures
// efficiently for optimization", 2007).
package stepping

// largest keeps the doubling from overflowing.
const largest = 1 << 60

// Step is a distance from one end of the open range. Its zero value is a step of 1.
type Step struct{ beyondOne int64 }

// Size returns the step, which is at least 1.
func (s *Step) Size() int64 { return s.beyondOne + 1 }

// Reset sets the step.
func (s *Step) Reset(size int64) { s.beyondOne = min(max(size, 1), largest) - 1 }

// Below returns the limit to ask a solution to meet, when better ones can lie in
// lo..hi. In 0..99, a step of 1 gives 99, one of 10 gives 90, and none goes under 50.
func (s *Step) Below(lo, hi int64) int64 {
	s.fit(lo, hi)
	return hi - s.beyondOne
}

// Above returns the limit to refute, in order to raise lo. It mirrors Below.
func (s *Step) Above(lo, hi int64) int64 {
	s.fit(lo, hi)
	return lo + s.beyondOne
}

// fit shortens the step to half of the range, whose width may overflow an int64.
func (s *Step) fit(lo, hi int64) {
	var half uint64
	if lo < hi {
		half = (uint64(hi)-uint64(lo)-1)/2 + 1
	}
	s.Reset(int64(min(uint64(s.Size()), half)))
}

// Succeeded follows the answer that was hoped for, which moved the end by gain.
func (s *Step) Succeeded(gain int64) { s.Reset(2 * max(s.Size(), min(gain, largest))) }

// Overshot follows the opposite answer, which moved the other end.
func (s *Step) Overshot() { s.Reset(s.Size() / 2) }

// Undecided follows a search that ran out of its budget.
func (s *Step) Undecided() { s.Reset(s.Size() / 8) }
