package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/native/consistency"
)

// closureReport is what propagate prints.
type closureReport struct {
	model *csp.Model
	out   io.Writer
	json  bool

	Refuted bool            `json:"refuted"`
	Domains []namedDomain   `json:"domains,omitempty"`
	Order   []string        `json:"order,omitempty"`
	Trace   []tracedRemoval `json:"trace,omitempty"`
}

type namedDomain struct {
	Variable string `json:"variable"`
	Values   string `json:"values"`
}

type tracedRemoval struct {
	Removed []namedDomain `json:"removed"`
	Causes  []string      `json:"causes"`
	Blocked string        `json:"blocked,omitempty"`
}

func (c *closureReport) trace(r consistency.Removal) {
	var t tracedRemoval
	var values []string
	for i, v := range r.Vars {
		values = append(values, formatDomain(c.model, v, r.Values[i]))
		t.Removed = append(t.Removed, namedDomain{v.Name, values[i]})
	}
	for _, cause := range r.Causes {
		t.Causes = append(t.Causes, describeCause(cause))
	}
	why := "no support in "
	if r.Blocked != nil {
		t.Blocked, why = r.Blocked.Name, r.Blocked.Name+" has no value left under "
	}
	what := r.Vars[0].Name + " loses " + values[0]
	if len(values) > 1 {
		what = fmt.Sprintf("(%s) loses (%s)", strings.Join(namesOf(r.Vars), ","), strings.Join(values, ","))
	}
	if c.json {
		c.Trace = append(c.Trace, t)
	} else {
		fmt.Fprintf(c.out, "c %s: %s%s\n", what, why, strings.Join(t.Causes, " and "))
	}
}

func describeCause(c csp.Constraint) string {
	scope := strings.Join(namesOf(csp.Scope(c)), ",")
	what := c.Kind() + "(" + scope + ")"
	if in, ok := c.(*csp.Intension); ok {
		what = in.Expr.String()
	}
	if line := c.Where().Line; line > 0 {
		return fmt.Sprintf("%s at line %d", what, line)
	} else if _, isTable := c.(*csp.Extension); isTable {
		return "induced(" + scope + ")"
	}
	return what
}

func (c *closureReport) finish(r *consistency.Result) error {
	c.Refuted, c.Order = r.Refuted, namesOf(r.Order)
	var text strings.Builder
	if r.Refuted {
		text.WriteString("s UNSATISFIABLE\n")
	} else {
		for _, v := range r.Model.Vars {
			values := formatDomain(r.Model, v, v.Domain)
			c.Domains = append(c.Domains, namedDomain{v.Name, values})
			fmt.Fprintf(&text, "%s: %s\n", v.Name, values)
		}
	}
	if c.json {
		return printJSON(c.out, c)
	}
	_, err := io.WriteString(c.out, text.String())
	return err
}

func namesOf(vars []*csp.Var) (names []string) {
	for _, v := range vars {
		names = append(names, v.Name)
	}
	return names
}

func formatDomain(m *csp.Model, v *csp.Var, d csp.Domain) string {
	if !v.Symbolic {
		return d.String()
	}
	var words []string
	for value := range d.All() {
		words = append(words, m.FormatValue(v, value))
	}
	return strings.Join(words, " ")
}
