package veripb

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/dimacs"
)

// Formula is a file as VeriPB reads it, with the same names and the same numbering.
type Formula struct {
	// names is by variable. It holds "" for one that the file only announces.
	names []string
	// constraints has the one with the id 1 first.
	constraints []inequality
	// objective is nil without one. If maximize is set, it is the negation of the file's.
	objective *objective
	maximize  bool
	// softClauses are those of a WCNF file that have a variable of their own.
	softClauses []softClause
}

// objective is to be minimised. Its terms are in normal form.
type objective struct {
	terms    []term
	constant int64
}

// atLeast says that the objective is no less than a bound.
func (o *objective) atLeast(bound int64) inequality { return inequality{o.terms, bound - o.constant} }

func (o *objective) value(holds func(literal) bool) int64 {
	sum := o.constant
	for _, t := range o.terms {
		if holds(t.lit) {
			sum += t.coeff
		}
	}
	return sum
}

// softClause is a clause with a variable that may only be true if the clause is.
type softClause struct {
	met  literal
	lits []dimacs.Lit
}

// hasNames reports whether the file uses any variable.
func (f *Formula) hasNames() bool {
	return slices.ContainsFunc(f.names, func(name string) bool { return name != "" })
}

func (f *Formula) add(terms []term, degree int64) {
	normal, constant := normalized(terms)
	f.constraints = append(f.constraints, inequality{normal, degree - constant})
}

// FromWCNF follows VeriPB: a soft clause of one literal is a term of the objective, and a
// longer one gets the variable _bN, where N counts all clauses from 1.
func FromWCNF(file *dimacs.Extended) *Formula {
	f := &Formula{names: make([]string, file.File.Vars+1)}
	var costs []term
	var unavoidable int64
	for i, clause := range file.File.Clauses() {
		terms := make([]term, len(clause), len(clause)+1)
		for at, l := range clause {
			terms[at] = term{1, fromDIMACS(l)}
			if f.names[l.Var()] == "" {
				f.names[l.Var()] = "x" + strconv.Itoa(l.Var())
			}
		}
		switch weight := int64(file.Weights[i]); {
		case file.Weights[i] == dimacs.Hard:
			f.add(terms, 1)
		case len(clause) == 0:
			unavoidable += weight
		case len(clause) == 1:
			costs = append(costs, term{weight, not(terms[0].lit)})
		default:
			met := positive(len(f.names))
			f.names = append(f.names, "_b"+strconv.Itoa(i+1))
			f.softClauses = append(f.softClauses, softClause{met, clause})
			f.add(append(terms, term{1, not(met)}), 1)
			costs = append(costs, term{weight, not(met)})
		}
	}
	terms, constant := normalized(costs)
	f.objective = &objective{terms, constant + unavoidable}
	return f
}

func fromDIMACS(l dimacs.Lit) literal {
	if l < 0 {
		return not(positive(l.Var()))
	}
	return positive(l.Var())
}

// FromOPB takes the model of an OPB file. An equation counts as two constraints, of which
// ">=" comes first. The error is a *[csp.Error] about something that VeriPB does not read.
func FromOPB(m *csp.Model) (*Formula, error) {
	f := &Formula{names: make([]string, len(m.Vars)+1)}
	if o := m.Objective; o != nil {
		terms, err := f.linear(o.List, o.Coeffs)
		if err != nil {
			return nil, &csp.Error{Line: o.Line, Err: err}
		}
		if f.maximize = o.Maximize; f.maximize {
			terms = negated(terms)
		}
		normal, constant := normalized(terms)
		f.objective = &objective{normal, constant}
	}
	for _, c := range m.Constraints {
		if err := f.addSum(c.(*csp.Sum)); err != nil {
			return nil, &csp.Error{Line: c.Where().Line, Err: err}
		}
	}
	return f, nil
}

func (f *Formula) addSum(c *csp.Sum) error {
	terms, err := f.linear(c.List, c.Coeffs)
	if err != nil {
		return err
	}
	op, limit := c.Condition.Op, int64(c.Condition.Operand.(csp.Int))
	if op != csp.Ge && op != csp.Eq && op != csp.Le {
		return errors.New(`VeriPB reads only the relations ">=", "=" and "<="`)
	}
	if op != csp.Le {
		f.add(slices.Clone(terms), limit)
	}
	if op != csp.Ge {
		f.add(negated(terms), -limit)
	}
	return nil
}

func negated(terms []term) []term {
	for i := range terms {
		terms[i].coeff = -terms[i].coeff
	}
	return terms
}

var validName = regexp.MustCompile(`^[a-zA-Z_][-\w^\[\]{}]+$`)

func (f *Formula) linear(list, coeffs []csp.Expr) ([]term, error) {
	terms := make([]term, 0, len(list))
	for i, e := range list {
		if e == csp.Int(0) {
			// This is how the reader spells a sum without terms.
			continue
		}
		call, isCall := e.(*csp.Call)
		negative := isCall && call.Op == csp.Not
		if negative {
			e = call.Args[0]
		}
		v, isVariable := e.(*csp.Var)
		switch {
		case !isVariable && negative:
			return nil, errors.New("VeriPB reads no soft constraints")
		case !isVariable:
			return nil, errors.New("VeriPB reads no products of literals")
		case f.names[v.Index+1] == "" && !validName.MatchString(v.Name):
			return nil, fmt.Errorf("VeriPB does not read the name %.40s: its names have two or more characters, and need no quotes", v.Name)
		}
		f.names[v.Index+1] = v.Name
		l := positive(v.Index + 1)
		if negative {
			l = not(l)
		}
		terms = append(terms, term{int64(coeffs[i].(csp.Int)), l})
	}
	return terms, nil
}

// assignment extends the values of the file's variables to those of its soft clauses.
// It returns the true literal of each variable, by variable.
func (f *Formula) assignment(values []int64) []literal {
	lits := make([]literal, len(f.names))
	for i, value := range values {
		lits[i+1] = positive(i+1) ^ literal(1-value)
	}
	for _, c := range f.softClauses {
		lits[variable(c.met)] = not(c.met)
		if slices.ContainsFunc(c.lits, func(l dimacs.Lit) bool { return lits[l.Var()] == fromDIMACS(l) }) {
			lits[variable(c.met)] = c.met
		}
	}
	return lits
}
