package opb

import (
	"errors"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

func (r *reader) sum() (products, coeffs []csp.Expr, err error) {
	for r.token == "+" || r.token == "-" || r.token != "" && isDigit(r.token[0]) {
		coeff, err := r.integer()
		if err != nil {
			return nil, nil, err
		}
		product, err := r.product()
		if err != nil {
			return nil, nil, err
		}
		products, coeffs = append(products, product), append(coeffs, coeff)
	}
	products, coeffs = orZero(products, coeffs)
	return products, coeffs, nil
}

// orZero spells an empty sum, which a model has no room for.
func orZero(products, coeffs []csp.Expr) ([]csp.Expr, []csp.Expr) {
	if products == nil {
		return csp.Ints(0), csp.Ints(0)
	}
	return products, coeffs
}

func (r *reader) integer() (csp.Expr, error) {
	negative := r.accept("-")
	if !negative {
		r.accept("+")
	}
	n, err := strconv.ParseInt(r.token, 10, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return nil, r.expected("an integer")
	case err != nil || n > csp.MaxValue:
		return nil, r.fail("%.40s is beyond the limit of 2^61 - 1: %w", r.token, errors.ErrUnsupported)
	case negative:
		n = -n
	}
	r.advance()
	return csp.Int(n), nil
}

func (r *reader) product() (csp.Expr, error) {
	var literals []csp.Expr
	for r.token == "~" || isName(r.token) {
		negated := r.accept("~")
		switch {
		case !isName(r.token):
			return nil, r.expected("a variable")
		case len(r.token) >= maxToken:
			return nil, r.fail("the name %.20q passes the limit of %d bytes", r.token, maxToken-1)
		case r.token[0] == '"' && strings.Count(r.token, `"`) != 2:
			return nil, r.fail("the name %.40s lacks its closing quote", r.token)
		}
		literals = append(literals, r.literal(unquoted(r.token), negated))
		r.advance()
	}
	switch len(literals) {
	case 0:
		return nil, r.expected("a variable")
	case 1:
		return literals[0], nil
	}
	return csp.And.Of(literals...), nil
}
