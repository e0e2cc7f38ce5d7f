package lower

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// HalfReify drops the direction of a gate's
// definition that nothing needs. The declared variables keep their solutions, but
// no longer determine the auxiliary ones. It never changes m.
//
// Presolve may have rewritten any definition, so directions are not remembered but
// found, as blocked clauses (Järvisalo, Biere and Heule, "Blocked clause
// elimination", 2010). With
//
//	g or h,   g implies x <= y,   not g implies x > y,
//
// the last can go: wherever it alone fails, making g true mends it and harms nothing.
func HalfReify(m *flat.Model, meter *work.Meter) (*flat.Model, error) {
	w := &halfReifier{Model: m, meter: meter}
	err := work.Run(func() error {
		if !w.findGates() {
			return nil
		}
		w.Model = m.Clone()
		w.listUses()
		w.dropBlocked()
		w.inlineGates()
		w.Sweep()
		return nil
	})
	return w.Model, err
}

type halfReifier struct {
	*flat.Model
	meter *work.Meter
	// gate marks the auxiliary 0/1 variables that occur only as literals.
	gate []bool
	// wanting lists, by variable and value, the constraints that this value helps.
	// Some may have been dropped.
	wanting [][2][]int32
	buffer  []Lit
}

// helpers returns the literals that can only help c to hold. Its other variables
// matter in both directions. The result is valid until the next call.
func (w *halfReifier) helpers(c flat.Constraint) []Lit {
	w.buffer = w.buffer[:0]
	// Partial: the others have no such literal.
	switch c := c.(type) {
	case *flat.Clause:
		return c.Lits
	case *flat.Linear:
		w.buffer = append(w.buffer, c.If.Not())
		if isAtMostOne(c) {
			for _, t := range c.Terms {
				w.buffer = append(w.buffer, t.Var.Le(0))
			}
		}
	}
	return w.buffer
}

func isAtMostOne(c *flat.Linear) bool {
	return c.If == flat.True && c.Rel == flat.Le && c.RHS == 1 && !slices.ContainsFunc(c.Terms, func(t Term) bool { return t.Coeff != 1 })
}

// valueOf returns the value of a gate under which a literal on it holds.
func valueOf(l Lit) int64 {
	if l.Rel.Holds(1, l.Value) {
		return 1
	}
	return 0
}

func (w *halfReifier) findGates() bool {
	w.gate = make([]bool, len(w.Domains))
	for v := range w.gate {
		w.gate[v] = w.Domains.IsBool(Var(v))
	}
	for _, v := range w.Declared {
		w.gate[v] = false
	}
	if w.Objective != nil {
		w.pinTerms(w.Objective.Terms)
	}
	var scope []Var
	for _, c := range w.Constraints {
		w.meter.Charge(4 * workPerCell)
		for _, l := range w.helpers(c) {
			w.gate[l.Var] = w.gate[l.Var] && w.Domains.Decide(l) == l
		}
		// Partial: the variables of the others are no gates.
		switch c := c.(type) {
		case *flat.Clause:
		case *flat.Linear:
			if !isAtMostOne(c) {
				w.pinTerms(c.Terms)
			}
		default:
			scope = flat.AppendScope(scope[:0], c)
			for _, v := range scope {
				w.gate[v] = false
			}
		}
	}
	return slices.Contains(w.gate, true)
}

func (w *halfReifier) pinTerms(terms []Term) {
	for _, t := range terms {
		w.gate[t.Var] = false
	}
}

func (w *halfReifier) listUses() {
	const bytesPerVariable = 48
	w.meter.Reserve(bytesPerVariable * int64(len(w.Domains)))
	w.wanting = make([][2][]int32, len(w.Domains))
	for i, c := range w.Constraints {
		w.meter.Charge(8 * workPerCell)
		for _, l := range w.helpers(c) {
			if w.gate[l.Var] {
				list := &w.wanting[l.Var][valueOf(l)]
				*list = append(*list, int32(i))
			}
		}
	}
}

// alive returns the constraints, not yet dropped, that a value of a gate helps.
func (w *halfReifier) alive(g Var, value int64) []int32 {
	list := &w.wanting[g][value]
	w.meter.Charge(workPerCell * int64(1+len(*list)))
	*list = slices.DeleteFunc(*list, func(i int32) bool { return w.Constraints[i] == nil })
	return *list
}

// dropBlocked takes the gates from last to first. A gate is made after its inputs,
// so by then all that reads it has been seen to.
func (w *halfReifier) dropBlocked() {
	for g := Var(len(w.gate) - 1); g > flat.Zero; g-- {
		for value := int64(0); w.gate[g] && value <= 1; value++ {
			candidates := w.alive(g, value)
			mends := w.mending(g, w.alive(g, 1-value))
			for _, i := range candidates {
				if c := w.Constraints[i]; c != nil && mends(c) {
					w.Constraints[i] = nil
				}
			}
		}
	}
}

// mending returns a test of whether, wherever a constraint fails, all the harmed
// ones hold whatever the value of g.
func (w *halfReifier) mending(g Var, harmed []int32) func(flat.Constraint) bool {
	if x, failing, ok := w.onOneVariable(g, harmed); ok {
		return func(c flat.Constraint) bool {
			clause, ok := c.(*flat.Clause)
			return ok && len(w.without(failing, x, clause)) == 0
		}
	}
	sets := map[*flat.Clause]map[Lit]bool{}
	return func(c flat.Constraint) bool {
		// An at-most-one may fail by two other variables, which g cannot mend.
		if sum, ok := c.(*flat.Linear); ok && sum.If == flat.True {
			return false
		}
		for _, i := range harmed {
			w.meter.Charge(4 * workPerCell)
			if !complementary(g, c, w.Constraints[i], sets) {
				return false
			}
		}
		return true
	}
}

