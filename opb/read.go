// Package opb reads and writes the formats of the pseudo-Boolean competitions:
// OPB, with negated literals and products, and WBO, which has soft constraints.
//
// A literal is a 0/1 variable or its [csp.Not], and a product their [csp.And].
package opb

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

// maxVars bounds what a header may announce.
const maxVars = 1 << 25

var relations = map[string]csp.Op{">=": csp.Ge, "<=": csp.Le, "=": csp.Eq, ">": csp.Gt, "<": csp.Lt, "!=": csp.Ne}

// Read parses and validates a problem. It also returns the comments that come before
// the first statement. An error is a *[csp.Error] that carries name and a line.
//
// The variables are x1 to xN of the header, and then any others as they appear.
func Read(name string, in io.Reader) (m *csp.Model, comments []string, err error) {
	r := &reader{model: &csp.Model{}, vars: map[string]*csp.Var{}}
	r.scanner = newScanner(in, func(text string) {
		if !r.begun {
			comments = append(comments, text)
		}
	})
	r.advance()
	r.begun = true
	err = r.document(comments)
	if r.err != nil {
		err = &csp.Error{Line: r.reading, Err: r.err}
	}
	if err == nil {
		err = r.model.Validate()
	}
	if located, ok := errors.AsType[*csp.Error](err); ok {
		located.File = name
		return nil, nil, located
	}
	return r.model, comments, err
}

type reader struct {
	*scanner
	begun     bool
	model     *csp.Model
	vars      map[string]*csp.Var
	negations []csp.Expr
	// penalty, in WBO, adds up the weights of the violated soft constraints.
	penalty *csp.Objective
}

func (r *reader) fail(format string, args ...any) error {
	return &csp.Error{Line: r.line, Err: fmt.Errorf(format, args...)}
}

func (r *reader) expected(what string) error {
	if r.token == "" {
		return r.fail("expected %s, but the file ends", what)
	}
	return r.fail("expected %s, found %.40q", what, r.token)
}

// accept passes over the current token if it is the given one.
func (r *reader) accept(token string) bool {
	if r.token != token {
		return false
	}
	r.advance()
	return true
}

func (r *reader) document(comments []string) error {
	if err := r.declare(comments); err != nil {
		return err
	}
	top, err := r.goal()
	for err == nil && r.token != "" {
		err = r.constraint()
	}
	if err != nil || r.penalty == nil {
		return err
	}
	r.penalty.List, r.penalty.Coeffs = orZero(r.penalty.List, r.penalty.Coeffs)
	r.model.Objective = r.penalty
	if top != nil {
		r.model.Add(&csp.Sum{
			Source: r.penalty.Source, List: r.penalty.List, Coeffs: r.penalty.Coeffs,
			Condition: csp.Condition{Op: csp.Lt, Operand: top},
		})
	}
	return nil
}

func (r *reader) declare(comments []string) error {
	for i, comment := range comments {
		announced := announcedVariables(comment)
		if announced == "" {
			continue
		}
		n, err := strconv.Atoi(announced)
		if err != nil || n > maxVars {
			return &csp.Error{Line: i + 1, Err: fmt.Errorf("the header announces %.20s variables: the limit is %d", announced, maxVars)}
		}
		for v := range n {
			r.variable("x" + strconv.Itoa(v+1))
		}
		break
	}
	return nil
}

// announcedVariables returns the digits of a header such as "#variable= 5", or "" for another comment.
func announcedVariables(comment string) string {
	rest, isHeader := strings.CutPrefix(strings.TrimSpace(comment), "#variable=")
	if !isHeader {
		return ""
	}
	rest = strings.TrimSpace(rest)
	return strings.TrimSuffix(rest, strings.TrimLeft(rest, "0123456789"))
}

// goal reads "min:", "max:" or "soft:". It returns the cost that WBO rules out, if any.
func (r *reader) goal() (top csp.Expr, err error) {
	word, source := r.token, csp.Source{Line: r.line}
	if word != "min" && word != "max" && word != "soft" {
		return nil, nil
	}
	r.advance()
	if !r.accept(":") {
		return nil, r.expected(`":"`)
	}
	if word == "soft" {
		r.penalty = &csp.Objective{Source: source}
		if r.token != ";" {
			top, err = r.integer()
		}
	} else {
		o := &csp.Objective{Source: source, Maximize: word == "max"}
		o.List, o.Coeffs, err = r.sum()
		r.model.Objective = o
	}
	if err == nil && !r.accept(";") {
		err = &csp.Error{Line: source.Line, Err: errors.New(`the objective lacks its closing ";"`)}
	}
	return top, err
}

func (r *reader) constraint() (err error) {
	c := &csp.Sum{Source: csp.Source{Line: r.line}}
	weight, err := r.softWeight()
	if err != nil {
		return err
	}
	c.List, c.Coeffs, err = r.sum()
	if err != nil {
		return err
	}
	c.Condition.Op = relations[r.token]
	if c.Condition.Op == 0 {
		return r.expected("a term or a relation such as >=")
	}
	r.advance()
	lastLine := r.line
	c.Condition.Operand, err = r.integer()
	switch {
	case err != nil:
		return err
	case !r.accept(";"):
		return &csp.Error{Line: lastLine, Err: errors.New(`the constraint lacks its closing ";"`)}
	case weight == nil:
		r.model.Add(c)
	default:
		r.penalty.List = append(r.penalty.List, violation(c))
		r.penalty.Coeffs = append(r.penalty.Coeffs, weight)
	}
	return nil
}

// softWeight reads "[3]", and returns nil before a hard constraint.
func (r *reader) softWeight() (csp.Expr, error) {
	switch {
	case r.token != "[":
		return nil, nil
	case r.penalty == nil:
		return nil, r.fail(`a soft constraint needs a "soft:" line before it`)
	}
	r.advance()
	weight, err := r.integer()
	if err == nil && !r.accept("]") {
		err = r.expected(`"]"`)
	}
	return weight, err
}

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
	for r.token == "~" || r.token != "" && isLetter(r.token[0]) {
		negated := r.accept("~")
		if r.token == "" || !isLetter(r.token[0]) || len(r.token) == maxToken {
			return nil, r.expected("a variable")
		}
		literals = append(literals, r.literal(r.variable(r.token), negated))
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

var boolean = csp.Range(0, 1)

func (r *reader) variable(name string) *csp.Var {
	v := r.vars[name]
	if v == nil {
		v = r.model.NewVar(name, boolean)
		r.vars[name], r.negations = v, append(r.negations, nil)
	}
	return v
}

func (r *reader) literal(v *csp.Var, negated bool) csp.Expr {
	if !negated {
		return v
	}
	if r.negations[v.Index] == nil {
		r.negations[v.Index] = csp.Not.Of(v)
	}
	return r.negations[v.Index]
}
