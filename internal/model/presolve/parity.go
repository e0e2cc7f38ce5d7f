package presolve

import (
	"math/bits"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/xors"
)

// parityRow says that the values of its variables add up to an odd number, or an even one.
type parityRow struct {
	constraint int
	vars       []flat.Var
	odd        bool
}

// solveParities reads Xor constraints, also as clauses, and equations modulo 2, and solves that
// system by Gauss-Jordan elimination. It keeps what comes out about one two-valued variable, or
// about two. Clause learning needs exponential time for this, and a relaxation sees nothing.
func (p *presolver) solveParities() {
	rows := p.paritiesOfClauses()
	// Equations whose every open term counts modulo 2, as those that count literals do,
	// rarely say anything new unless there are others.
	promising := rows != nil
	for i, c := range p.constraints {
		if row, lossy, ok := p.parityOf(c); ok {
			row.constraint = i
			rows, promising = append(rows, row), promising || lossy
		}
	}
	if !promising {
		return
	}
	s := p.newParitySystem(p.withoutSingletonColumns(rows))
	if s == nil {
		return
	}
	s.eliminate()
	for i := range s.rows {
		s.conclude(i)
	}
}

// hasOneParity reports whether all values of v are even, or all odd.
func (p *presolver) hasOneParity(v flat.Var) bool {
	for _, in := range p.Domains[v] {
		if in.Min != in.Max || (in.Min^p.Min(v))&1 != 0 {
			return false
		}
	}
	return true
}

// shownByParity reports whether v has two values, and its parity tells them apart.
func (p *presolver) shownByParity(v flat.Var) bool { return p.TwoValued(v) && !p.hasOneParity(v) }

// saysEven reports whether a literal holds when its variable, which is shown by its parity, is even.
func (p *presolver) saysEven(l flat.Lit) bool {
	low := p.Min(l.Var)
	return l.Rel.Holds(low, l.Value) == (low&1 == 0)
}

// paritiesOfClauses returns the equations that are written out as all of their clauses.
func (p *presolver) paritiesOfClauses() (rows []parityRow) {
	var clauses [][]uint32
	var constraints []int
	for i, c := range p.constraints {
		clause, ok := c.(*flat.Clause)
		hidden := func(l flat.Lit) bool { return !p.open(l) || !p.shownByParity(l.Var) }
		if !ok || len(clause.Lits) < xors.MinWidth || len(clause.Lits) > xors.MaxWidth || slices.ContainsFunc(clause.Lits, hidden) {
			continue
		}
		p.charge(4 * workPerOccurrence * len(clause.Lits))
		lits := make([]uint32, len(clause.Lits))
		for k, l := range clause.Lits {
			if lits[k] = 2 * uint32(l.Var); p.saysEven(l) {
				lits[k]++
			}
		}
		clauses, constraints = append(clauses, lits), append(constraints, i)
	}
	equations, _ := xors.Find(slices.Values(clauses), len(clauses))
	for _, e := range equations {
		row := parityRow{constraint: constraints[e.Clause], odd: e.Odd}
		for _, v := range e.Vars {
			row.vars = append(row.vars, flat.Var(v))
		}
		rows = append(rows, row)
	}
	return rows
}

// parityOf returns c modulo 2, and whether that is all of c or hides an open variable.
func (p *presolver) parityOf(c flat.Constraint) (row parityRow, promising, ok bool) {
	// Partial: only these are equations.
	switch c := c.(type) {
	case *flat.Xor:
		row.odd = true
		for _, l := range c.Lits {
			if !p.open(l) || !p.shownByParity(l.Var) {
				return row, false, false
			}
			row.vars, row.odd = append(row.vars, l.Var), row.odd != p.saysEven(l)
		}
		return row, true, true
	case *flat.Linear:
		if c.Rel != flat.Eq || c.If != flat.True {
			return row, false, false
		}
		p.charge(2 * workPerOccurrence * len(c.Terms))
		row.odd = c.RHS&1 == 1
		for _, t := range c.Terms {
			if t.Coeff&1 == 1 && !p.hasOneParity(t.Var) {
				row.vars = append(row.vars, t.Var)
				continue
			}
			row.odd = row.odd != (t.Coeff&p.Min(t.Var)&1 == 1)
			promising = promising || !p.Fixed(t.Var)
		}
		return row, promising, true
	}
	return row, false, false
}

