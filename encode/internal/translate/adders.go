package translate

import (
	"github.com/tandem-csp/tandem/encode/internal/logic"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// balance is a sum in binary, with what it adds on the left and what it
// subtracts on the right.
type balance struct{ left, right logic.Columns }

func (b *balance) put(factor int64, n logic.Bits, shift int) {
	if factor >= 0 {
		b.left.Put(uint64(factor), n, shift)
	} else {
		b.right.Put(uint64(-factor), n, shift)
	}
}

func (b *balance) putConstant(n int64) { b.put(n, logic.Bits{logic.True}, 0) }

func (t *Translation) sumByAdders(cond lit, s sum, rel flat.Rel) {
	var b balance
	constant := -s.bound
	for _, x := range s.terms {
		b.put(x.scale, t.bitsOf(x.variable), 0)
		constant += x.base
	}
	b.putConstant(constant)
	switch left, right := t.Total(b.left), t.Total(b.right); rel {
	case flat.Le:
		t.Add(-cond, t.LessEq(left, right))
	case flat.Eq:
		t.Same(cond, left, right)
	default:
		t.Differ(cond, left, right)
	}
}
