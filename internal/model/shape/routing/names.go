package routing

import (
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// arraysByName gathers the 0/1 variables whose names end in two or three indexes, as x_1_4_2 does.
// Some modelling languages leave no other trace of an array.
func (o *outline) arraysByName() (arrays []*csp.Array) {
	type stem struct {
		name       string
		dimensions int
	}
	type cell struct {
		*csp.Var
		indexes []int
	}
	var stems []stem
	cells := map[stem][]cell{}
	for _, v := range o.model.Vars {
		if o.meter.Charge(workPerConstraint); !isFlag(v) {
			continue
		}
		o.meter.Charge(3 * workPerTerm)
		if name, indexes := splitIndexes(v.Name); len(indexes) > 1 {
			s := stem{name, len(indexes)}
			if cells[s] == nil {
				stems = append(stems, s)
			}
			cells[s] = append(cells[s], cell{v, indexes})
		}
	}
	for _, s := range stems {
		a, total := &csp.Array{Size: make([]int, s.dimensions)}, 1
		for d := range a.Size {
			for _, c := range cells[s] {
				a.Size[d] = max(a.Size[d], c.indexes[d]+1)
			}
			total *= a.Size[d]
		}
		// Numbers that leave most cells empty are no indexes.
		if total > 2*len(cells[s]) {
			continue
		}
		a.Cells = make([]*csp.Var, total)
		for _, c := range cells[s] {
			at := 0
			for d, index := range c.indexes {
				at = at*a.Size[d] + index
			}
			a.Cells[at] = c.Var
		}
		arrays = append(arrays, a)
	}
	return arrays
}

// splitIndexes takes up to three numbers, each after an underscore, off the end of a name.
func splitIndexes(name string) (stem string, indexes []int) {
	const mostDimensions = 3
	for at := strings.LastIndexByte(name, '_'); at > 0 && len(indexes) < mostDimensions; at = strings.LastIndexByte(name, '_') {
		index, err := strconv.Atoi(name[at+1:])
		if err != nil || index < 0 || index > mostNodes {
			break
		}
		name, indexes = name[:at], append([]int{index}, indexes...)
	}
	return name, indexes
}
