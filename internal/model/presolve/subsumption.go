package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

// setRow says of some literals that at least one holds, or at most one, or both.
type setRow struct {
	constraint      int
	lits            []int32 // sorted
	signature       uint64
	atLeast, atMost bool
}

// subsume compares each clause, at-most-one and exactly-one with those that contain it
// (Eén and Biere, "Effective preprocessing in SAT through variable and clause
// elimination", 2005). A clause around a clause is redundant, and so is an at-most-one
// within an at-most-one. An at-most-one around a clause has its other literals false.
func (p *presolver) subsume() {
	numbers := p.newNumbering()
	rows := p.setRows(numbers)
	containing := newLists(numbers.count(), func(put func(literal, row int32)) {
		for i, row := range rows {
			for _, l := range row.lits {
				put(l, int32(i))
			}
		}
	})
	for i := 0; i < len(rows) && !p.stopped(); i++ {
		inner := &rows[i]
		rarest := slices.MinFunc(inner.lits, func(a, b int32) int { return len(containing.of(a)) - len(containing.of(b)) })
		p.charge(workPerVisit + workPerOccurrence*(len(inner.lits)+len(containing.of(rarest))))
		for _, k := range containing.of(rarest) {
			outer := &rows[k]
			if outer != inner && inner.signature&^outer.signature == 0 && len(inner.lits) <= len(outer.lits) {
				p.compareRows(inner, outer, numbers)
			}
		}
	}
}

func (p *presolver) compareRows(inner, outer *setRow, numbers *numbering) {
	p.charge(workPerLookup)
	gone := p.model.Constraints[inner.constraint] == nil || p.model.Constraints[outer.constraint] == nil
	if gone || !isSubset(inner.lits, outer.lits) {
		return
	}
	p.charge(workPerOccurrence * len(outer.lits))
	if inner.atLeast && outer.atMost {
		for _, l := range outer.lits {
			if _, shared := slices.BinarySearch(inner.lits, l); !shared {
				p.assume(numbers.lit(l).Not())
			}
		}
	}
	switch {
	case inner.atLeast && (!outer.atMost || inner.atMost):
		p.drop(outer.constraint)
	case outer.atMost && (!inner.atLeast || outer.atLeast):
		p.drop(inner.constraint)
	}
}

func (p *presolver) setRows(numbers *numbering) []setRow {
	var rows []setRow
	var lits []flat.Lit
	var block []int32
	for i, c := range p.constraints {
		if p.stopped() {
			break
		}
		row := setRow{constraint: i}
		lits, row.atLeast, row.atMost = p.asSet(c, lits[:0])
		if len(lits) == 0 || slices.ContainsFunc(lits, func(l flat.Lit) bool { return !p.open(l) }) {
			continue
		}
		p.charge(workPerLookup * len(lits))
		start := len(block)
		for _, l := range lits {
			number := numbers.number(l)
			block = append(block, number)
			row.signature |= 1 << (number % 64)
		}
		slices.Sort(block[start:])
		row.lits = slices.Compact(block[start:])
		rows = append(rows, row)
	}
	return rows
}

// asSet appends the literals of a clause, or of a sum that counts literals up to one.
func (p *presolver) asSet(c flat.Constraint, buffer []flat.Lit) (lits []flat.Lit, atLeast, atMost bool) {
	if clause, ok := c.(*flat.Clause); ok {
		return append(buffer, clause.Lits...), true, false
	}
	sum, ok := c.(*flat.Linear)
	if !ok {
		return buffer, false, false
	}
	lits, count, ok := p.asCount(sum, buffer)
	if !ok || count != 1 {
		return buffer, false, false
	}
	return lits, sum.Rel == flat.Eq, true
}

// asCount appends the literals of a sum that counts them. Its Rel, which is Le or Eq,
// then compares their number with count.
func (p *presolver) asCount(c *flat.Linear, buffer []flat.Lit) (lits []flat.Lit, count int64, ok bool) {
	if c.If != flat.True || c.Rel == flat.Ne {
		return nil, 0, false
	}
	lits, count = buffer, c.RHS
	for _, t := range c.Terms {
		switch {
		case abs(t.Coeff) != 1 || !p.IsBool(t.Var):
			return nil, 0, false
		case t.Coeff == 1:
			lits = append(lits, t.Var.Eq(1))
		default:
			lits, count = append(lits, t.Var.Ne(1)), count+1
		}
	}
	return lits, count, true
}
