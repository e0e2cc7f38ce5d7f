package portfolio

import (
	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/search/params"
)

// mostlyClauses reports whether the model is close to a formula, where little but clause learning pays.
func (j Job) mostlyClauses() bool {
	clauses := 0
	for _, c := range j.Model.Constraints {
		if isClause(c) {
			clauses++
		}
	}
	return clauses > 0 && float64(clauses) >= params.ClausalPart.In(j.Params)*float64(len(j.Model.Constraints))
}

// isClause also knows a clause that is written as a sum, such as x - y - z >= -1.
func isClause(c csp.Constraint) bool {
	sum, isSum := c.(*csp.Sum)
	if !isSum {
		_, plain := c.(*csp.Clause)
		return plain
	}
	least := csp.Int(0)
	for i, term := range sum.List {
		if !isLiteral(term) {
			return false
		}
		switch {
		case sum.Coeffs == nil || sum.Coeffs[i] == csp.Int(1):
		case sum.Coeffs[i] == csp.Int(-1):
			least--
		default:
			return false
		}
	}
	return sum.Condition.Op == csp.Ge && sum.Condition.Operand == least+1
}

func isLiteral(e csp.Expr) bool {
	if call, ok := e.(*csp.Call); ok {
		return call.Op == csp.Not
	}
	v, ok := e.(*csp.Var)
	return ok && v.Domain.Min() == 0 && v.Domain.Max() == 1
}
