package kernel

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"reflect"

	"github.com/tandem-csp/tandem/csp"
)

// Fingerprint returns a hash of all of a model but its lines and labels. It only serves to
// tell early and plainly that a certificate is for another problem: steps are held to the model.
func Fingerprint(m *csp.Model) string {
	// Elsewhere a variable is written as its index, so here it is written in full.
	vars := each(m.Vars, func(v *csp.Var) csp.Var { return *v })
	return fmt.Sprintf("sha256:%x", digestOf(&struct {
		Vars  []csp.Var
		Model *csp.Model
	}{vars, m}))
}

type digest [sha256.Size]byte

// digestOf hashes what a pointer points to.
func digestOf(pointer any) digest {
	hash := sha256.New()
	h := hasher{bufio.NewWriter(hash), map[any]digest{}}
	h.value(reflect.ValueOf(pointer).Elem())
	_ = h.Flush() // A hash takes every write.
	return digest(hash.Sum(nil))
}

// hasher walks by reflection, so that no field can be forgotten. It leaves out fields that are
// zero, so that a new one changes no earlier hash.
type hasher struct {
	*bufio.Writer
	shared map[any]digest
}

func (h hasher) number(v int64) { _, _ = h.Write(binary.AppendVarint(h.AvailableBuffer(), v)) }

func (h hasher) text(s string) {
	h.number(int64(len(s)))
	_, _ = h.WriteString(s)
}

func (h hasher) value(v reflect.Value) {
	switch {
	case v.CanInt():
		h.number(v.Int())
	case v.CanUint():
		h.number(int64(v.Uint()))
	case v.Kind() == reflect.String || v.Kind() == reflect.Bool:
		h.text(fmt.Sprint(v))
	case v.Kind() == reflect.Slice:
		h.number(int64(v.Len()))
		for i := range v.Len() {
			h.value(v.Index(i))
		}
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			if field := v.Field(i); !field.IsZero() && field.CanInterface() && field.Type() != reflect.TypeFor[csp.Source]() {
				h.text(v.Type().Field(i).Name)
				h.value(field)
			}
		}
		h.text("")
	case v.IsNil():
		h.text("")
	default:
		h.reference(v.Interface())
	}
}

func (h hasher) reference(to any) {
	target := reflect.Indirect(reflect.ValueOf(to))
	h.text(target.Type().Name())
	switch to := to.(type) {
	case *csp.Var:
		h.number(int64(to.Index))
	case *csp.Table, *csp.Automaton:
		if _, ok := h.shared[to]; !ok {
			h.shared[to] = digestOf(to)
		}
		content := h.shared[to]
		h.text(string(content[:]))
	default:
		h.value(target)
	}
}
