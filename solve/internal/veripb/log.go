package veripb

import (
	"io"
	"slices"
	"strconv"
	"strings"
)

// id numbers the constraints of a proof from 1, starting with those of the formula.
type id int64

// logBufferSize makes the cost of each write negligible.
const logBufferSize = 1 << 16

// proof is the text that all searches write to. After a failure it writes nothing more.
type proof struct {
	out    io.Writer
	buffer []byte
	err    error
	last   id
	// prefix starts no name of the formula, and defined counts the names that it starts.
	prefix  string
	defined int
}

func newProof(out io.Writer, f *Formula) *proof {
	p := &proof{out: out, last: id(len(f.constraints)), prefix: "_y"}
	for slices.ContainsFunc(f.names, func(name string) bool { return strings.HasPrefix(name, p.prefix) }) {
		p.prefix += "y"
	}
	return p
}

func (p *proof) flush() error {
	if p.err == nil {
		_, p.err = p.out.Write(p.buffer)
	}
	p.buffer = p.buffer[:0]
	return p.err
}

// log writes the rules of VeriPB's format 3.0 for one search, whose own variables follow the formula's.
type log struct {
	*proof
	names []string
}

func (g *log) text(words string) { g.buffer = append(g.buffer, words...) }

func (g *log) number(n int64) { g.buffer = appendNumber(g.buffer, n) }

func (g *log) literal(l literal) { g.buffer = g.appendLiteral(g.buffer, l) }

func appendNumber(text []byte, n int64) []byte { return strconv.AppendInt(append(text, ' '), n, 10) }

func (g *log) appendLiteral(text []byte, l literal) []byte {
	if text = append(text, ' '); l != positive(variable(l)) {
		text = append(text, '~')
	}
	return append(text, g.names[variable(l)]...)
}

func (g *log) endLine() {
	if g.text(";\n"); len(g.buffer) >= logBufferSize {
		_ = g.flush() // the error stays
	}
}

// added ends a rule that adds a constraint.
func (g *log) added() id {
	g.endLine()
	g.last++
	return g.last
}

func (g *log) inequality(c inequality) {
	for _, t := range c.terms {
		g.number(t.coeff)
		g.literal(t.lit)
	}
	g.text(" >=")
	g.number(c.degree)
}

// rup adds an inequality whose negation propagates to a conflict.
func (g *log) rup(c inequality) id {
	g.text("rup")
	g.inequality(c)
	return g.added()
}

// rupClause is rup for a clause.
func (g *log) rupClause(lits ...literal) id {
	g.text("rup")
	for _, l := range lits {
		g.text(" 1")
		g.literal(l)
	}
	g.text(" >= 1")
	return g.added()
}

// definition is a variable that is true exactly where an inequality holds.
type definition struct {
	lit literal
	// holds says that the inequality holds unless lit is false, and fails that it fails unless lit is true.
	holds, fails id
}

// define gives a name and a meaning to the next variable. The inequality must be able to hold and to fail.
func (g *log) define(c inequality) definition {
	l := positive(len(g.names))
	g.defined++
	g.names = append(g.names, g.prefix+strconv.Itoa(g.defined))
	redundant := func(c inequality, value string) id {
		g.text("red")
		g.inequality(c)
		g.text(" :")
		g.literal(l)
		g.text(" -> " + value)
		return g.added()
	}
	return definition{l, redundant(c.unless(not(l)), "0"), redundant(c.negation().unless(l), "1")}
}

// forget deletes derived constraints, which would slow the checker.
func (g *log) forget(ids ...id) {
	if len(ids) == 0 {
		return
	}
	g.text("del id")
	for _, n := range ids {
		g.number(int64(n))
	}
	g.endLine()
}

// solution lists the literals of the variables that the file uses.
func (g *log) solution(lits []literal) {
	for v, l := range lits {
		if g.names[v] != "" {
			g.literal(l)
		}
	}
}

// steps is a derivation by cutting planes, in reverse Polish notation.
type steps []byte

func from(n id) steps { return appendNumber(nil, int64(n)) }

func (s steps) times(factor int64) steps {
	if factor == 1 {
		return s
	}
	return append(appendNumber(s, factor), " *"...)
}

// plus adds a multiple of a constraint, or starts with it.
func (s steps) plus(factor int64, n id) steps {
	if len(s) == 0 {
		return from(n).times(factor)
	}
	return append(steps(appendNumber(s, int64(n))).times(factor), " +"...)
}

// plusSteps adds a multiple of what other steps derive.
func (s steps) plusSteps(factor int64, other steps) steps {
	return append(append(s, other...).times(factor), " +"...)
}

// divided rounds the coefficients and the degree up.
func (s steps) divided(divisor int64) steps { return append(appendNumber(s, divisor), " d"...) }

// saturated lowers to the degree each coefficient that is above it.
func (s steps) saturated() steps { return append(s, " s"...) }

// weakened takes an amount off a term's coefficient, and off the degree.
func (g *log) weakened(s steps, t term, amount int64) steps {
	if amount == t.coeff {
		return append(g.appendLiteral(s, positive(variable(t.lit))), " w"...)
	}
	return append(steps(g.appendLiteral(s, not(t.lit))).times(amount), " +"...)
}

// derive adds the result of some steps.
func (g *log) derive(s steps) id {
	g.text("pol")
	g.buffer = append(g.buffer, s...)
	return g.added()
}
