package xcsp

import (
	"fmt"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// FormatInstantiation spells a solution on one line, with its cost if the
// model has an objective. Optimal marks it as an optimum. A variable that the
// model does not use may have the value [csp.Star], which is written as "*".
func FormatInstantiation(m *csp.Model, values []int64, optimal bool) string {
	var list, words strings.Builder
	add := func(v *csp.Var) {
		words.WriteByte(' ')
		if v == nil || values[v.Index] == csp.Star {
			words.WriteByte('*')
		} else {
			words.WriteString(m.FormatValue(v, values[v.Index]))
		}
	}
	for v, a := range declarations(m) {
		if a == nil {
			list.WriteString(" " + v.Name)
			add(v)
			continue
		}
		list.WriteString(" " + a.Name + strings.Repeat("[]", len(a.Size)))
		for _, cell := range a.Cells {
			add(cell)
		}
	}
	attributes := `type="solution"`
	if m.Objective != nil {
		if optimal {
			attributes = `type="optimum"`
		}
		attributes += ` cost="` + formatCost(m.Objective.Cost(values)) + `"`
	}
	names := strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\n", "&#10;")
	return fmt.Sprintf("<instantiation %s> <list>%s </list> <values>%s </values> </instantiation>",
		attributes, names.Replace(list.String()), names.Replace(words.String()))
}

// declarations yields each lone variable with nil, and each array with its
// first variable, in the order of the model.
func declarations(m *csp.Model) func(yield func(*csp.Var, *csp.Array) bool) {
	return func(yield func(*csp.Var, *csp.Array) bool) {
		owner := make([]*csp.Array, len(m.Vars))
		for _, a := range m.Arrays {
			for _, v := range a.Cells {
				if v != nil {
					owner[v.Index] = a
				}
			}
		}
		seen := map[*csp.Array]bool{}
		for i, v := range m.Vars {
			a := owner[i]
			if a != nil && seen[a] {
				continue
			}
			if seen[a] = true; !yield(v, a) {
				return
			}
		}
	}
}
