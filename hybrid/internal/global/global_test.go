package global

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"testing"
)

// A Store has no way back to its Solver, so it is enough that no file names one.
func TestNoPropagatorReachesTheSolver(t *testing.T) {
	names, _ := filepath.Glob("*.go")
	if len(names) == 0 {
		t.Fatal("found no source")
	}
	for _, name := range names {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			if selector, ok := node.(*ast.SelectorExpr); ok && selector.Sel.Name == "Solver" {
				t.Errorf("%s names the solver; a propagator takes a Registry or an lcg.Store", name)
			}
		}
	}
}
