// Package plan turns an assignment of a model into the panels of a picture: its schedule, its
// routes, its boxes and its bins.
//
// What the model states as a noOverlap, a cumulative or a binPacking is drawn from the values of
// that constraint's own terms, so it is exact for a wrong assignment too. The packages under
// shape add what only they can see: jobs, machines in other spellings, and routes.
package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/cmd/tandem/internal/chart"
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/xcsp"
)

// reading is an assignment, with what is wrong with it.
type reading struct {
	model  *csp.Model
	values []int64
	meter  *work.Meter
	// missing marks the variables without a value, and outside those with one that their domains lack.
	missing, outside []bool
	violated         map[csp.Constraint]bool
	// blamed marks the variables of the faults that no panel shows by itself.
	blamed []bool
	faulty bool
	// bearers counts the constraints of each kind under each label.
	bearers map[kindLabel]int
}

type kindLabel struct {
	kind  string
	label *csp.Label
}

// Panels returns what there is to draw of a solution, which may be wrong. It returns none for a
// model without a shape.
func Panels(ctx context.Context, m *csp.Model, s xcsp.Solution) (panels []chart.Panel, err error) {
	r := newReading(m, s)
	r.meter = work.NewMeter(supervisor{ctx})
	err = work.Run(func() error {
		panels = slices.Concat(r.routes(), r.schedule(), r.boxes(), r.bins())
		return nil
	})
	return panels, err
}

// supervisor leaves the limit on memory to the context.
type supervisor struct{ ctx context.Context }

func (s supervisor) Spend(int64) error { return context.Cause(s.ctx) }
func (supervisor) Reserve(int64) error { return nil }

func newReading(m *csp.Model, s xcsp.Solution) *reading {
	n := len(m.Vars)
	r := &reading{
		model: m, values: slices.Clone(s.Values), violated: map[csp.Constraint]bool{}, bearers: map[kindLabel]int{},
		missing: make([]bool, n), outside: make([]bool, n), blamed: make([]bool, n),
	}
	for _, v := range s.Missing {
		r.missing[v.Index] = true
	}
	for i, v := range m.Vars {
		if !v.Domain.Contains(r.values[i]) {
			r.outside[i], r.blamed[i], r.faulty = true, true, true
			r.values[i] = min(max(r.values[i], -csp.MaxValue), csp.MaxValue)
		}
	}
	for _, c := range m.Constraints {
		r.bearers[kindLabel{c.Kind(), c.Where().Label}]++
		scope := csp.Scope(c)
		if !r.sound(scope) || csp.Holds(c, r.values) {
			continue
		}
		r.violated[c], r.faulty = true, true
		// Partial: a resource knows which of its tasks clash.
		switch c.(type) {
		case *csp.NoOverlap, *csp.Cumulative, *csp.BinPacking:
		default:
			for _, v := range scope {
				r.blamed[v.Index] = true
			}
		}
	}
	return r
}

// sound reports whether the variables all have values from their domains.
func (r *reading) sound(vars []*csp.Var) bool {
	return !slices.ContainsFunc(vars, func(v *csp.Var) bool { return r.missing[v.Index] || r.outside[v.Index] })
}

// eval returns the values of some terms, or nil if one has none. Outside the domains only a
// lone variable has one, since an expression could overflow.
func (r *reading) eval(terms ...csp.Expr) []int64 {
	values := make([]int64, len(terms))
	for i, e := range terms {
		v, lone := e.(*csp.Var)
		defined := lone && !r.missing[v.Index] || r.sound(csp.VarsOf(e))
		if defined {
			values[i], defined = csp.Eval(e, r.values)
		}
		if !defined {
			return nil
		}
	}
	return values
}

func (r *reading) blames(vars []*csp.Var) bool {
	return slices.ContainsFunc(vars, func(v *csp.Var) bool { return r.blamed[v.Index] })
}

// capacity returns the most that a condition allows, or nil if it is no upper bound.
func (r *reading) capacity(c csp.Condition) *float64 {
	if c.Op != csp.Le && c.Op != csp.Lt {
		return nil
	}
	operand := r.eval(c.Operand)
	if operand == nil {
		return nil
	}
	if c.Op == csp.Lt {
		operand[0]--
	}
	return new(float64(operand[0]))
}

// leader returns the variable that a task or a box is named after: the first of its terms. It
// is nil if they are constants.
func leader(terms ...csp.Expr) *csp.Var {
	if vars := csp.VarsOf(terms...); len(vars) > 0 {
		return vars[0]
	}
	return nil
}

// labels returns a variable's name and then its indexes alone, as "2,3" for start[2][3] or start_2_3.
func labels(v *csp.Var) []string {
	if v == nil {
		return []string{"fixed"}
	}
	indexes := strings.FieldsFunc(v.Name, func(r rune) bool { return r < '0' || r > '9' })
	if len(indexes) == 0 {
		return []string{v.Name}
	}
	return []string{v.Name, strings.Join(indexes, ",")}
}

// title returns what the model's author calls a constraint, or "" if that would not tell it
// from others of its kind.
func (r *reading) title(c csp.Constraint) string {
	if label := c.Where().Label; label != nil && r.bearers[kindLabel{c.Kind(), label}] == 1 {
		return cmp.Or(label.ID, label.Note)
	}
	return ""
}

// usage spells an amount with its limit, as "12 / 15".
func usage(amount float64, limit *float64) string {
	if limit == nil {
		return fmt.Sprintf("%.0f", amount)
	}
	return fmt.Sprintf("%.0f / %.0f", amount, *limit)
}

func span(from, length int64) chart.Span {
	return chart.NoSpan().With(float64(from), float64(from+length))
}
