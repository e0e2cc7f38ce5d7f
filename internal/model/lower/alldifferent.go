package lower

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
)

func (b *builder) allDifferent(list []csp.Expr, except csp.Domain) {
	sums := b.linears(list)
	if len(sums) < 2 {
		return
	}
	if len(sums) == 2 {
		b.require(or(b.compare(sums[0], csp.Ne, sums[1]), b.within(sums[0], except)))
		return
	}
	c := &flat.AllDifferent{Vars: make([]Var, len(sums)), Offsets: make([]int64, len(sums)), Except: except}
	for i, s := range sums {
		if len(s.terms) == 1 && s.terms[0].Coeff == 1 {
			c.Vars[i], c.Offsets[i] = s.terms[0].Var, s.offset
		} else {
			c.Vars[i] = b.variable(s)
		}
	}
	b.emit(c)
}

func (b *builder) distinct(vars []Var) {
	b.emit(&flat.AllDifferent{Vars: vars, Offsets: make([]int64, len(vars))})
}

func (b *builder) allDifferentLists(c *csp.AllDifferentLists) {
	rows := b.termRows(c.Lists)
	large := len(rows) > 1 && len(rows)*(len(rows)-1)/2*len(rows[0]) > params.ListPairs.In(b.Params)
	if large && len(c.Except) == 0 && b.keeps(flat.DistinctListsGlobal) {
		b.emit(&flat.DistinctLists{Lists: rows})
		return
	}
	b.pairsOfLists(rows, c.Except)
}

func (b *builder) pairsOfLists(rows [][]Var, except [][]int64) {
	for i, row := range rows {
		var excepted []formula
		for _, tuple := range except {
			cells := make([]formula, len(row))
			for k, v := range row {
				cells[k] = b.is(v, flat.Eq, tuple[k])
			}
			excepted = append(excepted, and(cells...))
		}
		exempt := or(excepted...)
		for _, other := range rows[:i] {
			differences := []formula{exempt}
			for k := range row {
				differences = append(differences, b.compareVars(row[k], csp.Ne, other[k]))
			}
			b.require(or(differences...))
		}
	}
}

func (b *builder) allEqual(c *csp.AllEqual) {
	vars := b.terms(c.List)
	if len(c.Except) > 0 {
		b.require(b.compare(b.distinctValues(vars, c.Except), csp.Eq, number(1)))
		return
	}
	for _, v := range vars[1:] {
		b.require(b.compareVars(vars[0], csp.Eq, v))
	}
}

// areDifferent states that the values within each list differ.
func (b *builder) areDifferent(except csp.Domain, lists ...[]csp.Expr) formula {
	var pairs []formula
	for _, list := range lists {
		sums := b.linears(list)
		for i, s := range sums {
			exempt := b.within(s, except)
			for _, earlier := range sums[:i] {
				pairs = append(pairs, b.named(or(exempt, b.compare(s, csp.Ne, earlier))))
			}
		}
	}
	return and(pairs...)
}

func (b *builder) areDifferentLists(c *csp.AllDifferentLists) formula {
	rows := b.termRows(c.Lists)
	var pairs []formula
	for i, row := range rows {
		var excepted []formula
		for _, tuple := range c.Except {
			excepted = append(excepted, b.matches(row, tuple))
		}
		exempt := b.named(or(excepted...))
		for _, earlier := range rows[:i] {
			pairs = append(pairs, b.named(or(exempt, b.lexBefore(row, earlier, true), b.lexBefore(earlier, row, true))))
		}
	}
	return and(pairs...)
}

func (b *builder) areEqual(c *csp.AllEqual) formula {
	vars := b.terms(c.List)
	if len(c.Except) > 0 {
		return b.compare(b.distinctValues(vars, c.Except), csp.Eq, number(1))
	}
	var ties []formula
	for _, v := range vars[1:] {
		ties = append(ties, b.compareVars(vars[0], csp.Eq, v))
	}
	return and(ties...)
}
