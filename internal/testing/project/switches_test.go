package project

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// A type switch over the constraints of csp or flat names every type that it can meet, so
// that a new type is never passed over in silence. A case of an interface, such as
// flat.Optional, names all that implement it, and a default names none. A switch that
// looks for a few types on purpose says so in the comment right above it:
//
//	// Partial: the others lock their variables both ways.
//	switch c := c.(type) {
const partial = "Partial: "

func TestSwitchesNameEveryConstraint(t *testing.T) {
	for _, fault := range switchFaults(t, module+"...") {
		t.Errorf("%s: the switch %s", fault.place, fault.what)
	}
}

func TestFaultySwitchesAreFound(t *testing.T) {
	var got []string
	for _, fault := range switchFaults(t, "./testdata/switches") {
		got = append(got, fault.what)
	}
	want := []string{"Cumulative", "Sum", "Lex", "names every type"}
	if !slices.EqualFunc(got, want, strings.Contains) {
		t.Errorf("got %q, want faults that mention %q", got, want)
	}
}

type switchFault struct{ place, what string }

func switchFaults(t *testing.T, pattern string) (faults []switchFault) {
	mode := packages.NeedName | packages.NeedImports | packages.NeedTypes | packages.NeedSyntax | packages.NeedTypesInfo
	loaded, err := packages.Load(&packages.Config{Mode: mode}, pattern)
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("cannot load %s: %v", pattern, err)
	}
	for _, p := range loaded {
		for _, file := range p.Syntax {
			markedLines := map[int]bool{}
			for _, comment := range file.Comments {
				markedLines[p.Fset.Position(comment.End()).Line+1] = strings.Contains(comment.Text(), partial)
			}
			for node := range ast.Preorder(file) {
				if s, ok := node.(*ast.TypeSwitchStmt); ok {
					place := p.Fset.Position(s.Pos())
					if what := switchFaultOf(s, p.TypesInfo, markedLines[place.Line]); what != "" {
						faults = append(faults, switchFault{place.String(), what})
					}
				}
			}
		}
	}
	return faults
}

func switchFaultOf(s *ast.TypeSwitchStmt, info *types.Info, marked bool) string {
	possible := constraintTypes(info.TypeOf(subject(s)))
	var missing []string
	for _, c := range possible {
		if !slices.ContainsFunc(s.Body.List, func(clause ast.Stmt) bool { return names(clause.(*ast.CaseClause), c, info) }) {
			missing = append(missing, c.Obj().Name())
		}
	}
	switch {
	case len(missing) > 0 && !marked:
		return fmt.Sprintf("leaves out %s; add the cases, or a comment %q above it", strings.Join(missing, ", "), "// "+partial+"why")
	case len(missing) == 0 && len(possible) > 0 && marked:
		return "names every type, and is marked as partial"
	}
	return ""
}

// subject returns the x of x.(type).
func subject(s *ast.TypeSwitchStmt) ast.Expr {
	if assignment, ok := s.Assign.(*ast.AssignStmt); ok {
		return assignment.Rhs[0].(*ast.TypeAssertExpr).X
	}
	return s.Assign.(*ast.ExprStmt).X.(*ast.TypeAssertExpr).X
}

// constraintTypes returns the types that an interface can hold, if it is a package's
// Constraint or a narrower interface of the same package.
func constraintTypes(t types.Type) (found []*types.Named) {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Pkg() == nil {
		return nil
	}
	scope := named.Obj().Pkg().Scope()
	if root := scope.Lookup("Constraint"); root == nil || !types.AssignableTo(t, root.Type()) {
		return nil
	}
	for _, name := range scope.Names() {
		if o, ok := scope.Lookup(name).(*types.TypeName); ok && !o.IsAlias() && types.AssignableTo(types.NewPointer(o.Type()), t) {
			found = append(found, o.Type().(*types.Named))
		}
	}
	return found
}

func names(clause *ast.CaseClause, c *types.Named, info *types.Info) bool {
	return slices.ContainsFunc(clause.List, func(e ast.Expr) bool { return types.AssignableTo(types.NewPointer(c), info.TypeOf(e)) })
}
