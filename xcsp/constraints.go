package xcsp

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

func (r *reader) constraint(n *node) csp.Constraint {
	list := func(name string) []csp.Expr { return r.list(r.need(n, name)) }
	condition := func() csp.Condition { return r.condition(r.need(n, "condition")) }
	switch n.name {
	case "intension", "intention": // PyCSP3 misspells it in a slide.
		return &csp.Intension{Expr: r.term(r.main(n, "function"))}
	case "extension":
		return r.extension(n)
	case "regular", "mdd":
		return r.regular(n)
	case "allDifferent":
		return r.allDifferent(n)
	case "ordered":
		return &csp.Ordered{List: r.list(r.main(n, "list")), Lengths: r.list(n.child("lengths")), Op: r.order(n)}
	case "lex":
		return r.lex(n)
	case "precedence":
		return r.precedence(n)
	case "sum":
		return &csp.Sum{List: list("list"), Coeffs: r.list(n.child("coeffs")), Condition: condition()}
	case "count":
		terms := list("list")
		return &csp.Count{List: terms, Values: r.list(r.about(terms, r.need(n, "values"))), Condition: condition()}
	case "nValues":
		terms := list("list")
		return &csp.NValues{List: terms, Except: r.excepted(n, terms), Condition: condition()}
	case "cardinality":
		terms, values := list("list"), r.need(n, "values")
		return &csp.Cardinality{List: terms, Values: r.list(r.about(terms, values)),
			Occurs: shared(r, r.need(n, "occurs"), (*scanner).occurs), Closed: r.flag(values, "closed")}
	case "minimum", "maximum":
		return r.extremum(n)
	case "minimumArg", "maximumArg":
		return &csp.ExtremumArg{List: list("list"), Largest: n.name == "maximumArg", Rank: r.rank(n), Condition: condition()}
	case "element":
		return r.element(n)
	case "channel":
		return r.channel(n)
	case "noOverlap":
		return r.noOverlap(n)
	case "cumulative":
		return &csp.Cumulative{Origins: list("origins"), Lengths: list("lengths"), Ends: r.list(n.child("ends")),
			Heights: list("heights"), Condition: condition()}
	case "binPacking":
		return r.binPacking(n)
	case "knapsack":
		return r.knapsack(n)
	case "circuit":
		return r.circuit(n)
	case "instantiation":
		return r.instantiation(n)
	case "clause":
		return &csp.Clause{List: r.list(r.main(n, "list"))}
	}
	r.refuse("constraint <%s>", n.name)
	return nil
}

var rankNames = [...]string{csp.AnyRank: "any", csp.FirstRank: "first", csp.LastRank: "last"}

func (r *reader) rank(n *node) csp.Rank { return csp.Rank(r.choice(n, "rank", rankNames[:]...)) }

func (r *reader) start(list *node) int64 { return r.number(list, "startIndex", "0") }

func (r *reader) circuit(n *node) csp.Constraint {
	successors := r.main(n, "list")
	c := &csp.Circuit{List: r.list(successors), Size: r.term(n.child("size"))}
	if successors.has("startIndex") {
		c.Start = r.start(successors)
	} else {
		c.Start = r.start(n) // where PyCSP3 puts it
	}
	return c
}

// instantiation passes over each "*", which stands for any value or keeps the
// place of an undefined cell.
func (r *reader) instantiation(n *node) csp.Constraint {
	list := r.list(r.need(n, "list"))
	values := shared(r, r.about(list, r.need(n, "values")), (*scanner).starredValues)
	if !slices.Contains(values, csp.Star) {
		return &csp.Instantiation{List: list, Values: values}
	}
	c := &csp.Instantiation{}
	aligned := len(list) == len(values)
	if !aligned {
		c.List = list // It lacks the undefined cells already.
	}
	for i, value := range values {
		if value == csp.Star {
			continue
		}
		c.Values = append(c.Values, value)
		if aligned {
			c.List = append(c.List, list[i])
		}
	}
	return c
}

func (r *reader) extremum(n *node) csp.Constraint {
	list := r.need(n, "list")
	c := &csp.Extremum{List: r.list(list), Largest: n.name == "maximum", Start: r.start(list)}
	if index := n.child("index"); index != nil {
		c.Index, c.Rank = r.term(index), r.rank(index)
	}
	if c.Index == nil || n.child("condition") != nil {
		c.Condition = r.condition(r.need(n, "condition"))
	}
	return c
}

func (r *reader) element(n *node) csp.Constraint {
	if matrix := n.child("matrix"); matrix != nil {
		index := r.list(r.need(n, "index"))
		if len(index) != 2 {
			r.fail("a matrix needs 2 indices, not %d", len(index))
		}
		c := &csp.ElementMatrix{Rows: r.rows(matrix), Row: index[0], Col: index[1],
			RowStart: r.number(matrix, "startRowIndex", "0"), ColStart: r.number(matrix, "startColIndex", "0")}
		if len(c.Rows) == 0 {
			r.fail("element: the matrix is empty")
		}
		c.Condition = r.target(n, c.Rows[0])
		return c
	}
	list := r.need(n, "list")
	c := &csp.Element{List: r.list(list), Start: r.start(list)}
	c.Condition = r.target(n, c.List)
	if index := n.child("index"); index != nil {
		c.Index, c.Rank = r.term(index), r.rank(index)
	}
	return c
}

// target reads what an element constraint asks of one of its items.
func (r *reader) target(n *node, items []csp.Expr) csp.Condition {
	if value := r.about(items, n.child("value")); value != nil {
		return csp.Condition{Op: csp.Eq, Operand: r.term(value)}
	}
	return r.condition(r.about(items, r.need(n, "condition")))
}

func (r *reader) channel(n *node) csp.Constraint {
	list := r.main(n, "list")
	if value := n.child("value"); value != nil {
		return &csp.ChannelValue{List: r.list(list), Start: r.start(list), Value: r.term(value)}
	}
	c := &csp.Channel{List: r.list(list), Start: r.start(list)}
	switch lists := n.all("list"); {
	case len(lists) == 2:
		c.Inverse, c.InverseStart = r.list(lists[1]), r.start(lists[1])
	case len(lists) > 2:
		r.fail("a channel has one or two lists, not %d", len(lists))
	}
	return c
}
