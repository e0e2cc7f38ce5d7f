package flatzinc

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/model/layout"
	"github.com/tandem-csp/tandem/internal/model/lower"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Write writes a valid model with the standard predicates alone, so that every
// FlatZinc solver reads it. Global constraints are decomposed. The model's variables
// are the outputs, and they determine all others. If the model cannot be stated,
// nothing is written.
func Write(out io.Writer, m *csp.Model) (err error) {
	defer catch("", &err)
	lowered, err := lower.Lower(withoutGlobals(m), lower.Options{}, &work.Meter{})
	if err != nil {
		return err
	}
	w := &writer{Model: lowered, prefix: freePrefix(m), integers: make([]string, len(lowered.Domains)), booleans: map[flat.Lit]string{}}
	w.declareOutputs(m)
	for i, c := range lowered.Constraints {
		if w.line = 0; lowered.Origins[i] != nil {
			w.line = lowered.Origins[i].Where().Line
		}
		w.constraint(c)
	}
	goal := w.goal()
	_, err = io.Copy(out, io.MultiReader(&w.scalars, &w.arrays, &w.constraints, strings.NewReader("solve "+goal+";\n")))
	return err
}

// withoutGlobals puts the globals that lowering would keep under a connective, where
// it states them as formulas.
func withoutGlobals(m *csp.Model) *csp.Model {
	plain := *m
	plain.Constraints = nil
	var add func(c csp.Constraint)
	add = func(c csp.Constraint) {
		// Partial: the writer takes what the others are lowered to.
		switch k := c.(type) {
		case *csp.Regular, *csp.Cumulative, *csp.Circuit, *csp.NoOverlap:
			c = &csp.Logic{Source: *c.Where(), Op: csp.Or, Parts: []csp.Constraint{c}}
		case *csp.Logic:
			if k.Op == csp.And {
				for _, part := range k.Parts {
					add(part)
				}
				return
			}
		}
		plain.Add(c)
	}
	for _, c := range m.Constraints {
		add(c)
	}
	return &plain
}

// writer declares each variable when it is first needed, so it keeps the parts of the
// file apart until the end.
type writer struct {
	*flat.Model
	place
	scalars, arrays, constraints bytes.Buffer

	// prefix and a number make the name of an introduced variable.
	prefix     string
	introduced int
	// integers names the variables of the flat model, and booleans its literals.
	integers []string
	booleans map[flat.Lit]string
}

func freePrefix(m *csp.Model) string {
	prefix := "T_"
	for slices.ContainsFunc(m.Vars, func(v *csp.Var) bool { return strings.HasPrefix(identifier(v.Name), prefix) }) {
		prefix += "_"
	}
	return prefix
}

const keywords = ` ann annotation any array bool case constraint default diff div else elseif endif enum false float function if in
 include infinity int intersect let list maximize minimize mod not of op opt output par predicate record satisfy set solve string subset
 superset symdiff test then true tuple type union var where xor `

var reserved = strings.Fields(keywords)

// identifier changes a name as far as FlatZinc demands.
func identifier(name string) string {
	text := []byte(name)
	for i, c := range text {
		if !isLetter(c) && !isDigit(c) {
			text[i] = '_'
		}
	}
	if name = string(text); !isName(name) || slices.Contains(reserved, name) {
		return "v_" + name
	}
	return name
}

func (w *writer) declareOutputs(m *csp.Model) {
	taken := map[string]string{}
	claim := func(name string) string {
		spelt := identifier(name)
		if other, clash := taken[spelt]; clash {
			w.refuse("FlatZinc cannot tell the names %q and %q apart", other, name)
		}
		taken[spelt] = name
		return spelt
	}
	for v, a := range layout.Declarations(m) {
		if a == nil {
			w.declareScalar(claim(v.Name), w.Declared[v.Index])
			continue
		}
		var cells []string
		for _, cell := range a.Cells {
			if cell != nil {
				cells = append(cells, w.integer(w.Declared[cell.Index]))
			}
		}
		indexSets := []interval{positions(1, len(cells))}
		if len(cells) == len(a.Cells) {
			indexSets = nil
			for _, n := range a.Size {
				indexSets = append(indexSets, positions(0, n))
			}
		}
		fmt.Fprintf(&w.arrays, "array [1..%d] of var int: %s :: output_array([%s]) = %s;\n", len(cells), claim(a.Name), spellIndexSets(indexSets), spellList(cells))
	}
}

