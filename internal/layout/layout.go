// Package layout tells how a model's variables are laid out in arrays.
package layout

import (
	"iter"

	"github.com/tandem-csp/tandem/csp"
)

// Declarations yields each lone variable with nil, and each array with its
// first variable, in the order of the model.
func Declarations(m *csp.Model) iter.Seq2[*csp.Var, *csp.Array] {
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
			seen[a] = true
			if !yield(v, a) {
				return
			}
		}
	}
}
