package tree

import (
	"math/big"
	"math/bits"
	"math/rand"
	"slices"

	"github.com/tandem-csp/tandem/native/internal/limit"
)

// ways sets product to the number of solutions of v's descendants under v's
// current value.
func (s *solver) ways(v int32, w weights[big.Int], product *big.Int) *big.Int {
	product.SetInt64(1)
	first := true
	for child := range w.children(s, v) {
		s.Spend(30 + int64(len(child.Bits()))*int64(len(product.Bits())))
		if first {
			product.Set(child)
		} else {
			product.Mul(product, child)
		}
		first = false
	}
	return product
}

// counter returns the [measure] that counts solutions. Counts that are kept
// have to fit in memory, however many digits they have.
func (s *solver) counter(kept bool) measure[big.Int] {
	var product big.Int
	free := s.free
	return func(v int32, w weights[big.Int]) (sum big.Int) {
		if s.unconstrained(v) {
			sum.SetInt64(s.sizes[v])
			return sum
		}
		for ok := s.extend(v, 0); ok; ok = s.extend(v, s.ranks[v]+1) {
			sum.Add(&sum, s.ways(v, w, &product))
		}
		free -= int64(len(sum.Bits())) * bits.UintSize / 8
		if kept && free < 0 {
			s.Stop(limit.TooLarge("the counts of partial solutions do not fit in memory"))
		}
		return sum
	}
}

// totalCount multiplies the counts of roots by halves, which keeps a million
// factors quick.
func totalCount(roots []int32, w weights[big.Int]) *big.Int {
	switch len(roots) {
	case 0:
		return big.NewInt(1)
	case 1:
		return new(big.Int).Set(&w[roots[0]][0])
	}
	left := totalCount(roots[:len(roots)/2], w)
	return left.Mul(left, totalCount(roots[len(roots)/2:], w))
}

func (n *Network) count() *big.Int {
	s, total := n.s, new(big.Int)
	for range s.cases() {
		var w weights[big.Int]
		if s.eliminated && len(s.given) > 0 {
			w = weighGiven(s, s.counter(true), &n.counts)
		} else {
			w = weigh(s, s.counter(false), false)
		}
		total.Add(total, totalCount(s.roots, w))
	}
	return total
}

// sample returns size independent, uniform solutions, or none. Each case
// replaces each sample with the probability of its share of the solutions so far.
func (n *Network) sample(size int, random *rand.Rand) (samples [][]int64) {
	s := n.s
	var total, drawn big.Int
	for range s.cases() {
		w := weighGiven(s, s.counter(true), &n.counts)
		count := totalCount(s.roots, w)
		if s.Err() != nil || count.Sign() == 0 {
			continue
		}
		total.Add(&total, count)
		if samples == nil {
			samples = make([][]int64, size)
		}
		for i := range samples {
			if drawn.Rand(random, &total).Cmp(count) < 0 {
				s.draw(w, random)
				samples[i] = s.solution(samples[i])
			}
		}
	}
	return samples
}

// draw picks each value in proportion to the solutions that extend it.
func (s *solver) draw(w weights[big.Int], random *rand.Rand) {
	var drawn, product big.Int
	for _, v := range slices.Backward(s.order) {
		if s.Err() != nil {
			return
		}
		drawn.Rand(random, &w[v][s.row(&s.buckets[v].message)])
		if s.unconstrained(v) {
			s.assign(v, drawn.Int64())
			continue
		}
		for ok := s.extend(v, 0); ok && drawn.Sub(&drawn, s.ways(v, w, &product)).Sign() >= 0; {
			ok = s.extend(v, s.ranks[v]+1)
		}
	}
}
