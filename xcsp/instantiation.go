package xcsp

import (
	"fmt"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/layout"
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
	for v, a := range layout.Declarations(m) {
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
