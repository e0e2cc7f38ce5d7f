package remodel

import (
	"iter"

	"github.com/tandem-csp/tandem/csp"
)

// Statements yields the constraints for which c is shorthand: the cells of an
// instantiation, the rows and columns of an allDifferent matrix and, with pairs
// set, the pairs of an allDifferent. Any other constraint stands for itself.
func Statements(c csp.Constraint, pairs bool) iter.Seq[csp.Constraint] {
	return func(yield func(csp.Constraint) bool) { expand(c, pairs, yield) }
}

func expand(c csp.Constraint, pairs bool, yield func(csp.Constraint) bool) bool {
	// Partial: the others are no shorthand.
	switch c := c.(type) {
	case *csp.Instantiation:
		for i := range c.List {
			if !yield(&csp.Instantiation{Source: c.Source, List: c.List[i : i+1], Values: c.Values[i : i+1]}) {
				return false
			}
		}
		return true
	case *csp.AllDifferentMatrix:
		for _, line := range rowsAndColumns(c.Rows) {
			if !expand(&csp.AllDifferent{Source: c.Source, List: line, Except: c.Except}, pairs, yield) {
				return false
			}
		}
		return true
	case *csp.AllDifferent:
		if pairs && len(c.List) > 2 {
			return expandPairs(c, yield)
		}
	}
	return yield(c)
}

func rowsAndColumns(rows [][]csp.Expr) [][]csp.Expr {
	lines := make([][]csp.Expr, len(rows)+len(rows[0]))
	for i, row := range rows {
		lines[i] = row
		for j, cell := range row {
			lines[len(rows)+j] = append(lines[len(rows)+j], cell)
		}
	}
	return lines
}

func expandPairs(c *csp.AllDifferent, yield func(csp.Constraint) bool) bool {
	for j, later := range c.List {
		for _, earlier := range c.List[:j] {
			var pair csp.Constraint = &csp.Intension{Source: c.Source, Expr: csp.Ne.Of(earlier, later)}
			if len(c.Except) > 0 {
				pair = &csp.AllDifferent{Source: c.Source, List: []csp.Expr{earlier, later}, Except: c.Except}
			}
			if !yield(pair) {
				return false
			}
		}
	}
	return true
}
