package xcsp

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/beevik/etree"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/layout"
)

type writer struct {
	out      *bufio.Writer
	model    *csp.Model
	names    []string // by Index
	symbolic bool     // symbols are written by name
}

// Write validates a model and writes it as an instance with the same
// solutions. A name that XCSP3 forbids, or that is taken, is replaced.
// Constraints that share a table or an automaton become a group. Symbols are
// written as numbers if the model treats one as a number.
func Write(out io.Writer, m *csp.Model) error {
	if err := m.Validate(); err != nil {
		return err
	}
	w := &writer{out: bufio.NewWriter(out), model: m, names: make([]string, len(m.Vars)), symbolic: keepsSymbols(m)}
	kind := "CSP"
	if m.Objective != nil {
		kind = "COP"
	}
	fmt.Fprintf(w.out, "<instance format=\"XCSP3\" type=%q>\n", kind)
	w.section("variables", "", w.variables)
	w.section("constraints", "", w.constraints)
	switch o := m.Objective; {
	case o == nil:
	case slices.Contains(o.Reversed, true):
		w.section("objectives", ` combination="lexico"`, w.rankedObjectives)
	default:
		w.section("objectives", "", w.objective)
	}
	if len(m.Decision) > 0 {
		w.section("annotations", "", func() { w.emit(leaf("decision", w.list(csp.Terms(m.Decision...)))) })
	}
	fmt.Fprintln(w.out, "</instance>")
	return w.out.Flush()
}

func (w *writer) section(name, attributes string, content func()) {
	fmt.Fprintf(w.out, "  <%s%s>\n", name, attributes)
	content()
	fmt.Fprintf(w.out, "  </%s>\n", name)
}

// emit writes an element with a line for each child. Flush reports any error.
func (w *writer) emit(e *etree.Element) {
	indent(e, "\n    ")
	_, _ = w.out.WriteString("    ")
	e.WriteTo(w.out, &etree.WriteSettings{})
	_ = w.out.WriteByte('\n')
}

func indent(e *etree.Element, margin string) {
	kids := e.ChildElements()
	for _, kid := range slices.Backward(kids) {
		e.RemoveChildAt(kid.Index())
	}
	for _, kid := range kids {
		indent(kid, margin+"  ")
		e.CreateText(margin + "  ")
		e.AddChild(kid)
	}
	if len(kids) > 0 {
		e.CreateText(margin)
	}
}

func leaf(name, text string) *etree.Element {
	e := etree.NewElement(name)
	e.SetText(" " + text + " ")
	return e
}

// branch returns an element with those of the children that are not nil.
func branch(name string, kids ...*etree.Element) *etree.Element {
	e := etree.NewElement(name)
	for _, kid := range kids {
		if kid != nil {
			e.AddChild(kid)
		}
	}
	return e
}

// with sets an attribute, unless it has its default value.
func with[T comparable](e *etree.Element, name string, value, otherwise T) *etree.Element {
	if e != nil && value != otherwise {
		e.CreateAttr(name, fmt.Sprint(value))
	}
	return e
}

func (w *writer) variables() {
	taken, claimed := map[string]bool{}, map[string]bool{}
	for v, a := range layout.Declarations(w.model) {
		taken[declaredName(v, a)] = true
	}
	fresh := 0
	for v, a := range layout.Declarations(w.model) {
		id := declaredName(v, a)
		if !isPortable(id) || id[0] == '_' || claimed[id] {
			for ; taken[id]; fresh++ {
				id = "v" + strconv.Itoa(fresh)
			}
		}
		taken[id], claimed[id] = true, true
		var e *etree.Element
		if a == nil {
			w.names[v.Index] = id
			e = with(leaf("var", w.set(v, v.Domain)), "id", id, "")
		} else {
			e = w.array(&csp.Array{Name: id, Size: a.Size, Cells: a.Cells})
		}
		if w.symbolic && v.Symbolic {
			e.CreateAttr("type", "symbolic")
		}
		w.emit(e)
	}
}

// isPortable reports whether every reader takes a name as an identifier.
func isPortable(name string) bool {
	return isIdentifier(name) && utf8.RuneCountInString(name) == len(name)
}

func declaredName(v *csp.Var, a *csp.Array) string {
	if a != nil {
		return a.Name
	}
	return v.Name
}

func (w *writer) array(a *csp.Array) *etree.Element {
	var domains []string
	cells := map[string][]string{}
	for i, v := range a.Cells {
		if v == nil {
			continue
		}
		w.names[v.Index] = a.CellName(i)
		domain := w.set(v, v.Domain)
		if cells[domain] == nil {
			domains = append(domains, domain)
		}
		cells[domain] = append(cells[domain], w.names[v.Index])
	}
	e := leaf("array", domains[0])
	if len(cells[domains[0]]) < len(a.Cells) {
		e = branch("array")
		for _, domain := range domains {
			e.AddChild(with(leaf("domain", domain), "for", strings.Join(cells[domain], " "), ""))
		}
	}
	e.CreateAttr("id", a.Name)
	e.CreateAttr("size", strings.ReplaceAll(fmt.Sprint(a.Size), " ", "]["))
	return e
}

func direction(maximize bool) string {
	if maximize {
		return "maximize"
	}
	return "minimize"
}

// rankedObjectives writes a lex objective of mixed directions, a term at a time.
func (w *writer) rankedObjectives() {
	o := w.model.Objective
	for i, term := range weighted(o.List, o.Coeffs) {
		w.emit(w.term(direction(o.Maximizes(i)), term))
	}
}

func (w *writer) objective() {
	o := w.model.Objective
	name := direction(o.Maximize)
	if o.Aggregate == csp.SumOf && len(o.List) == 1 && o.Coeffs == nil {
		w.emit(leaf(name, w.list(o.List)))
		return
	}
	w.emit(with(branch(name, w.terms("list", o.List), w.optional("coeffs", o.Coeffs)), "type", aggregateNames[o.Aggregate], ""))
}

// sharing identifies the constraints that can form one group.
type sharing struct {
	data    any
	variant bool
}

func sharingOf(c csp.Constraint) (key sharing, list []csp.Expr) {
	// Partial: only tables and automata are large enough to share.
	switch c := c.(type) {
	case *csp.Extension:
		if len(c.List) > 1 {
			return sharing{c.Table, c.Conflicts}, c.List
		}
	case *csp.Regular:
		if len(c.List) > 0 {
			return sharing{c.Automaton, c.MDD}, c.List
		}
	}
	return sharing{}, nil
}

func (w *writer) constraints() {
	groups := map[sharing][][]csp.Expr{}
	for _, c := range w.model.Constraints {
		if key, list := sharingOf(c); list != nil && !w.namesSymbols(list) {
			groups[key] = append(groups[key], list)
		}
	}
	written := map[sharing]bool{}
	for _, c := range w.model.Constraints {
		switch key, list := sharingOf(c); {
		case len(groups[key]) < 2 || w.namesSymbols(list):
			w.emit(w.constraint(c))
		case !written[key]:
			written[key] = true
			w.group(w.constraint(c), groups[key])
		}
	}
}

func (w *writer) group(template *etree.Element, lists [][]csp.Expr) {
	template.SelectElement("list").SetText(" %... ")
	group := branch("group", template)
	for _, list := range lists {
		group.AddChild(w.terms("args", list))
	}
	w.emit(group)
}
