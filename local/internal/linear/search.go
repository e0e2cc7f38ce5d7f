package linear

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/local/internal/state"
)

const (
	// samples bounds the columns that one choice compares.
	samples = 80
	// A flipped column rests for up to this many flips.
	tenure = 5
	// mostStressed bounds the rows whose weight rises in one step.
	mostStressed = 64
	// With this many columns for each row, and more, only a core of them is searched.
	// It has corePerRow columns for each row on either side of the greedy solution.
	widestWhole = 200
	corePerRow  = 50
)

// search keeps the cost below the best, and repairs rows, which weigh more the longer
// they are violated (Gao, Yao, Weise and Li, "An efficient local search heuristic with
// row weighting for the unicost set covering problem", 2015).
type search struct {
	*model
	begun bool
	news  state.News
	flips int64
	// order holds the columns by efficiency, until there is a solution to narrow them around.
	order []rated
	// core, if not nil, holds the only columns that are flipped.
	core []entry

	// best is a solution that the network has not seen, if unsent is set.
	best     state.Point
	bestCost int64
	unsent   bool
}

// Run implements [state.Strategy].
func (s *search) Run(deadline int64) {
	s.resume()
	if !s.begun {
		s.begun, s.order = true, s.byEfficiency()
		s.construct()
	}
	if s.news.Arrived(s.State) {
		s.load(s.BestPoint())
		if s.order != nil && s.idle != nil {
			// The greedy solution may have failed only for the inputs that others have now set.
			s.construct()
			s.load(s.BestPoint())
		}
	}
	if s.Solved && s.order != nil {
		if s.isKnapsack() {
			s.narrow(s.order)
		}
		s.order = nil
	}
	for going := true; going && s.Before(deadline); {
		going = s.step()
	}
	s.send()
	if !s.Solved {
		s.Go(s.point(nil))
	}
}

func (s *search) construct() {
	s.assign(func(c *column) bool { return c.cost > 0 })
	if len(s.violated.members) == 0 {
		s.economise(s.order)
		s.note()
		s.send()
	}
	s.cover()
	s.economise(s.order)
	s.note()
	s.send()
}

// isKnapsack reports whether there are few rows, and most columns are only in very long ones.
func (s *search) isKnapsack() bool {
	long := widestWhole * len(s.rows)
	middling := func(r row) bool { return len(r.entries) > corePerRow && len(r.entries) <= long }
	return len(s.order) > long && !slices.ContainsFunc(s.rows, middling)
}

// narrow leaves in the rows only the columns that the greedy choice nearly decided the
// other way. In a knapsack the others are seldom worth a flip (Balas and Zemel, 1980).
// Short rows are side constraints, and keep their columns.
func (s *search) narrow(order []rated) {
	s.load(s.BestPoint())
	inCore := make([]bool, len(s.columns))
	for _, costly := range []bool{true, false} {
		room := corePerRow * (len(s.rows) + 1)
		for _, r := range order {
			if room > 0 && (s.costly.place[r.column] > 0) == costly {
				inCore[r.column], room = true, room-1
				s.core = append(s.core, entry{at: r.column})
			}
		}
		slices.Reverse(order)
	}
	for i := range s.rows {
		if len(s.rows[i].entries) <= corePerRow {
			for _, e := range s.rows[i].entries {
				if !inCore[e.at] {
					inCore[e.at], s.core = true, append(s.core, entry{at: e.at})
				}
			}
		}
	}
	for i := range s.rows {
		s.Meter.Charge(workPerEntry * int64(len(s.rows[i].entries)))
		s.rows[i].entries = slices.DeleteFunc(s.rows[i].entries, func(e entry) bool { return !inCore[e.at] && s.columns[e.at].cost != 0 })
	}
}

func (s *search) wanted() bool { return s.Beats(s.cost) && (!s.unsent || s.cost < s.bestCost) }

// note keeps the assignment if it is the best solution.
func (s *search) note() {
	if len(s.violated.members) == 0 && s.wanted() {
		s.best, s.bestCost, s.unsent = s.point(s.best), s.cost, true
	}
}

func (s *search) send() {
	if s.unsent {
		s.unsent = false
		s.Go(s.best)
		s.resume()
		s.news.Know(s.State)
	}
}

// step reports whether there was anything to do.
func (s *search) step() bool {
	s.note()
	if !s.wanted() {
		return s.cheapen()
	}
	violated := s.violated.members
	if len(violated) == 0 {
		return true
	}
	helped := s.repair(&s.rows[violated[s.Random.IntN(len(violated))]])
	if violated = s.violated.members; len(violated) > 0 && (s.Solved || !helped) {
		from := s.Random.IntN(len(violated))
		for i := range min(len(violated), mostStressed) {
			r := &s.rows[violated[(from+i)%len(violated)]]
			r.weight += r.unit
		}
		s.Meter.Charge(5 * int64(min(len(violated), mostStressed)))
	}
	return true
}

// choice is the best column so far. A rested one beats any other, and the oldest wins a tie.
type choice struct {
	column  int32
	rested  bool
	merit   float64
	flipped int64
}

func (s *search) newChoice() (c choice, restedAt int64) {
	return choice{column: -1, merit: math.Inf(-1)}, s.flips - 1 - s.Random.Int64N(tenure)
}

func (c *choice) consider(other choice) {
	better := other.merit > c.merit || other.merit == c.merit && other.flipped < c.flipped
	if other.rested && !c.rested || other.rested == c.rested && better {
		*c = other
	}
}

func (s *search) take(c choice) bool {
	if c.column < 0 {
		return false
	}
	s.flips++
	s.columns[c.column].flipped = s.flips
	s.flip(c.column)
	return true
}

// cheapen makes the flip that adds the least violation for the cost that it saves.
func (s *search) cheapen() bool {
	best, restedAt := s.newChoice()
	consider := func(j int32) {
		gain := s.gain(j)
		if c := &s.columns[j]; c.saves() {
			best.consider(choice{j, c.flipped <= restedAt, gain / price(c), c.flipped})
		}
	}
	switch costly := s.costly.members; {
	case s.core != nil:
		for _, e := range s.core {
			if s.costly.place[e.at] > 0 {
				consider(e.at)
			}
		}
	case len(costly) <= samples:
		for _, j := range costly {
			consider(j)
		}
	default:
		for range samples {
			consider(costly[s.Random.IntN(len(costly))])
		}
	}
	return s.take(best)
}

// repair makes the best flip that helps a row, and reports whether it has lowered the
// weighted violation.
func (s *search) repair(r *row) bool {
	best, restedAt := s.newChoice()
	s.Meter.Charge(40)
	at, left := s.Random.IntN(len(r.entries)+1), samples
	for range r.entries {
		if at++; at >= len(r.entries) {
			at = 0
		}
		e := r.entries[at]
		c := &s.columns[e.at]
		if s.Meter.Add(workPerEntry); !r.side && (c.direction()*e.coeff > 0) != (r.activity < r.lo) {
			continue
		}
		merit := s.gain(e.at)
		if s.Solved && merit > 0 {
			merit /= price(c)
		}
		best.consider(choice{e.at, c.flipped <= restedAt, merit, c.flipped})
		if left--; left == 0 {
			break
		}
	}
	return s.take(best) && best.merit > 0
}
