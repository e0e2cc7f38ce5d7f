// Package opb reads and writes the formats of the pseudo-Boolean competitions:
// OPB, with negated literals and products, and WBO, which has soft constraints.
//
// A literal is a 0/1 variable or its [csp.Not], and a product their [csp.And].
package opb

import (
	"errors"
	"fmt"
	"io"

	"github.com/tandem-csp/tandem/csp"
)

var relations = map[string]csp.Op{">=": csp.Ge, "<=": csp.Le, "=": csp.Eq, ">": csp.Gt, "<": csp.Lt, "!=": csp.Ne}

// File is a problem with what its source said around it.
type File struct {
	Model *csp.Model
	// Comments are those before the first statement.
	Comments []string
	// Warnings tell where the file strays from its header. Each is a *[csp.Error].
	Warnings []error
}

// Read is like [ReadFile], without the warnings.
func Read(name string, in io.Reader) (m *csp.Model, comments []string, err error) {
	f, err := ReadFile(name, in)
	if err != nil {
		return nil, nil, err
	}
	return f.Model, f.Comments, nil
}

// ReadFile parses and validates a problem. An error is a *[csp.Error] that carries name
// and a line.
//
// The variables are those among x1 to xN of the header, and then any others as they
// appear. There are N in all, unless the file uses more.
func ReadFile(name string, in io.Reader) (*File, error) {
	r := &reader{file: name, source: in, model: &csp.Model{}, vars: map[string]*csp.Var{}}
	r.scanner = newScanner(in, func(text string) {
		if !r.begun {
			r.comments = append(r.comments, text)
			r.header.take(text, r.reading)
		}
	})
	r.advance()
	r.begun = true
	err := r.document()
	if r.err != nil {
		err = &csp.Error{Line: r.reading, Err: r.err}
	}
	if err == nil {
		r.declare()
		r.warnOfHeader()
		err = r.model.Validate()
	}
	if located, ok := errors.AsType[*csp.Error](err); ok {
		located.File = name
	}
	if err != nil {
		return nil, err
	}
	return &File{r.model, r.comments, r.warnings}, nil
}

type reader struct {
	*scanner
	file     string
	source   io.Reader
	begun    bool
	comments []string
	warnings []error
	header   header
	// announced is the header's number of variables, and constraints counts those read.
	announced, constraints int
	// closed and unclosed are the lines of the latest constraints with and without a ";".
	closed, unclosed int

	model     *csp.Model
	vars      map[string]*csp.Var
	negations []csp.Expr
	// penalty, in WBO, adds up the weights of the violated soft constraints.
	penalty *csp.Objective
}

func (r *reader) warn(line int, format string, args ...any) {
	r.warnings = append(r.warnings, &csp.Error{File: r.file, Line: line, Err: fmt.Errorf(format, args...)})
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

func (r *reader) document() error {
	var top csp.Expr
	err := r.announce()
	for err == nil && r.token != "" {
		switch r.token {
		case "min", "max", "soft":
			top, err = r.goal()
		case "models", "preserved", "project":
			err = r.remark()
		default:
			err = r.constraint()
		}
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

// remark passes over what the file would like done with its solutions, as in
// "models: count ;". That is for the caller to choose.
func (r *reader) remark() error {
	word, line := r.token, r.line
	if r.advance(); !r.accept(":") {
		return r.expected(`":"`)
	}
	namesVariables := word != "models"
	for words := 0; !r.accept(";"); words++ {
		if r.token == "" || !isName(r.token) && !isDigit(r.token[0]) {
			return &csp.Error{Line: line, Err: fmt.Errorf(`the "%s:" line lacks its closing ";"`, word)}
		}
		namesVariables = namesVariables || words > 0 && isName(r.token)
		r.advance()
	}
	if namesVariables {
		r.warn(line, `ignoring the variables of the "%s:" line: all variables tell solutions apart, unless you project`, word)
	}
	return nil
}

// goal reads "min:", "max:" or "soft:". It returns the cost that WBO rules out, if any.
func (r *reader) goal() (top csp.Expr, err error) {
	word, source := r.token, csp.Source{Line: r.line}
	if r.constraints > 0 || r.penalty != nil || r.model.Objective != nil {
		return nil, r.fail("a file has one objective, before its constraints")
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
	if r.token[0] == '@' {
		// A label is for proofs to refer to.
		r.advance()
	}
	weight, err := r.softWeight()
	if err != nil {
		return err
	}
	if r.token == "~" || isName(r.token) {
		return r.refuseBareLiterals()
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
	if err == nil {
		err = r.endConstraint(lastLine)
	}
	switch {
	case err != nil:
		return err
	case weight == nil:
		r.model.Add(c)
	default:
		r.penalty.List = append(r.penalty.List, violation(c))
		r.penalty.Coeffs = append(r.penalty.Coeffs, weight)
	}
	return nil
}

// refuseBareLiterals explains a statement that starts without a coefficient.
func (r *reader) refuseBareLiterals() error {
	missing := r.expected("a coefficient")
	for r.token == "~" || isName(r.token) {
		r.advance()
	}
	if r.token == "==>" || r.token == "<==" || r.token == "<==>" {
		return r.fail("a constraint that is reified with %s: %w", r.token, errors.ErrUnsupported)
	}
	return missing
}

// endConstraint takes the ";". A file may end all its constraints with their lines
// instead, but not just some: one that is cut short must not pass for whole.
func (r *reader) endConstraint(line int) error {
	r.constraints++
	endsLine := true
	switch {
	case r.accept(";"):
		r.closed = line
	case r.token == "":
		endsLine, r.unclosed = r.reading > line || r.unclosed != 0, line
	default:
		endsLine, r.unclosed = r.line > line, line
	}
	if !endsLine || r.closed != 0 && r.unclosed != 0 {
		return &csp.Error{Line: r.unclosed, Err: errors.New(`the constraint lacks its closing ";"`)}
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
