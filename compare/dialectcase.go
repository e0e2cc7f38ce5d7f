package compare

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// dialectWriter makes the text of a random instance, small enough to enumerate.
type dialectWriter struct {
	*rand.Rand
	vars int
	text strings.Builder
}

func drawDialect(kind string, seed uint64) []byte {
	const mostVariables = 10
	w := &dialectWriter{Rand: rand.New(rand.NewPCG(seed, 0))}
	w.vars = 1 + w.IntN(mostVariables)
	switch kind {
	case wcnfKind:
		w.wcnf()
	case opbKind:
		w.opb()
	case parityKind:
		w.parities()
	case projectedKind:
		w.counted(true)
	case weightedKind:
		w.counted(w.IntN(2) == 0)
		w.weights()
	}
	return []byte(w.text.String())
}

func (w *dialectWriter) line(words ...any) { fmt.Fprintln(&w.text, words...) }

// clause has from 1 to the given number of literals, of different variables.
func (w *dialectWriter) clause(longest int) string {
	var text strings.Builder
	for _, v := range w.Perm(w.vars)[:min(w.vars, 1+max(w.IntN(longest), w.IntN(longest)))] {
		fmt.Fprint(&text, (v+1)*(1-2*w.IntN(2)), " ")
	}
	return text.String() + "0"
}

// wcnf mixes equal weights, which make cores, with large ones.
func (w *dialectWriter) wcnf() {
	w.line("h", w.vars, -w.vars, 0)
	for range w.IntN(3 * w.vars) {
		w.line("h", w.clause(3))
	}
	heaviest := []int64{1, 5, 1000, 1 << 40}[w.IntN(4)]
	for range 1 + w.IntN(3*w.vars) {
		w.line(1+w.Int64N(heaviest), w.clause(2))
	}
}

// opb keeps to the competitions' linear grammar. Each right-hand side is near the
// sum's value under a hidden assignment.
func (w *dialectWriter) opb() {
	hidden, largest := w.Uint64(), []int64{1, 9, 1 << 30}[w.IntN(3)]
	sum := func() (text string, value int64) {
		for _, v := range w.Perm(w.vars)[:1+w.IntN(w.vars)] {
			coefficient := (1 + w.Int64N(largest)) * (1 - 2*w.Int64N(2))
			text += fmt.Sprintf("%+d x%d ", coefficient, v+1)
			value += coefficient * int64(hidden>>v&1)
		}
		return text, value
	}
	constraints := 1 + w.IntN(w.vars)
	w.line("* #variable=", w.vars, "#constraint=", constraints)
	if w.IntN(3) > 0 {
		terms, _ := sum()
		w.line("min:", terms+";")
	}
	for range constraints {
		terms, value := sum()
		if w.IntN(5) == 0 {
			w.line(terms+"=", value, ";")
		} else {
			w.line(terms+">=", value+1-w.Int64N(4), ";")
		}
	}
}

func (w *dialectWriter) parities() {
	clauses, parities := w.IntN(2*w.vars), 1+w.IntN(w.vars)
	w.line("p cnf", w.vars, clauses+parities)
	for range clauses {
		w.line(w.clause(3))
	}
	for range parities {
		w.line("x", w.clause(7))
	}
}

func (w *dialectWriter) counted(projected bool) {
	clauses := w.IntN(3 * w.vars)
	w.line("p cnf", w.vars, clauses)
	if projected {
		w.line("c p show", strings.ReplaceAll(w.clause(w.vars), "-", ""))
	}
	for range clauses {
		w.line(w.clause(4))
	}
}

// weights has lone probabilities, and pairs that need not add up to 1.
func (w *dialectWriter) weights() {
	numbers := []string{"0", "1", "0.25", "3e-1", "1/3", "7", "2.5"}
	const probabilities = 5 // the first so many
	for _, v := range w.Perm(w.vars)[:1+w.IntN(w.vars)] {
		if w.IntN(2) == 0 {
			w.line("c p weight", v+1, numbers[w.IntN(probabilities)], 0)
			continue
		}
		w.line("c p weight", v+1, numbers[w.IntN(len(numbers))], 0)
		w.line("c p weight", -v-1, numbers[w.IntN(len(numbers))], 0)
	}
}
