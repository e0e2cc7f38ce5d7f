package xcsp

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

func isSymbolic(e csp.Expr) bool {
	v, ok := e.(*csp.Var)
	return ok && v.Symbolic
}

// symbolRange is the values that have a symbol.
type symbolRange struct{ csp.Domain }

// keepsSymbols reports whether the symbols can be written by name: the names
// are valid, and nothing depends on the numbers behind them.
func keepsSymbols(m *csp.Model) bool {
	if len(m.Symbols) == 0 || m.Objective != nil && slices.ContainsFunc(m.Objective.Scope(), symbolicVar) {
		return false
	}
	names := map[string]bool{}
	var used csp.Domain
	for v, a := range layout.Declarations(m) {
		if names[declaredName(v, a)] = true; !isPortable(declaredName(v, a)) {
			return false
		}
		if a != nil && slices.ContainsFunc(a.Cells, func(c *csp.Var) bool { return c != nil && c.Symbolic != v.Symbolic }) {
			return false
		}
	}
	for _, name := range m.Symbols {
		if names[name] || !isPortable(name) {
			return false
		}
		names[name] = true
	}
	for _, v := range m.Vars {
		if v.Symbolic {
			used = append(used, v.Domain...)
		}
	}
	known := symbolRange{csp.Union(used...)}
	return len(known.Without(csp.Range(0, int64(len(m.Symbols)-1)))) == 0 &&
		!slices.ContainsFunc(m.Constraints, func(c csp.Constraint) bool { return !known.suits(c) })
}

func symbolicVar(v *csp.Var) bool { return v.Symbolic }

func (known symbolRange) suits(c csp.Constraint) bool {
	if !slices.ContainsFunc(csp.Scope(c), symbolicVar) {
		return true
	}
	// Partial: any other constraint takes its terms as numbers, so the symbols are written as numbers.
	switch c := c.(type) {
	case *csp.Intension:
		return known.suitsExpr(c.Expr)
	case *csp.Unary:
		return isSymbolic(c.Term) && len(c.Set.Without(known.Domain)) == 0
	case *csp.Extension:
		return known.suitsCells(c.List, c.Table.Cells) && (len(c.List) > 1 || !slices.Contains(c.Table.Cells, csp.Star))
	case *csp.Instantiation:
		return known.suitsCells(c.List, c.Values)
	case *csp.AllDifferent:
		return len(c.Except) == 0 && all(c.List, isSymbolic)
	case *csp.AllEqual:
		return len(c.Except) == 0 && all(c.List, isSymbolic)
	case *csp.Logic:
		return !slices.ContainsFunc(c.Parts, func(part csp.Constraint) bool { return !known.suits(part) })
	}
	return false
}

func all(list []csp.Expr, holds func(csp.Expr) bool) bool {
	return !slices.ContainsFunc(list, func(e csp.Expr) bool { return !holds(e) })
}

func (known symbolRange) suitsCells(list []csp.Expr, cells []int64) bool {
	for i, value := range cells {
		if isSymbolic(list[i%len(list)]) && value != csp.Star && !known.Contains(value) {
			return false
		}
	}
	return all(list, func(e csp.Expr) bool { return isSymbolic(e) || known.suitsExpr(e) })
}

// suitsExpr reports whether e is a number that only tests symbols for equality.
func (known symbolRange) suitsExpr(e csp.Expr) bool {
	call, ok := e.(*csp.Call)
	switch {
	case !ok:
		return !isSymbolic(e)
	case !slices.ContainsFunc(call.Args, isSymbolic):
		return all(call.Args, known.suitsExpr)
	}
	return call.Op >= csp.Eq && call.Op <= csp.NotIn && all(call.Args, func(arg csp.Expr) bool {
		constant, ok := arg.(csp.Int)
		return isSymbolic(arg) || ok && known.Contains(int64(constant))
	})
}
