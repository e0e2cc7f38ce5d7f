package flatzinc

import (
	"slices"
	"strings"
	"sync"

	"github.com/tandem-csp/tandem/csp"
)

// predicate states a constraint, given arguments that fit its signature, which has a
// parameter for each.
type predicate struct {
	names, signature string
	state            func(a call) csp.Constraint
}

// call is one use of a predicate.
type call struct {
	place
	name string
	arg  []value
	// defined is the variable that the constraint is said to define, or nil.
	defined csp.Expr
	tables  tableCache
}

// form is a predicate under one of its names.
type form struct {
	*predicate
	name string
	// link ties a last, Boolean argument to the constraint. It is Iff or Imp, or 0
	// if there is no such argument.
	link csp.Op
}

// connectives are reified under their own names too.
var connectives = []string{"bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or", "array_bool_xor"}

var formsByName = sync.OnceValue(func() map[string][]form {
	table := map[string][]form{}
	predicates := slices.Concat(builtIns(), globals())
	for i := range predicates {
		p := &predicates[i]
		for name := range strings.FieldsSeq(p.names) {
			forms := []form{{p, name, 0}, {p, name + "_reif", csp.Iff}, {p, name + "_imp", csp.Imp}}
			if slices.Contains(connectives, name) {
				forms = append(forms, form{p, name, csp.Iff})
			}
			for _, f := range forms {
				table[f.name] = append(table[f.name], f)
			}
		}
	}
	return table
})

func (b *builder) predicate(name []byte) []form {
	forms := formsByName()[string(name)]
	if forms == nil {
		b.refuse("the predicate %.80q", name)
	}
	return forms
}

func (f form) arity() int {
	if f.link != 0 {
		return len(f.signature) + 1
	}
	return len(f.signature)
}

func (b *builder) constrain(forms []form, arguments []value, defined csp.Expr) {
	at := slices.IndexFunc(forms, func(f form) bool { return f.arity() == len(arguments) })
	if at < 0 {
		b.fail("%s takes %d arguments, not %d", forms[0].name, forms[0].arity(), len(arguments))
	}
	f := forms[at]
	for i := range arguments {
		wanted := parameter('b')
		if i < len(f.signature) {
			wanted = f.signature[i]
		}
		if fits := arguments[i].fits(wanted); !fits && arguments[i].hasFloat() {
			b.refuse("a float as argument %d of %s", i+1, f.name)
		} else if !fits {
			b.fail("argument %d of %s must be %s", i+1, f.name, parameterNames[wanted])
		}
	}
	if f.link == 0 {
		b.require(f.state(call{b.place, f.name, arguments, defined, b.tables}))
	} else {
		b.require(reify(arguments[len(f.signature)].term, f.link, f.state(call{b.place, f.name, arguments, nil, b.tables})))
	}
}

// require adds a constraint, or merges the two variables that it equates.
func (b *builder) require(c csp.Constraint) {
	if x, rhs := equationIn(c); x != nil {
		if y, ok := rhs.(*csp.Var); ok {
			b.merge(x, y)
			return
		}
	}
	b.add(c)
}

// equationIn returns the two sides of "variable = expression", or nil.
func equationIn(c csp.Constraint) (*csp.Var, csp.Expr) {
	if in, ok := c.(*csp.Intension); ok {
		if e, ok := in.Expr.(*csp.Call); ok && e.Op == csp.Eq {
			v, _ := e.Args[0].(*csp.Var)
			return v, e.Args[1]
		}
	}
	return nil, nil
}

// reify makes flag tell whether c holds or, with Imp, demand that it does.
func reify(flag csp.Expr, link csp.Op, c csp.Constraint) csp.Constraint {
	if flag == csp.Int(1) {
		return c
	}
	switch e := expressionOf(c); {
	case e == nil:
		return &csp.Logic{Op: link, Parts: []csp.Constraint{holds(flag), c}}
	case link == csp.Imp:
		return holds(csp.Or.Of(csp.Not.Of(flag), e))
	case flag == csp.Int(0):
		return holds(csp.Not.Of(e))
	default:
		return holds(csp.Eq.Of(flag, e))
	}
}
