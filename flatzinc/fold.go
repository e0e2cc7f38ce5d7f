package flatzinc

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// MiniZinc names every subexpression with a variable. Folding puts the expressions
// back, so that
//
//	int_lin_le_reif([1,-1], [x,y], -3, p);  int_eq_reif(z, 2, q);  bool_clause([p], [q])
//
// becomes or(le(add(x,3),y), not(eq(z,2))). The engines then need no variable for p and
// q, and local search sees how far the constraint is from holding.

// maxFoldDepth bounds the chains of definitions that make one expression. That bounds
// recursion, and keeps the work on a long chain of partial sums linear.
const maxFoldDepth = 12

type foldState uint8

const (
	unvisited foldState = iota
	visiting
	kept
	folded
)

// usage is what folding knows about a variable.
type usage struct {
	// occurrences includes the one in the definition. asIndex counts those that are
	// the index of an element.
	occurrences, asIndex int32
	// definition is 1 more than the position of the constraint "variable = expression".
	definition int32
	state      foldState
	// pinned says that an annotation names the variable.
	pinned bool
	// depth is the longest chain of definitions within replacement.
	depth       uint8
	replacement csp.Expr
}

type folder struct {
	*builder
	usage []usage
	// nesting counts the variables being visited, and deepest is the greatest depth
	// of a replacement within the definition at hand.
	nesting int
	deepest uint8
}

// fold returns the variables that the model still needs.
func (b *builder) fold(pinned []*csp.Var) (needed []*csp.Var) {
	f := &folder{builder: b, usage: make([]usage, len(b.variables))}
	for _, v := range pinned {
		f.usage[v.Index].pinned = true
	}
	f.survey()
	m := &b.model
	for _, v := range m.Vars {
		f.replace(v)
	}
	substitute := f.substitute
	for i, c := range m.Constraints {
		if c != nil {
			m.Constraints[i] = restate(rewrite(c, substitute))
		}
	}
	m.Constraints = slices.DeleteFunc(m.Constraints, func(c csp.Constraint) bool { return c == nil })
	if o := m.Objective; o != nil {
		o.List, o.Coeffs = linearOf(place{o.Line}, f.substitute(o.List[0])).lists()
		if len(o.List) == 1 && o.Coeffs[0] == csp.Int(1) {
			o.Coeffs = nil
		}
	}
	for _, v := range m.Vars {
		if u := f.usage[v.Index]; u.pinned || u.state == kept && u.occurrences > 0 {
			needed = append(needed, v)
		}
	}
	return needed
}

// survey counts occurrences and finds definitions. On its way, it replaces merged
// variables by their roots.
func (f *folder) survey() {
	count := f.count
	for i, c := range f.model.Constraints {
		c = rewrite(c, count)
		f.model.Constraints[i] = c
		if v, _ := equationIn(c); v != nil && f.usage[v.Index].definition == 0 {
			f.usage[v.Index].definition = int32(i + 1)
		} else if element, ok := c.(*csp.Element); ok {
			if index, ok := element.Index.(*csp.Var); ok {
				f.usage[index.Index].asIndex++
			}
		}
	}
	if o := f.model.Objective; o != nil {
		apply(o.List, count)
	}
}

func (f *folder) count(e csp.Expr) csp.Expr {
	switch e := e.(type) {
	case *csp.Var:
		root := f.root(e)
		f.usage[root.Index].occurrences++
		return root
	case *csp.Call:
		apply(e.Args, f.count)
	}
	return e
}

func (f *folder) substitute(e csp.Expr) csp.Expr {
	switch e := e.(type) {
	case *csp.Var:
		return f.replace(e)
	case *csp.Call:
		apply(e.Args, f.substitute)
		return flatten(e)
	}
	return e
}

// replace returns what stands for a variable, and on first use decides that.
func (f *folder) replace(v *csp.Var) csp.Expr {
	u := &f.usage[v.Index]
	if u.state == unvisited && u.definition > 0 && !u.pinned && f.nesting < maxFoldDepth {
		f.visit(v, u)
	}
	if u.state != folded {
		// This also ends a cycle of definitions, at a variable that is being visited.
		u.state = kept
		return v
	}
	f.deepest = max(f.deepest, u.depth)
	return u.replacement
}

func (f *folder) visit(v *csp.Var, u *usage) {
	definition := f.model.Constraints[u.definition-1]
	sides := definition.(*csp.Intension).Expr.(*csp.Call).Args
	outer := f.deepest
	u.state, f.deepest, f.nesting = visiting, 0, f.nesting+1
	sides[1] = f.substitute(sides[1])
	u.depth, f.deepest, f.nesting = f.deepest+1, outer, f.nesting-1
	f.line = definition.Where().Line
	if e := sides[1]; u.state == visiting && u.depth <= maxFoldDepth && u.worthFolding(e) && isTotal(e) && f.takeOverDomain(e, v) {
		u.state, u.replacement = folded, e
		f.model.Constraints[u.definition-1] = nil
	}
}

// worthFolding keeps a variable for an expression that is costly to repeat. The index
// into a matrix is not, since its row and column take its place.
func (u *usage) worthFolding(e csp.Expr) bool {
	uses := u.occurrences - 1
	return uses <= 1 || isView(e) || uses == u.asIndex && isCellIndex(e)
}

// isView reports whether e is a constant, or one variable that is scaled, shifted,
// negated or compared with a constant.
func isView(e csp.Expr) bool {
	call, ok := e.(*csp.Call)
	if !ok {
		return true
	}
	switch call.Op {
	case csp.Not:
		return isView(call.Args[0])
	case csp.Add, csp.Mul, csp.Eq, csp.Ne, csp.Le, csp.Lt, csp.Ge, csp.Gt:
		x, y := call.Args[0], call.Args[1]
		return len(call.Args) == 2 && (isConstant(y) && isView(x) || isConstant(x) && isView(y))
	}
	return false
}

// isTotal reports whether a definition always has a value, given that its operands
// do. Otherwise it also constrains them, and must stay.
func isTotal(e csp.Expr) bool {
	call, ok := e.(*csp.Call)
	if ok && (call.Op == csp.Div || call.Op == csp.Mod) {
		return !spanOf(call.Args[1], nil).hasZero()
	}
	return !ok || call.Op != csp.Pow
}

// takeOverDomain reports whether e stays in the domain of v, and sees to that if e is
// a shifted variable.
func (f *folder) takeOverDomain(e csp.Expr, v *csp.Var) bool {
	span := spanOf(e, nil)
	if slices.ContainsFunc(v.Domain, func(in csp.Interval) bool { return span.within(interval{in.Min, in.Max}) }) {
		return true
	}
	x, offset := shiftIn(e)
	if x == nil {
		return false
	}
	allowed := make([]csp.Interval, len(v.Domain))
	for i, in := range v.Domain {
		shifted := interval{in.Min, in.Max}.plus(interval{-offset, -offset})
		allowed[i] = csp.Interval{Min: shifted.lo, Max: shifted.hi}
	}
	f.restrict(x, csp.Union(allowed...))
	return true
}

// shiftIn returns the parts of "variable + offset", or nil.
func shiftIn(e csp.Expr) (*csp.Var, int64) {
	if call, ok := e.(*csp.Call); ok && call.Op == csp.Add && len(call.Args) == 2 && isConstant(call.Args[1]) {
		v, _ := call.Args[0].(*csp.Var)
		return v, int64(call.Args[1].(csp.Int))
	}
	v, _ := e.(*csp.Var)
	return v, 0
}
