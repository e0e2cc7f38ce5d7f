// Package effort shares counted work between rivals. An [Allocator] serves the
// workers of the portfolio and the strategies of each engine, some of which work on a
// proof. A [Bandit] serves many small, like options, such as kinds of neighbourhood.
package effort

// What an arm's averages keep of its earlier turns, each time that it takes another.
// They span about three turns, since what helps changes quickly as a solution improves.
const (
	successMemory = 0.7
	rateMemory    = 0.6
)

// Allocator shares work between arms by one rule: an arm has its prior share, which
// fades to a floor while it gains nothing, plus a bonus for what it has lately gained
// for its work.
//
//	arm := allocator.Next()
//	work, gain := run(arm, allocator.Turn(arm))
//	allocator.Credit(arm, work, gain)
//
// Each turn goes to the arm that is furthest behind its share. This is stride
// scheduling (Waldspurger and Weihl, 1995), with counted work for time. An Allocator
// is not safe for concurrent use.
type Allocator struct {
	// Bonus is added to the share of an arm that gains in every turn, and faster than
	// all others. An arm that gains less often or more slowly gets a part of it.
	Bonus float64
	// A turn is ShortestTurn plus the work so far divided by TurnsPerRun, and at
	// most LongestTurn. Turns grow so that each arm gets to go deep.
	ShortestTurn, LongestTurn, TurnsPerRun int64

	arms  []*Arm
	total int64
}

// Prior is what an arm deserves apart from its gains.
type Prior struct {
	// Share is relative to those of the other arms. With 0 the arm sits out, and saves
	// up nothing.
	Share float64
	// Floor is what the share fades to while the arm gains nothing.
	Floor float64
	// Patience is the arm's own work without a gain that takes its share halfway to the
	// floor. Gains come further apart as a search goes on, so the work that the arm had
	// done at its last gain is added: with a patience of 10 and a last gain at 30, it is
	// halfway at 70.
	//
	// With 0 the share never fades. That suits a proof, which shows no gain until it ends.
	Patience int64
	// Discount is the part of the bonus that the arm does not get, if its gains promise
	// less than those of the others.
	Discount float64
}

// Times returns the prior with its share and its floor multiplied.
func (p Prior) Times(factor float64) Prior {
	p.Share, p.Floor = factor*p.Share, factor*p.Floor
	return p
}

// Lasting returns the share that is left after a long time without a gain.
func (p Prior) Lasting() float64 {
	if p.Patience == 0 {
		return p.Share
	}
	return p.Floor
}

// Arm is one rival for the effort.
type Arm struct {
	Name string
	// Prior may change at any time.
	Prior
	// Busy says that the arm is running on another thread.
	Busy bool
	// Work, Turns and Wins count what has been credited. A win is a turn with a gain.
	Work, Turns, Wins int64

	// pass is the work done, each turn divided by the share at the time.
	pass float64
	// gainedAt is what Work was at the last gain or Renew.
	gainedAt int64
	// success is the part of its recent turns that gained, and rate is how much they
	// gained for a unit of work.
	success, rate float64
}

// Add enters an arm, level with the one that is furthest behind. Of two that are
// level, the earlier goes first.
func (a *Allocator) Add(name string, prior Prior) *Arm {
	var last *Arm
	for _, arm := range a.arms {
		if arm.Share > 0 && (last == nil || arm.pass < last.pass) {
			last = arm
		}
	}
	arm := &Arm{Name: name, Prior: prior}
	if last != nil {
		arm.pass = last.pass
	}
	a.arms = append(a.arms, arm)
	return arm
}

// Delay holds the arm back until one of share 1 has done that much more work.
func (arm *Arm) Delay(work int64) { arm.pass += float64(work) }

// Renew undoes the fading, for an arm that has something new to work on, such as a
// solution that another has found.
func (arm *Arm) Renew() { arm.gainedAt = arm.Work }

// Next returns the arm whose turn it is, or nil if all are busy or sit out.
func (a *Allocator) Next() *Arm {
	var next *Arm
	for _, arm := range a.arms {
		if arm.Share > 0 && !arm.Busy && (next == nil || arm.pass < next.pass) {
			next = arm
		}
	}
	if next == nil {
		return nil
	}
	for _, arm := range a.arms {
		if arm.Share <= 0 {
			arm.pass = max(arm.pass, next.pass)
		}
	}
	return next
}

// Turn returns the work that the arm should do before it gives way. An arm with a
// share below 1 gets shorter turns, so that it need not wait long for the next.
func (a *Allocator) Turn(arm *Arm) int64 {
	turn := a.ShortestTurn
	if a.TurnsPerRun > 0 {
		turn = min(turn+a.total/a.TurnsPerRun, a.LongestTurn)
	}
	return max(int64(float64(turn)*min(a.share(arm), 1)), 1)
}

// Credit ends a turn. A positive gain is by how much the turn improved on the best
// result, in any unit that all arms share.
func (a *Allocator) Credit(arm *Arm, work int64, gain float64) {
	work = max(work, 1)
	if share := a.share(arm); share > 0 {
		arm.pass += float64(work) / share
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
		arm.Renew()
	}
}

// Demand adds up the lasting shares. A worker's share of the portfolio follows
// the demand of its strategies, so that a promising one takes work from all engines and
// not just from its own.
func (a *Allocator) Demand() (demand float64) {
	for _, arm := range a.arms {
		demand += arm.Lasting()
	}
	return demand
}

func (a *Allocator) share(arm *Arm) float64 { return arm.FadedShare() + a.bonus(arm) }

// FadedShare returns what is left of the prior share, without the bonus.
func (arm *Arm) FadedShare() float64 {
	if arm.Patience == 0 {
		return arm.Share
	}
	left := float64(arm.Patience+arm.gainedAt) / float64(arm.Patience+arm.Work)
	return arm.Floor + (arm.Share-arm.Floor)*left
}

func (a *Allocator) bonus(arm *Arm) float64 {
	if arm.rate == 0 {
		return 0
	}
	fastest := arm.rate
	for _, other := range a.arms {
		fastest = max(fastest, other.rate)
	}
	return (1 - arm.Discount) * a.Bonus * arm.success * arm.rate / fastest
}
