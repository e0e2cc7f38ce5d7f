package xcsp

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/assemble"
)

var aggregateNames = [...]string{
	csp.SumOf: "sum", csp.ProductOf: "product", csp.MinimumOf: "minimum",
	csp.MaximumOf: "maximum", csp.NValuesOf: "nValues", csp.LexOf: "lex",
}

func (r *reader) objectives(section *node) {
	ranked := r.choice(section, "combination", "pareto", "lexico") == 1
	r.finish(section)
	r.eachTree(func(n *node) {
		r.tree = n
		switch o := r.objective(n); {
		case r.model.Objective == nil:
			r.model.Objective = o
		case ranked:
			r.model.Objective = r.thenBy(r.model.Objective, o)
		default:
			r.line = n.line
			r.refuse(`several objectives without combination="lexico"`)
		}
		r.tree = nil
	})
}

func (r *reader) objective(n *node) *csp.Objective {
	if n.name != "minimize" && n.name != "maximize" {
		r.refuse("objective <%s>", n.name)
	}
	o := &csp.Objective{Source: csp.Source{Line: n.line}, Maximize: n.name == "maximize"}
	kind := r.choice(n, "type", slices.Concat([]string{"expression"}, aggregateNames[:])...)
	if kind == 0 {
		function := n.child("list")
		if function == nil {
			function = r.main(n, "function")
		}
		o.List = []csp.Expr{r.term(function)}
		return o
	}
	o.Aggregate = csp.Aggregate(kind - 1)
	o.List, o.Coeffs = r.list(r.main(n, "list")), r.list(n.child("coeffs"))
	if o.Aggregate != csp.NValuesOf {
		return o
	}
	if except := n.child("except"); except != nil {
		count := r.distinctValues(r.weightedTerms(o), r.list(except))
		return &csp.Objective{Source: o.Source, Maximize: o.Maximize, List: []csp.Expr{count}}
	}
	return o
}

// thenBy returns the lex objective that breaks the ties of first by second.
func (r *reader) thenBy(first, second *csp.Objective) *csp.Objective {
	o := &csp.Objective{Source: first.Source, Maximize: first.Maximize, Aggregate: csp.LexOf}
	for _, part := range []*csp.Objective{first, second} {
		for i, term := range r.costTerms(part) {
			o.List = append(o.List, term)
			o.Reversed = append(o.Reversed, part.Maximizes(i) != o.Maximize)
		}
	}
	if !slices.Contains(o.Reversed, true) {
		o.Reversed = nil
	}
	return o
}

// costTerms returns an expression for each number of an objective's cost.
func (r *reader) costTerms(o *csp.Objective) []csp.Expr {
	terms := r.weightedTerms(o)
	var cost csp.Expr
	switch o.Aggregate {
	case csp.LexOf:
		return terms
	case csp.NValuesOf:
		cost = r.distinctValues(terms, nil)
	case csp.SumOf:
		cost = assemble.Connect(csp.Add, terms, 0)
	case csp.ProductOf:
		cost = assemble.Connect(csp.Mul, terms, 1)
	case csp.MinimumOf:
		cost = assemble.Connect(csp.Min, terms, 0)
	case csp.MaximumOf:
		cost = assemble.Connect(csp.Max, terms, 0)
	}
	return []csp.Expr{cost}
}

func (r *reader) weightedTerms(o *csp.Objective) []csp.Expr {
	r.line = o.Line
	switch {
	case len(o.List) == 0:
		r.fail("objective: the list is empty")
	case o.Coeffs != nil && len(o.Coeffs) != len(o.List):
		r.fail("objective: %d coefficients where %d are needed", len(o.Coeffs), len(o.List))
	}
	return weighted(o.List, o.Coeffs)
}

// weighted multiplies each term by its coefficient, if there are any.
func weighted(list, coeffs []csp.Expr) []csp.Expr {
	terms := slices.Clone(list)
	for i, coeff := range coeffs {
		terms[i] = csp.Mul.Of(terms[i], coeff)
	}
	return terms
}

// distinctValues counts the values in use or, if there can be more of those than
// of terms, the terms that are the first with their value.
func (r *reader) distinctValues(terms, except []csp.Expr) csp.Expr {
	var counted []csp.Expr
	values := alphabet(terms).Without(csp.Values(r.constants(except)...))
	if values.Size() <= int64(len(terms)) {
		for value := range values.All() {
			r.countListed(len(terms))
			counted = append(counted, csp.In.Of(slices.Concat(csp.Ints(value), terms)...))
		}
		return assemble.Connect(csp.Add, counted, 0)
	}
	for i := range terms {
		r.countListed(i + len(except))
		counted = append(counted, csp.NotIn.Of(slices.Concat(terms[i:i+1], terms[:i], except)...))
	}
	return assemble.Connect(csp.Add, counted, 0)
}
