package shrink

import (
	"iter"
	"reflect"
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// shortestList is the fewest items left in a list, since many readers refuse fewer.
const shortestList = 2

// simpler yields copies of c that lack an item or an option, or have a simpler term.
func simpler(c csp.Constraint) iter.Seq[csp.Constraint] {
	if logic, ok := c.(*csp.Logic); ok {
		return simplerLogic(logic)
	}
	return func(yield func(csp.Constraint) bool) {
		for _, drop := range []func(csp.Constraint, int) bool{dropItem, dropAcross, dropOption} {
			for i := 0; ; i++ {
				duplicate := csp.Map(c, func(e csp.Expr) csp.Expr { return e })
				if !drop(duplicate, i) {
					break
				}
				if !yield(duplicate) {
					return
				}
			}
		}
		simplerTerms(c, yield)
	}
}

// simplerLogic yields each part alone and negated, then c without a part, and then
// c with a simpler one.
func simplerLogic(c *csp.Logic) iter.Seq[csp.Constraint] {
	join := func(op csp.Op, parts ...csp.Constraint) csp.Constraint {
		return &csp.Logic{Source: c.Source, Op: op, Parts: parts}
	}
	return func(yield func(csp.Constraint) bool) {
		for _, part := range c.Parts {
			if !yield(part) || c.Op != csp.Not && !yield(join(csp.Not, part)) {
				return
			}
		}
		for i, part := range c.Parts {
			if len(c.Parts) > shortestList && c.Op != csp.If && !yield(join(c.Op, without(c.Parts, i)...)) {
				return
			}
			for smaller := range simpler(part) {
				if !yield(join(c.Op, replaced(c.Parts, i, smaller)...)) {
					return
				}
			}
		}
	}
}

// dropFrom drops item i of lists that run in parallel, and reports whether the
// first has that item to spare.
func dropFrom[T any](i int, lists ...*[]T) bool {
	if n := len(*lists[0]); i >= n || n <= shortestList {
		return false
	}
	for _, list := range lists {
		*list = without(*list, min(i, max(len(*list)-1, 0)))
	}
	return true
}

// dropItem removes item i of c's main list, with all that belongs to that item.
func dropItem(c csp.Constraint, i int) bool {
	// Partial: the others have a List, and nothing that belongs to its items.
	switch c := c.(type) {
	case *csp.Extension:
		tuples := slices.Collect(slices.Chunk(c.Table.Cells, c.Table.Arity))
		tuples = mapped(tuples, func(tuple []int64) []int64 { return without(tuple, i) })
		slices.SortFunc(tuples, slices.Compare)
		c.Table = csp.NewTable(c.Table.Arity-1, slices.CompactFunc(tuples, slices.Equal)...)
	case *csp.Sum:
		return dropFrom(i, &c.List, &c.Coeffs)
	case *csp.Ordered:
		return dropFrom(i, &c.List, &c.Lengths)
	case *csp.Knapsack:
		return dropFrom(i, &c.List, &c.Weights, &c.Profits)
	case *csp.Cumulative:
		return dropFrom(i, &c.Origins, &c.Lengths, &c.Ends, &c.Heights)
	case *csp.NoOverlap:
		return dropFrom(i, &c.Origins, &c.Lengths)
	case *csp.Lex:
		return dropFrom(i, &c.Lists)
	case *csp.AllDifferentLists:
		return dropFrom(i, &c.Lists)
	case *csp.AllDifferentMatrix:
		return dropFrom(i, &c.Rows)
	case *csp.ElementMatrix:
		return dropFrom(i, &c.Rows)
	case *csp.BinPacking:
		c.Sizes = without(c.Sizes, i)
	case *csp.Instantiation:
		c.Values = without(c.Values, i)
	case *csp.ChannelValue, *csp.Intension, *csp.Unary:
		return false
	case *csp.Regular:
		if c.MDD {
			return false
		}
	}
	return dropFrom(i, reflect.ValueOf(c).Elem().FieldByName("List").Addr().Interface().(*[]csp.Expr))
}

// dropAcross removes column i of c's rows, or value i of those that it lists.
func dropAcross(c csp.Constraint, i int) bool {
	// Partial: the others have neither columns nor values to lose.
	switch c := c.(type) {
	case *csp.Lex:
		return dropColumn(c.Lists, i)
	case *csp.AllDifferentLists:
		c.Except = mapped(c.Except, func(tuple []int64) []int64 { return without(tuple, i) })
		return dropColumn(c.Lists, i)
	case *csp.AllDifferentMatrix:
		return dropColumn(c.Rows, i)
	case *csp.ElementMatrix:
		return dropColumn(c.Rows, i)
	case *csp.Precedence:
		return dropFrom(i, &c.Values)
	case *csp.Count:
		spare := len(c.Values) > max(i, 1)
		c.Values = without(c.Values, i)
		return spare
	case *csp.Cardinality:
		spare := len(c.Values) > max(i, 1)
		c.Values, c.Occurs = without(c.Values, i), without(c.Occurs, i)
		return spare
	}
	return false
}

func dropColumn(rows [][]csp.Expr, j int) (spare bool) {
	for i := range rows {
		spare = dropFrom(j, &rows[i])
	}
	return spare
}

// dropOption resets the option that is number i among those that c sets.
func dropOption(c csp.Constraint, i int) bool {
	options := []string{"Coeffs", "Except", "Ends", "Size", "Rank", "Closed", "Covered", "Matrix"}
	// Partial: the others have only the options above.
	switch c.(type) {
	case *csp.Ordered:
		options = append(options, "Lengths")
	case *csp.Element, *csp.ElementMatrix:
		options = append(options, "Start", "RowStart", "ColStart")
	}
	for _, name := range options {
		if field := reflect.ValueOf(c).Elem().FieldByName(name); field.IsValid() && !field.IsZero() {
			if i--; i < 0 {
				field.SetZero()
				return true
			}
		}
	}
	return false
}
