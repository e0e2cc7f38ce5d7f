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

// Span is the indices from Lo to Hi, which a reference takes in one dimension.
type Span struct {
	Lo, Hi int
	// Free tells a range, even one of a single index, from a fixed index.
	Free bool
}

// EachCell visits, in row-major order, the positions that a span for each dimension
// selects in an array of the given size.
func EachCell(size []int, spans []Span, visit func(position int)) {
	eachCellFrom(0, size, spans, visit)
}

func eachCellFrom(offset int, size []int, spans []Span, visit func(int)) {
	if len(spans) == 0 {
		visit(offset)
		return
	}
	for i := spans[0].Lo; i <= spans[0].Hi; i++ {
		eachCellFrom(offset*size[0]+i, size[1:], spans[1:], visit)
	}
}
