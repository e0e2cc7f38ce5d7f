package flatzinc

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// reaches are how far an assumed range extends. The first is that of most solvers,
// and the others are for models whose products would overflow with it.
var reaches = []int64{1<<31 - 1, 1 << 24, 1 << 16, 1 << 8}

// assumption is a range that was given to a variable without the right to.
type assumption struct {
	place
	variable *csp.Var
	assumed  interval
}

// bound gives every variable a finite domain, and validates the model.
func (f *File) bound(lines []int) error {
	m := f.Model
	if all(m.Vars, func(v *csp.Var) bool { return hullOf(v.Domain).bounded() }) {
		return m.Validate()
	}
	domains := make([]csp.Domain, len(m.Vars))
	f.stated, f.declared = slices.Clip(m.Constraints), make([]interval, len(m.Vars))
	for i, v := range m.Vars {
		domains[i], f.declared[i] = v.Domain, hullOf(v.Domain)
	}
	var err error
	for _, reach := range reaches {
		m.Constraints, f.assumptions = f.stated, nil
		d := newDeriver(m, f.declared)
		for _, v := range freeFirst(m) {
			if r := d.ranges[v.Index]; !r.bounded() && !d.refuted {
				f.assumptions = append(f.assumptions, assumption{place{lines[v.Index]}, v, r.limited(reach)})
				d.narrow(v, r.limited(reach))
				d.propagate()
			}
		}
		for i, v := range m.Vars {
			if f.declared[i].bounded() {
				continue
			}
			if v.Domain = intersect(domains[i], csp.Range(d.ranges[i].lo, d.ranges[i].hi)); len(v.Domain) == 0 || d.refuted {
				v.Domain, d.refuted = csp.Range(0, 0), true
			}
		}
		if d.refuted {
			m.Add(&csp.Clause{})
		}
		if err = m.Validate(); err == nil || f.assumptions == nil {
			break
		}
	}
	return err
}

// limited replaces the bounds that are missing.
func (a interval) limited(reach int64) interval {
	if a.lo == -infinity {
		a.lo = max(min(a.hi, 0)-reach, 1-infinity)
	}
	if a.hi == infinity {
		a.hi = min(max(a.lo, 0)+reach, infinity-1)
	}
	return a
}

// freeFirst puts last the variables that others define, whose bounds follow from theirs.
func freeFirst(m *csp.Model) []*csp.Var {
	defined := definedVariables(m)
	free := slices.DeleteFunc(slices.Clone(m.Vars), func(v *csp.Var) bool { return defined[v.Index] })
	return append(free, slices.DeleteFunc(slices.Clone(m.Vars), func(v *csp.Var) bool { return !defined[v.Index] })...)
}

// Assumed returns nil if the model has all the solutions of the file. Otherwise a
// variable had no bounds, and the error says which range was assumed for it. A count,
// a bound or a proof is then one about the model, and need not hold for the file.
func (f *File) Assumed() error {
	if len(f.assumptions) == 0 {
		return nil
	}
	a := f.assumptions[0]
	text := fmt.Sprintf("%s is unbounded, so %d..%d is assumed", a.variable.Name, a.assumed.lo, a.assumed.hi)
	if others := len(f.assumptions) - 1; others > 0 {
		text += fmt.Sprintf(", and likewise for %d more", others)
	}
	return &csp.Error{File: f.name, Line: a.line, Err: errors.New(text)}
}

// Covers reports whether the model is sure to have a solution that beats a cost, if the
// file has one. Without a cost it speaks of any solution. A makespan needs no upper
// bound for this, as the cost gives it one.
func (f *File) Covers(cost []int64) (covered bool) {
	if len(f.assumptions) == 0 {
		return true
	}
	m := csp.Model{Constraints: f.stated}
	if o := f.Model.Objective; o != nil && cost != nil {
		better := &csp.Sum{List: o.List, Coeffs: o.Coeffs, Condition: csp.Condition{Op: csp.Lt, Operand: csp.Int(cost[0])}}
		if o.Maximize {
			better.Condition.Op = csp.Gt
		}
		if o.Coeffs == nil {
			better.Coeffs = csp.Ints(1)
		}
		m.Constraints = append(m.Constraints, better)
	}
	defer catch(f.name, new(error)) // a sum that overflows shows nothing
	d := newDeriver(&m, f.declared)
	leftEmpty := len(f.Model.Constraints) > len(f.stated)
	return d.refuted || !leftEmpty && all(f.assumptions, func(a assumption) bool {
		at := a.variable.Index
		return d.readers[at] == nil || d.ranges[at].within(a.assumed)
	})
}
