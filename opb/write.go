package opb

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// Write writes a pseudo-Boolean model as OPB, with the comments after the header.
// The variable at index i is written as x(i+1). Only what the competitions' grammar
// has is used: ">=", "=" and "min:", so a maximisation has its costs negated.
//
// The model's variables must be 0/1, and its constraints clauses, or sums of
// literals and their products. Otherwise nothing is written, and the error wraps
// [errors.ErrUnsupported].
func Write(w io.Writer, m *csp.Model, comments ...string) error {
	return writeFile(w, m, "", func(out *writer) error {
		for _, comment := range comments {
			for line := range strings.FieldsFuncSeq(comment, func(r rune) bool { return r == '\n' || r == '\r' }) {
				fmt.Fprintln(out, "*", line)
			}
		}
		if err := out.objective(m.Objective); err != nil {
			return err
		}
		return out.constraints(m.Constraints)
	})
}

// writer writes statements, and counts what the header says of them.
type writer struct {
	*bufio.Writer
	statements, equalities int
	// largest is the greatest sum of the magnitudes of a statement's numbers.
	largest int64
	// products holds the size of each distinct product.
	products map[string]int
	// borrowed says that a sum without terms was written with x1, as the grammar has no empty one.
	borrowed bool
	product  []byte
}

// writeFile goes over the body twice: first to find faults and to count, and then to write.
func writeFile(w io.Writer, m *csp.Model, moreFields string, body func(*writer) error) error {
	for _, v := range m.Vars {
		if !slices.Equal(v.Domain, boolean) {
			return notPseudoBoolean(0, "the domain of "+v.Name)
		}
	}
	trial := &writer{Writer: bufio.NewWriter(io.Discard), products: map[string]int{}}
	if err := body(trial); err != nil {
		return err
	}
	variables, last := len(m.Vars), ""
	if variables == 0 && trial.borrowed {
		// The variable that the model lacks is fixed, which keeps the number of solutions.
		variables, last = 1, "+1 x1 >= 1 ;\n"
		trial.statements, trial.largest = trial.statements+1, max(trial.largest, 2)
	}
	out := &writer{Writer: bufio.NewWriter(w), products: trial.products}
	fmt.Fprintf(out, "* #variable= %d #constraint= %d #equal= %d intsize= %d%s%s\n",
		variables, trial.statements, trial.equalities, bits.Len64(uint64(trial.largest)), trial.productFields(), moreFields)
	if err := body(out); err != nil {
		return err
	}
	fmt.Fprint(out, last)
	return out.Flush()
}

func (w *writer) productFields() string {
	if len(w.products) == 0 {
		return ""
	}
	literals := 0
	for _, size := range w.products {
		literals += size
	}
	return fmt.Sprintf(" #product= %d sizeproduct= %d", len(w.products), literals)
}

func notPseudoBoolean(line int, what string) error {
	return &csp.Error{Line: line, Err: fmt.Errorf("%s in OPB: %w", what, errors.ErrUnsupported)}
}

func (w *writer) objective(o *csp.Objective) error {
	if o == nil {
		return nil
	}
	s := sum{sign: 1, keepsNegations: true}
	if o.Maximize {
		s.sign = -1
	}
	fmt.Fprint(w, "min: ")
	if o.Aggregate != csp.SumOf || !w.terms(&s, o.List, o.Coeffs) {
		return notPseudoBoolean(o.Line, "this objective")
	}
	if s.terms == 0 {
		w.borrowed = true
		fmt.Fprint(w, "+0 x1 ")
	}
	w.largest = max(w.largest, s.magnitude)
	fmt.Fprintln(w, ";")
	return nil
}

func (w *writer) constraints(constraints []csp.Constraint) error {
	for _, c := range constraints {
		if err := w.constraint(c); err != nil {
			return err
		}
	}
	return nil
}

// forms restates each relation: both sides are multiplied by sign, and strict is added to the right.
var forms = map[csp.Op]struct {
	relation     string
	sign, strict int64
}{
	csp.Ge: {">=", 1, 0}, csp.Gt: {">=", 1, 1}, csp.Le: {">=", -1, 0}, csp.Lt: {">=", -1, 1}, csp.Eq: {"=", 1, 0},
}

func (w *writer) constraint(c csp.Constraint) error {
	if clause, ok := c.(*csp.Clause); ok {
		c = &csp.Sum{Source: clause.Source, List: clause.List, Condition: csp.Condition{Op: csp.Ge, Operand: csp.Int(1)}}
	}
	linear, ok := c.(*csp.Sum)
	if !ok {
		return notPseudoBoolean(c.Where().Line, "the constraint "+c.Kind())
	}
	operand, constant := linear.Condition.Operand.(csp.Int)
	form, known := forms[linear.Condition.Op]
	s := sum{sign: form.sign}
	if !constant || !known || !w.terms(&s, linear.List, linear.Coeffs) {
		return notPseudoBoolean(linear.Line, "this sum")
	}
	relation, limit := form.relation, form.sign*int64(operand)+form.strict-s.constant
	if s.terms == 0 {
		// x1 is always at least 0, and never at least 2.
		holds := limit == 0 || limit < 0 && relation == ">="
		w.borrowed, s.magnitude, relation, limit = true, 1, ">=", 2
		if holds {
			limit = 0
		}
		fmt.Fprint(w, "+1 x1 ")
	}
	w.statements, w.largest = w.statements+1, max(w.largest, s.magnitude+max(limit, -limit))
	if relation == "=" {
		w.equalities++
	}
	fmt.Fprintf(w, "%s %d ;\n", relation, limit)
	return nil
}

// sum is the left side of a statement. The grammar of linear problems has no "~", so
// 3 ~x1 is written as -3 x1 with a constant of 3. An objective has no room for that.
type sum struct {
	sign           int64
	keepsNegations bool

	terms               int
	constant, magnitude int64
}

// terms reports whether the terms are all pseudo-Boolean.
func (w *writer) terms(s *sum, products, coeffs []csp.Expr) bool {
	for i, product := range products {
		coeff, constant := csp.Int(1), true
		if coeffs != nil {
			coeff, constant = coeffs[i].(csp.Int)
		}
		if product == csp.Int(0) {
			continue
		}
		w.product = w.product[:0]
		size := w.spell(product)
		if !constant || size == 0 {
			return false
		}
		n, text := s.sign*int64(coeff), w.product
		if size > 1 {
			w.products[string(text)] = size
		} else if text[0] == '~' && !s.keepsNegations {
			s.constant, n, text = s.constant+n, -n, text[1:]
		}
		s.terms, s.magnitude = s.terms+1, s.magnitude+max(n, -n)
		fmt.Fprintf(w, "%+d %s", n, text)
	}
	return true
}

// spell appends literals to w.product, and returns their number: 0 if e is no product of literals.
func (w *writer) spell(e csp.Expr) (size int) {
	if negated := operands(e, csp.Not); len(negated) == 1 {
		if e = negated[0]; operands(e, csp.And) != nil {
			return 0
		}
		w.product = append(w.product, '~')
	}
	if v, ok := e.(*csp.Var); ok {
		w.product = append(strconv.AppendInt(append(w.product, 'x'), int64(v.Index+1), 10), ' ')
		return 1
	}
	for _, factor := range operands(e, csp.And) {
		literals := w.spell(factor)
		if literals == 0 {
			return 0
		}
		size += literals
	}
	return size
}
