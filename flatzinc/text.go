package flatzinc

import "github.com/tandem-csp/tandem/csp"

// textReader reads the text form, item by item.
type textReader struct {
	*scanner
	b *builder
	// arguments is reused from one constraint to the next.
	arguments []value
	// annotating admits names that are not declared.
	annotating bool
}

func readText(s *scanner, b *builder) {
	r := &textReader{scanner: s, b: b}
	for solved := false; !solved; r.expect(';') {
		switch b.line = s.line; {
		case r.acceptWord("constraint"):
			r.constraint()
		case r.acceptWord("predicate"):
			r.name()
			r.skip(nil)
		case r.acceptWord("solve"):
			r.solve()
			solved = true
		case r.token == endToken:
			r.unexpected("a solve item")
		case r.acceptWord("include"), r.acceptWord("output"), r.acceptWord("enum"), r.acceptWord("function"):
			r.fail("this is MiniZinc, not FlatZinc: run it with minizinc --solver tandem")
		default:
			r.declaration()
		}
	}
	if r.token != endToken {
		r.unexpected("nothing after the solve item")
	}
}

func (r *textReader) name() string {
	name := string(r.text())
	if !r.accept(nameToken) {
		r.unexpected("a name")
	}
	return name
}

func (r *textReader) constraint() {
	if r.token != nameToken {
		r.unexpected("a predicate")
	}
	forms := r.b.predicate(r.text())
	r.next()
	r.arguments = r.arguments[:0]
	r.list('(', ')', func() { r.arguments = append(r.arguments, r.value()) })
	var defined csp.Expr
	for r.accept(colonsToken) {
		if r.acceptWord("defines_var") {
			r.list('(', ')', func() { defined = r.annotation().term })
		} else {
			r.skipAnnotation()
		}
	}
	r.b.constrain(forms, r.arguments, defined)
}

func (r *textReader) skipAnnotation() {
	if !r.accept(nameToken) && !r.accept(stringToken) {
		r.unexpected("an annotation")
	}
	if r.token == '(' {
		r.skip(nil)
	}
}

func (r *textReader) annotation() value {
	r.annotating = true
	v := r.value()
	r.annotating = false
	return v
}

func (r *textReader) solve() {
	for r.accept(colonsToken) {
		r.b.advise(r.annotation())
	}
	switch {
	case r.acceptWord("minimize"):
		r.b.optimise(r.value(), false)
	case r.acceptWord("maximize"):
		r.b.optimise(r.value(), true)
	case !r.acceptWord("satisfy"):
		r.unexpected("satisfy, minimize or maximize")
	}
}

func (r *textReader) declaration() {
	d := declaration{length: scalar}
	if r.acceptWord("array") {
		r.expect('[')
		if first := r.integer(); first != 1 || !r.accept(dotsToken) {
			r.fail("the index set of an array must be 1..n")
		}
		d.length = max(r.integer(), 0)
		r.expect(']')
		r.expectWord("of")
	}
	d.variable = r.acceptWord("var")
	d.element = r.elementType()
	r.expect(':')
	d.name = r.name()
	var shown bool
	var indexSets value
	for r.accept(colonsToken) {
		switch {
		case r.acceptWord("output_var"):
			shown = true
		case r.acceptWord("output_array"):
			shown = true
			r.list('(', ')', func() { indexSets = r.value() })
		default:
			r.skipAnnotation()
		}
	}
	if r.accept('=') {
		d.value = new(r.value())
	}
	if r.b.declare(d); shown {
		r.b.show(d.name, indexSets)
	}
}

func (r *textReader) elementType() elementType {
	switch {
	case r.acceptWord("bool"):
		return boolType
	case r.acceptWord("int"):
		return intType
	case r.acceptWord("float"):
		return elementType{kind: floatKind}
	case r.acceptWord("set"):
		r.expectWord("of")
		if !r.acceptWord("int") && !r.acceptWord("float") {
			r.value()
		}
		return elementType{kind: setKind}
	case r.token == nameToken:
		r.unexpected("a declaration, a constraint or a solve item")
	}
	switch v := r.value(); v.kind {
	case setKind:
		return elementType{domain: v.set}
	case floatKind:
	default:
		r.fail("expected a type")
	}
	return elementType{kind: floatKind}
}

func (r *textReader) value() value {
	switch r.token {
	case nameToken:
		return r.named()
	case intToken:
		n := r.integer()
		if r.accept(dotsToken) {
			return value{kind: setKind, set: csp.Range(n, r.integer())}
		}
		return r.b.constant(n)
	case '[':
		array := value{kind: termsKind}
		r.list('[', ']', func() { array.push(r.value()) })
		return array
	case '{':
		return r.set()
	case floatToken:
		if r.next(); r.accept(dotsToken) {
			r.next()
		}
		return value{kind: floatKind}
	}
	if !r.accept(stringToken) {
		r.unexpected("a value")
	}
	return value{kind: stringKind}
}

func (r *textReader) set() value {
	v := value{kind: setKind}
	var members []int64
	r.list('{', '}', func() {
		if r.accept(floatToken) {
			v.kind = floatKind
		} else {
			members = append(members, r.integer())
		}
	})
	v.set = csp.Values(members...)
	return v
}

func (r *textReader) named() value {
	v, declared := r.b.lookUp(r.text())
	switch {
	case declared:
		r.next()
	case r.annotating:
		v = value{kind: wordKind, name: r.name()}
	default:
		r.fail("%.80s is not declared", r.text())
	}
	if r.annotating && r.token == '(' {
		v = value{kind: wordKind, name: v.name}
		r.list('(', ')', func() { v.items = append(v.items, r.value()) })
	}
	if !r.accept('[') {
		return v
	}
	i := r.integer()
	if r.expect(']'); i < 1 || i > int64(v.length()) {
		r.fail("the index %d is outside its array", i)
	}
	if v.kind == termsKind {
		return value{term: v.terms[i-1], boolean: v.boolean}
	}
	return v.items[i-1]
}
