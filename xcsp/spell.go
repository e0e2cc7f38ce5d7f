package xcsp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/tandem-csp/tandem/csp"
)

// maxSpelled is the largest set that is written value by value, which is the
// only form that other solvers take in some places.
const maxSpelled = 1 << 16

func join[T any](items []T, separator string, spell func(T) string) string {
	var text strings.Builder
	for i, item := range items {
		if i > 0 {
			text.WriteString(separator)
		}
		text.WriteString(spell(item))
	}
	return text.String()
}

func formatInt(n int64) string { return strconv.FormatInt(n, 10) }

func (w *writer) namesSymbols(list []csp.Expr) bool {
	return w.symbolic && slices.ContainsFunc(list, isSymbolic)
}

// value spells a value of the term.
func (w *writer) value(term csp.Expr, value int64) string {
	switch {
	case value == csp.Star:
		return "*"
	case w.symbolic && isSymbolic(term):
		return w.model.Symbols[value]
	}
	return formatInt(value)
}

// set spells a set of values of the term.
func (w *writer) set(term csp.Expr, d csp.Domain) string {
	if w.symbolic && isSymbolic(term) {
		return join(slices.Collect(d.All()), " ", func(v int64) string { return w.model.Symbols[v] })
	}
	return d.String()
}

func spellOut(d csp.Domain) string {
	if d.Size() > maxSpelled {
		return d.String()
	}
	return join(slices.Collect(d.All()), " ", formatInt)
}

func (w *writer) expr(e csp.Expr) string {
	switch e := e.(type) {
	case *csp.Var:
		return w.names[e.Index]
	case *csp.Call:
		spell := w.expr
		if w.namesSymbols(e.Args) {
			spell = w.symbol
		}
		if e.Op == csp.In || e.Op == csp.NotIn {
			return e.Op.String() + "(" + spell(e.Args[0]) + ",set(" + join(e.Args[1:], ",", spell) + "))"
		}
		return e.Op.String() + "(" + join(e.Args, ",", spell) + ")"
	}
	return e.String()
}

func (w *writer) symbol(e csp.Expr) string {
	if constant, ok := e.(csp.Int); ok {
		return w.model.Symbols[constant]
	}
	return w.expr(e)
}

func (w *writer) list(list []csp.Expr) string { return join(list, " ", w.expr) }

func (w *writer) terms(name string, list []csp.Expr) *etree.Element { return leaf(name, w.list(list)) }

func (w *writer) optional(name string, list []csp.Expr) *etree.Element {
	if list == nil {
		return nil
	}
	return w.terms(name, list)
}

func (w *writer) term(name string, e csp.Expr) *etree.Element {
	if e == nil {
		return nil
	}
	return leaf(name, w.expr(e))
}

func (w *writer) indexed(list []csp.Expr, start int64) *etree.Element {
	return with(w.terms("list", list), "startIndex", start, 0)
}

func (w *writer) rows(name string, rows [][]csp.Expr) *etree.Element {
	return leaf(name, join(rows, "", func(row []csp.Expr) string { return "(" + join(row, ",", w.expr) + ")" }))
}

func (w *writer) lists(lists [][]csp.Expr) (elements []*etree.Element) {
	for _, list := range lists {
		elements = append(elements, w.terms("list", list))
	}
	return elements
}

func except(d csp.Domain) *etree.Element {
	if len(d) == 0 {
		return nil
	}
	return leaf("except", spellOut(d))
}

func ranked(e *etree.Element, rank csp.Rank) *etree.Element {
	return with(e, "rank", rankNames[rank], "any")
}

func formatRange(in csp.Interval) string { return formatInt(in.Min) + ".." + formatInt(in.Max) }

func (w *writer) condition(c csp.Condition) *etree.Element {
	var operand string
	switch {
	case c.Op == 0:
		return nil
	case c.Op != csp.In && c.Op != csp.NotIn:
		operand = w.expr(c.Operand)
	case len(c.Set) == 1:
		operand = formatRange(c.Set[0])
	default:
		operand = "{" + strings.ReplaceAll(spellOut(c.Set), " ", ",") + "}"
	}
	return leaf("condition", "("+c.Op.String()+","+operand+")")
}
