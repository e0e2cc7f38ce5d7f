package flatzinc

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/tandem-csp/tandem/csp"
)

// builder makes a model of the items of either form. Until finish, the model has
// every declared variable, and domains may reach to ±infinity.
type builder struct {
	place
	model csp.Model
	// variables holds what is known about each of the model's, at its Index.
	variables []variable
	// names holds a variable's Index or, as its complement, a position in named.
	names map[string]int
	named []value

	tables    tableCache
	outputs   []output
	warmStart [][2]csp.Expr
}

type variable struct {
	line    int
	boolean bool
	// same is a variable that this one was merged into, or nil.
	same *csp.Var
}

func newBuilder() *builder {
	return &builder{names: map[string]int{"false": ^0, "true": ^1}, named: []value{truthValue(false), truthValue(true)}, tables: tableCache{}}
}

// elementType is the type of a scalar, or of an array's elements.
type elementType struct {
	kind    kind
	boolean bool
	domain  csp.Domain
}

var (
	boolType = elementType{boolean: true, domain: csp.Range(0, 1)}
	intType  = elementType{domain: csp.Range(-infinity, infinity)}
)

type declaration struct {
	name     string
	length   int64
	variable bool
	element  elementType
	value    *value
}

const (
	// scalar is the length of what is no array.
	scalar = -1
	// maxUnlisted bounds the variables that a short file can ask for, through arrays
	// that do not list their elements. MiniZinc has not written those since version 2.
	maxUnlisted = 1 << 20
)

func (b *builder) declare(d declaration) {
	switch {
	case d.variable && d.element.kind == floatKind:
		b.refuse("the float variable %.80s", d.name)
	case d.variable && d.element.kind == setKind:
		b.refuse("the set variable %.80s; compile with --solver tandem, which turns sets into Booleans", d.name)
	case d.value != nil:
		b.bind(d.name, b.typed(d))
	case !d.variable:
		b.fail("the parameter %.80s has no value", d.name)
	case d.length == scalar:
		b.enter(d.name, b.newVar(d.name, d.element).Index)
	case d.length+int64(len(b.variables)) > maxUnlisted:
		b.fail("the array %.80s must list its elements, as there are more than %d variables", d.name, maxUnlisted)
	default:
		array := value{kind: termsKind, boolean: d.element.boolean}
		for i := range d.length {
			array.terms = append(array.terms, b.newVar(fmt.Sprintf("%s_%d", d.name, i+1), d.element))
		}
		b.bind(d.name, array)
	}
}

// typed holds a declaration's value to its type.
func (b *builder) typed(d declaration) value {
	v := *d.value
	isArray := v.kind == termsKind || v.kind == listKind
	switch {
	case isArray != (d.length != scalar) || d.element.kind == termKind && v.kind != termKind && v.kind != termsKind:
		b.fail("the value of %.80s does not have its type", d.name)
	case isArray && int64(v.length()) != d.length:
		b.fail("%.80s has %d elements, but is declared with %d", d.name, v.length(), d.length)
	case d.element.kind != termKind:
	case isArray:
		for _, term := range v.terms {
			b.restrict(term, d.element.domain)
		}
	default:
		b.restrict(v.term, d.element.domain)
	}
	v.boolean = d.element.boolean
	return v
}

func (b *builder) newVar(name string, t elementType) *csp.Var {
	b.variables = append(b.variables, variable{line: b.line, boolean: t.boolean})
	if len(t.domain) == 0 {
		b.refute()
		t.domain = boolType.domain
	}
	return b.model.NewVar(name, t.domain)
}

func (b *builder) bind(name string, v value) {
	b.enter(name, ^len(b.named))
	b.named = append(b.named, v)
}

func (b *builder) enter(name string, at int) {
	if !isName(name) {
		b.fail("%.80q is not a name", name)
	}
	before := len(b.names)
	if b.names[name] = at; len(b.names) == before {
		b.fail("%.80s is declared twice", name)
	}
}

// isName admits only what can stand in a solver's output as one name.
func isName(name string) bool {
	if inner, quoted := strings.CutPrefix(name, "'"); quoted {
		inner, closed := strings.CutSuffix(inner, "'")
		return closed && !strings.ContainsFunc(inner, func(r rune) bool { return r == '\'' || r == '\\' || unicode.IsControl(r) })
	}
	for i := range len(name) {
		if !isLetter(name[i]) && (i == 0 || !isDigit(name[i])) {
			return false
		}
	}
	return name != ""
}

func (b *builder) lookUp(name []byte) (v value, declared bool) {
	switch at, declared := b.names[string(name)]; {
	case !declared:
		return v, false
	case at < 0:
		return b.named[^at], true
	default:
		return value{term: b.model.Vars[at], boolean: b.variables[at].boolean}, true
	}
}

func (b *builder) mustLookUp(name string) value {
	v, declared := b.lookUp([]byte(name))
	if !declared {
		b.fail("%.80q is not declared", name)
	}
	return v
}

func (b *builder) constant(n int64) value { return value{term: csp.Int(b.finite(n))} }

func (p place) finite(n int64) int64 {
	if n <= -infinity || n >= infinity {
		p.refuse("a number reaches the limit of %d in magnitude", int64(infinity))
	}
	return n
}

func (b *builder) add(c csp.Constraint) {
	c.Where().Line = b.line
	b.model.Add(c)
}

// refute states that there is no solution, which an empty domain cannot.
func (b *builder) refute() { b.add(&csp.Clause{}) }

func (b *builder) restrict(term csp.Expr, allowed csp.Domain) {
	if v, ok := term.(*csp.Var); ok {
		v = b.root(v)
		if narrowed := intersect(v.Domain, allowed); len(narrowed) > 0 {
			v.Domain = narrowed
			return
		}
	} else if allowed.Contains(int64(term.(csp.Int))) {
		return
	}
	b.refute()
}

// intersect shares d where it can.
func intersect(d, allowed csp.Domain) csp.Domain {
	if len(d) > 0 && len(allowed) == 1 && allowed.Min() <= d.Min() && d.Max() <= allowed.Max() {
		return d
	}
	return d.Intersect(allowed)
}

// root returns the variable that stands for all that were merged with v.
func (b *builder) root(v *csp.Var) *csp.Var {
	root := v
	for b.variables[root.Index].same != nil {
		root = b.variables[root.Index].same
	}
	for v != root {
		link := &b.variables[v.Index].same
		v, *link = *link, root
	}
	return root
}

// merge makes one variable of two that are equal.
func (b *builder) merge(x, y *csp.Var) {
	if x, y = b.root(x), b.root(y); x.Index > y.Index {
		x, y = y, x
	}
	if x != y {
		b.restrict(x, y.Domain)
		b.variables[y.Index].same = x
	}
}

func (b *builder) optimise(objective value, maximize bool) {
	switch objective.kind {
	case floatKind:
		b.refuse("a float objective")
	case termKind:
		b.model.Objective = &csp.Objective{Source: csp.Source{Line: b.line}, Maximize: maximize, List: []csp.Expr{objective.term}}
	default:
		b.fail("the objective must be an integer or a variable")
	}
}
