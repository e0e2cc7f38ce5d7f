package flatzinc

import (
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// advise takes the searches and the warm starts from an annotation of the solve item.
// Those within another, such as seq_search, count in the order in which they stand.
func (b *builder) advise(a value) {
	switch {
	case len(a.items) < 2:
	case a.name == "int_search" || a.name == "bool_search":
		stage := csp.Branching{Vars: csp.VarsOf(a.items[0].terms...), Variable: a.items[1].name}
		if len(a.items) > 2 {
			stage.Value = a.items[2].name
		}
		b.model.Search = append(b.model.Search, stage)
	case strings.HasPrefix(a.name, "warm_start") && a.items[1].fits('C'):
		terms, values := a.items[0].terms, a.items[1].terms
		for i := range min(len(terms), len(values)) {
			b.warmStart = append(b.warmStart, [2]csp.Expr{terms[i], values[i]})
		}
	}
	for _, inner := range a.items {
		b.advise(inner)
	}
}

// annotated returns the variables that annotations name, and makes those name the roots.
func (b *builder) annotated(f *File) (roots []*csp.Var) {
	note := func(e csp.Expr) csp.Expr {
		root := b.root(e.(*csp.Var))
		roots = append(roots, root)
		return root
	}
	for _, o := range b.outputs {
		apply(o.cells, note)
	}
	var searched []csp.Expr
	for _, stage := range b.model.Search {
		for i, v := range stage.Vars {
			stage.Vars[i] = note(v).(*csp.Var)
			searched = append(searched, stage.Vars[i])
		}
	}
	b.model.Decision = csp.VarsOf(searched...)
	for _, pair := range b.warmStart {
		if v, ok := pair[0].(*csp.Var); ok {
			if f.WarmStart == nil {
				f.WarmStart = map[*csp.Var]int64{}
			}
			f.WarmStart[note(v).(*csp.Var)] = int64(pair[1].(csp.Int))
		}
	}
	return roots
}
