package project

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"
)

const apiFile = "../../../api.txt"

var record = flag.Bool("record", false, "add new exported names to api.txt")

func TestAPI(t *testing.T) {
	var current []string
	for path, p := range modulePackages(t) {
		if p.Name != "main" && !strings.Contains(path, "/internal/") {
			current = append(current, features(p.Types)...)
		}
	}
	slices.Sort(current)
	text, err := os.ReadFile(apiFile)
	if err != nil {
		t.Fatal(err)
	}
	released := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, feature := range released {
		if !slices.Contains(current, feature) {
			t.Errorf("removed or changed: %s", feature)
		}
	}
	if *record && !t.Failed() {
		if err := os.WriteFile(apiFile, []byte(strings.Join(current, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, feature := range current {
		if !slices.Contains(released, feature) {
			t.Errorf("not in api.txt (go test ./internal/testing/project -record adds it for good): %s", feature)
		}
	}
}

// features returns a line per exported name, field and method.
func features(p *types.Package) []string {
	var lines []string
	add := func(format string, args ...any) {
		lines = append(lines, strings.TrimPrefix(p.Path(), module)+": "+fmt.Sprintf(format, args...))
	}
	for _, name := range p.Scope().Names() {
		switch object := p.Scope().Lookup(name); o := object.(type) {
		case *types.TypeName:
			if o.Exported() {
				typeFeatures(o, add)
			}
		case *types.Const:
			if o.Exported() {
				add("const %s %s = %v", name, spell(o.Type()), o.Val())
			}
		default:
			if o.Exported() {
				add("%s %s", name, spell(o.Type()))
			}
		}
	}
	return lines
}

func typeFeatures(o *types.TypeName, add func(string, ...any)) {
	receiver := types.Type(types.NewPointer(o.Type()))
	switch underlying := o.Type().Underlying().(type) {
	case *types.Struct:
		add("type %s struct", o.Name())
		for field := range underlying.Fields() {
			if field.Exported() {
				add("%s.%s %s", o.Name(), field.Name(), spell(field.Type()))
			}
		}
	case *types.Interface:
		// A new method would break implementations outside the module.
		add("type %s interface of %d methods", o.Name(), underlying.NumMethods())
		receiver = o.Type()
	default:
		add("type %s %s", o.Name(), spell(underlying))
	}
	for method := range types.NewMethodSet(receiver).Methods() {
		if method.Obj().Exported() {
			add("%s.%s %s", o.Name(), method.Obj().Name(), spell(method.Type()))
		}
	}
}

// spell leaves out the names of parameters, which are no part of the promise.
func spell(t types.Type) string {
	if s, ok := t.(*types.Signature); ok {
		t = types.NewSignatureType(nil, nil, nil, unnamed(s.Params()), unnamed(s.Results()), s.Variadic())
	}
	return types.TypeString(t, (*types.Package).Name)
}

func unnamed(tuple *types.Tuple) *types.Tuple {
	var vars []*types.Var
	for v := range tuple.Variables() {
		vars = append(vars, types.NewParam(0, nil, "", v.Type()))
	}
	return types.NewTuple(vars...)
}
