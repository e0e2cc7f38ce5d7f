package xcsp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/tandem-csp/tandem/csp"
)

func (w *writer) constraint(c csp.Constraint) *etree.Element {
	name := c.Kind()
	list := func(terms []csp.Expr) *etree.Element { return w.terms("list", terms) }
	switch c := c.(type) {
	case *csp.Intension:
		return w.term(name, c.Expr)
	case *csp.Unary:
		return branch(name, w.term("list", c.Term), tuples(c.Conflicts, w.set(c.Term, c.Set)))
	case *csp.Extension:
		return w.extension(c)
	case *csp.Regular:
		return w.regular(c)
	case *csp.AllDifferent:
		return branch(name, list(c.List), except(c.Except))
	case *csp.AllDifferentLists:
		return w.allDifferentLists(c)
	case *csp.AllDifferentMatrix:
		return branch(name, w.rows("matrix", c.Rows), except(c.Except))
	case *csp.AllEqual:
		return branch(name, list(c.List), except(c.Except))
	case *csp.Ordered:
		return branch(name, list(c.List), w.optional("lengths", c.Lengths), leaf("operator", c.Op.String()))
	case *csp.Lex:
		if c.Matrix || len(c.Lists) == 0 {
			return branch(name, w.rows("matrix", c.Lists), leaf("operator", c.Op.String()))
		}
		return branch(name, append(w.lists(c.Lists), leaf("operator", c.Op.String()))...)
	case *csp.Precedence:
		return branch(name, list(c.List), with(leaf("values", join(c.Values, " ", formatInt)), "covered", c.Covered, false))
	case *csp.Sum:
		return branch(name, list(c.List), w.optional("coeffs", c.Coeffs), w.condition(c.Condition))
	case *csp.Count:
		return branch(name, list(c.List), w.terms("values", c.Values), w.condition(c.Condition))
	case *csp.NValues:
		return branch(name, list(c.List), except(c.Except), w.condition(c.Condition))
	case *csp.Cardinality:
		return w.cardinality(c)
	case *csp.Extremum:
		return branch(name, w.indexed(c.List, c.Start), ranked(w.term("index", c.Index), c.Rank), w.condition(c.Condition))
	case *csp.ExtremumArg:
		return ranked(branch(name, list(c.List), w.condition(c.Condition)), c.Rank)
	case *csp.Element:
		return branch(name, w.indexed(c.List, c.Start), ranked(w.term("index", c.Index), c.Rank), w.target(c.Condition))
	case *csp.ElementMatrix:
		matrix := with(with(w.rows("matrix", c.Rows), "startRowIndex", c.RowStart, 0), "startColIndex", c.ColStart, 0)
		return branch(name, matrix, w.terms("index", []csp.Expr{c.Row, c.Col}), w.target(c.Condition))
	case *csp.Channel:
		if c.Inverse == nil {
			return branch(name, w.indexed(c.List, c.Start))
		}
		return branch(name, w.indexed(c.List, c.Start), w.indexed(c.Inverse, c.InverseStart))
	case *csp.ChannelValue:
		return branch(name, w.indexed(c.List, c.Start), w.term("value", c.Value))
	case *csp.NoOverlap:
		return with(branch(name, w.boxes("origins", c.Origins), w.boxes("lengths", c.Lengths)), "zeroIgnored", !c.KeepZero, true)
	case *csp.Cumulative:
		return branch(name, w.terms("origins", c.Origins), w.terms("lengths", c.Lengths), w.optional("ends", c.Ends),
			w.terms("heights", c.Heights), w.condition(c.Condition))
	case *csp.BinPacking:
		return branch(name, list(c.List), leaf("sizes", join(c.Sizes, " ", formatInt)),
			w.optional("limits", c.Limits), w.optional("loads", c.Loads), w.condition(c.Condition))
	case *csp.Knapsack:
		return branch(name, list(c.List), w.weights("weights", c.Weights, len(c.List)), w.condition(c.Weight),
			w.weights("profits", c.Profits, len(c.List)), w.condition(c.Profit))
	case *csp.Circuit:
		return branch(name, w.indexed(c.List, c.Start), w.term("size", c.Size))
	case *csp.Instantiation:
		return branch(name, list(c.List), leaf("values", w.tuple(c.List, c.Values, " ")))
	case *csp.Clause:
		return branch(name, list(c.List))
	case *csp.Logic:
		return w.logic(c)
	}
	panic("xcsp: no way to write " + name)
}

func (w *writer) logic(c *csp.Logic) *etree.Element {
	e := branch(c.Kind())
	for _, part := range c.Parts {
		kid := w.constraint(part)
		if kid.Tag == "block" {
			kid.Tag = "and"
		}
		e.AddChild(kid)
	}
	// XCSP3 joins two constraints or more, so neutral ones fill up.
	neutral := "ne(0,0)"
	if c.Op == csp.And {
		neutral = "eq(0,0)"
	}
	for n := len(c.Parts); n < 2 && c.Op != csp.Not; n++ {
		e.AddChild(leaf("intension", neutral))
	}
	return e
}

