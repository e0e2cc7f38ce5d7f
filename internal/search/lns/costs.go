package lns

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/internal/model/flat"
)

const (
	// largestCost keeps sums of the expanded terms far from overflowing.
	largestCost = 1 << 45
	// deepestDefinition limits how many equations in a row are spelt out.
	deepestDefinition = 3
)

// Costs returns the objective's terms with variables replaced by the sums that define
// them, the widest term first. In every solution, these terms and the offset add up
// to the sum of the objective's terms.
func Costs(m *flat.Model) (terms []flat.Term, offset int64) {
	e := expansion{model: m, definitions: map[flat.Var]*flat.Linear{}, coeffs: map[flat.Var]int64{}}
	for _, c := range constraintsOfType[*flat.Linear](m) {
		if i := definedTerm(m, c); i >= 0 && e.definitions[c.Terms[i].Var] == nil {
			e.definitions[c.Terms[i].Var] = c
		}
	}
	for _, t := range m.Objective.Terms {
		e.expand(t, 0)
	}
	for _, v := range slices.Sorted(maps.Keys(e.coeffs)) {
		if e.coeffs[v] != 0 {
			terms = append(terms, flat.Term{Coeff: e.coeffs[v], Var: v})
		}
	}
	slices.SortStableFunc(terms, func(a, b flat.Term) int { return cmp.Compare(span(m, b), span(m, a)) })
	return terms, e.offset
}

type expansion struct {
	model       *flat.Model
	definitions map[flat.Var]*flat.Linear
	coeffs      map[flat.Var]int64
	offset      int64
}

func (e *expansion) expand(t flat.Term, depth int) {
	c := e.definitions[t.Var]
	if c == nil || depth == deepestDefinition || !e.fits(t, c) {
		e.coeffs[t.Var] += t.Coeff
		return
	}
	// Each equation serves once, so that two cannot undo each other.
	delete(e.definitions, t.Var)
	factor := t.Coeff * c.Terms[definedTerm(e.model, c)].Coeff
	e.offset += factor * c.RHS
	for _, part := range c.Terms {
		if part.Var != t.Var {
			e.expand(flat.Term{Coeff: -factor * part.Coeff, Var: part.Var}, depth+1)
		}
	}
}

func (e *expansion) fits(t flat.Term, c *flat.Linear) bool {
	size := math.Abs(float64(t.Coeff)) * (Magnitude(e.model, c.Terms) + math.Abs(float64(c.RHS)))
	return size <= largestCost/float64(len(e.model.Objective.Terms))
}

// Magnitude returns a bound on the absolute value of any partial sum of the terms.
func Magnitude(m *flat.Model, terms []flat.Term) (total float64) {
	for _, t := range terms {
		d := m.Domains[t.Var]
		total += math.Abs(float64(t.Coeff)) * float64(max(d.Max(), -d.Min(), 1))
	}
	return total
}

func span(m *flat.Model, t flat.Term) float64 {
	d := m.Domains[t.Var]
	return math.Abs(float64(t.Coeff)) * float64(d.Max()-d.Min())
}

// definedTerm returns the position of the term that an equation seems to define, or
// -1. That is the one widest term of coefficient 1 or -1, unless it has two values.
func definedTerm(m *flat.Model, c *flat.Linear) int {
	if c.Rel != flat.Eq || c.If != flat.True {
		return -1
	}
	widest, widestSpan, tied := -1, 1.0, false
	for i, t := range c.Terms {
		if t.Coeff != 1 && t.Coeff != -1 {
			continue
		}
		switch s := span(m, t); {
		case s > widestSpan:
			widest, widestSpan, tied = i, s, false
		case s == widestSpan:
			tied = true
		}
	}
	if tied {
		return -1
	}
	return widest
}
