package shape

import (
	"sync"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/presolve"
	"github.com/tandem-csp/tandem/internal/model/shape/routing"
	"github.com/tandem-csp/tandem/internal/model/shape/tasks"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// View is the shape for an engine that searches a flat model. The shape speaks of the declared
// variables, and the view says what lowering and presolve have made of those. The zero View has
// no shape.
type View struct {
	finder *Finder
	// declared returns the flat variable of each declared one, which is flat.Zero if it is gone.
	declared func() []flat.Var
}

// In returns the view from a flat model that was made of the finder's.
func (f *Finder) In(m *flat.Model) View {
	return View{f, func() []flat.Var { return m.Declared }}
}

// Through returns the view from a part of the flat model, such as a component or a neighbourhood.
func (v View) Through(part *presolve.Result) View {
	return View{v.finder, sync.OnceValue(func() []flat.Var {
		kept := map[flat.Var]flat.Var{}
		for x := range flat.Var(len(part.Model.Domains)) {
			if source, known := part.Source(x); known {
				kept[source] = x
			}
		}
		return flat.Renaming(func(x flat.Var) flat.Var { return kept[x] }).Vars(v.declared())
	})}
}

// Routes returns the routes, which the caller may not write. If they are still being looked for, it
// helps for as much work as it has patience, and then gives up. So an engine that can do without
// them loses little on a model that only looks like routes. It must be called within [work.Run].
func (v View) Routes(meter *work.Meter, patience int64) (found []*routing.Routes, settled bool) {
	if v.finder == nil {
		return nil, true
	}
	return v.finder.routes.await(meter, patience)
}

// Schedules is like [View.Routes].
func (v View) Schedules(meter *work.Meter, patience int64) (found []*tasks.Schedule, settled bool) {
	if v.finder == nil {
		return nil, true
	}
	return v.finder.schedules.await(meter, patience)
}

// Var returns the flat variable of a declared one. That is [flat.Zero] for nil, and for a variable
// that presolve has removed.
func (v View) Var(x *csp.Var) flat.Var {
	if x == nil {
		return flat.Zero
	}
	return v.declared()[x.Index]
}

// Vars returns the flat variables of those declared ones that are left.
func (v View) Vars(declared []*csp.Var) (vars []flat.Var) {
	for _, x := range declared {
		if left := v.Var(x); left != flat.Zero {
			vars = append(vars, left)
		}
	}
	return vars
}

// Project returns the values of the declared variables in a solution of the flat model, in the
// given storage. Those that presolve has removed are 0.
func (v View) Project(solution, buffer []int64) []int64 {
	buffer = buffer[:0]
	for _, x := range v.declared() {
		buffer = append(buffer, solution[x])
	}
	return buffer
}

// Time returns the first of a task's Times that is left, with its position among them.
func (v View) Time(t *tasks.Task) (time flat.Var, position int, left bool) {
	for i, x := range t.Times {
		if time = v.Var(x); time != flat.Zero {
			return time, i, true
		}
	}
	return flat.Zero, 0, false
}
