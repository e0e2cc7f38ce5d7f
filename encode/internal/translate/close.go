package translate

import "github.com/tandem-csp/tandem/encode/internal/logic"

// form is the family of literals that determines a variable's value.
type form uint8

const (
	open form = iota
	byOrder
	byEquality
	byBits
)

// distinguish asks for enough literals to tell all values apart.
func (t *Translation) distinguish(v *variable) {
	const mostListed = 64
	switch {
	case v.size > 2 && (t.Style == Log || v.size > mostListed && v.equal.count < v.size):
		t.bitsOf(v)
	default:
		t.allEqualities(v)
	}
}

func (t *Translation) allEqualities(v *variable) []lit {
	t.reserve(float64(v.size))
	lits := make([]lit, v.size)
	for rank := range lits {
		lits[rank] = t.rankIs(v, int64(rank))
	}
	return lits
}

func (t *Translation) allBounds(v *variable) {
	t.reserve(float64(v.size))
	for rank := range v.size - 1 {
		t.rankAtMost(v, rank)
	}
}

// close makes the literals of v agree on one value.
func (t *Translation) close(v *variable) {
	if v.size <= 2 {
		v.form = byOrder
		return
	}
	switch t.Style {
	case Direct, Support:
		t.allEqualities(v)
	case Order:
		t.allBounds(v)
	case Log:
		t.bitsOf(v)
	}
	// Defining a literal by bits costs about as much as this many order literals.
	const bitwiseCost = 6
	switch {
	case v.bits != nil && (t.Style == Log || v.size/bitwiseCost > v.atMost.count+v.equal.count):
		t.closeByBits(v)
	case v.bits != nil:
		t.allBounds(v)
		t.closeByOrder(v)
		t.deriveBits(v)
	case v.atMost.count > 0:
		t.closeByOrder(v)
	default:
		t.closeByEquality(v)
	}
}

func (t *Translation) closeByEquality(v *variable) {
	v.form = byEquality
	lits := make([]lit, 0, v.equal.count)
	for _, l := range v.equal.all {
		lits = append(lits, l)
	}
	if v.equal.count == v.size {
		t.Add(lits...)
	}
	t.exclusive(lits)
}

// exclusive is at-most-one, by pairs in the textbook styles that call for it.
func (t *Translation) exclusive(lits []lit) {
	if n := float64(len(lits)); t.byTuples() {
		t.reserve(n * n / 2)
		t.NoPair(lits)
	} else {
		t.AtMostOne(lits)
	}
}

// closeByOrder leaves values that lie between two order literals alike.
func (t *Translation) closeByOrder(v *variable) {
	v.form = byOrder
	for rank, l := range v.equal.all {
		upTo, below := t.rankAtMost(v, rank), t.rankAtMost(v, rank-1)
		t.Add(-l, upTo)
		t.Add(-l, -below)
		t.Add(l, -upTo, below)
	}
	t.chain(v)
}

func (t *Translation) chain(v *variable) {
	previous := logic.False
	for _, l := range v.atMost.all {
		t.Add(-previous, l)
		previous = l
	}
}

// deriveBits sets each bit on each run of values that agree on it. That takes
// two clauses a value, and propagates both ways.
func (t *Translation) deriveBits(v *variable) {
	for i, bit := range v.bits {
		for first := int64(0); first < v.size; {
			value := v.valueAt(first)
			last, _ := v.rank(value | (1<<i - 1))
			t.Add(t.rankAtMost(v, first-1), -t.rankAtMost(v, last), signed(bit, value>>i&1 == 1))
			first = last + 1
		}
	}
}

func (t *Translation) closeByBits(v *variable) {
	v.form = byBits
	upTo := func(n int64) lit { return t.LessEq(v.bits, logic.BitsOf(uint64(n))) }
	t.Add(upTo(v.top()))
	for i, in := range v.domain[1:] {
		t.Add(upTo(v.domain[i].Max), -upTo(in.Min-1))
	}
	for rank, l := range v.atMost.all {
		t.Equate(logic.True, l, upTo(v.valueAt(rank)))
	}
	t.chain(v)
	for rank, l := range v.equal.all {
		unless, value := []lit{l}, v.valueAt(rank)
		for i, bit := range v.bits {
			bit = signed(bit, value>>i&1 == 1)
			t.Add(-l, bit)
			unless = append(unless, -bit)
		}
		t.Add(unless...)
	}
}

func signed(l lit, positive bool) lit {
	if positive {
		return l
	}
	return -l
}
