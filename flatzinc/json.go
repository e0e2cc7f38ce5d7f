package flatzinc

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// jsonReader reads the JSON form.
type jsonReader struct {
	*scanner
	b *builder
	// annotating admits names that are not declared.
	annotating bool
}

// sections are in the order in which they can be understood. MiniZinc writes them
// so. One that comes early is put aside until its turn.
var sections = []string{"variables", "arrays", "constraints", "output", "solve"}

func readJSON(s *scanner, b *builder) {
	r := &jsonReader{scanner: s, b: b}
	early := make([]*scanner, len(sections))
	done := 0
	r.object(func(key string) {
		switch i := slices.Index(sections, key); {
		case i < 0:
			r.skip(nil)
		case i < done || early[i] != nil:
			r.fail("%q occurs twice", key)
		case i == done:
			r.section(key)
			for done++; done < len(sections) && early[done] != nil; done++ {
				(&jsonReader{scanner: early[done], b: b}).section(sections[done])
			}
		default:
			var text strings.Builder
			line := r.line
			r.skip(&text)
			early[i] = newScanner(strings.NewReader(text.String()), line)
		}
	})
	if done < len(sections) {
		r.fail("the JSON object has no %q, so it is not FlatZinc", sections[done])
	}
	if r.token != endToken {
		r.unexpected("nothing after the JSON object")
	}
}

func (r *jsonReader) section(key string) {
	switch key {
	case "variables":
		r.variables()
	case "arrays":
		r.object(r.array)
	case "constraints":
		r.list('[', ']', r.constraint)
	case "output":
		r.list('[', ']', func() {
			r.b.line = r.line
			r.b.show(r.string(), value{})
		})
	case "solve":
		r.solve()
	}
}

func (r *jsonReader) object(field func(key string)) {
	r.list('{', '}', func() {
		key := r.string()
		r.expect(':')
		field(key)
	})
}

// content is that of the current string, and valid until the next token is read.
func (r *jsonReader) content() []byte {
	if r.token != stringToken {
		r.unexpected("a string")
	}
	text := r.text()
	if bytes.IndexByte(text, '\\') < 0 {
		return text[1 : len(text)-1]
	}
	var decoded string
	if err := json.Unmarshal(text, &decoded); err != nil {
		r.fail("%w", err)
	}
	return []byte(decoded)
}

func (r *jsonReader) string() string {
	text := string(r.content())
	r.next()
	return text
}

// variables takes the right-hand sides last, since they may name later variables.
func (r *jsonReader) variables() {
	type equation struct {
		place
		name string
		rhs  value
	}
	var equations []equation
	r.object(func(name string) {
		r.b.line = r.line
		var typeName string
		domain := intType.domain
		r.object(func(key string) {
			switch key {
			case "type":
				typeName = r.string()
			case "domain":
				domain = r.ranges().set
			case "rhs":
				equations = append(equations, equation{r.place, name, r.annotation()})
			default:
				r.skip(nil)
			}
		})
		element, known := jsonTypes[typeName]
		if !known {
			r.b.fail("%.80q has the unknown type %.40q", name, typeName)
		}
		element.domain = intersect(element.domain, domain)
		r.b.declare(declaration{name: name, length: scalar, variable: true, element: element})
	})
	for _, e := range equations {
		if r.b.place = e.place; e.rhs.kind == wordKind {
			e.rhs = r.b.mustLookUp(e.rhs.name)
		}
		r.b.constrain(r.b.predicate([]byte("int_eq")), []value{r.b.mustLookUp(e.name), e.rhs}, nil)
	}
}

var jsonTypes = map[string]elementType{"bool": boolType, "int": intType, "float": {kind: floatKind}, "set of int": {kind: setKind}}

func (r *jsonReader) array(name string) {
	r.b.line = r.line
	var array value
	r.object(func(key string) {
		if key == "a" {
			array = r.value()
		} else {
			r.skip(nil)
		}
	})
	if array.kind != termsKind && array.kind != listKind {
		r.b.fail("the array %.80q has no list \"a\"", name)
	}
	r.b.bind(name, array)
}

func (r *jsonReader) constraint() {
	r.b.line = r.line
	var forms []form
	var arguments []value
	var defined csp.Expr
	r.object(func(key string) {
		switch key {
		case "id":
			forms = r.b.predicate(r.content())
			r.next()
		case "args":
			r.list('[', ']', func() { arguments = append(arguments, r.value()) })
		case "defines":
			defined = r.annotation().term
		default:
			r.skip(nil)
		}
	})
	if forms == nil {
		r.b.fail("a constraint has no \"id\"")
	}
	r.b.constrain(forms, arguments, defined)
}

func (r *jsonReader) solve() {
	r.b.line = r.line
	var method string
	objective := value{kind: wordKind}
	r.object(func(key string) {
		switch key {
		case "method":
			method = r.string()
		case "objective":
			objective = r.value()
		case "ann":
			r.b.advise(r.annotation())
		default:
			r.skip(nil)
		}
	})
	switch method {
	case "satisfy":
	case "minimize", "maximize":
		r.b.optimise(objective, method == "maximize")
	default:
		r.b.fail("the method must be satisfy, minimize or maximize, not %.40q", method)
	}
}

func (r *jsonReader) annotation() value {
	r.annotating = true
	v := r.value()
	r.annotating = false
	return v
}

func (r *jsonReader) value() value {
	switch {
	case r.token == stringToken:
		v, declared := r.b.lookUp(r.content())
		if !declared && !r.annotating {
			r.fail("%.80q is not declared", r.content())
		} else if !declared {
			v = value{kind: wordKind, name: string(r.content())}
		}
		r.next()
		return v
	case r.token == '[':
		array := value{kind: termsKind}
		r.list('[', ']', func() { array.push(r.value()) })
		return array
	case r.token == '{':
		return r.compound()
	case r.accept(floatToken):
		return value{kind: floatKind}
	case r.acceptWord("true"):
		return truthValue(true)
	case r.acceptWord("false"):
		return truthValue(false)
	}
	return r.b.constant(r.integer())
}

// compound reads a set, a string or an annotation with arguments.
func (r *jsonReader) compound() value {
	v := value{kind: wordKind}
	r.object(func(key string) {
		switch key {
		case "set":
			v = r.ranges()
		case "id":
			v.name = r.string()
		case "args":
			r.list('[', ']', func() { v.items = append(v.items, r.value()) })
		default:
			r.skip(nil)
		}
	})
	return v
}

func (r *jsonReader) ranges() value {
	v := value{kind: setKind}
	var intervals []csp.Interval
	r.list('[', ']', func() {
		var ends []int64
		r.list('[', ']', func() {
			switch {
			case r.accept(floatToken):
				v.kind, ends = floatKind, append(ends, 0)
			case r.acceptWord("false"):
				ends = append(ends, 0)
			case r.acceptWord("true"):
				ends = append(ends, 1)
			default:
				ends = append(ends, r.integer())
			}
		})
		if len(ends) != 2 {
			r.fail("a range needs two ends")
		}
		intervals = append(intervals, csp.Interval{Min: ends[0], Max: ends[1]})
	})
	v.set = csp.Union(intervals...)
	return v
}
