package xcsp

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/assemble"
)

// exceptedTuples reads the <except> of a constraint on several lists.
func (r *reader) exceptedTuples(n *node, list []csp.Expr) [][]int64 {
	except := r.about(list, n.child("except"))
	if except == nil {
		return nil
	}
	var tuples [][]int64
	for _, tuple := range r.rows(except) {
		if len(tuple) != len(list) {
			r.fail("%d excepted values where %d are needed", len(tuple), len(list))
		}
		tuples = append(tuples, r.constants(tuple))
	}
	return tuples
}

// excepted reads the <except> of a constraint on one list.
func (r *reader) excepted(n *node, list []csp.Expr) csp.Domain {
	return r.set(r.about(list, n.child("except")))
}

func (r *reader) allDifferent(n *node) csp.Constraint {
	if matrix := n.child("matrix"); matrix != nil {
		rows := r.rows(matrix)
		return &csp.AllDifferentMatrix{Rows: rows, Except: r.excepted(n, slices.Concat(rows...))}
	}
	if nodes := n.all("list"); len(nodes) >= 2 {
		lists := r.lists(nodes)
		return &csp.AllDifferentLists{Lists: lists, Except: r.exceptedTuples(n, lists[0])}
	}
	list := r.list(r.main(n, "list"))
	return &csp.AllDifferent{List: list, Except: r.excepted(n, list)}
}

// allEqual returns one constraint or, over several lists, one for each position.
// With excepted tuples, it returns one for each two lists.
func (r *reader) allEqual(n *node) (parts []csp.Constraint) {
	nodes := n.all("list")
	if len(nodes) < 2 {
		list := r.list(r.main(n, "list"))
		return []csp.Constraint{&csp.AllEqual{List: list, Except: r.excepted(n, list)}}
	}
	lists := r.lists(nodes)
	for _, list := range lists {
		if len(list) != len(lists[0]) {
			r.fail("allEqual: rows of lengths %d and %d", len(lists[0]), len(list))
		}
	}
	if except := r.exceptedTuples(n, lists[0]); except != nil {
		return r.equalUnlessExcepted(lists, except)
	}
	for j := range lists[0] {
		column := &csp.AllEqual{}
		for _, list := range lists {
			column.List = append(column.List, list[j])
		}
		parts = append(parts, column)
	}
	return parts
}

func (r *reader) equalUnlessExcepted(lists [][]csp.Expr, except [][]int64) (parts []csp.Constraint) {
	equal := func(x, y []csp.Expr) csp.Expr {
		r.countListed(2 * len(x))
		tests := make([]csp.Expr, len(x))
		for j := range x {
			tests[j] = csp.Eq.Of(x[j], y[j])
		}
		return assemble.Connect(csp.And, tests, 1)
	}
	exempt := make([]csp.Expr, len(lists))
	for i, list := range lists {
		var matches []csp.Expr
		for _, tuple := range except {
			matches = append(matches, equal(list, csp.Ints(tuple...)))
		}
		exempt[i] = assemble.Connect(csp.Or, matches, 0)
		for k, earlier := range lists[:i] {
			parts = append(parts, &csp.Intension{Expr: csp.Or.Of(exempt[k], exempt[i], equal(earlier, list))})
		}
	}
	return parts
}

// refutation is PyCSP3's own element for x != v on a list: no term has its value.
func (r *reader) refutation(n *node) (parts []csp.Constraint) {
	list := r.list(r.need(n, "list"))
	values := r.constants(r.list(r.need(n, "values")))
	if len(values) != len(list) {
		r.fail("refutation: %d values where %d are needed", len(values), len(list))
	}
	for i, term := range list {
		parts = append(parts, &csp.Unary{Term: term, Set: csp.Values(values[i]), Conflicts: true})
	}
	return parts
}

// order reads the operator, or the attribute that a short form has in its place.
func (r *reader) order(n *node) csp.Op {
	if n.has("case") {
		ops := [...]csp.Op{csp.Le, csp.Lt, csp.Ge, csp.Gt}
		return ops[r.choice(n, "case", "increasing", "strictlyIncreasing", "decreasing", "strictlyDecreasing")]
	}
	s := r.scan(r.need(n, "operator"))
	op := s.operator(s.word())
	s.end()
	return op
}

func (r *reader) lex(n *node) csp.Constraint {
	if matrix := n.child("matrix"); matrix != nil {
		return &csp.Lex{Lists: r.rows(matrix), Op: r.order(n), Matrix: true}
	}
	r.need(n, "list")
	return &csp.Lex{Lists: r.lists(n.all("list")), Op: r.order(n)}
}

func (r *reader) precedence(n *node) csp.Constraint {
	c := &csp.Precedence{List: r.list(r.main(n, "list"))}
	if values := r.about(c.List, n.child("values")); values != nil {
		c.Values, c.Covered = r.constants(r.list(values)), r.flag(values, "covered")
		return c
	}
	if !all(c.List, isVariable) {
		r.refuse("precedence over expressions without <values>")
	}
	values := alphabet(c.List)
	if values.Size() > maxItems {
		r.refuse("precedence over more than %d values", maxItems)
	}
	r.countListed(int(values.Size()))
	c.Values = slices.Collect(values.All())
	return c
}

func isVariable(e csp.Expr) bool {
	_, ok := e.(*csp.Var)
	return ok
}
