package presolve

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

// oddPrimes are the moduli that models mostly use. The parity pass has 2.
var oddPrimes = []int64{3, 5, 7, 11, 13}

const (
	// maxModularCells keeps a matrix within 4 MiB, and maxModularWork is for all primes.
	maxModularCells, maxModularWork = 1 << 22, 100_000_000
	// A domain of up to maxSifted values loses those with the wrong remainder. A wider one
	// would become too many intervals, and only has its bounds moved.
	maxSifted = 256
	// A row of up to maxKeptRow variables propagates early enough to be worth adding.
	maxKeptRow = 3
)

// modularRow is an equation modulo a prime, without the terms that have one remainder.
type modularRow struct {
	terms []flat.Term
	total int64
}

// solveModuloPrimes does for odd primes what solveParities does for 2. It tries a prime
// where several equations leave a multiple of it open, as "sum mod 3 = 1" does, and keeps
// the shortest rows that elimination leaves.
func (p *presolver) solveModuloPrimes() {
	p.deadline = min(p.deadline, p.meter.Total()+maxModularWork)
	equations := p.scaledEquations()
	if equations == nil {
		return
	}
	uses := make([]int32, len(p.Domains))
	for _, i := range equations {
		for _, v := range p.scope(p.model.Constraints[i]) {
			uses[v]++
		}
	}
	// An equation in which a wide variable of its own can have any remainder says nothing.
	var binding []int
	for _, i := range equations {
		c := p.equation(i)
		defines := func(t flat.Term) bool {
			return uses[t.Var] == 1 && abs(t.Coeff) == 1 && p.Domains[t.Var].Size() > slices.Max(oddPrimes) && p.domainStride(t.Var) == 1
		}
		if p.charge(workPerOccurrence * len(c.Terms)); !slices.ContainsFunc(c.Terms, defines) {
			binding = append(binding, i)
		}
	}
	for _, prime := range oddPrimes {
		if !p.stopped() && p.leaveMultiplesOpen(binding, uses, prime) {
			p.solveModulo(binding, prime)
		}
	}
}

// leaveMultiplesOpen reports whether two equations have a term of their own that moves in
// multiples of the prime.
func (p *presolver) leaveMultiplesOpen(equations []int, uses []int32, prime int64) bool {
	found := 0
	for _, i := range equations {
		c := p.equation(i)
		p.charge(2 * len(c.Terms))
		if slices.ContainsFunc(c.Terms, func(t flat.Term) bool { return uses[t.Var] == 1 && !p.Fixed(t.Var) && p.vanishes(t, prime) }) {
			found++
		}
	}
	return found >= 2
}

// vanishes reports whether all values of a term have one remainder.
func (p *presolver) vanishes(t flat.Term, prime int64) bool {
	return t.Coeff%prime == 0 || p.domainStride(t.Var)%prime == 0
}

func (p *presolver) solveModulo(equations []int, prime int64) {
	var vars []flat.Var
	rows, columnOf := make([]modularRow, len(equations)), map[flat.Var]int{}
	shortest := len(p.Domains)
	for i, position := range equations {
		c := p.equation(position)
		p.charge(workPerRewrite + workPerLookup*len(c.Terms))
		rows[i].total = c.RHS
		for _, t := range c.Terms {
			if p.vanishes(t, prime) {
				rows[i].total -= t.Coeff * p.Min(t.Var)
				continue
			}
			if _, known := columnOf[t.Var]; !known {
				columnOf[t.Var], vars = len(vars), append(vars, t.Var)
			}
			rows[i].terms = append(rows[i].terms, t)
		}
		if n := len(rows[i].terms); n > 1 {
			shortest = min(shortest, n)
		}
		if len(rows)*len(vars) > maxModularCells {
			return
		}
	}
	matrix := make([][]uint8, len(rows))
	for i, row := range rows {
		p.charge(len(vars) / 4)
		matrix[i] = make([]uint8, len(vars)+1)
		for _, t := range row.terms {
			matrix[i][columnOf[t.Var]] = uint8(floorMod(t.Coeff, prime))
		}
		matrix[i][len(vars)] = uint8(floorMod(row.total, prime))
	}
	p.eliminateModulo(matrix, prime)
	for _, row := range matrix {
		p.charge(len(vars))
		reduced := modularRow{total: int64(row[len(vars)])}
		for column, v := range vars {
			if row[column] != 0 && len(reduced.terms) <= maxKeptRow {
				reduced.terms = append(reduced.terms, v.Times(int64(row[column])))
			}
		}
		if n := len(reduced.terms); n <= 1 || n <= maxKeptRow && n < shortest {
			p.requireModulo(reduced, prime, equations[0])
		}
	}
}

// eliminateModulo is Gauss-Jordan elimination. The last column is the right-hand side.
func (p *presolver) eliminateModulo(matrix [][]uint8, prime int64) {
	// A cell plus a product of two is below prime * prime, and so fits a byte.
	var remainder [256]uint8
	for n := range remainder {
		remainder[n] = uint8(int64(n) % prime)
	}
	for column, rank := 0, 0; column < len(matrix[0])-1 && !p.stopped(); column++ {
		p.charge(3 * len(matrix))
		found := slices.IndexFunc(matrix[rank:], func(row []uint8) bool { return row[column] != 0 })
		if found < 0 {
			continue
		}
		matrix[rank], matrix[rank+found] = matrix[rank+found], matrix[rank]
		pivot := matrix[rank][column:]
		minusInverse, _ := solving(int64(pivot[0]), -1, prime)
		for i, row := range matrix {
			if factor := remainder[row[column]*uint8(minusInverse.residue)]; i != rank && factor != 0 {
				p.meter.Add(int64(len(pivot)))
				for k, cell := range pivot {
					row[column+k] = remainder[row[column+k]+factor*cell]
				}
			}
		}
		rank++
	}
}

// requireModulo states a row, through a new variable for its quotient if need be.
func (p *presolver) requireModulo(row modularRow, prime int64, origin int) {
	switch {
	case len(row.terms) == 0 && row.total != 0:
		p.refute()
	case len(row.terms) == 1:
		c, _ := solving(row.terms[0].Coeff, row.total, prime)
		p.sift(row.terms[0].Var, c)
	case len(row.terms) > 1 && p.hasHeadroom(row.terms, row.total):
		lo, hi := p.Bounds(row.terms)
		quotient := p.newVar(csp.Range(flat.FloorDiv(lo-row.total, prime), flat.FloorDiv(hi-row.total, prime)))
		p.add(&flat.Linear{Terms: append(row.terms, quotient.Times(-prime)), Rel: flat.Eq, RHS: row.total}, origin)
		p.earned++
	}
}

func (p *presolver) sift(v flat.Var, c congruence) {
	if p.Domains[v].Size() > maxSifted {
		p.align(v, c)
		return
	}
	var kept []int64
	for value := range p.Domains[v].All() {
		if c.above(value) == 0 {
			kept = append(kept, value)
		}
	}
	p.narrow(v, csp.Values(kept...))
}
