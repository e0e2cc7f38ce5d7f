package dimacs

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// Model assigns variables. Element v-1 is the true literal of variable v, or
// 0 if the variable has no value.
type Model []Lit

// NewModel returns the model of variables 1 to vars in which isTrue tells each value.
func NewModel(vars int, isTrue func(Lit) bool) Model {
	m := make(Model, vars)
	for i := range m {
		if m[i] = Lit(i + 1); !isTrue(m[i]) {
			m[i] = -m[i]
		}
	}
	return m
}

// Value reports whether l is true. Both literals of a variable without a value are false.
func (m Model) Value(l Lit) bool {
	i := l.Var() - 1
	return uint(i) < uint(len(m)) && m[i] == l
}

// Violated yields, with its position, each clause that some way of completing m makes false.
func (f *CNF) Violated(m Model) iter.Seq2[int, []Lit] {
	return func(yield func(int, []Lit) bool) {
		for i, clause := range f.Clauses() {
			if !slices.ContainsFunc(clause, m.Value) && !isTautology(clause) && !yield(i, clause) {
				return
			}
		}
	}
}

// Check returns an error that names the first clause that m violates, or nil.
func (f *CNF) Check(m Model) error {
	for i, clause := range f.Violated(m) {
		return violation(i, clause)
	}
	return nil
}

func isTautology(clause []Lit) bool {
	sorted := slices.Sorted(slices.Values(clause))
	return slices.ContainsFunc(sorted, func(l Lit) bool {
		_, found := slices.BinarySearch(sorted, -l)
		return found
	})
}

func violation(i int, clause []Lit) error {
	const shown = 12
	text := strings.Trim(fmt.Sprint(clause[:min(len(clause), shown)]), "[]")
	if len(clause) > shown {
		text += " ..."
	}
	return fmt.Errorf("clause %d (%s) has no true literal", i+1, text)
}
