package flatzinc

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
)

// globals returns the predicates that package minizinc's library compiles to. Each
// is a constraint of package csp, and the library says what its arguments are.
func globals() []predicate {
	return []predicate{
		{"tandem_all_different", "Is", func(a call) csp.Constraint {
			return &csp.AllDifferent{List: a.arg[0].terms, Except: a.arg[1].set}
		}},
		{"tandem_count", "Iii", func(a call) csp.Constraint {
			return &csp.Count{List: a.arg[0].terms, Values: []csp.Expr{a.arg[1].term}, Condition: equals(a.arg[2].term)}
		}},
		{"tandem_nvalue", "Ii", func(a call) csp.Constraint {
			return &csp.NValues{List: a.arg[0].terms, Condition: equals(a.arg[1].term)}
		}},
		{"tandem_cardinality", "ICI", cardinality},
		{"tandem_cardinality_within", "ICCC", cardinalityWithin},
		{"tandem_arg_extremum", "Icic", func(a call) csp.Constraint {
			return &csp.Extremum{List: a.arg[0].terms, Start: a.arg[1].constant(), Index: a.arg[2].term, Largest: a.arg[3].constant() != 0, Rank: csp.FirstRank}
		}},
		{"tandem_if_then_else", "BIi", ifThenElse},
		{"tandem_lex", "IIc", lex},
		{"tandem_precedence", "IC", func(a call) csp.Constraint {
			return &csp.Precedence{List: a.arg[0].terms, Values: a.arg[1].constants()}
		}},
		{"tandem_table", "IC", func(a call) csp.Constraint {
			return &csp.Extension{List: a.arg[0].terms, Table: a.tables.table(len(a.arg[0].terms), &a.arg[1])}
		}},
		{"tandem_regular", "ICCcs", regular},
		{"tandem_automaton", "IcCSCcs", automaton},
		{"tandem_circuit", "Ic", func(a call) csp.Constraint {
			return &csp.Circuit{List: a.arg[0].terms, Start: a.arg[1].constant()}
		}},
		{"tandem_inverse", "IcIc", func(a call) csp.Constraint {
			a.sameLengths(0, 2)
			return &csp.Channel{List: a.arg[0].terms, Start: a.arg[1].constant(), Inverse: a.arg[2].terms, InverseStart: a.arg[3].constant()}
		}},
		{"tandem_bin_packing", "ICc", func(a call) csp.Constraint {
			return &csp.BinPacking{List: a.arg[0].terms, Sizes: a.arg[1].constants(), Condition: csp.Condition{Op: csp.Le, Operand: a.arg[2].term}}
		}},
		{"tandem_bin_packing_capa", "ICC", func(a call) csp.Constraint {
			return &csp.BinPacking{List: a.arg[0].terms, Sizes: a.arg[1].constants(), Limits: a.arg[2].terms}
		}},
		{"tandem_bin_packing_load", "ICI", func(a call) csp.Constraint {
			return &csp.BinPacking{List: a.arg[0].terms, Sizes: a.arg[1].constants(), Loads: a.arg[2].terms}
		}},
		{"tandem_cumulative", "IIIi", func(a call) csp.Constraint {
			return &csp.Cumulative{Origins: a.arg[0].terms, Lengths: a.arg[1].terms, Heights: a.arg[2].terms, Condition: csp.Condition{Op: csp.Le, Operand: a.arg[3].term}}
		}},
		{"tandem_no_overlap", "IIcc", noOverlap},
	}
}

func cardinality(a call) csp.Constraint {
	c := &csp.Cardinality{List: a.arg[0].terms, Values: a.arg[1].terms}
	for _, count := range a.arg[2].terms {
		c.Occurs = append(c.Occurs, equals(count))
	}
	return c
}

func cardinalityWithin(a call) csp.Constraint {
	a.sameLengths(1, 2, 3)
	c := &csp.Cardinality{List: a.arg[0].terms, Values: a.arg[1].terms}
	most := a.arg[3].constants()
	for i, fewest := range a.arg[2].constants() {
		c.Occurs = append(c.Occurs, csp.Condition{Op: csp.In, Set: csp.Range(fewest, most[i])})
	}
	return c
}

// ifThenElse gives the result the value after the first condition that holds, and
// leaves it free if none does.
func ifThenElse(a call) csp.Constraint {
	a.sameLengths(0, 1)
	conditions, values, result := a.arg[0].terms, a.arg[1].terms, a.arg[2].term
	if len(conditions) > maxBranches {
		a.fail("%s has more than the limit of %d branches", a.name, maxBranches)
	}
	chosen := result
	for i, condition := range slices.Backward(conditions) {
		if condition == csp.Int(1) {
			chosen = values[i]
		} else {
			chosen = csp.If.Of(condition, values[i], chosen)
		}
	}
	return holds(csp.Eq.Of(result, chosen))
}

// maxBranches bounds how deep a conditional nests. The library splits longer ones.
const maxBranches = 16

func lex(a call) csp.Constraint {
	c := &csp.Lex{Lists: [][]csp.Expr{a.arg[0].terms, a.arg[1].terms}, Op: csp.Le}
	if a.arg[2].constant() != 0 {
		c.Op = csp.Lt
	}
	return c
}

func noOverlap(a call) csp.Constraint {
	a.sameLengths(0, 1)
	origins, lengths, dimensions := a.arg[0].terms, a.arg[1].terms, a.arg[2].constant()
	if dimensions < 1 || int64(len(origins))%dimensions != 0 {
		a.fail("the %d origins of %s do not make boxes of %d dimensions", len(origins), a.name, dimensions)
	}
	return &csp.NoOverlap{Origins: rowsOf(origins, int(dimensions)), Lengths: rowsOf(lengths, int(dimensions)), KeepZero: a.arg[3].constant() != 0}
}

func rowsOf(cells []csp.Expr, width int) [][]csp.Expr {
	return slices.Collect(slices.Chunk(cells, width))
}
