// Package xcsp reads and writes XCSP3 instances and their solutions.
package xcsp

import (
	"errors"
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/csp"
)

// reader holds the state of one parse. Its methods report a fault through
// fail, which unwinds to the exported function that deferred catch.
type reader struct {
	file      string
	line      int       // the line to blame
	in        io.Reader // the instance, which may know of a limit on memory
	xml       *lexer
	model     *csp.Model
	vars      map[string]*csp.Var
	arrays    map[string]*csp.Array
	domains   map[string]*csp.Var // a variable with each named <domain>
	symbols   map[string]int64
	strangers map[string]int64 // symbols that are in no domain
	operators map[string]csp.Op
	tree      *node      // the constraint or objective being read, outside a group
	label     *csp.Label // of the nearest open element that has one
	spare     []*node    // finished elements, for reuse
	member    *member    // set while a template is being applied
	stack     []csp.Expr // operands of the calls being parsed
	listed    int64      // items of all lists so far
}

func newReader(file string, m *csp.Model) *reader {
	operators := map[string]csp.Op{}
	for op := csp.Neg; op <= csp.Imp; op++ {
		operators[op.String()] = op
	}
	return &reader{file: file, line: 1, model: m, operators: operators,
		vars: map[string]*csp.Var{}, arrays: map[string]*csp.Array{}, domains: map[string]*csp.Var{},
		symbols: map[string]int64{}, strangers: map[string]int64{}}
}

// Read parses and validates an instance. The text is taken as UTF-8 whatever
// encoding it declares. An error is a *[csp.Error] that carries name and a
// line, and wraps [errors.ErrUnsupported] for a form that Tandem lacks.
func Read(name string, in io.Reader) (m *csp.Model, err error) {
	defer catch(&err)
	r := newReader(name, &csp.Model{})
	r.in = in
	r.open(in, 1)
	r.document()
	if err := r.model.Validate(); err != nil {
		if located, ok := errors.AsType[*csp.Error](err); ok {
			located.File = name
		}
		return nil, err
	}
	return r.model, nil
}

type fault struct{ err error }

func catch(err *error) {
	switch p := recover().(type) {
	case nil:
	case fault:
		*err = p.err
	default:
		panic(p)
	}
}

func (r *reader) fail(format string, args ...any) {
	if tree := r.tree; tree != nil {
		r.tree = nil
		r.refuseVariants(tree)
	}
	panic(fault{&csp.Error{File: r.file, Line: r.line, Err: fmt.Errorf(format, args...)}})
}

func (r *reader) refuse(format string, args ...any) {
	r.tree = nil
	r.fail("%s: %w", fmt.Sprintf(format, args...), errors.ErrUnsupported)
}

func (r *reader) document() {
	root := r.nextChild()
	if root == nil || root.name != "instance" {
		r.fail("an XCSP3 file starts with <instance>")
	}
	if format := root.attr("format", "XCSP3"); format != "XCSP3" {
		r.refuse("format %q", format)
	}
	kind := root.attr("type", "")
	if kind != "" && kind != "CSP" && kind != "COP" {
		r.refuse("instance type %q", kind)
	}
	r.finish(root)
	r.sections()
	if kind != "" && (kind == "COP") != (r.model.Objective != nil) {
		r.line = root.line
		r.fail("the type is %s, but a COP has an objective and a CSP has none", kind)
	}
	if extra := r.nextChild(); extra != nil {
		r.fail("<%s> after the end of the instance", extra.name)
	}
}

func (r *reader) sections() {
	declared := false
	for section := range r.children {
		if section.name != "objectives" {
			r.finish(section)
		}
		switch section.name {
		case "variables":
			declared = true
			r.eachTree(r.declare)
		case "constraints":
			r.block(0)
		case "objectives":
			r.objectives(section)
		case "annotations":
			r.eachTree(r.annotation)
		default:
			r.refuse("element <%s>", section.name)
		}
	}
	if !declared {
		r.fail("the instance has no <variables>")
	}
}

// annotation keeps branching advice and drops the rest: no annotation changes
// the solutions.
func (r *reader) annotation(n *node) {
	if n.name != "decision" {
		n.ignore()
		return
	}
	r.model.Decision = append(r.model.Decision, csp.VarsOf(r.list(r.main(n, "list"))...)...)
}
