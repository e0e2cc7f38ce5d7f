package flat_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/generate"
	"github.com/tandem-csp/tandem/internal/model/lower"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// leaves returns the numbers and flags of a constraint, apart from those behind pointers.
func leaves(v reflect.Value) (found []reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
	case reflect.Struct:
		for i := range v.NumField() {
			found = append(found, leaves(v.Field(i))...)
		}
	case reflect.Slice:
		for i := range v.Len() {
			found = append(found, leaves(v.Index(i))...)
		}
	default:
		found = append(found, v)
	}
	return found
}

func fields(c flat.Constraint) []reflect.Value { return leaves(reflect.ValueOf(c).Elem()) }

// flip changes a leaf, and a second call changes it back.
func flip(leaf reflect.Value) {
	switch {
	case leaf.CanInt():
		leaf.SetInt(leaf.Int() ^ 1)
	case leaf.CanUint():
		leaf.SetUint(leaf.Uint() ^ 1)
	default:
		leaf.SetBool(!leaf.Bool())
	}
}

// eachConstraint visits what lowering makes of random models, which must include every
// optional type.
func eachConstraint(t *testing.T, visit func(m *flat.Model, c flat.Constraint)) {
	var seen flat.Globals
	options := lower.Options{Keep: flat.AllGlobals, Params: params.Values{}.With(params.ListPairs.Tunable, 0)}
	for seed := range uint64(1000) {
		m, err := lower.Lower(generate.Model(seed, generate.Options{}), options, &work.Meter{})
		if err != nil {
			continue
		}
		for _, c := range m.Constraints {
			if c, ok := c.(flat.Optional); ok {
				seen |= c.Global()
			}
			visit(m, c)
		}
	}
	if seen |= flat.OptionalTasksGlobal; seen != flat.AllGlobals {
		t.Errorf("no random model has the optional types %b", flat.AllGlobals&^seen)
	}
}

func TestScopeAndRenamingMissNoField(t *testing.T) {
	const shift = 1000
	eachConstraint(t, func(_ *flat.Model, c flat.Constraint) {
		before, after := fields(c), fields(flat.Renaming(func(v flat.Var) flat.Var { return v + shift }).Constraint(c))
		if len(before) != len(after) {
			t.Fatalf("renaming loses a field of %T %+v", c, c)
		}
		for i, leaf := range before {
			want := leaf.Interface()
			if v, ok := want.(flat.Var); ok {
				want = v + shift
				if v != flat.Zero && !slices.Contains(c.Scope(), v) {
					t.Fatalf("the scope of %T %+v lacks %d", c, c, v)
				}
			}
			if got := after[i].Interface(); got != want {
				t.Fatalf("renaming %T %+v gives %v, want %v", c, c, got, want)
			}
		}
	})
}

func TestKeysMissNoField(t *testing.T) {
	eachConstraint(t, func(m *flat.Model, c flat.Constraint) {
		speller := flat.NewSpeller(slices.Repeat(flat.Domains{csp.Range(0, 1)}, len(m.Domains)+1))
		key := string(speller.Key(c))
		f, isFunction := c.(flat.Function)
		for _, leaf := range fields(c) {
			isOutput := isFunction && leaf.Interface() == f.Output()
			flip(leaf)
			same := string(speller.Key(c)) == key
			flip(leaf)
			if same && !isOutput {
				t.Fatalf("the key of %T %+v leaves out %v", c, c, leaf)
			}
		}
	})
}
