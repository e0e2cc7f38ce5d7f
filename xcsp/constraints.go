package xcsp

import (
	"slices"
	"strings"

	"github.com/tandem-csp/tandem/csp"
)

func (r *reader) constraint(n *node) csp.Constraint {
	list := func(name string) []csp.Expr { return r.list(r.need(n, name)) }
	condition := func() csp.Condition { return r.condition(r.need(n, "condition")) }
	switch n.name {
	case "intension":
		return &csp.Intension{Expr: r.term(r.main(n, "function"))}
	case "extension":
		return r.extension(n)
	case "regular", "mdd":
		return r.regular(n)
	case "allDifferent":
		return r.allDifferent(n)
	case "allEqual":
		return &csp.AllEqual{List: r.list(r.main(n, "list")), Except: r.set(n.child("except"))}
	case "ordered":
		return &csp.Ordered{List: list("list"), Lengths: r.list(n.child("lengths")), Op: r.order(n)}
	case "lex":
		return r.lex(n)
	case "precedence":
		return r.precedence(n)
	case "sum":
		return &csp.Sum{List: list("list"), Coeffs: r.list(n.child("coeffs")), Condition: condition()}
	case "count":
		return &csp.Count{List: list("list"), Values: list("values"), Condition: condition()}
	case "nValues":
		return &csp.NValues{List: list("list"), Except: r.set(n.child("except")), Condition: condition()}
	case "cardinality":
		return &csp.Cardinality{List: list("list"), Values: list("values"),
			Occurs: shared(r, r.need(n, "occurs"), (*scanner).occurs), Closed: r.flag(n.child("values"), "closed")}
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
		successors := r.main(n, "list")
		return &csp.Circuit{List: r.list(successors), Start: r.start(successors), Size: r.term(n.child("size"))}
	case "instantiation":
		return &csp.Instantiation{List: list("list"), Values: r.constants(list("values"))}
	case "clause":
		return &csp.Clause{List: r.list(r.main(n, "list"))}
	}
	r.refuse("constraint <%s>", n.name)
	return nil
}

var rankNames = [...]string{csp.AnyRank: "any", csp.FirstRank: "first", csp.LastRank: "last"}

func (r *reader) rank(n *node) csp.Rank { return csp.Rank(r.choice(n, "rank", rankNames[:]...)) }

func (r *reader) start(list *node) int64 { return r.number(list, "startIndex", "0") }

func (r *reader) order(n *node) csp.Op {
	s := r.scan(r.need(n, "operator"))
	op := s.operator(s.word())
	s.end()
	return op
}

