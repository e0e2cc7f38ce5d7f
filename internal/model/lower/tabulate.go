package lower

import (
	"maps"
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
)

const (
	// tabulationBudget bounds the operators evaluated for one model, to about a
	// third of a second. Later expressions are decomposed. Tables of more than
	// smallTable assignments, which not every engine takes, have a budget of their
	// own and so cannot crowd out the others.
	tabulationBudget = 30_000_000
	smallTable       = 4096
	workPerOperator  = 10
	// maxTabulatedScope keeps wide expressions in clauses, which are smaller.
	maxTabulatedScope = 6
	// maxDivisionTable is the size up to which a division is a table for every engine.
	maxDivisionTable = 256
	// Past these, a clause for each forbidden assignment propagates worse than gates do.
	maxClausalScope, maxForbidden = 4, 2
)

type tabulator struct {
	spentOnSmall, spentOnLarge int64

	cache      map[string]*tabulation
	projected  map[projection]*csp.Table
	matrices   map[string]*csp.Table
	statements map[application]formula
}

// application is a tabulated statement about one variable.
type application struct {
	*tabulation
	to Var
}

func newTabulator() tabulator {
	return tabulator{
		cache:      map[string]*tabulation{},
		projected:  map[projection]*csp.Table{},
		statements: map[application]formula{},
		matrices:   map[string]*csp.Table{},
	}
}

// tabulation lists an expression's value for each assignment that defines it.
type tabulation struct {
	// expr has the variable of Index i for column i.
	expr        csp.Expr
	assignments int64
	// optional says that only Options.TabulateLimit let it be tabulated.
	optional bool

	graph   *csp.Table // the variables, then the value
	image   csp.Domain
	partial bool

	// The graph's rows with value 1 or, if those are fewer, the others.
	relation  *csp.Table
	conflicts bool
}

// shape describes an expression, apart from which variables it uses.
type shape struct {
	vars        []Var // distinct and unfixed
	occurrences int
	operators   int64
	// awkward marks operators that decompose with weak propagation, equates
	// equalities between variables, and divides whatever may overflow when decomposed.
	awkward, equates, divides bool
}

func (b *builder) shapeOf(call *csp.Call) (s shape, small bool) {
	small = b.measure(call, &s)
	return s, small
}

// measure fills s, and gives up on an expression with many variables.
func (b *builder) measure(e csp.Expr, s *shape) bool {
	switch e := e.(type) {
	case *csp.Var:
		if v := b.declared[e.Index]; !b.fixed(v) {
			s.occurrences++
			if !slices.Contains(s.vars, v) {
				s.vars = append(s.vars, v)
			}
		}
	case *csp.Call:
		s.operators++
		varying, wide := 0, 0
		for _, arg := range e.Args {
			before := s.occurrences
			if !b.measure(arg, s) {
				return false
			}
			if s.occurrences > before {
				varying++
				if !b.isTruthValue(arg) {
					wide++
				}
			}
		}
		s.note(e.Op, varying, wide)
	}
	return len(s.vars) <= maxTabulatedScope
}

func (s *shape) note(op csp.Op, varying, wide int) {
	switch op {
	case csp.Div, csp.Mod, csp.Pow:
		s.awkward, s.divides = s.awkward || varying > 0, true
	case csp.Abs, csp.Dist, csp.Sqr:
		s.awkward = s.awkward || wide > 0
	case csp.Mul:
		s.awkward = s.awkward || wide > 1
	case csp.Eq, csp.Ne:
		s.equates = s.equates || wide > 1
	}
}

// tabulate returns nil if the expression has too many assignments. Up to the required limit they are
// never too many, whatever the engine's limit.
func (b *builder) tabulate(call *csp.Call, s *shape, required int64) *tabulation {
	if len(s.vars) == 1 {
		required = maxListedValues
	} else if s.divides {
		required = maxDivisionTable
	}
	limit := max(b.TabulateLimit, required)
	size := int64(1)
	for _, v := range s.vars {
		n := b.domain(v).Size()
		if n > limit/size {
			return nil
		}
		size *= n
	}
	k := b.spell(call, s, nil)
	for _, v := range s.vars {
		k = k.WithDomain(b.domain(v))
	}
	t := b.tables.cache[string(k)]
	spent := &b.tables.spentOnSmall
	if size > smallTable {
		spent = &b.tables.spentOnLarge
	}
	if t == nil && *spent+size*s.operators <= tabulationBudget {
		*spent += size * s.operators
		t = b.evaluate(b.overColumns(call, s), s, size)
		t.optional = size > required
		b.tables.cache[string(k)] = t
	}
	return t
}

func (b *builder) spell(e csp.Expr, s *shape, k flat.Key) flat.Key {
	switch e := e.(type) {
	case csp.Int:
		return append(k, 'k').With(int64(e))
	case *csp.Var:
		v := b.declared[e.Index]
		if b.fixed(v) {
			return append(k, 'k').With(b.min(v))
		}
		return append(k, 'v', byte(slices.Index(s.vars, v)))
	}
	call := e.(*csp.Call)
	k = append(k, 'c', byte(call.Op)).With(int64(len(call.Args)))
	for _, arg := range call.Args {
		k = b.spell(arg, s, k)
	}
	return k
}

// overColumns returns e with a variable of Index i in the place of s.vars[i].
func (b *builder) overColumns(e csp.Expr, s *shape) csp.Expr {
	switch e := e.(type) {
	case *csp.Var:
		v := b.declared[e.Index]
		if b.fixed(v) {
			return csp.Int(b.min(v))
		}
		return &csp.Var{Name: e.Name, Domain: b.domain(v), Index: slices.Index(s.vars, v)}
	case *csp.Call:
		args := make([]csp.Expr, len(e.Args))
		for i, arg := range e.Args {
			args[i] = b.overColumns(arg, s)
		}
		return e.Op.Of(args...)
	}
	return e
}

