package drat

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"io"
	"slices"
	"strconv"

	"github.com/tandem-csp/tandem/dimacs"
)

// write writes the recorded proof, from its first step on.
func (t *trimmer) write(ctx context.Context, f *dimacs.CNF, w *writer) error {
	w.last = int64(f.Len())
	ids := make([]int64, t.handles+1)
	t.numberFormula(f, w, ids)
	hintsEnd, handlesEnd := len(t.hints), t.handles+1
	for i, d := range slices.Backward(t.derivations) {
		if i%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		ids[d.self] = w.add(t.lemmaOf(d), numbered(t.hints[d.hints:hintsEnd], ids))
		if i > 0 {
			w.remove(ids[d.lastUsed:handlesEnd])
		}
		hintsEnd, handlesEnd = d.hints, d.lastUsed
	}
	return w.out.Flush()
}

// numberFormula numbers the formula's clauses that are in use, and deletes the
// others. It copies a clause that repeats a literal, which checkers take for two.
func (t *trimmer) numberFormula(f *dimacs.CNF, w *writer, ids []int64) {
	var unused []int64
	for i, given := range f.Clauses() {
		s, id := &t.steps[i], int64(i+1)
		switch h := t.handleOf(s.clause); {
		case h == 0:
			unused = append(unused, id)
		case len(given) > len(t.lits(s.clause)):
			ids[h] = w.add(t.spell(s), []int64{id})
			unused = append(unused, id)
		default:
			ids[h] = id
		}
	}
	w.remove(unused)
}

func (t *trimmer) lemmaOf(d derivation) []dimacs.Lit {
	switch {
	case d.clause != 0:
		return t.spell(&step{clause: d.clause, pivot: d.pivot})
	case d.pivot != 0:
		return []dimacs.Lit{t.name(d.pivot)}
	}
	return nil
}

// numbered spells hints. Checkers want the clauses to resolve with by rising number.
func numbered(hints []handle, ids []int64) []int64 {
	numbers := make([]int64, len(hints))
	for i, h := range hints {
		if h < 0 {
			numbers[i] = -ids[-h]
		} else {
			numbers[i] = ids[h]
		}
	}
	if len(numbers) == 0 || numbers[0] > 0 {
		return numbers
	}
	var groups [][]int64
	for len(numbers) > 0 {
		units, rest := cutAtNegative(numbers[1:])
		groups, numbers = append(groups, numbers[:1+len(units)]), rest
	}
	slices.SortFunc(groups, func(a, b []int64) int { return cmp.Compare(-a[0], -b[0]) })
	return slices.Concat(groups...)
}

// writer writes the steps of an LRAT proof. Its first error shows when out is flushed.
type writer struct {
	out    *bufio.Writer
	binary bool
	// last is the highest number of a clause.
	last int64
	step []byte
}

func newWriter(w io.Writer, binary bool) *writer {
	return &writer{out: bufio.NewWriterSize(w, bufferSize), binary: binary}
}

func (w *writer) add(lemma []dimacs.Lit, hints []int64) (id int64) {
	w.last++
	if w.binary {
		w.step = append(w.step, 'a')
	}
	w.number(w.last)
	for _, l := range lemma {
		w.number(int64(l))
	}
	w.number(0)
	w.endStep(hints)
	return w.last
}

func (w *writer) remove(ids []int64) {
	if len(ids) == 0 {
		return
	}
	if w.binary {
		w.step = append(w.step, 'd')
	} else {
		w.number(w.last)
		w.step = append(w.step, "d "...)
	}
	w.endStep(ids)
}

func (w *writer) endStep(ids []int64) {
	for _, id := range ids {
		w.number(id)
	}
	w.number(0)
	if !w.binary {
		w.step[len(w.step)-1] = '\n'
	}
	_, _ = w.out.Write(w.step)
	w.step = w.step[:0]
}

func (w *writer) number(n int64) {
	switch {
	case !w.binary:
		w.step = append(strconv.AppendInt(w.step, n, 10), ' ')
	case n < 0:
		w.step = binary.AppendUvarint(w.step, uint64(-2*n+1))
	default:
		w.step = binary.AppendUvarint(w.step, uint64(2*n))
	}
}
