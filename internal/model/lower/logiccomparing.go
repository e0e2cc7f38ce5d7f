package lower

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

// matches states that the variables fit a tuple, which may hold stars.
func (b *builder) matches(vars []Var, tuple []int64) formula {
	var cells []formula
	for i, value := range tuple {
		if value != csp.Star {
			cells = append(cells, b.equals(vars[i], value))
		}
	}
	return and(cells...)
}

func (b *builder) listed(vars []Var, table *csp.Table) formula {
	rows := make([]formula, table.Len())
	for i := range rows {
		rows[i] = b.named(b.matches(vars, table.Tuple(i)))
	}
	return or(rows...)
}

// accepts follows all runs at once: after each variable, a literal for each state
// tells whether some run is there.
func (b *builder) accepts(a *csp.Automaton, word []Var) formula {
	reached := make([]formula, a.States)
	for state := range reached {
		reached[state] = truthOf(state == a.Start)
	}
	for _, v := range word {
		arrivals := make([][]formula, a.States)
		for _, t := range a.Transitions {
			arrivals[t.To] = append(arrivals[t.To], and(reached[t.From], b.equals(v, t.Value)))
		}
		for state := range reached {
			reached[state] = b.named(or(arrivals[state]...))
		}
	}
	var ends []formula
	for _, state := range a.Final {
		ends = append(ends, reached[state])
	}
	return or(ends...)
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

func (b *builder) isOrdered(c *csp.Ordered) formula {
	sums, gaps := b.linears(c.List), b.linears(c.Lengths)
	var steps []formula
	for i := range len(sums) - 1 {
		left := sums[i]
		if c.Lengths != nil {
			left = left.plus(gaps[i])
		}
		steps = append(steps, b.compare(left, c.Op, sums[i+1]))
	}
	return and(steps...)
}

func (b *builder) isLexOrdered(c *csp.Lex) formula {
	chains := [][][]Var{b.termRows(c.Lists)}
	if c.Matrix {
		chains = append(chains, layout.Columns(chains[0]))
	}
	var steps []formula
	for _, rows := range chains {
		for i := range len(rows) - 1 {
			if c.Op == csp.Lt || c.Op == csp.Le {
				steps = append(steps, b.lexBefore(rows[i], rows[i+1], c.Op == csp.Lt))
			} else {
				steps = append(steps, b.lexBefore(rows[i+1], rows[i], c.Op == csp.Gt))
			}
		}
	}
	return and(steps...)
}

// lexBefore states x <= y lexicographically, or x < y. It works from the back: a
// suffix comes first if its head is less, or is no greater and the rest comes first.
func (b *builder) lexBefore(x, y []Var, strict bool) formula {
	before := truthOf(!strict)
	for i := len(x) - 1; i >= 0; i-- {
		tied := and(b.compareVars(x[i], csp.Le, y[i]), before)
		before = b.named(or(b.compareVars(x[i], csp.Lt, y[i]), tied))
	}
	return before
}

func (b *builder) keepsPrecedence(c *csp.Precedence) formula {
	vars := b.terms(c.List)
	var rules []formula
	for k, value := range c.Values {
		if c.Covered {
			rules = append(rules, or(b.equalities(vars, value)...))
		}
		if k == 0 {
			continue
		}
		seen := never
		for _, v := range vars {
			rules = append(rules, implies(b.equals(v, value), seen))
			seen = b.named(or(seen, b.equals(v, c.Values[k-1])))
		}
	}
	return and(rules...)
}

// areAmong states of each term that it equals one of the values.
func (b *builder) areAmong(list, values []csp.Expr) []formula {
	candidates := b.linears(values)
	found := make([]formula, len(list))
	for i, e := range list {
		found[i] = b.among(b.linear(e), candidates)
	}
	return found
}

func (b *builder) hasCardinalities(c *csp.Cardinality) formula {
	var rules []formula
	if c.Closed {
		rules = b.areAmong(c.List, c.Values)
	}
	for j, occurs := range c.Occurs {
		count := b.countOf(b.areAmong(c.List, c.Values[j:j+1])...)
		rules = append(rules, b.condition(count, occurs))
	}
	return and(rules...)
}