func (b *builder) evaluate(e csp.Expr, s *shape, size int64) *tabulation {
	t := &tabulation{expr: e, assignments: size, graph: &csp.Table{Arity: len(s.vars) + 1}}
	t.graph.Cells = make([]int64, 0, size*int64(t.graph.Arity))
	row := make([]int64, len(s.vars))
	results := map[int64]struct{}{}
	var assign func(i int)
	assign = func(i int) {
		if i == len(row) {
			b.spend(workPerOperator * (s.operators + 2))
			if result, defined := csp.Eval(e, row); defined {
				t.graph.Cells = append(append(t.graph.Cells, row...), result)
				results[result] = struct{}{}
			} else {
				t.partial = true
			}
			return
		}
		for row[i] = range b.domain(s.vars[i]).All() {
			assign(i + 1)
		}
	}
	assign(0)
	t.image = csp.Values(slices.Collect(maps.Keys(results))...)
	return t
}

// source returns what a table on args was made of, if an engine may ask for that.
// One more argument than the expression has is its result.
func (t *tabulation) source(args []Var) *flat.Expression {
	if !t.optional {
		return nil
	}
	e := &flat.Expression{Expr: t.expr, Args: args, Assignments: t.assignments}
	if len(args) == t.graph.Arity {
		e.Expr = csp.Eq.Of(&csp.Var{Domain: t.image, Index: len(args) - 1}, t.expr)
	}
	return e
}

// rowsWhere returns the assignments whose value is 1, or is not.
func (t *tabulation) rowsWhere(one bool) *csp.Table {
	rows := &csp.Table{Arity: t.graph.Arity - 1}
	for i := range t.graph.Len() {
		if tuple := t.graph.Tuple(i); (tuple[rows.Arity] == 1) == one {
			rows.Cells = append(rows.Cells, tuple[:rows.Arity]...)
		}
	}
	return rows
}

// asRelation returns the table of the constraint that the expression equals 1.
func (t *tabulation) asRelation() (rows *csp.Table, conflicts bool) {
	if t.relation == nil {
		t.relation = t.rowsWhere(true)
		if !t.partial && t.relation.Arity > 1 && 2*t.relation.Len() > t.graph.Len() {
			t.relation, t.conflicts = t.rowsWhere(false), true
		}
	}
	return t.relation, t.conflicts
}

// tabulateConstraint posts a whole intension as a table, where that prunes more.
func (b *builder) tabulateConstraint(call *csp.Call) bool {
	s, small := b.shapeOf(call)
	tangled := s.equates && s.occurrences > len(s.vars) && len(s.vars) <= 3
	if !small || len(s.vars) < 2 {
		return false
	}
	if !s.awkward && !tangled {
		return b.forbidFewAssignments(call, &s)
	}
	t := b.tabulate(call, &s, 0)
	if t != nil {
		rows, conflicts := t.asRelation()
		b.tableOf(t.source(s.vars), s.vars, rows, conflicts)
	}
	return t != nil
}

// forbidFewAssignments takes an expression that repeats a few two-valued variables and
// fails on few assignments. It gets a clause for each of those, and needs no gates.
func (b *builder) forbidFewAssignments(call *csp.Call, s *shape) bool {
	wide := func(v Var) bool { return !b.twoValued(v) }
	if s.occurrences == len(s.vars) || len(s.vars) > maxClausalScope || slices.ContainsFunc(s.vars, wide) {
		return false
	}
	t := b.tabulate(call, s, 1<<maxClausalScope)
	if t == nil {
		return false
	}
	rows, conflicts := t.asRelation()
	if !conflicts || rows.Len() > maxForbidden {
		return false
	}
	for i := range rows.Len() {
		lits := make([]Lit, len(s.vars))
		for column, value := range rows.Tuple(i) {
			lits[column] = s.vars[column].Ne(value)
		}
		b.clause(lits)
	}
	return true
}

// tabulateBoolean turns a statement about one variable into a set of its values.
func (b *builder) tabulateBoolean(call *csp.Call) (formula, bool) {
	if !slices.ContainsFunc(call.Args, isA[*csp.Call]) {
		return formula{}, false
	}
	s, small := b.shapeOf(call)
	if !small || len(s.vars) != 1 || !s.awkward && s.occurrences == 1 {
		return formula{}, false
	}
	t := b.tabulate(call, &s, 0)
	if t == nil {
		return formula{}, false
	}
	use := application{t, s.vars[0]}
	f, known := b.tables.statements[use]
	if !known {
		rows, _ := t.asRelation()
		b.spend(workPerCell * 4 * int64(len(rows.Cells)))
		f = b.member(s.vars[0], csp.Values(rows.Cells...))
	}
	if !b.NoSharing {
		b.tables.statements[use] = f
	}
	return f, true
}

// tabulateFunction ties a result to its arguments by a table. With a target,
// the caller requires the function to have a value.
func (b *builder) tabulateFunction(call *csp.Call, target Var) (Var, bool) {
	s, small := b.shapeOf(call)
	if !small || len(s.vars) == 0 || !s.awkward {
		return 0, false
	}
	t := b.tabulate(call, &s, 0)
	if t == nil || t.partial && target == anyVar {
		return 0, false
	}
	k := b.spell(call, &s, append(keyOf('t', s.vars...), 0))
	return b.function(k, t.image, target, func(result Var) {
		vars := append(slices.Clip(s.vars), result)
		b.tableOf(t.source(vars), vars, t.graph, false)
	}), true
}
