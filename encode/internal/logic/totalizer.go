package logic

import (
	"math"
	"slices"
)

// Window is the part of a sum's range that matters: smaller sums count as Lo
// and greater ones as Hi. It must meet the range.
type Window struct {
	Lo, Hi int64
	// Exact defines the sum in both directions. Otherwise it may be overstated.
	Exact bool
}

// Beside returns the window for what is added to the given numbers.
func (w Window) Beside(others []Ladder) Window {
	for _, l := range others {
		w.Lo, w.Hi = w.Lo-l.Max(), w.Hi-l.Min()
	}
	return w
}

func (w Window) clamp(value int64) int64 { return min(max(value, w.Lo), w.Hi) }

// Totalize adds numbers in a balanced tree: the generalised totalizer.
func (b *Builder) Totalize(parts []Ladder, w Window) Ladder {
	switch len(parts) {
	case 0:
		return Fixed(0)
	case 1:
		return parts[0]
	}
	left, right := parts[:len(parts)/2], parts[len(parts)/2:]
	x, y := b.Totalize(left, w.Beside(right)), b.Totalize(right, w.Beside(left))
	m, n := float64(len(x.Values)), float64(len(y.Values))
	if step := x.step(); step != 0 && step == y.step() && MergeSize(m, n, true) < m*n {
		return b.mergeByNetwork(x, y, step, w)
	}
	return b.merge(x, y, w)
}

// MergeSize estimates the clauses that add numbers of m and n values, in one
// direction. Even says that all their values are the same step apart.
func MergeSize(m, n float64, even bool) float64 {
	// A merging network's clauses count double, since it also needs variables.
	if network := 3 * (m + n) * math.Log2(m+n); even && network < m*n {
		return network
	}
	return m * n
}

func (b *Builder) merge(x, y Ladder, w Window) Ladder {
	values := sums(x, y, w)
	sum := Ladder{values, append([]Lit{True}, b.NewLits(len(values)-1)...)}
	for i := 2; i < len(values); i++ {
		b.Add(-sum.Reached[i], sum.Reached[i-1])
	}
	b.SumAtMost(True, x, y, sum, w.Hi)
	if w.Exact {
		b.SumAtMost(True, x.From(0), y.From(0), sum.From(0), -w.Lo)
	}
	return sum
}

// sums lists the values of x + y within the window.
func sums(x, y Ladder, w Window) []int64 {
	lo, hi := w.clamp(x.Min()+y.Min()), w.clamp(x.Max()+y.Max())
	var values []int64
	var seen []bool
	if hi-lo < int64(len(x.Values))*int64(len(y.Values)) {
		seen = make([]bool, hi-lo+1)
	}
	for _, u := range x.Values {
		for _, v := range y.Values {
			sum := w.clamp(u + v)
			if seen == nil || !seen[sum-lo] {
				values = append(values, sum)
			}
			if seen != nil {
				seen[sum-lo] = true
			}
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func (b *Builder) mergeByNetwork(x, y Ladder, step int64, w Window) Ladder {
	least := x.Min() + y.Min()
	needed := (max(min(w.Hi, x.Max()+y.Max())-least, 0) + step - 1) / step
	sum := Fixed(w.clamp(least))
	for i, l := range b.oddEvenMerge(x.Reached[1:], y.Reached[1:], int(needed), w.Exact) {
		if value := w.clamp(least + int64(i+1)*step); value > sum.Max() {
			sum.Values, sum.Reached = append(sum.Values, value), append(sum.Reached, l)
		}
	}
	return sum
}

// oddEvenMerge returns the first n outputs of Batcher's network, which merges
// two lists that have their true literals first.
func (b *Builder) oddEvenMerge(x, y []Lit, n int, exact bool) []Lit {
	x, y = x[:min(len(x), n)], y[:min(len(y), n)]
	n = min(n, len(x)+len(y))
	switch {
	case len(x) == 0 || len(y) == 0:
		return slices.Concat(x, y)
	case len(x) == 1 && len(y) == 1:
		return b.comparator(x[0], y[0], exact)[:n]
	}
	odd := b.oddEvenMerge(everyOther(x), everyOther(y), n/2+1, exact)
	even := b.oddEvenMerge(everyOther(x[1:]), everyOther(y[1:]), n/2, exact)
	out := []Lit{odd[0]}
	for i := 0; len(out) < n; i++ {
		out = append(out, b.comparator(Bits(odd).At(i+1), Bits(even).At(i), exact)...)
	}
	return out[:n]
}

func (b *Builder) comparator(x, y Lit, exact bool) []Lit {
	if exact || x == False || y == False {
		return []Lit{b.Or(x, y), b.And(x, y)}
	}
	out := b.NewLits(2)
	b.Add(-x, out[0])
	b.Add(-y, out[0])
	b.Add(-x, -y, out[1])
	return out
}

func everyOther(lits []Lit) []Lit {
	kept := make([]Lit, (len(lits)+1)/2)
	for i := range kept {
		kept[i] = lits[2*i]
	}
	return kept
}
