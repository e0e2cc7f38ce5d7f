package packing

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/move"
	"github.com/tandem-csp/tandem/local/internal/network"
	"github.com/tandem-csp/tandem/local/internal/state"
)

const (
	// A packing is tight if at most this part of its container stays empty.
	tightPart = 0.02
	// mostTiles keeps the search to where backtracking can reach the first choices.
	mostTiles = 100
	// longestSide keeps areas far from overflow.
	longestSide = 1 << 28
	// The first attempt may place so many boxes, and each further one twice as many.
	firstPlacements = 10_000
	// sizeNoise is the part by which a box's size may count for more in a further attempt.
	sizeNoise = 0.3
)

// ledge is a level stretch of the skyline, which is the top of what has been filled.
type ledge struct{ left, right, height int64 }

func (l ledge) width() int64 { return l.right - l.left }

// choice is a level of the search: the ways to fill one valley.
type choice struct {
	skyline []ledge
	valley  int
	// spare is the area that may still stay empty.
	spare int64
	// waiting holds the boxes that are not placed. The first so many have been tried, and
	// after the last the valley is left empty.
	waiting []int32
	tried   int
}

// tiling packs rectangles that leave next to no room, where no greedy rule succeeds. It
// backtracks over the boxes that can go into the narrowest valley of the skyline (Bitner and
// Reingold, "Backtrack programming techniques", 1975).
type tiling struct {
	*rule
	owned   []bool
	ground  ledge
	ceiling int64
	spare   int64

	// The choices up to depth are open. The rest keep their storage.
	choices []choice
	depth   int
	// placements is what remains of this attempt, which began with allowed.
	placements, allowed int64
}

// RecogniseTiling returns the search for the largest packing, if that is a tight one of
// rectangles of fixed sizes, or nil.
func RecogniseTiling(m *move.Mover) state.Strategy {
	all := findPackings(m)
	if all.rules == nil {
		return nil
	}
	r := all.rules[0]
	if r.dimensions != 2 || len(r.boxes) > mostTiles || !r.isRigid() {
		return nil
	}
	r.measure()
	t := &tiling{rule: r, owned: all.owned, ground: ledge{left: r.floor[1], right: r.floor[1], height: r.floor[0]}, ceiling: r.floor[0]}
	for _, b := range r.boxes {
		if b.size[0] == 0 || b.size[1] == 0 || max(b.size[0], b.size[1]) > longestSide {
			return nil
		}
		t.ceiling, t.ground.right = max(t.ceiling, b.hi[0]+b.size[0]), max(t.ground.right, b.hi[1]+b.size[1])
		t.spare -= b.size[0] * b.size[1]
	}
	height := t.ceiling - t.ground.height
	if max(height, t.ground.width()) > longestSide {
		return nil
	}
	area := height * t.ground.width()
	if t.spare += area; t.spare < 0 || float64(t.spare) > tightPart*float64(area) {
		return nil
	}
	t.choices, t.depth = make([]choice, 1), -1
	return t
}

// isRigid reports whether the boxes' sizes and limits are constants.
func (r *rule) isRigid() bool {
	varies := func(f network.Form) bool {
		return slices.ContainsFunc(f.Terms, func(t network.Term) bool { return r.Net.Op(t.Node) != network.Constant })
	}
	return !slices.ContainsFunc(slices.Concat(r.sides...), func(s side) bool {
		return varies(s.length) || slices.ContainsFunc(s.limits, varies)
	})
}

// Run implements [state.Strategy].
func (t *tiling) Run(deadline int64) {
	t.Sync()
	for t.Before(deadline) {
		if t.depth < 0 || t.placements == 0 {
			t.restart()
		}
		t.advance()
	}
}

// restart tries the largest boxes first.
func (t *tiling) restart() {
	noise := sizeNoise
	if t.allowed == 0 {
		noise = 0
	}
	if t.placements == 0 {
		t.allowed = max(2*t.allowed, firstPlacements)
	}
	t.placements, t.depth = t.allowed, 0
	t.choices[0] = choice{skyline: []ledge{t.ground}, spare: t.spare, waiting: t.sorted(func(i int32) float64 {
		return -float64(t.boxes[i].size[0]*t.boxes[i].size[1]) * (1 + noise*t.Random.Float64())
	})}
}