func tuples(conflicts bool, text string) *etree.Element {
	if conflicts {
		return leaf("conflicts", text)
	}
	return leaf("supports", text)
}

func (w *writer) tuple(list []csp.Expr, values []int64, separator string) string {
	words := make([]string, len(values))
	for i, value := range values {
		words[i] = w.value(list[i], value)
	}
	return strings.Join(words, separator)
}

func (w *writer) extension(c *csp.Extension) *etree.Element {
	if len(c.List) == 1 {
		set := csp.Range(-csp.MaxValue, csp.MaxValue)
		if !slices.Contains(c.Table.Cells, csp.Star) {
			set = set.Intersect(csp.Values(c.Table.Cells...))
		}
		return w.constraint(&csp.Unary{Term: c.List[0], Set: set, Conflicts: c.Conflicts})
	}
	// ACE loses solutions of a table that is unsorted or repeats a tuple.
	rows := slices.SortedFunc(slices.Chunk(c.Table.Cells, len(c.List)), compareTuples)
	text := join(slices.CompactFunc(rows, slices.Equal), "", func(row []int64) string {
		return "(" + w.tuple(c.List, row, ",") + ")"
	})
	return branch("extension", w.terms("list", c.List), tuples(c.Conflicts, text))
}

// compareTuples is the lexicographic order with the star last.
func compareTuples(a, b []int64) int {
	for i := range a {
		// Star is the least int64, so this wraps it round to the greatest.
		if x, y := a[i]-1, b[i]-1; x < y {
			return -1
		} else if x > y {
			return 1
		}
	}
	return 0
}

func stateName(state int) string { return "q" + strconv.Itoa(state) }

func (w *writer) regular(c *csp.Regular) *etree.Element {
	a := c.Automaton
	transitions := leaf("transitions", join(a.Transitions, "", func(t csp.Transition) string {
		return "(" + stateName(t.From) + "," + formatInt(t.Value) + "," + stateName(t.To) + ")"
	}))
	if root, terminal, err := diagramEnds(a); c.MDD && err == nil && root == a.Start && slices.Equal(a.Final, []int{terminal}) &&
		len(a.Transitions) > 0 && a.Transitions[0].From == root {
		return branch("mdd", w.terms("list", c.List), transitions)
	}
	return branch("regular", w.terms("list", c.List), transitions,
		leaf("start", stateName(a.Start)), leaf("final", join(a.Final, " ", stateName)))
}

func (w *writer) allDifferentLists(c *csp.AllDifferentLists) *etree.Element {
	if len(c.Lists) < 2 {
		return w.defined(slices.Concat(c.Lists...))
	}
	e := branch("allDifferent", w.lists(c.Lists)...)
	if len(c.Except) > 0 {
		e.AddChild(leaf("except", join(c.Except, "", func(t []int64) string { return "(" + join(t, ",", formatInt) + ")" })))
	}
	return e
}

// defined returns a constraint that only requires its terms to have a value.
func (w *writer) defined(terms []csp.Expr) *etree.Element {
	return w.constraint(&csp.Count{List: terms, Values: csp.Ints(0), Condition: csp.Condition{Op: csp.Ge, Operand: csp.Int(0)}})
}

func (w *writer) cardinality(c *csp.Cardinality) *etree.Element {
	words := make([]string, len(c.Occurs))
	for i, occurs := range c.Occurs {
		switch {
		case occurs.Op == csp.Eq:
			words[i] = w.expr(occurs.Operand)
		case occurs.Op == csp.In && len(occurs.Set) == 1:
			words[i] = formatRange(occurs.Set[0])
		default:
			return w.counts(c)
		}
	}
	return branch("cardinality", w.terms("list", c.List),
		with(w.terms("values", c.Values), "closed", c.Closed, false), leaf("occurs", strings.Join(words, " ")))
}

// counts spells a cardinality whose conditions <occurs> cannot hold.
func (w *writer) counts(c *csp.Cardinality) *etree.Element {
	block := branch("block")
	for i, occurs := range c.Occurs {
		block.AddChild(w.constraint(&csp.Count{List: c.List, Values: c.Values[i : i+1], Condition: occurs}))
	}
	if c.Closed {
		everywhere := csp.Condition{Op: csp.Eq, Operand: csp.Int(len(c.List))}
		block.AddChild(w.constraint(&csp.Count{List: c.List, Values: c.Values, Condition: everywhere}))
	}
	return block
}

func (w *writer) target(c csp.Condition) *etree.Element {
	if c.Op == csp.Eq {
		return w.term("value", c.Operand)
	}
	return w.condition(c)
}

func (w *writer) boxes(name string, rows [][]csp.Expr) *etree.Element {
	if len(rows) > 0 && len(rows[0]) == 1 {
		return w.terms(name, slices.Concat(rows...))
	}
	return w.rows(name, rows)
}

func (w *writer) weights(name string, weights []csp.Expr, n int) *etree.Element {
	if weights == nil {
		weights = slices.Repeat(csp.Ints(1), n)
	}
	return w.terms(name, weights)
}