func (r *reader) allDifferent(n *node) csp.Constraint {
	except := n.child("except")
	if matrix := n.child("matrix"); matrix != nil {
		return &csp.AllDifferentMatrix{Rows: r.rows(matrix), Except: r.set(except)}
	}
	lists := n.all("list")
	if len(lists) < 2 {
		return &csp.AllDifferent{List: r.list(r.main(n, "list")), Except: r.set(except)}
	}
	c := &csp.AllDifferentLists{Lists: r.lists(lists)}
	if except != nil {
		for _, tuple := range r.rows(except) {
			c.Except = append(c.Except, r.constants(tuple))
		}
	}
	return c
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
	if values := n.child("values"); values != nil {
		c.Values, c.Covered = r.constants(r.list(values)), r.flag(values, "covered")
		return c
	}
	var intervals []csp.Interval
	for _, e := range c.List {
		v, ok := e.(*csp.Var)
		if !ok {
			r.refuse("precedence over expressions without <values>")
		}
		intervals = append(intervals, v.Domain...)
	}
	union := csp.Union(intervals...)
	if union.Size() > maxItems {
		r.refuse("precedence over more than %d values", maxItems)
	}
	c.Values = slices.Collect(union.All())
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
	var condition csp.Condition
	if value := n.child("value"); value != nil {
		condition = csp.Condition{Op: csp.Eq, Operand: r.term(value)}
	} else {
		condition = r.condition(r.need(n, "condition"))
	}
	if matrix := n.child("matrix"); matrix != nil {
		index := r.list(r.need(n, "index"))
		if len(index) != 2 {
			r.fail("a matrix needs 2 indices, not %d", len(index))
		}
		return &csp.ElementMatrix{Rows: r.rows(matrix), Row: index[0], Col: index[1], Condition: condition,
			RowStart: r.number(matrix, "startRowIndex", "0"), ColStart: r.number(matrix, "startColIndex", "0")}
	}
	list := r.need(n, "list")
	c := &csp.Element{List: r.list(list), Start: r.start(list), Condition: condition}
	if index := n.child("index"); index != nil {
		c.Index, c.Rank = r.term(index), r.rank(index)
	} else if condition.Op == csp.Eq && n.has("reifiedBy") {
		s := r.scanText(n.attr("reifiedBy", ""), n.line)
		truth := s.expr(0)
		s.end()
		return &csp.Intension{Expr: csp.Eq.Of(truth, csp.In.Of(slices.Concat([]csp.Expr{condition.Operand}, c.List)...))}
	}
	return c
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

func (r *reader) noOverlap(n *node) csp.Constraint {
	origins, lengths := r.need(n, "origins"), r.need(n, "lengths")
	c := &csp.NoOverlap{KeepZero: r.choice(n, "zeroIgnored", "true", "false") == 1}
	switch {
	case startsWithTuple(origins) || startsWithTuple(lengths):
		c.Origins, c.Lengths = r.rows(origins), r.rows(lengths)
	case r.isMatrix(origins) && r.isMatrix(lengths):
		c.Origins, c.Lengths = r.rows(origins), r.rows(lengths)
	default:
		c.Origins = slices.Collect(slices.Chunk(r.list(origins), 1))
		c.Lengths = slices.Collect(slices.Chunk(r.list(lengths), 1))
	}
	return c
}

func startsWithTuple(n *node) bool { return strings.HasPrefix(strings.TrimSpace(n.text), "(") }

// isMatrix reports whether the text is one reference with two free dimensions.
func (r *reader) isMatrix(n *node) bool {
	text := strings.TrimSpace(n.text)
	return !strings.ContainsAny(text, " \t\r\n%(") && strings.Count(text, "[]")+strings.Count(text, "..") == 2
}

func (r *reader) binPacking(n *node) csp.Constraint {
	c := &csp.BinPacking{List: r.list(r.need(n, "list")), Sizes: r.constants(r.list(r.need(n, "sizes")))}
	if conditions := n.child("conditions"); conditions != nil {
		r.binConditions(c, conditions)
		return c
	}
	if c.Limits = r.list(n.child("limits")); c.Limits != nil {
		return c
	}
	if c.Loads = r.list(n.child("loads")); c.Loads == nil {
		c.Condition = r.condition(r.need(n, "condition"))
	}
	return c
}

// binConditions reads the older spelling of limits and loads.
func (r *reader) binConditions(c *csp.BinPacking, n *node) {
	supported := r.start(n) == 0
	for s := r.scan(n); s.more(); {
		switch bin := s.condition(); bin.Op {
		case csp.Le:
			c.Limits = append(c.Limits, bin.Operand)
		case csp.Eq:
			c.Loads = append(c.Loads, bin.Operand)
		default:
			supported = false
		}
	}
	if !supported || c.Limits != nil && c.Loads != nil {
		r.refuse("<conditions> of binPacking that are not all le or all eq, from bin 0")
	}
}

func (r *reader) knapsack(n *node) csp.Constraint {
	conditions := n.all("condition")
	if len(conditions) != 2 {
		r.fail("a knapsack has 2 conditions, not %d", len(conditions))
	}
	weights, profits := r.need(n, "weights"), r.need(n, "profits")
	if slices.Index(n.kids, profits) < slices.Index(n.kids, weights) {
		slices.Reverse(conditions)
	}
	return &csp.Knapsack{List: r.list(r.need(n, "list")), Weights: r.list(weights), Profits: r.list(profits),
		Weight: r.condition(conditions[0]), Profit: r.condition(conditions[1])}
}
