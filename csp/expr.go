package csp

import (
	"strconv"
	"strings"
)

// Expr is an integer expression: a *[Var], an [Int] or a *[Call]. False is 0
// and true is 1. Expressions are shared, so never change one in place.
type Expr interface {
	// String spells the expression in XCSP3's functional notation.
	String() string
	eval(a assignment) (value int64, defined bool)
}

// Int is a constant.
type Int int64

// Call applies an operator to arguments.
type Call struct {
	Op   Op
	Args []Expr
}

// Op is an operator of XCSP3.
type Op uint8

// The operators. Those from Lt on are Boolean.
//
// Div and Mod behave like Go's / and %. A zero divisor makes the nearest
// enclosing Boolean expression false. If evaluates only the branch it takes.
// With more than two arguments Lt, Le, Ge and Gt are chains, Eq and Iff say
// that all are equal, and Ne that no two are. In and NotIn look for their
// first argument among the others.
const (
	Neg Op = iota + 1
	Abs
	Sqr
	Add
	Sub
	Mul
	Div
	Mod
	Pow
	Dist
	Min
	Max
	If
	Lt
	Le
	Ge
	Gt
	Eq
	Ne
	In
	NotIn
	Not
	And
	Or
	Xor
	Iff
	Imp
)

const anyArity = int(^uint(0) >> 1)

var operators = [...]struct {
	name         string
	fewest, most int
}{
	Neg: {"neg", 1, 1}, Abs: {"abs", 1, 1}, Sqr: {"sqr", 1, 1},
	Add: {"add", 1, anyArity}, Sub: {"sub", 2, 2}, Mul: {"mul", 1, anyArity},
	Div: {"div", 2, 2}, Mod: {"mod", 2, 2}, Pow: {"pow", 2, 2}, Dist: {"dist", 2, 2},
	Min: {"min", 1, anyArity}, Max: {"max", 1, anyArity}, If: {"if", 3, 3},
	Lt: {"lt", 2, anyArity}, Le: {"le", 2, anyArity}, Ge: {"ge", 2, anyArity}, Gt: {"gt", 2, anyArity},
	Eq: {"eq", 2, anyArity}, Ne: {"ne", 2, anyArity}, In: {"in", 1, anyArity}, NotIn: {"notin", 1, anyArity},
	Not: {"not", 1, 1}, And: {"and", 1, anyArity}, Or: {"or", 1, anyArity},
	Xor: {"xor", 1, anyArity}, Iff: {"iff", 2, anyArity}, Imp: {"imp", 2, 2},
}

// Of applies the operator: Le.Of(x, Int(3)) is x <= 3.
func (op Op) Of(args ...Expr) Expr {
	return &Call{Op: op, Args: args}
}

// IsBoolean reports whether the operator is a comparison or a connective.
func (op Op) IsBoolean() bool { return op >= Lt }

func (op Op) known() bool { return op >= Neg && op <= Imp }

// String returns the operator's XCSP3 name.
func (op Op) String() string {
	if !op.known() {
		return "op" + strconv.Itoa(int(op))
	}
	return operators[op].name
}

// Terms turns variables into a list of expressions.
func Terms(vars ...*Var) []Expr {
	terms := make([]Expr, len(vars))
	for i, v := range vars {
		terms[i] = v
	}
	return terms
}

// Ints turns integers into a list of expressions.
func Ints(values ...int64) []Expr {
	terms := make([]Expr, len(values))
	for i, v := range values {
		terms[i] = Int(v)
	}
	return terms
}

func (v *Var) String() string { return v.Name }

func (n Int) String() string { return strconv.FormatInt(int64(n), 10) }

func (c *Call) String() string {
	var text strings.Builder
	c.write(&text)
	return text.String()
}

func (c *Call) write(text *strings.Builder) {
	text.WriteString(c.Op.String())
	text.WriteByte('(')
	if (c.Op == In || c.Op == NotIn) && len(c.Args) > 0 {
		writeList(text, c.Args[:1])
		text.WriteString(",set(")
		writeList(text, c.Args[1:])
		text.WriteByte(')')
	} else {
		writeList(text, c.Args)
	}
	text.WriteByte(')')
}

func writeList(text *strings.Builder, list []Expr) {
	for i, e := range list {
		if i > 0 {
			text.WriteByte(',')
		}
		if call, ok := e.(*Call); ok {
			call.write(text)
		} else {
			text.WriteString(e.String())
		}
	}
}
