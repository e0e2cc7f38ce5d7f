package xcsp

import "github.com/tandem-csp/tandem/csp"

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
			if !s.accept('*') {
				tests = append(tests, s.restriction(list[column], list))
			}
			column++
		})
		if column < len(list) {
			s.here().fail("a tuple has %d values for a list of %d", column, len(list))
		}
		tuples = append(tuples, connect(csp.And, tests, 1))
	}
	return connect(csp.Or, tuples, 0)
}

func connect(op csp.Op, operands []csp.Expr, ifNone csp.Int) csp.Expr {
	switch len(operands) {
	case 0:
		return ifNone
	case 1:
		return operands[0]
	}
	return op.Of(operands...)
}

var hybridSigns = [...]struct {
	sign string
	op   csp.Op
}{{"=", csp.Eq}, {"≠", csp.Ne}, {"≤", csp.Le}, {"≥", csp.Ge}, {"﹤", csp.Lt}, {"﹥", csp.Gt}}

func (s *scanner) restriction(term csp.Expr, list []csp.Expr) csp.Expr {
	s.more()
	for _, h := range hybridSigns {
		if s.take(h.sign) {
			return h.op.Of(term, s.columnSum(list))
		}
	}
	if s.peek() == 'c' && len(s.r.symbols) == 0 {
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
		return csp.Not.Of(connect(csp.Or, tests, 0))
	}
	return connect(csp.Or, tests, 0)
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
	if !s.take("c") {
		return csp.Int(s.integer())
	}
	i := s.integer()
	if i < 0 || i >= int64(len(list)) {
		s.here().fail("there is no column c%d in a list of %d", i, len(list))
	}
	return list[i]
}
