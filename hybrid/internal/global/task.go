package global

import "github.com/tandem-csp/tandem/hybrid/internal/lcg"

// Task uses Height of a resource for Length from Start on.
//
// It is present if both are positive, and optional while one may still be 0. So its
// presence literal is Length >= 1 or Height >= 1, and needs no variable of its own. A
// propagator reasons about an optional task as if it were present, and makes it absent
// if it then has no place (Vilím, Barták and Čepek, "Extension of O(n log n) filtering
// algorithms for the unary resource constraint to optional activities", 2005). It never
// moves one, since the alternatives of an operation often share their Start.
type Task struct {
	Start, Length, Height lcg.View
	// Shortest and Lowest are the least positive values of Length and Height.
	Shortest, Lowest int64
}

// size returns the least length and height that the task has if it is present. gate is
// NoView for a present task, and for an optional one the view that is 0 if it is absent.
// ok is false if the task is absent, or if both views may be 0, so that neither is to blame.
func (t *Task) size(s *lcg.Store) (length, height int64, gate lcg.View, ok bool) {
	length, height = s.Min(t.Length), s.Min(t.Height)
	switch {
	case length == 0:
		return t.Shortest, height, t.Length, height > 0 && s.Max(t.Length) > 0
	case height == 0:
		return length, t.Lowest, t.Height, s.Max(t.Height) > 0
	}
	return length, height, lcg.NoView, true
}

// citeSize cites what size returned, but not the presence of an optional task.
func (t *Task) citeSize(s *lcg.Store, length, height int64, gate lcg.View) {
	if gate != t.Length {
		s.BecauseMin(t.Length, length)
	}
	if gate != t.Height {
		s.BecauseMin(t.Height, height)
	}
}

// watchTasks wakes a propagator when the tasks have less room, or need more.
func watchTasks(s Registry, id lcg.ID, tasks []Task) {
	for _, t := range tasks {
		s.OnMin(id, t.Start, t.Start.Neg(), t.Length, t.Height)
	}
}
