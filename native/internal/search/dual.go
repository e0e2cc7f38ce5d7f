package search

import (
	"math/bits"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/native/internal/prop"
)

// countBits is the width of the counters for a value's places. A value with more
// places than they hold is no good choice.
const countBits = 4

// duals branches on where a value goes, and not on what a variable takes. In a
// permutation each value needs a place, so one with few places left is as urgent
// as a variable with few values (Hnich, Smith and Walsh, 2004). No dual variables
// are kept: the places are counted at each choice, so other strategies pay nothing.
type duals struct {
	// rates holds the failure rate of each value of each permutation.
	rates [][]failureCount
	// chosen is that of the next decision, or nil if it is an ordinary one.
	chosen *failureCount
}

type failureCount struct{ tried, failed float32 }

// rate starts at a half, and tends to the share of the decisions that have failed.
func (c *failureCount) rate() float32 { return (c.failed + 0.5) / (c.tried + 1) }

func (c *failureCount) note(ok bool) {
	c.tried++
	if !ok {
		c.failed++
	}
}

func (e *Search) initDuals() {
	for _, p := range e.net.Permutations {
		e.rates = append(e.rates, make([]failureCount, p.Span))
	}
}

// dualBranch returns a decision that places the most urgent value, if any is more
// urgent than the variable v.
func (e *Search) dualBranch(v Var) (b branch, found bool) {
	top := e.score(v)
	var best *prop.Permutation
	var value, places int
	for i := range e.net.Permutations {
		p := &e.net.Permutations[i]
		for from := 0; from < p.Span; from += 64 {
			counters, few := e.countPlaces(p, p.Base+int64(from))
			for ; few != 0; few &= few - 1 {
				bit, count := bits.TrailingZeros64(few), 0
				for k, counter := range counters {
					count |= int(counter>>bit&1) << k
				}
				record := &e.rates[i][from+bit]
				if score := record.rate() / float32(count); score > top {
					top, best, value, places = score, p, from+bit, count
					e.chosen = record
				}
			}
		}
	}
	if best == nil {
		return b, false
	}
	return branch{Lit: e.bestPlace(best, best.Base+int64(value)), share: 1 / float32(places)}, true
}

// countPlaces counts the open variables that can take each of 64 values. Bit i of
// counter k is digit k of the count for value i. Few marks the counts that fit, and
// are not 0.
func (e *Search) countPlaces(p *prop.Permutation, from int64) (counters [countBits]uint64, few uint64) {
	var overflow uint64
	open := 0
	for i, v := range p.Vars {
		if e.s.Fixed(v) {
			continue
		}
		open++
		carry := e.s.Chunk(v, from-p.Offsets[i])
		few |= carry
		for k := range counters {
			counters[k], carry = counters[k]^carry, counters[k]&carry
		}
		overflow |= carry
	}
	few &^= overflow
	e.s.Charge(2*len(p.Vars) + 6*open + 6*bits.OnesCount64(few))
	return counters, few
}

// bestPlace gives a value to the variable that had it in the guide or the last run,
// or else to the one with the fewest other values.
func (e *Search) bestPlace(p *prop.Permutation, value int64) (place flat.Lit) {
	s := e.s
	s.Charge(5 * len(p.Vars))
	for i, v := range p.Vars {
		l := flat.Lit{Var: v, Rel: flat.Eq, Value: value - p.Offsets[i]}
		switch {
		case s.Fixed(v) || !s.Has(v, l.Value):
		case e.guided && e.guide[v] == l.Value, e.valueRule == saved && e.phase[v] == l.Value:
			return l
		case place.Var == flat.Zero || s.Size(v) < s.Size(place.Var):
			place = l
		}
	}
	return place
}