// withoutSingletonColumns drops the rows that only define the parity of a wide variable.
func (p *presolver) withoutSingletonColumns(rows []parityRow) []parityRow {
	count := make([]int32, len(p.Domains))
	for _, row := range rows {
		for _, v := range row.vars {
			count[v]++
		}
	}
	lone := func(v flat.Var) bool { return count[v] == 1 && !p.TwoValued(v) }
	return slices.DeleteFunc(rows, func(row parityRow) bool { return slices.ContainsFunc(row.vars, lone) })
}

// paritySystem holds rows as bit sets, with a last column for the right-hand side.
type paritySystem struct {
	*presolver
	rows    []parityRow
	bits    [][]uint64
	columns []flat.Var
}

// newParitySystem returns nil if the matrix would be too large.
func (p *presolver) newParitySystem(rows []parityRow) *paritySystem {
	const maxWords = 1 << 20
	s := &paritySystem{presolver: p, rows: rows}
	position := make([]int32, len(p.Domains))
	// Wide variables go first, so that the last rows are free of them.
	for _, twoValued := range []bool{false, true} {
		for _, row := range rows {
			for _, v := range row.vars {
				if position[v] == 0 && p.TwoValued(v) == twoValued {
					s.columns = append(s.columns, v)
					position[v] = int32(len(s.columns))
				}
			}
		}
	}
	words := len(s.columns)/64 + 1
	if words*len(rows) > maxWords {
		return nil
	}
	for _, row := range rows {
		p.charge(workPerRewrite + words)
		set := make([]uint64, words)
		for _, v := range row.vars {
			flip(set, int(position[v]-1))
		}
		if row.odd {
			flip(set, len(s.columns))
		}
		s.bits = append(s.bits, set)
	}
	return s
}

func flip(set []uint64, i int) { set[i/64] ^= 1 << (i % 64) }

func has(set []uint64, i int) bool { return set[i/64]>>(i%64)&1 == 1 }

func (s *paritySystem) eliminate() {
	rank := 0
	for column := 0; column < len(s.columns) && !s.stopped(); column++ {
		s.charge(3 * len(s.bits))
		found := slices.IndexFunc(s.bits[rank:], func(set []uint64) bool { return has(set, column) })
		if found < 0 {
			continue
		}
		s.bits[rank], s.bits[rank+found] = s.bits[rank+found], s.bits[rank]
		pivot := s.bits[rank][column/64:]
		for i, set := range s.bits {
			if i != rank && has(set, column) {
				s.meter.Add(int64(len(pivot)))
				for k, word := range pivot {
					set[column/64+k] ^= word
				}
			}
		}
		rank++
	}
}

func (s *paritySystem) conclude(i int) {
	var oddValues []flat.Lit
	for k, word := range s.bits[i] {
		for ; word != 0; word &= word - 1 {
			column := 64*k + bits.TrailingZeros64(word)
			if column == len(s.columns) {
				break
			}
			v := s.columns[column]
			if len(oddValues) == 2 || !s.shownByParity(v) {
				return
			}
			oddValues = append(oddValues, v.Eq(s.Min(v)))
			if s.Min(v)&1 == 0 {
				oddValues[len(oddValues)-1] = v.Eq(s.Max(v))
			}
		}
	}
	// With padding, the row says "x or y, but not both", or else that x and y agree.
	oddValues = append(oddValues, flat.False, flat.False)
	x, y := oddValues[0], oddValues[1]
	if !has(s.bits[i], len(s.columns)) {
		y = y.Not()
	}
	before := len(s.model.Constraints)
	s.addClause(s.rows[i].constraint, x, y)
	s.addClause(s.rows[i].constraint, x.Not(), y.Not())
	if len(s.model.Constraints) > before {
		s.earned++
	}
}
