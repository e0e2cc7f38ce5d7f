package prop_test

import (
	"slices"
	"testing"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/internal/model/flat"
	"github.com/tandem-csp/tandem/internal/search/params"
	"github.com/tandem-csp/tandem/internal/search/work"
	"github.com/tandem-csp/tandem/internal/search/worker"
	"github.com/tandem-csp/tandem/native/internal/prop"
	"github.com/tandem-csp/tandem/native/internal/store"
)

// example builds one constraint, and says what must be left of one of its variables.
type example struct {
	model    flat.Model
	tunables params.Values
	subject  flat.Var
	want     csp.Domain
	// focused says that the search is about to branch on the subject.
	focused bool
}

func (e *example) of(d csp.Domain) flat.Var {
	e.model.Domains = append(e.model.Domains, d)
	v := flat.Var(len(e.model.Domains) - 1)
	e.model.Declared = append(e.model.Declared, v)
	return v
}

func (e *example) in(lo, hi int64) flat.Var       { return e.of(csp.Range(lo, hi)) }
func (e *example) among(values ...int64) flat.Var { return e.of(csp.Values(values...)) }

// pruned returns a variable of which propagation must leave exactly want.
func (e *example) pruned(from, want csp.Domain) flat.Var {
	e.subject, e.want = e.of(from), want
	return e.subject
}

func (e *example) constants(values ...int64) (vars []flat.Var) {
	for _, x := range values {
		vars = append(vars, e.among(x))
	}
	return vars
}

func vars(list ...flat.Var) []flat.Var { return list }

func sum(rel flat.Rel, rhs int64, list ...flat.Var) *flat.Linear {
	c := &flat.Linear{Rel: rel, RHS: rhs}
	for _, v := range list {
		c.Terms = append(c.Terms, flat.Term{Coeff: 1, Var: v})
	}
	return c
}

func different(list ...flat.Var) *flat.AllDifferent {
	return &flat.AllDifferent{Vars: list, Offsets: make([]int64, len(list))}
}

func triples(e *example) flat.Constraint {
	return &flat.Table{
		Vars:   vars(e.in(0, 1), e.in(1, 2), e.pruned(span(0, 5), set(2, 4))),
		Tuples: &csp.Table{Arity: 3, Cells: []int64{0, 0, 1, 0, 1, 2, 1, 2, 4, 2, 2, 3}},
	}
}

var span, set = csp.Range, csp.Values