// onOneVariable recognises clauses on g and a single x, as "g implies x in a set"
// gives, and returns the values of x for which one of them depends on g.
func (w *halfReifier) onOneVariable(g Var, clauses []int32) (x Var, failing csp.Domain, ok bool) {
	for _, i := range clauses {
		clause, isClause := w.Constraints[i].(*flat.Clause)
		if !isClause {
			return 0, nil, false
		}
		for _, l := range clause.Lits {
			if x == flat.Zero && l.Var != g {
				x = l.Var
			}
			if l.Var != g && l.Var != x {
				return 0, nil, false
			}
		}
	}
	if x == flat.Zero {
		return 0, nil, false
	}
	var intervals []csp.Interval
	for _, i := range clauses {
		intervals = append(intervals, w.without(w.Domains[x], x, w.Constraints[i].(*flat.Clause))...)
	}
	return x, csp.Union(intervals...), true
}

// without returns those of the values of x that do not satisfy a clause.
func (w *halfReifier) without(values csp.Domain, x Var, c *flat.Clause) csp.Domain {
	for _, l := range c.Lits {
		w.meter.Charge(workPerCell)
		if l.Var == x {
			w.meter.Charge(10*workPerCell + 2*int64(len(values)))
			values = values.Intersect(l.Not().Allowed())
		}
	}
	return values
}

// complementary reports whether other holds, apart from g, wherever c fails.
func complementary(g Var, c, other flat.Constraint, sets map[*flat.Clause]map[Lit]bool) bool {
	// Partial: only these define gates.
	switch c := c.(type) {
	case *flat.Clause:
		other, ok := other.(*flat.Clause)
		return ok && clash(g, c, other, sets)
	case *flat.Linear:
		other, ok := other.(*flat.Linear)
		if !ok {
			return false
		}
		if c.Rel != flat.Le {
			return other.Rel == c.Rel^1 && other.RHS == c.RHS && slices.Equal(c.Terms, other.Terms)
		}
		opposite := func(x, y Term) bool { return x.Var == y.Var && x.Coeff == -y.Coeff }
		return other.Rel == flat.Le && other.RHS >= -c.RHS-1 && slices.EqualFunc(c.Terms, other.Terms, opposite)
	}
	return false
}

// clash reports whether two clauses hold a literal, not on g, and its negation.
func clash(g Var, short, long *flat.Clause, sets map[*flat.Clause]map[Lit]bool) bool {
	const maxScanned = 16
	if len(short.Lits) > len(long.Lits) {
		short, long = long, short
	}
	if len(long.Lits) <= maxScanned {
		return slices.ContainsFunc(short.Lits, func(l Lit) bool { return l.Var != g && slices.Contains(long.Lits, l.Not()) })
	}
	if sets[long] == nil {
		sets[long] = make(map[Lit]bool, len(long.Lits))
		for _, l := range long.Lits {
			sets[long][l] = true
		}
	}
	return slices.ContainsFunc(short.Lits, func(l Lit) bool { return l.Var != g && sets[long][l.Not()] })
}

// inlineGates removes each gate g that only one clause, "g or l", asks for: g may
// as well be false whenever l holds. So "A or B" needs one variable, and not two.
func (w *halfReifier) inlineGates() {
	for v, isGate := range slices.Backward(w.gate) {
		g := Var(v)
		if !isGate {
			continue
		}
		unused := len(w.alive(g, 0))+len(w.alive(g, 1)) == 0
		if unused || w.inline(g, 1) || w.inline(g, 0) {
			w.Domains[g] = w.Domains[flat.Zero]
		}
	}
}

func (w *halfReifier) inline(g Var, value int64) bool {
	// Each rewriting copies a constraint, so long ones would make it quadratic.
	const maxRewritten = 32
	asking, others := w.wanting[g][value], w.wanting[g][1-value]
	if len(asking) != 1 {
		return false
	}
	clause, ok := w.Constraints[asking[0]].(*flat.Clause)
	if !ok || len(clause.Lits) != 2 {
		return false
	}
	l := clause.Lits[0]
	if l.Var == g {
		l = clause.Lits[1]
	}
	unfit := func(i int32) bool {
		sum, isSum := w.Constraints[i].(*flat.Linear)
		return isSum && sum.If == flat.True || len(w.helpers(w.Constraints[i])) > maxRewritten
	}
	if l.Var == g || slices.ContainsFunc(others, unfit) {
		return false
	}
	w.Constraints[asking[0]] = nil
	for _, i := range others {
		w.meter.Charge(workPerItem)
		w.Constraints[i] = withHelper(w.Constraints[i], g, l)
	}
	if w.gate[l.Var] {
		list := &w.wanting[l.Var][valueOf(l)]
		*list = append(*list, others...)
	}
	return true
}

// withHelper returns a copy of c in which l satisfies it, and no longer g.
func withHelper(c flat.Constraint, g Var, l Lit) flat.Constraint {
	if sum, ok := c.(*flat.Linear); ok {
		return &flat.Linear{Terms: sum.Terms, Rel: sum.Rel, RHS: sum.RHS, If: l.Not()}
	}
	lits := slices.Clone(c.(*flat.Clause).Lits)
	for i := range lits {
		if lits[i].Var == g {
			lits[i] = l
		}
	}
	return &flat.Clause{Lits: lits}
}
