package translate

import (
	"iter"
	"maps"
	"math/bits"
	"slices"
	"sort"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/encode/internal/logic"
)

// variable is an integer whose least value is 0. It gets each literal when a
// constraint first asks for it, and close ties them together at the end.
type variable struct {
	domain csp.Domain
	size   int64
	// firstRank holds the rank of each interval's least value, if there are holes.
	firstRank []int64
	// atMost and equal are by rank. With two values there is only atMost's one.
	atMost, equal literals
	bits          logic.Bits
	// byValue says that some constraint will ask for all of equal.
	byValue bool
	// upward makes solvers try great values first.
	upward bool
	// form says which literals hold the value, once the variable is closed.
	form form
}

// literals maps ranks to literals, by a slice unless the domain is wide.
type literals struct {
	dense  []lit
	sparse map[int64]lit
	count  int64
}

// widestDense is the most values that get an array of literals, of 16 KiB. Wider domains
// mostly use few of theirs.
const widestDense = 1 << 12

func (s *literals) get(rank int64) lit {
	if s.dense != nil {
		return s.dense[rank]
	}
	return s.sparse[rank]
}

func (s *literals) put(rank int64, l lit, size int64) {
	s.count++
	if s.count == 1 && size <= widestDense {
		s.dense = make([]lit, size)
	} else if s.count == 1 {
		s.sparse = map[int64]lit{}
	}
	if s.dense != nil {
		s.dense[rank] = l
	} else {
		s.sparse[rank] = l
	}
}

// all yields the literals by increasing rank.
func (s *literals) all(yield func(int64, lit) bool) {
	for rank, l := range s.dense {
		if l != 0 && !yield(int64(rank), l) {
			return
		}
	}
	if s.sparse == nil {
		return
	}
	for _, rank := range slices.Sorted(maps.Keys(s.sparse)) {
		if !yield(rank, s.sparse[rank]) {
			return
		}
	}
}

// newInteger returns a fresh variable, as the term that has the given domain.
func (t *Translation) newInteger(d csp.Domain) term {
	t.spend(workPerClause + workPerItem*int64(len(d)))
	v := &variable{domain: d, size: d.Size()}
	if d.Min() != 0 {
		v.domain = mapped(d, 1, -d.Min())
	}
	if len(d) > 1 {
		v.firstRank = make([]int64, len(d))
		for i, in := range d[:len(d)-1] {
			v.firstRank[i+1] = v.firstRank[i] + in.Max - in.Min + 1
		}
	}
	t.variables = append(t.variables, v)
	return term{v, 1, d.Min()}
}

// indicator returns the term that is 1 when l holds, and otherwise 0.
func (t *Translation) indicator(l lit) term {
	if l == logic.True || l == logic.False {
		return t.terms[0].plus(int64(max(l, 0)))
	}
	v := &variable{domain: csp.Range(0, 1), size: 2}
	v.atMost.put(0, -l, 1)
	return term{v, 1, 0}
}

func (v *variable) top() int64 { return v.domain.Max() }

func (v *variable) width() int { return bits.Len64(uint64(v.top())) }

// rank returns the rank of the greatest value up to n, which is not negative,
// and whether that value is n.
func (v *variable) rank(n int64) (rank int64, exact bool) {
	if v.firstRank == nil {
		return min(n, v.size-1), n < v.size
	}
	i := sort.Search(len(v.domain), func(i int) bool { return v.domain[i].Min > n }) - 1
	in := v.domain[i]
	return v.firstRank[i] + min(n, in.Max) - in.Min, n <= in.Max
}

func (v *variable) valueAt(rank int64) int64 {
	if v.firstRank == nil {
		return rank
	}
	i := sort.Search(len(v.domain), func(i int) bool { return v.firstRank[i] > rank }) - 1
	return v.domain[i].Min + rank - v.firstRank[i]
}