// examples shows for each propagator one thing that it must prune, and no other can.
var examples = map[string]func(e *example) flat.Constraint{
	"short-sum": func(e *example) flat.Constraint {
		return sum(flat.Le, 5, e.in(2, 9), e.pruned(span(0, 9), span(0, 3)))
	},
	"long-sum": func(e *example) flat.Constraint {
		return sum(flat.Le, 5, e.in(1, 9), e.in(1, 9), e.in(1, 9), e.pruned(span(0, 9), span(0, 2)))
	},
	// The domains are too wide to go through.
	"short-equation": func(e *example) flat.Constraint {
		return sum(flat.Eq, 1e6, e.in(10, 1e5), e.pruned(span(0, 1e7), span(9e5, 1e6-10)))
	},
	// Two even numbers leave no odd one.
	"equation-values": func(e *example) flat.Constraint {
		return sum(flat.Eq, 4, e.among(0, 2), e.among(0, 2), e.pruned(span(0, 4), set(0, 2, 4)))
	},
	"unequal-sum": func(e *example) flat.Constraint {
		return sum(flat.Ne, 3, e.among(2), e.pruned(span(0, 2), set(0, 2)))
	},
	"equality": func(e *example) flat.Constraint {
		c := sum(flat.Eq, 1, e.among(1, 5), e.pruned(span(0, 9), set(0, 4)))
		c.Terms[1].Coeff = -1
		return c
	},
	"product": func(e *example) flat.Constraint {
		return &flat.Product{X: e.pruned(span(0, 99), span(4, 10)), Y: e.in(2, 3), Result: e.in(12, 20)}
	},
	"square": func(e *example) flat.Constraint {
		x := e.pruned(span(-9, 9), set(-3, -2, 2, 3))
		return &flat.Product{X: x, Y: x, Result: e.in(2, 10)}
	},
	"absolute": func(e *example) flat.Constraint {
		return &flat.Abs{X: e.pruned(span(-9, 9), set(-5, -1, 1, 5)), Result: e.among(1, 5)}
	},
	// Only one variable can reach the maximum.
	"extremum": func(e *example) flat.Constraint {
		return &flat.Extremum{Vars: vars(e.in(0, 3), e.pruned(span(0, 9), span(5, 7))), Largest: true, Result: e.in(5, 7)}
	},
	"element": func(e *example) flat.Constraint {
		return &flat.Element{List: vars(e.in(0, 1), e.in(5, 6), e.in(2, 4)), Index: e.pruned(span(0, 2), set(0, 2)), Result: e.in(1, 3)}
	},
	"lookup": func(e *example) flat.Constraint {
		e.tunables = e.tunables.With(params.NativeLookupSize.Tunable, 0)
		return &flat.Element{List: e.constants(7, 1, 4, 9, 5), Index: e.pruned(span(0, 4), set(0, 2, 4)), Result: e.in(2, 8)}
	},
	"binary-table": func(e *example) flat.Constraint {
		return &flat.Table{Vars: vars(e.in(0, 1), e.pruned(span(0, 3), set(0, 3))), Tuples: &csp.Table{Arity: 2, Cells: []int64{0, 0, 1, 3, 2, 1}}}
	},
	"small-table": triples,
	"compact-table": func(e *example) flat.Constraint {
		e.tunables = e.tunables.With(params.NativeSmallTable.Tunable, 0)
		return triples(e)
	},
	"reduced-table": func(e *example) flat.Constraint {
		e.tunables = e.tunables.With(params.NativeSmallTable.Tunable, 0).With(params.NativeTableWords.Tunable, 0)
		return triples(e)
	},
	// A word has the same letter twice, and a sum decides the first.
	"regular": func(e *example) flat.Constraint {
		a := &csp.Automaton{States: 6, Final: []int{5}, Transitions: []csp.Transition{
			{From: 0, Value: 1, To: 1}, {From: 1, Value: 1, To: 5}, {From: 0, Value: 2, To: 2}, {From: 2, Value: 2, To: 5},
		}}
		first := e.in(1, 2)
		e.model.Constraints = append(e.model.Constraints, sum(flat.Le, 1, first))
		return &flat.Regular{Vars: vars(first, e.pruned(span(1, 2), set(1))), Automaton: a}
	},
	"distinct-values": func(e *example) flat.Constraint {
		return different(e.among(1), e.pruned(span(0, 2), set(0, 2)))
	},
	// Two variables need 1 and 3 between them.
	"matching": func(e *example) flat.Constraint {
		return different(e.among(1, 3), e.among(1, 3), e.pruned(span(1, 4), set(2, 4)))
	},
	"distinct-list": func(e *example) flat.Constraint {
		return &flat.DistinctLists{Lists: [][]flat.Var{e.constants(1, 2), e.constants(0, 0), {e.among(1), e.pruned(span(0, 3), set(0, 1, 3))}}}
	},
	"hall-intervals": func(e *example) flat.Constraint {
		return different(e.in(1, 2), e.in(1, 2), e.pruned(span(1, 1e9), span(3, 1e9)))
	},
	// The first task is sure to run at 2 and 3, where the second does not fit.
	"timetable": func(e *example) flat.Constraint {
		return &flat.Cumulative{
			Starts:  vars(e.in(0, 2), e.pruned(span(1, 9), span(4, 9))),
			Lengths: e.constants(4, 2), Heights: e.constants(2, 2), Limit: e.among(3),
		}
	},
	// No task has a compulsory part, but an area of 10 must fit in 4 units of time.
	"overload": func(e *example) flat.Constraint {
		return &flat.Cumulative{
			Starts:  list(5, func() flat.Var { return e.in(0, 2) }),
			Lengths: e.constants(2, 2, 2, 2, 2), Heights: e.constants(1, 1, 1, 1, 1), Limit: e.pruned(span(1, 9), span(3, 9)),
		}
	},
	// Two tasks take 6 of the first 9 units. The third could precede either one, but not both.
	"edge-finding": func(e *example) flat.Constraint {
		return &flat.Disjunctive{Starts: vars(e.in(0, 6), e.in(0, 6), e.pruned(span(0, 20), span(6, 20))), Lengths: e.constants(3, 3, 4)}
	},
	"task-order": func(e *example) flat.Constraint {
		return &flat.Disjunctive{Starts: vars(e.in(0, 3), e.pruned(span(0, 20), span(2, 20))), Lengths: e.constants(2, 4)}
	},
	// Two squares share a row, and only one can be on the left. A third, far off, leaves
	// room in every column.
	"boxes": func(e *example) flat.Constraint {
		return &flat.Boxes{
			X: vars(e.in(0, 1), e.pruned(span(0, 9), span(2, 9)), e.among(50)), Y: e.constants(0, 0, 50),
			Widths: e.constants(2, 2, 2), Heights: e.constants(2, 2, 2),
		}
	},
	// Two squares leave gaps in the first columns, each too low for a third.
	"sweep": func(e *example) flat.Constraint {
		e.focused = true
		return &flat.Boxes{
			X: vars(e.among(0), e.among(0), e.pruned(span(0, 9), span(2, 9))), Y: vars(e.among(1), e.among(4), e.in(0, 5)),
			Widths: e.constants(2, 2, 2), Heights: e.constants(2, 2, 2),
		}
	},
	// The path 0, 1, 2 must not close while 3 and 4 are off it.
	"circuit": func(e *example) flat.Constraint {
		return &flat.Circuit{Next: vars(e.among(1), e.among(2), e.pruned(set(0, 3, 4), set(3, 4)), e.among(0, 4), e.among(0, 3))}
	},
	// Nodes 0 to 2 are required, and no arc leads from them to 3 or 4.
	"reachability": func(e *example) flat.Constraint {
		return &flat.Circuit{Next: vars(e.among(1, 2), e.among(0, 2), e.among(0, 1), e.pruned(set(0, 3, 4), set(3)), e.in(3, 4))}
	},
	"n-values": func(e *example) flat.Constraint {
		return &flat.NValues{Vars: vars(e.among(1), e.among(4), e.pruned(span(0, 9), set(1, 4))), Result: e.in(0, 2)}
	},
	// The second pair is in the wrong order, so the first cannot tie.
	"lex": func(e *example) flat.Constraint {
		return &flat.Lex{X: vars(e.pruned(span(0, 5), span(0, 2)), e.among(7)), Y: vars(e.in(0, 3), e.in(0, 6))}
	},
	"precedence": func(e *example) flat.Constraint {
		return &flat.Precedence{Vars: vars(e.in(0, 2), e.pruned(span(0, 2), span(0, 1))), Values: []int64{0, 1, 2}}
	},
	"xor": func(e *example) flat.Constraint {
		// One of the two first literals holds, once the sum has run.
		a, b := e.in(0, 1), e.in(0, 1)
		e.model.Constraints = append(e.model.Constraints, sum(flat.Le, 0, a), sum(flat.Ne, 0, b))
		one := func(v flat.Var) flat.Lit { return flat.Lit{Var: v, Rel: flat.Eq, Value: 1} }
		return &flat.Xor{Lits: []flat.Lit{one(a), one(b), one(e.pruned(span(0, 1), set(0)))}}
	},
}

func TestEachPropagatorPrunes(t *testing.T) {
	for name, build := range examples {
		t.Run(name, func(t *testing.T) {
			e := &example{model: flat.Model{Domains: []csp.Domain{set(0)}}}
			c := build(e)
			e.model.Constraints = append(e.model.Constraints, c)
			s := store.New(e.model.Domains, new(work.Meter), e.tunables)
			prop.Post(s, &e.model, e.tunables)
			if e.focused {
				s.Focus(e.subject)
			}
			if !s.Propagate() {
				t.Fatal("propagation failed")
			}
			if left := s.Domain(e.subject); !slices.Equal(left, e.want) {
				t.Errorf("%v is left, want %v", left, e.want)
			}
			if !slices.ContainsFunc(s.Tallies(), func(t worker.Tally) bool { return t.Name == name && t.Earned > 0 }) {
				t.Errorf("others did the pruning: %+v", s.Tallies())
			}
		})
	}
}
