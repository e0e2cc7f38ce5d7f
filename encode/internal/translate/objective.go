package translate

import (
	"math"
	"slices"

	"github.com/tandem-csp/tandem/encode/internal/logic"
)

// objective is the sum to minimise. Its circuit waits for the first bound,
// because a totalizer need not count beyond that.
type objective struct {
	terms       []term
	least, most int64
	// inBinary says that some term has bits only.
	inBinary bool

	built  bool
	ladder logic.Ladder
	bits   logic.Bits
}

// prepareObjective asks for the literals that the circuit will need.
func (t *Translation) prepareObjective() {
	if t.model.Objective == nil {
		return
	}
	o := &t.objective
	o.terms = t.grouped(t.weighted(t.model.Objective.Terms))
	for _, x := range o.terms {
		o.least, o.most = o.least+x.min(), o.most+x.max()
		// A wider term would get a literal for each value just for the objective, so it takes bits.
		const widestInUnary = 2048
		mostlyOrdered := x.atMost.count+x.equal.count > x.size/4
		if x.size > 2 && (t.Style == Log || !mostlyOrdered && (x.size > widestInUnary || x.bits != nil && len(o.terms) == 1)) {
			o.inBinary = true
			t.bitsOf(x.variable)
		} else {
			t.allBounds(x.variable)
		}
	}
}

// CostRange returns bounds on the sum of the objective's terms.
func (t *Translation) CostRange() (least, most int64) { return t.objective.least, t.objective.most }

// Costs returns a reading for each part of that sum.
func (t *Translation) Costs() []Reading {
	readings := make([]Reading, len(t.objective.terms))
	for i, x := range t.objective.terms {
		readings[i] = x.reading()
	}
	return readings
}

// CostInputs calls visit with the literals that later calls of CostAtMost may use.
func (t *Translation) CostInputs(visit func(lit)) {
	o := &t.objective
	lists := [][]lit{o.ladder.Reached, o.bits}
	for _, x := range o.terms {
		if !o.built {
			lists = append(lists, x.reading().Lits, x.bits)
		}
	}
	for _, l := range slices.Concat(lists...) {
		visit(l)
	}
}

// CostAtMost returns a literal that implies that the sum of the objective's terms
// is at most bound. No later bound may exceed the first.
func (t *Translation) CostAtMost(bound int64) (l logic.Lit, err error) {
	o := &t.objective
	if bound < o.least || bound >= o.most {
		return logic.Constant(bound >= o.least), nil
	}
	err = t.guarded(func() {
		t.begin("objective", t.ObjectiveLine)
		if !o.built {
			t.buildObjective(newSum(slices.Clone(o.terms), bound))
		}
		if o.bits != nil {
			l = t.LessEq(o.bits, logic.BitsOf(uint64(bound-o.least)))
		} else {
			l = -o.ladder.AtLeast(bound - o.least + 1)
		}
	})
	return l, err
}

func (t *Translation) buildObjective(s sum) {
	o := &t.objective
	o.built = true
	e := estimate{math.Inf(1), s.adderSize()}
	if !o.inBinary && s.span <= logic.MaxSpan {
		_, e.unary = s.subtreeSize(s.terms, 0)
	}
	// Every proof of optimality goes through this one sum.
	if e.within(globalAllowance) {
		t.reserve(e.unary)
		o.ladder = t.Totalize(t.ladders(s.terms), logic.Window{Hi: s.bound + 1})
		return
	}
	t.reserve(e.binary)
	var columns logic.Columns
	for _, x := range s.terms {
		columns.Put(uint64(x.stride()), t.distanceFromLeast(x), 0)
	}
	o.bits = t.Total(columns)
}

// distanceFromLeast returns how many strides x is above its least value.
func (t *Translation) distanceFromLeast(x term) logic.Bits {
	bits := t.bitsOf(x.variable)
	if x.scale > 0 {
		return bits
	}
	// In two's complement, top - n is top + 1 plus the inverted bits of n.
	inverted := make(logic.Bits, len(bits))
	for i, bit := range bits {
		inverted[i] = -bit
	}
	var difference logic.Columns
	difference.Put(1, inverted, 0)
	difference.Put(1, logic.BitsOf(uint64(x.top()+1)), 0)
	return t.Total(difference)[:len(bits)]
}
