package xcsp

import (
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/assemble"
)

// hybridTable reads tuples whose cells are restrictions, such as ≠2, 1..4 or
// ≥c0+1, as a disjunction of conjunctions.
func (s *scanner) hybridTable(list []csp.Expr) csp.Expr {
	var tuples []csp.Expr
	for s.more() {
		var tests []csp.Expr
		column := 0
		s.sequence('(', ')', func() {
			if column == len(list) {
				s.here().fail("a tuple has more values than its list of %d", len(list))
			}
			s.enter(column)
			if !s.star() {
				tests = append(tests, s.restriction(list[column], list))
			}
			column++
		})
		if column < len(list) {
			s.here().fail("a tuple has %d values for a list of %d", column, len(list))
		}
		tuples = append(tuples, assemble.Connect(csp.And, tests, 1))
	}
	return assemble.Connect(csp.Or, tuples, 0)
}

var hybridSigns = [...]struct {
	sign string
	op   csp.Op
}{{"=", csp.Eq}, {"≠", csp.Ne}, {"≤", csp.Le}, {"≥", csp.Ge}, {"﹤", csp.Lt}, {"﹥", csp.Gt}}

// sign reads the comparison that starts a restriction, and returns 0 if there is none.
func (s *scanner) sign() csp.Op {
	s.more()
	if s.atSymbol() {
		return 0
	}
	for _, h := range hybridSigns {
		if s.take(h.sign) {
			return h.op
		}
	}
	return 0
}

// atSymbol reports whether a declared symbol comes next, in the place of one.
func (s *scanner) atSymbol() bool {
	if !s.symbolic {
		return false
	}
	_, known := s.r.symbols[s.nextToken(punctuation)]
	return known
}

// valueSet reads a restriction that names no column, as the values that it allows.
func (s *scanner) valueSet() csp.Domain {
	if s.star() {
		return everyValue()
	}
	op := s.sign()
	if op == 0 && s.take("∁") {
		return everyValue().Without(s.conditionSet())
	}
	if op == 0 {
		return s.conditionSet()
	}
	switch value := s.value(); op {
	case csp.Lt:
		return csp.Range(-csp.MaxValue, value-1)
	case csp.Le:
		return csp.Range(-csp.MaxValue, value)
	case csp.Ge:
		return csp.Range(value, csp.MaxValue)
	case csp.Gt:
		return csp.Range(value+1, csp.MaxValue)
	case csp.Eq:
		return csp.Values(value)
	default:
		return everyValue().Without(csp.Values(value))
	}
}

// atColumn reports whether a column such as c2 comes next.
func (s *scanner) atColumn() bool {
	rest := s.text[s.pos:]
	return len(rest) > 1 && rest[0] == 'c' && isDigit(rest[1]) && !s.atSymbol()
}

// atSum reports whether an integer comes next, and then a sign, as in 2-c0.
func (s *scanner) atSum() bool {
	unsigned := strings.TrimLeft(s.text[s.pos:], "+-")
	rest := strings.TrimLeft(unsigned, "0123456789")
	return !s.symbolic && (strings.HasPrefix(rest, "+") || strings.HasPrefix(rest, "-"))
}

func (s *scanner) restriction(term csp.Expr, list []csp.Expr) csp.Expr {
	if op := s.sign(); op != 0 {
		return op.Of(term, s.columnSum(list))
	}
	if s.atColumn() || s.atSum() {
		return csp.Eq.Of(term, s.columnSum(list))
	}
	complement := s.take("∁")
	var tests []csp.Expr
	for _, in := range s.conditionSet() {
		if in.Min == in.Max {
			tests = append(tests, csp.Eq.Of(term, csp.Int(in.Min)))
		} else {
			tests = append(tests, csp.And.Of(csp.Ge.Of(term, csp.Int(in.Min)), csp.Le.Of(term, csp.Int(in.Max))))
		}
	}
	if complement {
		return csp.Not.Of(assemble.Connect(csp.Or, tests, 0))
	}
	return assemble.Connect(csp.Or, tests, 0)
}

// columnSum reads a column or an integer, or the sum or difference of two.
func (s *scanner) columnSum(list []csp.Expr) csp.Expr {
	left := s.column(list)
	switch {
	case s.take("+"):
		return csp.Add.Of(left, s.column(list))
	case s.take("-"):
		return csp.Sub.Of(left, s.column(list))
	}
	return left
}

func (s *scanner) column(list []csp.Expr) csp.Expr {
	if s.more(); !s.atColumn() {
		return csp.Int(s.value())
	}
	s.pos++
	i := s.integer()
	if i < 0 || i >= int64(len(list)) {
		s.here().fail("there is no column c%d in a list of %d", i, len(list))
	}
	return list[i]
}
