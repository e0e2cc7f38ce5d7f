// Package effort shares counted work between rivals: by fixed shares with a bonus
// for recent success ([Allocator]), or by success alone ([Bandit]).
package effort

// What an arm remembers of its earlier turns, each time that it takes another.
const (
	successMemory = 0.7
	rateMemory    = 0.6
)

// Allocator gives each turn to the arm that is furthest behind its share. This is
// stride scheduling (Waldspurger and Weihl, 1995), with counted work for time.
// It is not safe for concurrent use.
type Allocator struct {
	// Bonus is the most that recent improvements add to a share.
	Bonus float64
	// A turn is ShortestTurn plus the work so far divided by TurnsPerRun, and at
	// most LongestTurn. Turns grow so that each arm gets to go deep.
	ShortestTurn, LongestTurn, TurnsPerRun int64

	arms  []*Arm
	total int64
}

// Arm is one rival for the effort.
type Arm struct {
	Name string
	// Share may change at any time. With 0 the arm sits out, and saves up nothing.
	Share float64
	// Busy says that the arm is running on another thread.
	Busy bool
	// Work, Turns and Wins count what has been booked.
	Work, Turns, Wins int64

	// used is the work done, each turn divided by the share at the time.
	used float64
	// success is the part of its recent turns that improved something, and rate is
	// by how much for a unit of work.
	success, rate float64
}

// Add enters an arm. Of two that are level, the earlier goes first.
func (a *Allocator) Add(name string, share float64) *Arm {
	arm := &Arm{Name: name, Share: share}
	a.arms = append(a.arms, arm)
	return arm
}

// Join enters an arm later on, level with the one that is furthest behind.
func (a *Allocator) Join(name string, share float64) *Arm {
	var last *Arm
	for _, arm := range a.arms {
		if arm.Share > 0 && (last == nil || arm.used < last.used) {
			last = arm
		}
	}
	arm := a.Add(name, share)
	if last != nil {
		arm.used = last.used
	}
	return arm
}

// Delay holds the arm back until one of share 1 has done that much more work.
func (arm *Arm) Delay(work int64) { arm.used += float64(work) }

// Next returns the arm whose turn it is, or nil if all are busy or sit out.
func (a *Allocator) Next() *Arm {
	var next *Arm
	for _, arm := range a.arms {
		if arm.Share > 0 && !arm.Busy && (next == nil || arm.used < next.used) {
			next = arm
		}
	}
	if next == nil {
		return nil
	}
	for _, arm := range a.arms {
		if arm.Share <= 0 {
			arm.used = max(arm.used, next.used)
		}
	}
	return next
}

// Turn returns the work that the arm should do before it gives way.
func (a *Allocator) Turn(arm *Arm) int64 {
	turn := a.ShortestTurn
	if a.TurnsPerRun > 0 {
		turn = min(turn+a.total/a.TurnsPerRun, a.LongestTurn)
	}
	return max(int64(float64(turn)*min(a.weight(arm), 1)), 1)
}

// Book ends a turn. A positive gain is by how much the turn improved on the best
// result, in any unit that all arms share.
func (a *Allocator) Book(arm *Arm, work int64, gain float64) {
	work = max(work, 1)
	if weight := a.weight(arm); weight > 0 {
		arm.used += float64(work) / weight
	}
	a.total += work
	arm.Work += work
	arm.Turns++
	arm.success *= successMemory
	arm.rate *= rateMemory
	if gain > 0 {
		arm.Wins++
		arm.success += 1 - successMemory
		arm.rate += gain / float64(work)
	}
}

// weight is the share with its bonus, which is full for an arm that improves in
// every turn and faster than all others.
func (a *Allocator) weight(arm *Arm) float64 {
	if arm.rate == 0 {
		return arm.Share
	}
	fastest := arm.rate
	for _, other := range a.arms {
		fastest = max(fastest, other.rate)
	}
	return arm.Share + a.Bonus*arm.success*arm.rate/fastest
}