// advance takes the next way to fill the deepest valley, or backtracks.
func (t *tiling) advance() {
	if t.depth+1 == len(t.choices) {
		t.choices = append(t.choices, choice{})
	}
	c, next := &t.choices[t.depth], &t.choices[t.depth+1]
	valley := c.skyline[c.valley]
	t.Meter.Charge(20)
	for c.tried < len(c.waiting) && !t.fitsValley(c, valley) {
		t.Meter.Add(3)
		c.tried++
	}
	at := c.tried
	c.tried++
	switch rim := t.rim(c); {
	case at < len(c.waiting):
		b := &t.boxes[c.waiting[at]]
		b.origin = point{valley.height, valley.left}
		next.raise(c, ledge{valley.left, b.end(1), b.end(0)})
		next.waiting = append(append(next.waiting[:0], c.waiting[:at]...), c.waiting[at+1:]...)
		next.spare = c.spare
		t.placements--
	case at == len(c.waiting) && rim > valley.height && (rim-valley.height)*valley.width() <= c.spare:
		next.raise(c, ledge{valley.left, valley.right, rim})
		next.waiting = append(next.waiting[:0], c.waiting...)
		next.spare = c.spare - (rim-valley.height)*valley.width()
	default:
		t.depth--
		return
	}
	t.Meter.Add(40 + 8*int64(len(next.skyline)))
	if len(next.waiting) == 0 {
		t.offer()
		return
	}
	next.valley, next.tried = narrowestValley(next.skyline), 0
	t.depth++
}

// fitsValley reports whether the next box can stand at the valley's left end. Of boxes that
// are alike, only the first is tried.
func (t *tiling) fitsValley(c *choice, valley ledge) bool {
	b := &t.boxes[c.waiting[c.tried]]
	if b.size[1] > valley.width() || valley.height < b.lo[0] || valley.height > b.hi[0] || valley.left < b.lo[1] || valley.left > b.hi[1] {
		return false
	}
	if c.tried == 0 {
		return true
	}
	before := &t.boxes[c.waiting[c.tried-1]]
	return before.size != b.size || before.lo != b.lo || before.hi != b.hi
}

// rim returns the height of the valley's lower neighbour.
func (t *tiling) rim(c *choice) int64 {
	rim := t.ceiling
	if c.valley > 0 {
		rim = c.skyline[c.valley-1].height
	}
	if c.valley+1 < len(c.skyline) {
		rim = min(rim, c.skyline[c.valley+1].height)
	}
	return rim
}

// raise sets the skyline to that of an earlier choice, with a ledge at the left of its valley.
func (c *choice) raise(earlier *choice, top ledge) {
	rest := earlier.skyline[earlier.valley]
	rest.left = top.right
	c.skyline = append(c.skyline[:0], earlier.skyline[:earlier.valley]...)
	c.extend(top)
	c.extend(rest)
	for _, l := range earlier.skyline[earlier.valley+1:] {
		c.extend(l)
	}
}

func (c *choice) extend(l ledge) {
	switch last := len(c.skyline) - 1; {
	case l.width() == 0:
	case last >= 0 && c.skyline[last].height == l.height:
		c.skyline[last].right = l.right
	default:
		c.skyline = append(c.skyline, l)
	}
}

// narrowestValley returns a ledge that is lower than its neighbours.
func narrowestValley(skyline []ledge) int {
	chosen, least := 0, int64(math.MaxInt64)
	for i, l := range skyline {
		lower := (i == 0 || skyline[i-1].height > l.height) && (i+1 == len(skyline) || skyline[i+1].height > l.height)
		if lower && l.width() < least {
			chosen, least = i, l.width()
		}
	}
	return chosen
}

// offer lets the network judge the placement, and repair what the other inputs can.
func (t *tiling) offer() {
	const repairs = 20
	t.Frozen = t.owned
	t.Replay(t.Steps())
	t.Repair(repairs)
	t.Frozen = nil
	t.Keep()
}
