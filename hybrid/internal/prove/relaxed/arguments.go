package relaxed

import (
	"slices"

	"github.com/tandem-csp/tandem/csp"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/journal"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
)

// This file holds the arguments for rows. Each refutes that the row's term is beyond a bound.

func equal(t kernel.Term, v int64) kernel.Atom {
	return kernel.Atom{Term: t, Rel: kernel.Equal, Value: v}
}

// byCases evaluates the row for each value of a term.
func byCases(t kernel.Term, values csp.Domain) argument {
	return func(w *journal.Writer, beyond kernel.Atom) {
		var cases []journal.Nogood
		for v := range values.All() {
			cases = append(cases, w.Infer([]kernel.Atom{beyond, equal(t, v)}, beyond.Term))
		}
		// The rule sees the values that the term's own arguments rule out.
		cases = append(cases, w.Infer(outside(t, values), t))
		w.Conclude([]kernel.Atom{beyond}, cases...)
	}
}

// outside returns the atoms that deny each value.
func outside(t kernel.Term, values csp.Domain) (atoms []kernel.Atom) {
	for v := range values.All() {
		atoms = append(atoms, equal(t, v).Not())
	}
	return atoms
}

// difference returns the sum that cancels the arguments of x in a row.
func difference(row, x kernel.Term, coeff int64) *journal.Sum {
	return &journal.Sum{Rows: []*journal.Row{{Term: row}, {Term: x}}, Multipliers: []int64{1, -coeff}}
}

// byIndicator is for a row of x and of a term that says whether x is in a set.
func byIndicator(indicator, x kernel.Term) argument {
	return func(w *journal.Writer, beyond kernel.Atom) {
		sum := difference(beyond.Term, x, 1)
		w.Conclude([]kernel.Atom{beyond},
			w.Combine([]kernel.Atom{beyond, equal(indicator, 0)}, sum),
			w.Combine([]kernel.Atom{beyond, equal(indicator, 1)}, sum))
	}
}

// byEach is for a row that holds if any of some 0/1 terms has a value, and also if none has.
func byEach(terms []kernel.Term, value int64) argument {
	return func(w *journal.Writer, beyond kernel.Atom) {
		var steps []journal.Nogood
		none := []kernel.Atom{beyond}
		for _, t := range terms {
			steps = append(steps, w.Infer([]kernel.Atom{beyond, equal(t, value)}, beyond.Term))
			none = append(none, equal(t, 1-value))
		}
		w.Conclude([]kernel.Atom{beyond}, append(steps, w.Infer(none, beyond.Term))...)
	}
}

// byClause is for the row that says that not all atoms of a nogood hold.
func byClause(origin kernel.Term, nogood []kernel.Atom) argument {
	return func(w *journal.Writer, beyond kernel.Atom) {
		var steps []journal.Nogood
		for _, a := range nogood {
			steps = append(steps, w.Infer([]kernel.Atom{beyond, a.Not()}, beyond.Term))
		}
		w.Conclude([]kernel.Atom{beyond}, append(steps, w.Infer(nogood, origin))...)
	}
}

// signed is a term or its opposite.
type signed struct {
	term kernel.Term
	sign int64
}

func (x signed) atLeast(v int64) kernel.Atom {
	if x.sign < 0 {
		return kernel.Atom{Term: x.term, Rel: kernel.AtMost, Value: -v}
	}
	return kernel.Atom{Term: x.term, Rel: kernel.AtLeast, Value: v}
}

func (x signed) least(d csp.Domain) int64 { return min(x.sign*d.Min(), x.sign*d.Max()) }

// byClimbing is for top >= x, where top is at least lo and x at most hi. If x is above top, then
// top >= v gives x >= v+1, which by the rule of top gives top >= v+1, and so on.
func byClimbing(top, x signed, lo, hi int64) argument {
	return func(w *journal.Writer, beyond kernel.Atom) {
		var steps []journal.Nogood
		sum := difference(beyond.Term, x.term, -x.sign)
		for v := lo; v < hi; v++ {
			steps = append(steps,
				w.Combine([]kernel.Atom{beyond, top.atLeast(v), x.atLeast(v + 1).Not()}, sum),
				w.Infer([]kernel.Atom{x.atLeast(v + 1), top.atLeast(v + 1).Not()}, top.term))
		}
		w.Conclude([]kernel.Atom{beyond}, append(steps, w.Infer([]kernel.Atom{beyond, top.atLeast(hi)}, beyond.Term))...)
	}
}

// byPairs is for the row that gives a value of an allDifferent at most one taker.
func byPairs(different kernel.Term, takers []kernel.Term, v int64) argument {
	return func(w *journal.Writer, beyond kernel.Atom) {
		// Each taker in turn is ruled out, given that those before it are.
		var steps []journal.Nogood
		var denied []kernel.Atom
		for _, t := range takers {
			denied = append(denied, equal(t, v).Not())
		}
		for i, t := range takers {
			var inner []journal.Nogood
			for _, other := range takers[i+1:] {
				inner = append(inner, w.Infer([]kernel.Atom{equal(t, v), equal(other, v)}, different))
			}
			inner = append(inner, w.Infer(slices.Concat(denied[:i], denied[i+1:], []kernel.Atom{beyond}), beyond.Term))
			steps = append(steps, w.Conclude(journal.With(denied[:i], beyond, equal(t, v)), inner...))
		}
		w.Conclude([]kernel.Atom{beyond}, append(steps, w.Infer(journal.With(denied, beyond), beyond.Term))...)
	}
}

// byRounding is for an upper bound on a term that, times a weight, is about a sum of rows.
func byRounding(rows *journal.Sum, weight int64) argument {
	return func(w *journal.Writer, beyond kernel.Atom) {
		sum := rows.Clone()
		sum.Add(beyond.Term, -weight)
		w.Combine([]kernel.Atom{beyond}, sum)
	}
}
