package opb

import (
	"fmt"
	"io"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// violation returns the expression that is 1 where c is false.
func violation(c *csp.Sum) csp.Expr {
	terms := make([]csp.Expr, len(c.List))
	for i, product := range c.List {
		terms[i] = csp.Mul.Of(c.Coeffs[i], product)
	}
	return csp.Not.Of(c.Condition.Op.Of(csp.Add.Of(terms...), c.Condition.Operand))
}

// violated undoes violation. It returns nil for any other expression.
func violated(e csp.Expr) *csp.Sum {
	negated := operands(e, csp.Not)
	if len(negated) != 1 {
		return nil
	}
	relation, ok := negated[0].(*csp.Call)
	if !ok || len(relation.Args) != 2 {
		return nil
	}
	c := &csp.Sum{Condition: csp.Condition{Op: relation.Op, Operand: relation.Args[1]}}
	for _, term := range operands(relation.Args[0], csp.Add) {
		factors := operands(term, csp.Mul)
		if len(factors) != 2 {
			return nil
		}
		c.Coeffs, c.List = append(c.Coeffs, factors[0]), append(c.List, factors[1])
	}
	if c.List == nil {
		return nil
	}
	return c
}

func operands(e csp.Expr, op csp.Op) []csp.Expr {
	if call, ok := e.(*csp.Call); ok && call.Op == op {
		return call.Args
	}
	return nil
}

// WriteSoft is like [Write], but writes WBO. The model must have the form that [Read]
// gives to WBO with soft constraints.
func WriteSoft(w io.Writer, m *csp.Model) error {
	o := m.Objective
	if o == nil || o.Maximize || o.Aggregate != csp.SumOf || len(o.Coeffs) == 0 {
		return notPseudoBoolean(0, "this objective")
	}
	var soft []*csp.Sum
	var weights []csp.Int
	var total csp.Int
	for i, term := range o.List {
		c := violated(term)
		weight, constant := o.Coeffs[i].(csp.Int)
		if c == nil || !constant {
			return notPseudoBoolean(o.Line, "this objective")
		}
		c.Source = o.Source
		soft, weights, total = append(soft, c), append(weights, weight), total+weight
	}
	hard, top := splitTop(m)
	fields := fmt.Sprintf(" #soft= %d mincost= %d maxcost= %d sumcost= %d", len(soft), slices.Min(weights), slices.Max(weights), total)
	return writeFile(w, m, fields, func(out *writer) error {
		out.largest = int64(total)
		fmt.Fprintf(out, "soft: %s;\n", top)
		for i, c := range soft {
			fmt.Fprintf(out, "[%d] ", weights[i])
			if err := out.constraint(c); err != nil {
				return err
			}
		}
		return out.constraints(hard)
	})
}

// splitTop takes off the last constraint if it rules out a cost, and spells that cost.
func splitTop(m *csp.Model) (hard []csp.Constraint, top string) {
	last := len(m.Constraints) - 1
	if last < 0 {
		return nil, ""
	}
	c, ok := m.Constraints[last].(*csp.Sum)
	if !ok || c.Condition.Op != csp.Lt || !slices.Equal(c.List, m.Objective.List) || !slices.Equal(c.Coeffs, m.Objective.Coeffs) {
		return m.Constraints, ""
	}
	cost, constant := c.Condition.Operand.(csp.Int)
	if !constant {
		return m.Constraints, ""
	}
	return m.Constraints[:last], fmt.Sprintf("%d ", cost)
}
