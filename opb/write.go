package opb

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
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
	if err := write(bufio.NewWriter(io.Discard), m, nil); err != nil {
		return err
	}
	return write(bufio.NewWriter(w), m, comments)
}

func notPseudoBoolean(line int, what string) error {
	return &csp.Error{Line: line, Err: fmt.Errorf("%s in OPB: %w", what, errors.ErrUnsupported)}
}

func checkDomains(m *csp.Model) error {
	for _, v := range m.Vars {
		if !slices.Equal(v.Domain, boolean) {
			return notPseudoBoolean(0, "the domain of "+v.Name)
		}
	}
	return nil
}

func write(out *bufio.Writer, m *csp.Model, comments []string) error {
	if err := checkDomains(m); err != nil {
		return err
	}
	fmt.Fprintf(out, "* #variable= %d #constraint= %d\n", len(m.Vars), len(m.Constraints))
	for _, comment := range comments {
		for line := range strings.FieldsFuncSeq(comment, func(r rune) bool { return r == '\n' || r == '\r' }) {
			fmt.Fprintln(out, "*", line)
		}
	}
	if err := writeObjective(out, m.Objective); err != nil {
		return err
	}
	return writeConstraints(out, m.Constraints)
}

// writeConstraints ends the file.
func writeConstraints(out *bufio.Writer, constraints []csp.Constraint) error {
	for _, c := range constraints {
		if err := writeConstraint(out, c); err != nil {
			return err
		}
	}
	return out.Flush()
}

func writeObjective(out *bufio.Writer, o *csp.Objective) error {
	if o == nil {
		return nil
	}
	sign := int64(1)
	if o.Maximize {
		sign = -1
	}
	fmt.Fprint(out, "min: ")
	if o.Aggregate != csp.SumOf || !writeSum(out, o.List, o.Coeffs, sign) {
		return notPseudoBoolean(o.Line, "this objective")
	}
	fmt.Fprintln(out, ";")
	return nil
}

func writeConstraint(out *bufio.Writer, c csp.Constraint) error {
	if clause, ok := c.(*csp.Clause); ok {
		c = &csp.Sum{Source: clause.Source, List: clause.List, Condition: csp.Condition{Op: csp.Ge, Operand: csp.Int(1)}}
	}
	sum, ok := c.(*csp.Sum)
	if !ok {
		return notPseudoBoolean(c.Where().Line, "the constraint "+c.Kind())
	}
	limit, constant := sum.Condition.Operand.(csp.Int)
	form, known := map[csp.Op]struct {
		relation     string
		sign, strict int64
	}{
		csp.Ge: {">=", 1, 0}, csp.Gt: {">=", 1, 1}, csp.Le: {">=", -1, 0}, csp.Lt: {">=", -1, 1}, csp.Eq: {"=", 1, 0},
	}[sum.Condition.Op]
	if !constant || !known || !writeSum(out, sum.List, sum.Coeffs, form.sign) {
		return notPseudoBoolean(sum.Line, "this sum")
	}
	fmt.Fprintf(out, "%s %d ;\n", form.relation, form.sign*int64(limit)+form.strict)
	return nil
}

// writeSum reports whether the terms are all pseudo-Boolean.
func writeSum(out *bufio.Writer, products, coeffs []csp.Expr, sign int64) bool {
	for i, product := range products {
		coeff, constant := csp.Int(1), true
		if coeffs != nil {
			coeff, constant = coeffs[i].(csp.Int)
		}
		if product == csp.Int(0) {
			continue
		}
		fmt.Fprintf(out, "%+d ", sign*int64(coeff))
		if !constant || !writeProduct(out, product) {
			return false
		}
	}
	return true
}

func writeProduct(out *bufio.Writer, e csp.Expr) bool {
	switch e := e.(type) {
	case *csp.Var:
		fmt.Fprintf(out, "x%d ", e.Index+1)
		return true
	case *csp.Call:
		if _, isVariable := e.Args[0].(*csp.Var); e.Op == csp.Not && isVariable {
			fmt.Fprint(out, "~")
		} else if e.Op != csp.And {
			return false
		}
		return !slices.ContainsFunc(e.Args, func(factor csp.Expr) bool { return !writeProduct(out, factor) })
	}
	return false
}