func (w *writer) declareScalar(name string, v flat.Var) {
	w.declare(name, w.Domains[v], " :: output_var")
	if w.integers[v] == "" {
		w.integers[v] = name
	} else {
		w.call("int_eq", name, w.integers[v])
	}
}

// maxListed is the largest domain with holes that is spelt value by value.
const maxListed = 1 << 10

func (w *writer) declare(name string, d csp.Domain, annotation string) {
	if len(d) > 1 && d.Size() <= maxListed {
		fmt.Fprintf(&w.scalars, "var {%s}: %s%s;\n", strings.Join(spellAll(slices.Collect(d.All()), spellInt), ","), name, annotation)
		return
	}
	fmt.Fprintf(&w.scalars, "var %d..%d: %s%s;\n", d.Min(), d.Max(), name, annotation)
	for i := range len(d) - 1 {
		w.call("set_in_reif", name, fmt.Sprintf("%d..%d", d[i].Max+1, d[i+1].Min-1), "false")
	}
}

func (w *writer) newName() string {
	w.introduced++
	return w.prefix + strconv.Itoa(w.introduced)
}

func (w *writer) newInteger(d csp.Domain) string {
	name := w.newName()
	w.declare(name, d, "")
	return name
}

func (w *writer) newBoolean() string {
	name := w.newName()
	fmt.Fprintf(&w.scalars, "var bool: %s :: var_is_introduced;\n", name)
	return name
}

func (w *writer) integer(v flat.Var) string {
	if w.Domains.Fixed(v) {
		return spellInt(w.Domains.Min(v))
	}
	if w.integers[v] == "" {
		w.integers[v] = w.newInteger(w.Domains[v])
		if twin := w.booleans[v.Eq(1)]; twin != "" && w.Domains.IsBool(v) {
			w.call("bool2int", twin, w.integers[v])
		}
	}
	return w.integers[v]
}

// boolean returns the variable that tells whether a literal holds or, if negated, fails.
func (w *writer) boolean(l flat.Lit) (name string, negated bool) {
	switch w.Domains.Decide(l) {
	case flat.True:
		return "true", false
	case flat.False:
		return "true", true
	}
	isBool := w.Domains.IsBool(l.Var)
	if isBool {
		l, negated = l.Var.Eq(1), !l.Rel.Holds(1, l.Value)
	} else if l.Rel == flat.Ne || l.Rel == flat.Gt {
		l, negated = l.Not(), true
	}
	if name = w.booleans[l]; name != "" {
		return name, negated
	}
	name = w.newBoolean()
	switch w.booleans[l] = name; {
	case !isBool:
		w.call("int_"+relationNames[l.Rel]+"_reif", w.integer(l.Var), spellInt(l.Value), name)
	case w.integers[l.Var] != "":
		w.call("bool2int", name, w.integers[l.Var])
	}
	return name, negated
}

var relationNames = map[flat.Rel]string{flat.Eq: "eq", flat.Ne: "ne", flat.Le: "le"}

func (w *writer) call(predicate string, arguments ...string) {
	fmt.Fprintf(&w.constraints, "constraint %s(%s);\n", predicate, strings.Join(arguments, ","))
}

func (w *writer) goal() string {
	o := w.Objective
	if o == nil {
		return "satisfy"
	}
	direction, terms, offset := "minimize ", o.Terms, o.Offset
	if o.Negated {
		direction, terms, offset = "maximize ", flat.Negated(terms), -offset
	}
	if len(terms) == 1 && terms[0].Coeff == 1 && offset == 0 && !w.Domains.Fixed(terms[0].Var) {
		return direction + w.integer(terms[0].Var)
	}
	lo, hi := w.Domains.Bounds(terms)
	cost := w.newInteger(csp.Range(lo+offset, hi+offset))
	coeffs, vars := w.terms(terms)
	fmt.Fprintf(&w.constraints, "constraint int_lin_eq(%s,%s,%d) :: defines_var(%s);\n", spellList(append(coeffs, "-1")), spellList(append(vars, cost)), -offset, cost)
	return direction + cost
}

func spellInt(n int64) string { return strconv.FormatInt(n, 10) }

func spellList(items []string) string { return "[" + strings.Join(items, ",") + "]" }

func spellAll[T any](items []T, spell func(T) string) []string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = spell(item)
	}
	return words
}
