package prop

import (
	"math/bits"
	"slices"
)

// chunkedSpan is the widest span that propagators handle as a bit set.
const chunkedSpan = 4096

func floorDiv(a, b int64) int64 {
	if b == 1 {
		return a
	}
	q := a / b
	if a%b != 0 && (a < 0) != (b < 0) {
		q--
	}
	return q
}

func ceilDiv(a, b int64) int64 { return -floorDiv(-a, b) }

func abs(x int64) int64 { return max(x, -x) }

func identity(n int) []int32 {
	list := make([]int32, n)
	for i := range list {
		list[i] = int32(i)
	}
	return list
}

// sortByKey sorts positions that were nearly in order after the last call.
func sortByKey(order []int32, key []int64) {
	for i := 1; i < len(order); i++ {
		item, j := order[i], i
		for ; j > 0 && key[order[j-1]] > key[item]; j-- {
			order[j] = order[j-1]
		}
		order[j] = item
	}
}

// bitset is a set of small numbers.
type bitset []uint64

func newBitset(n int) bitset    { return make(bitset, (n+63)/64) }
func (b bitset) add(i int)      { b[i>>6] |= 1 << (i & 63) }
func (b bitset) remove(i int)   { b[i>>6] &^= 1 << (i & 63) }
func (b bitset) has(i int) bool { return b[i>>6]>>(i&63)&1 != 0 }

func (b bitset) meets(other bitset) bool {
	for w, word := range b {
		if word&other[w] != 0 {
			return true
		}
	}
	return false
}

// load sets b to the values of v, counted from base.
func (b bitset) load(s *Store, v Var, base int64) {
	for w := range b {
		b[w] = s.Chunk(v, base+int64(w)<<6)
	}
}

// addDomain adds the values of v, counted from base.
func (b bitset) addDomain(s *Store, v Var, base int64) {
	for w := range b {
		b[w] |= s.Chunk(v, base+int64(w)<<6)
	}
}

// count returns how many of the numbers below n are in b.
func (b bitset) count(n int) (count int) {
	for w, word := range b {
		count += bits.OnesCount64(word << max(0, 64*(w+1)-n))
	}
	return count
}

// restrict removes from v the values that b, counted from base, lacks.
func (b bitset) restrict(s *Store, v Var, base int64) bool {
	for w, word := range b {
		if !s.KeepChunk(v, base+int64(w)<<6, word) {
			return false
		}
	}
	return true
}

// matrix is a list of bit sets of one length.
type matrix struct {
	cells []uint64
	words int
}

func newMatrix(rows, columns int) matrix {
	words := (columns + 63) / 64
	return matrix{make([]uint64, rows*words), words}
}

func (m matrix) row(i int) bitset { return m.cells[i*m.words : (i+1)*m.words] }

// keepValues removes from v all but the given values, which are in order.
func keepValues(s *Store, v Var, values []int64) bool {
	s.Charge(10 * len(values))
	if len(values) == 0 || !s.Clamp(v, values[0], values[len(values)-1]) {
		return false
	}
	for i := 1; i < len(values); i++ {
		if !s.RemoveRange(v, values[i-1]+1, values[i]-1) {
			return false
		}
	}
	return true
}

func sortedSet(values []int64) []int64 {
	slices.Sort(values)
	return slices.Compact(values)
}

// mayEqual reports whether x = y + offset is possible, judging wide domains by
// their bounds.
func mayEqual(s *Store, x, y Var, offset int64) bool {
	lo, hi := max(s.Min(x), s.Min(y)+offset), min(s.Max(x), s.Max(y)+offset)
	for from := lo; from <= hi; from += 64 {
		if from-lo > chunkedSpan || s.Chunk(x, from)&s.Chunk(y, from-offset) != 0 {
			return true
		}
	}
	return false
}

// makeEqual enforces x = y + offset, on wide domains only at the bounds.
func makeEqual(s *Store, x, y Var, offset int64) bool {
	for s.Min(x) != s.Min(y)+offset || s.Max(x) != s.Max(y)+offset {
		s.Charge(20)
		if !s.Clamp(x, s.Min(y)+offset, s.Max(y)+offset) || !s.Clamp(y, s.Min(x)-offset, s.Max(x)-offset) {
			return false
		}
	}
	if span := s.Span(x); span > chunkedSpan || s.Size(x) == span && s.Size(y) == span {
		return true
	}
	for from := s.Min(x); from <= s.Max(x); from += 64 {
		s.Meter.Add(15)
		if a, b := s.Chunk(x, from), s.Chunk(y, from-offset); a != b && (!s.KeepChunk(x, from, b) || !s.KeepChunk(y, from-offset, a)) {
			return false
		}
	}
	return true
}

func (b bitset) within(other bitset) bool {
	for w, word := range b {
		if word&^other[w] != 0 {
			return false
		}
	}
	return true
}
