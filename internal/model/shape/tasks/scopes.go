package tasks

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// scopeOf returns the undefined variables on which some variables depend, in order. It leaves
// out those with one value, unless they are times.
func (r *reader) scopeOf(vars []*csp.Var) []int32 {
	scope := make([]int32, 0, len(vars))
	for _, v := range vars {
		switch e := r.definitions[v.Index]; {
		case e != nil:
			if r.bases[v.Index] == nil {
				r.bases[v.Index] = r.scopeOf(appendVars(nil, e))
			}
			scope = append(scope, r.bases[v.Index]...)
		case !r.isFixed(v.Index) || r.taskOf[v.Index] != nobody:
			scope = append(scope, int32(v.Index))
		}
	}
	r.meter.Charge(workPerFact + 3*workPerTerm*int64(len(scope)))
	slices.Sort(scope)
	return slices.Compact(scope)
}

func (r *reader) scopeOfTerms(terms ...csp.Expr) []int32 {
	var vars []*csp.Var
	for _, e := range terms {
		vars = appendVars(vars, e)
	}
	return r.scopeOf(vars)
}

// tasksIn returns the tasks whose times are in a scope, and their number up to 3.
func (r *reader) tasksIn(scope []int32) (tasks [2]int32, count int) {
	for _, v := range scope {
		if t := r.taskOf[v]; t != nobody && !slices.Contains(tasks[:count], t) {
			if count == len(tasks) {
				return tasks, count + 1
			}
			tasks[count] = t
			count++
		}
	}
	if count == 2 && tasks[0] > tasks[1] {
		tasks[0], tasks[1] = tasks[1], tasks[0]
	}
	return tasks, count
}
