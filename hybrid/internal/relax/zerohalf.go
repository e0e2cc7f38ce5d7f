package relax

import (
	"cmp"
	"math/bits"
	"slices"
)

const (
	// maxParityRows bounds the system that is eliminated.
	maxParityRows = 2000
	// maxZeroHalves is how many of its sums are tried as cuts.
	maxZeroHalves = 100
	// mostLoss is how much slack a sum may have. At 1 its cut is no longer violated.
	mostLoss = 0.9
)

// parityRow is a sum of rows modulo 2.
type parityRow struct {
	// columns marks the odd coefficients, and members the rows that were summed.
	columns, members bitSet
	oddLimit         bool
	slack            float64
}

type bitSet []uint64

func newBitSet(n int) bitSet    { return make(bitSet, (n+63)/64) }
func (b bitSet) flip(i int)     { b[i/64] ^= 1 << (i % 64) }
func (b bitSet) has(i int) bool { return b[i/64]>>(i%64)&1 == 1 }
func (b bitSet) flipAll(c bitSet) {
	for k, word := range c {
		b[k] ^= word
	}
}

func (b bitSet) all(yield func(int) bool) {
	for k, word := range b {
		for ; word != 0; word &= word - 1 {
			if !yield(64*k + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// cutZeroHalves looks for rows whose sum has even coefficients and an odd limit, so
// that halving it rounds the limit down (Caprara and Fischetti 1996). Columns at a
// bound may stay odd for free, and Gaussian elimination cancels the others, those
// furthest from a bound first (Koster, Zymolka and Kutschka 2009).
func (c *cutter) cutZeroHalves() {
	var distances []part
	for _, l := range c.live {
		if p, _ := c.distanceOfColumn(l.column); p.value > integerTolerance {
			distances = append(distances, p)
		}
	}
	if len(distances) > maxParityRows {
		return
	}
	slices.SortStableFunc(distances, func(a, b part) int { return cmp.Compare(b.value, a.value) })
	rows, sums := c.parityRows(distances)
	used := make([]bool, len(sums))
	type candidate struct {
		members bitSet
		loss    float64
	}
	var candidates []candidate
	consider := func(sum *parityRow) {
		if !sum.oddLimit {
			return
		}
		loss := sum.slack
		for k := range sum.columns.all {
			loss += distances[k].value
			if loss > mostLoss {
				return
			}
		}
		if loss <= mostLoss {
			candidates = append(candidates, candidate{slices.Clone(sum.members), loss})
		}
	}
	for k := range distances {
		c.solver.Charge(4 * len(sums))
		// The sums are sorted by their first slack, so the pivot is a tight one.
		pivot := 0
		for pivot < len(sums) && (used[pivot] || !sums[pivot].columns.has(k)) {
			pivot++
		}
		if pivot == len(sums) {
			continue
		}
		used[pivot] = true
		for i := range sums {
			if sum := &sums[i]; i != pivot && sum.columns.has(k) && sum.slack < mostLoss {
				sum.columns.flipAll(sums[pivot].columns)
				sum.members.flipAll(sums[pivot].members)
				sum.oddLimit = sum.oddLimit != sums[pivot].oddLimit
				sum.slack += sums[pivot].slack
				c.solver.Charge(10 + len(sum.columns) + len(sum.members))
			}
		}
	}
	for i := range sums {
		consider(&sums[i])
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.loss, b.loss) })
	for _, candidate := range candidates[:min(len(candidates), maxZeroHalves)] {
		if c.overdue() {
			return
		}
		var members []weightedRow
		for i := range candidate.members.all {
			members = append(members, rows[i])
		}
		if s, ok := c.aggregate(members); ok {
			s.round(2)
			c.proposeShifted(s)
		}
	}
}

// parityRows returns the nearly tight rows, tightest first, as they are and modulo 2.
func (c *cutter) parityRows(distances []part) (rows []weightedRow, sums []parityRow) {
	place := map[int32]int{}
	for k, p := range distances {
		place[p.column] = k
	}
	var slacks []part
	for _, r := range c.active {
		if slack, _ := c.distanceOfRow(r); slack.value < mostLoss {
			slacks = append(slacks, slack)
		}
	}
	slices.SortStableFunc(slacks, func(a, b part) int { return cmp.Compare(a.value, b.value) })
	slacks = slacks[:min(len(slacks), maxParityRows)]
	for i, slack := range slacks {
		r := weightedRow{slack.slack, -slack.coeff}
		sum := parityRow{newBitSet(len(distances)), newBitSet(len(slacks)), r.side()&1 == 1, max(slack.value, 0)}
		sum.members.flip(i)
		for k, j := range r.columns {
			if r.coeffs[k]&1 == 0 {
				continue
			}
			p, bound := c.distanceOfColumn(j)
			sum.oddLimit = sum.oddLimit != (bound&1 == 1)
			if p.value > integerTolerance {
				sum.columns.flip(place[j])
			}
		}
		c.solver.Charge(200 + 8*len(r.columns))
		rows, sums = append(rows, r), append(sums, sum)
	}
	return rows, sums
}
