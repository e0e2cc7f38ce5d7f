package build

import (
	"strconv"

	"github.com/tandem-csp/tandem/csp"
)

// names keeps track of the names in a model. It reads them off the model, since a
// program may also declare variables there directly.
type names struct {
	// uses holds each name that is taken, with how often it has been asked for.
	uses map[string]int
	// vars and arrays count the declarations that are in uses.
	vars, arrays int
}

// freeName returns the wanted name, or that with a number, for a variable or an
// array of some size.
func (m *Model) freeName(wanted string, size ...int) string {
	n := &m.names
	n.catchUp(&m.CSP)
	name := wanted
	for n.taken(name, size) {
		n.uses[wanted] = max(n.uses[wanted], 1) + 1
		name = wanted + "_" + strconv.Itoa(n.uses[wanted])
	}
	return name
}

func (n *names) catchUp(m *csp.Model) {
	if n.uses == nil || n.vars > len(m.Vars) || n.arrays > len(m.Arrays) {
		*n = names{uses: map[string]int{}}
	}
	for _, v := range m.Vars[n.vars:] {
		n.uses[v.Name] = max(n.uses[v.Name], 1)
	}
	for _, a := range m.Arrays[n.arrays:] {
		n.uses[a.Name] = max(n.uses[a.Name], 1)
	}
	n.vars, n.arrays = len(m.Vars), len(m.Arrays)
}

// taken also looks at the cells of an array: x[0] may have been declared alone.
func (n *names) taken(name string, size []int) bool {
	if n.uses[name] > 0 || len(size) == 0 {
		return n.uses[name] > 0
	}
	cells := 1
	for _, extent := range size {
		cells *= extent
	}
	array := csp.Array{Name: name, Size: size, Cells: make([]*csp.Var, cells)}
	for i := range cells {
		if n.uses[array.CellName(i)] > 0 {
			return true
		}
	}
	return false
}
