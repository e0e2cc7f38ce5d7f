package opb

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/assemble"
)

// maxVars bounds what a header may announce.
const maxVars = 1 << 25

var boolean = csp.Range(0, 1)

// header is the comment "#variable= 5 #constraint= 4". Its line is 0 if there is none.
type header struct {
	line                   int
	variables, constraints string
}

func (h *header) take(comment string, line int) {
	if h.line == 0 && strings.HasPrefix(strings.TrimSpace(comment), "#variable=") {
		*h = header{line, digitsAfter(comment, "#variable="), digitsAfter(comment, "#constraint=")}
	}
}

func digitsAfter(comment, field string) string {
	_, rest, _ := strings.Cut(comment, field)
	rest = strings.TrimSpace(rest)
	return strings.TrimSuffix(rest, strings.TrimLeft(rest, "0123456789"))
}

// announce takes the header's number of variables.
func (r *reader) announce() (err error) {
	if r.header.variables == "" {
		return nil
	}
	r.announced, err = strconv.Atoi(r.header.variables)
	if err != nil || r.announced > maxVars {
		err = fmt.Errorf("the header announces %.20s variables: the limit is %d: %w", r.header.variables, maxVars, errors.ErrUnsupported)
	} else {
		err = assemble.Reserve(r.source, int64(r.announced)*assemble.VariableBytes)
	}
	if err != nil {
		return &csp.Error{Line: r.header.line, Err: err}
	}
	return nil
}

// literal returns a variable or its negation. Until declare, variables are in order of use.
func (r *reader) literal(name string, negated bool) csp.Expr {
	v := r.vars[name]
	if v == nil {
		v = r.model.NewVar(name, boolean)
		r.vars[name], r.negations = v, append(r.negations, nil)
	}
	if !negated {
		return v
	}
	if r.negations[v.Index] == nil {
		r.negations[v.Index] = csp.Not.Of(v)
	}
	return r.negations[v.Index]
}

// declare puts x1 to xN first. Of those that nothing uses, it adds only as many as
// make N variables, so that a file with other names keeps its number of solutions.
func (r *reader) declare() {
	used := r.model.Vars
	unused := r.announced - len(used)
	vars := make([]*csp.Var, 0, max(r.announced, len(used)))
	placed := make([]bool, len(used))
	for i := range r.announced {
		name := "x" + strconv.Itoa(i+1)
		if v := r.vars[name]; v != nil {
			vars, placed[v.Index] = append(vars, v), true
		} else if unused > 0 {
			vars = append(vars, &csp.Var{Name: name, Domain: boolean})
			unused--
		}
	}
	vars = append(vars, slices.DeleteFunc(used, func(v *csp.Var) bool { return placed[v.Index] })...)
	r.model.Vars = vars
	for i, v := range r.model.Vars {
		v.Index = i
	}
}

// warnOfHeader holds the file against the header's numbers.
func (r *reader) warnOfHeader() {
	h := r.header
	if h.variables != "" && len(r.model.Vars) > r.announced {
		r.warn(h.line, "the header announces %d variables, but there are %d", r.announced, len(r.model.Vars))
	}
	// A number that is out of range comes back as the greatest in range.
	switch announced, _ := strconv.Atoi(h.constraints); {
	case h.constraints == "":
	case r.constraints < announced:
		r.warn(h.line, "the header announces %.20s constraints, but there are only %d: the file may be truncated", h.constraints, r.constraints)
	case r.constraints > announced:
		r.warn(h.line, "the header announces %d constraints, but there are %d", announced, r.constraints)
	}
}

// unquoted drops the quotes of a name that needs none.
func unquoted(name string) string {
	inner := strings.Trim(name, `"`)
	if len(inner) != len(name)-2 || inner == "" || !isLetter(inner[0]) || slices.ContainsFunc([]byte(inner), func(c byte) bool { return !isNamePart(c) && c != '-' }) {
		return name
	}
	return inner
}
