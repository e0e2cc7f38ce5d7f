package logic

import "slices"

// Ladder is a number in unary. Values increase, and Reached[i] says that the
// number is at least Values[i], so Reached[0] is True.
type Ladder struct {
	Values  []int64
	Reached []Lit
}

// Fixed returns a constant.
func Fixed(value int64) Ladder { return Ladder{[]int64{value}, []Lit{True}} }

// Min returns the least value.
func (l Ladder) Min() int64 { return l.Values[0] }

// Max returns the greatest value.
func (l Ladder) Max() int64 { return l.Values[len(l.Values)-1] }

// AtLeast returns the literal that says so.
func (l Ladder) AtLeast(value int64) Lit {
	if i, _ := slices.BinarySearch(l.Values, value); i < len(l.Values) {
		return l.Reached[i]
	}
	return False
}

// From returns the number total - l.
func (l Ladder) From(total int64) Ladder {
	n := len(l.Values)
	out := Ladder{make([]int64, n), make([]Lit, n)}
	out.Reached[0] = True
	for i := range n {
		out.Values[i] = total - l.Values[n-1-i]
		if i > 0 {
			out.Reached[i] = -l.Reached[n-i]
		}
	}
	return out
}

// step returns the distance between neighbouring values, or 0 if it varies.
func (l Ladder) step() int64 {
	if len(l.Values) < 2 {
		return 0
	}
	step := l.Values[1] - l.Values[0]
	for i, value := range l.Values[1:] {
		if value-l.Values[i] != step {
			return 0
		}
	}
	return step
}

// SumAtMost requires min(x + y, ceiling) <= z whenever cond holds.
func (b *Builder) SumAtMost(cond Lit, x, y, z Ladder, ceiling int64) {
	for i, u := range x.Values {
		first, _ := slices.BinarySearch(y.Values, z.Min()-u+1)
		k := 0
		for j := first; j < len(y.Values); j++ {
			sum := min(u+y.Values[j], ceiling)
			if sum <= z.Values[k] {
				continue // the clause of a smaller y says as much
			}
			skipped, _ := slices.BinarySearch(z.Values[k:], sum)
			k += skipped
			if k == len(z.Values) {
				b.Add(-cond, -x.Reached[i], -y.Reached[j])
				break
			}
			b.Add(-cond, -x.Reached[i], -y.Reached[j], z.Reached[k])
		}
		if u+y.Min() > z.Max() {
			break
		}
	}
}
