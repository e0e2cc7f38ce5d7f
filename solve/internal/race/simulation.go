package race

import (
	"cmp"
	"slices"

	"github.com/tandem-csp/tandem/internal/search/effort"
)

// simulation plays many threads on one, to show how the portfolio scales beyond the
// cores at hand. Its clock is counted work. Turns run one after another in the order in
// which they would begin, and each keeps its worker and a thread until it would end.
type simulation struct {
	threads int
	// now is when the running turn began.
	now int64
	// open holds the turns that have been run, but would not have ended yet.
	open []simulatedTurn
}

type simulatedTurn struct {
	arm *effort.Arm
	end int64
}

// book takes a turn that has just been run.
func (s *simulation) book(arm *effort.Arm, work int64) {
	s.open = append(s.open, simulatedTurn{arm, s.now + work})
	slices.SortStableFunc(s.open, func(a, b simulatedTurn) int { return cmp.Compare(a.end, b.end) })
}

// next moves the clock on until a thread and a worker are free. It returns nil if no worker is left.
func (s *simulation) next(allocator *effort.Allocator) *effort.Arm {
	for {
		if len(s.open) < s.threads {
			if arm := allocator.Next(); arm != nil || len(s.open) == 0 {
				return arm
			}
		}
		s.now, s.open[0].arm.Busy = s.open[0].end, false
		s.open = s.open[1:]
	}
}