func (t *Translation) rankAtMost(v *variable, rank int64) lit {
	if rank < 0 || rank >= v.size-1 {
		return logic.Constant(rank >= 0)
	}
	l := v.atMost.get(rank)
	if l == 0 {
		l = t.New()
		if v.upward {
			l = -l
		}
		v.atMost.put(rank, l, v.size-1)
	}
	return l
}

func (t *Translation) rankIs(v *variable, rank int64) lit {
	switch {
	case v.size <= 2 && rank == 0:
		return t.rankAtMost(v, 0)
	case v.size <= 2:
		return -t.rankAtMost(v, 0)
	}
	l := v.equal.get(rank)
	if l == 0 {
		l = t.New()
		v.equal.put(rank, l, v.size)
	}
	return l
}

// bitsOf returns the variable in binary. A closed variable that has no bits
// must have all of atMost.
func (t *Translation) bitsOf(v *variable) logic.Bits {
	switch {
	case v.bits != nil:
	case v.size <= 2:
		v.bits = logic.BitsOf(uint64(v.top()))
		for i, bit := range v.bits {
			v.bits[i] = t.And(bit, -t.rankAtMost(v, 0))
		}
	default:
		v.bits = t.NewLits(v.width())
		if v.form != open {
			t.deriveBits(v)
		}
	}
	return v.bits
}

// term is scale * variable + base. Since base is one of its values, scaling
// overflows only if the values do.
type term struct {
	*variable
	scale, base int64
}

func (x term) times(factor int64) term { return term{x.variable, x.scale * factor, x.base * factor} }

func (x term) plus(n int64) term { return term{x.variable, x.scale, x.base + n} }

func (x term) min() int64 { return min(x.base, x.base+x.scale*x.top()) }

func (x term) max() int64 { return max(x.base, x.base+x.scale*x.top()) }

func (x term) span() int64 { return x.stride() * x.top() }

func (x term) stride() int64 { return max(x.scale, -x.scale) }

// values yields the values by the variable's rank, so downward if scale is negative.
func (x term) values() iter.Seq2[int64, int64] {
	return func(yield func(rank, value int64) bool) {
		var rank int64
		for n := range x.domain.All() {
			if !yield(rank, x.base+x.scale*n) {
				return
			}
			rank++
		}
	}
}

// find returns the rank at which x has a value.
func (x term) find(value int64) (rank int64, ok bool) {
	n := value - x.base
	if x.scale != 1 {
		if n%x.scale != 0 {
			return 0, false
		}
		n /= x.scale
	}
	if n < 0 {
		return 0, false
	}
	return x.rank(n)
}

func (t *Translation) equals(x term, value int64) lit {
	if rank, ok := x.find(value); ok {
		return t.rankIs(x.variable, rank)
	}
	return logic.False
}

func (t *Translation) atMost(x term, bound int64) lit {
	switch {
	case x.scale < 0:
		return -t.atMost(x.times(-1), -bound-1)
	case bound < x.base:
		return logic.False
	}
	rank, _ := x.rank((bound - x.base) / x.scale)
	return t.rankAtMost(x.variable, rank)
}

func (t *Translation) atLeast(x term, bound int64) lit { return -t.atMost(x, bound-1) }

// ladder returns x in unary.
func (t *Translation) ladder(x term) logic.Ladder {
	t.reserve(float64(x.size))
	t.spend(workPerItem * x.size)
	l := logic.Ladder{Values: make([]int64, x.size), Reached: make([]lit, x.size)}
	for rank, value := range x.values() {
		if x.scale > 0 {
			l.Values[rank], l.Reached[rank] = value, -t.rankAtMost(x.variable, rank-1)
		} else {
			l.Values[x.size-1-rank], l.Reached[x.size-1-rank] = value, t.rankAtMost(x.variable, rank)
		}
	}
	return l
}

func (t *Translation) ladders(terms []term) []logic.Ladder {
	ladders := make([]logic.Ladder, len(terms))
	for i, x := range terms {
		ladders[i] = t.ladder(x)
	}
	return ladders
}
