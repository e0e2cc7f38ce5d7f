package journal

import (
	"fmt"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/pose"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
	"github.com/tandem-csp/tandem/internal/proof/record"
	"github.com/tandem-csp/tandem/internal/search/work"
)

// Writer writes steps once the checker's own state has accepted them. So a fault of the search
// shows here, as a [work.Abort], and never as a certificate that fails.
type Writer struct {
	graph *kernel.Graph
	state *kernel.State
	out   *record.Writer
	meter *work.Meter
	// dead holds the nogoods that are yet to be deleted.
	dead    []int64
	numbers []int64
	hints   [][]kernel.Atom
}

// Nogood is a step that has been written. One of fewer than two atoms is in the state instead,
// and is the zero value.
type Nogood struct {
	number int64
	atoms  []kernel.Atom
}

// Write writes the facts of the root, and the steps that they rest on.
func (j *Journal) Write(out *record.Writer, meter *work.Meter) {
	w := &Writer{graph: j.model.Graph, state: j.model.State, out: out, meter: meter}
	lastUse, written := j.trim(meter), make([]Nogood, len(j.starts))
	var e entry
	var hints []Nogood
	for step := range lcg.Step(len(j.starts)) {
		if lastUse[step] == unused || w.state.Refuted() {
			continue
		}
		j.read(step, &e)
		switch atoms := slices.Clone(e.atoms); {
		case len(atoms) == 1 && w.IsFalse(atoms[0]):
		case e.origin > 0:
			written[step] = w.Infer(atoms, pose.TermOf(e.origin))
		case e.origin < 0:
			written[step] = w.Combine(atoms, j.sums[-e.origin-1])
		default:
			hints = hints[:0]
			for _, hint := range e.hints {
				hints = append(hints, written[hint])
			}
			written[step] = w.Resolve(atoms, hints...)
		}
		for _, hint := range e.hints {
			if lastUse[hint] == step {
				w.Forget(written[hint])
				written[hint] = Nogood{}
			}
		}
	}
}

const unused = lcg.NoStep

// trim returns the last step that needs each. The facts of the root are never cited, so all stay.
func (j *Journal) trim(meter *work.Meter) (lastUse []lcg.Step) {
	lastUse = slices.Repeat([]lcg.Step{unused}, len(j.starts))
	var e entry
	for step := lcg.Step(len(j.starts)) - 1; step >= 0; step-- {
		meter.Charge(50)
		if lastUse[step] == unused && j.isFact(step) {
			lastUse[step] = step
		}
		if lastUse[step] == unused {
			continue
		}
		j.read(step, &e)
		for _, hint := range e.hints {
			lastUse[hint] = max(lastUse[hint], step)
		}
	}
	return lastUse
}

// IsFalse reports whether the state rules out an atom.
func (w *Writer) IsFalse(a kernel.Atom) bool {
	return len(w.state.Domain(a.Term).Intersect(pose.Values(a))) == 0
}

// Resolve shows a nogood by earlier ones.
func (w *Writer) Resolve(atoms []kernel.Atom, hints ...Nogood) Nogood {
	w.numbers, w.hints = w.numbers[:0], w.hints[:0]
	for _, hint := range hints {
		if hint.number != 0 {
			w.numbers, w.hints = append(w.numbers, hint.number), append(w.hints, hint.atoms)
		}
	}
	w.meter.Charge(int64(100 * (len(atoms) + len(hints))))
	if !w.state.Resolve(atoms, w.hints) {
		w.reject(atoms, "its hints")
	}
	return w.learn(atoms, w.out.Nogood(atoms, w.numbers))
}

// Conclude is Resolve for hints that nothing else needs.
func (w *Writer) Conclude(atoms []kernel.Atom, hints ...Nogood) Nogood {
	n := w.Resolve(atoms, hints...)
	w.Forget(hints...)
	return n
}

// Combine shows a nogood by a sum of rows.
func (w *Writer) Combine(atoms []kernel.Atom, sum *Sum) Nogood {
	terms := make([]kernel.Term, len(sum.Rows))
	for i, row := range sum.Rows {
		if establish := row.Establish; establish != nil {
			row.Establish = nil
			establish(w)
		}
		terms[i] = row.Term
		w.meter.Charge(int64(100 * len(w.graph.Node(row.Term).Args)))
	}
	if !w.state.Combine(atoms, terms, sum.Multipliers) {
		w.reject(atoms, "its rows")
	}
	return w.learn(atoms, w.out.Combine(atoms, terms, sum.Multipliers))
}

func (w *Writer) learn(atoms []kernel.Atom, number int64) Nogood {
	if len(atoms) < 2 {
		w.state.Learn(atoms)
		return Nogood{}
	}
	return Nogood{number, atoms}
}

// Forget says that no later step needs the nogoods.
func (w *Writer) Forget(nogoods ...Nogood) {
	const perLine = 64
	for _, n := range nogoods {
		if n.number != 0 {
			w.dead = append(w.dead, n.number)
		}
	}
	if len(w.dead) >= perLine {
		w.out.Delete(w.dead)
		w.dead = w.dead[:0]
	}
}

// Unjustified is the fault of a step that the checker would not accept.
type Unjustified string

func (u Unjustified) Error() string { return string(u) }

func (w *Writer) reject(atoms []kernel.Atom, argument string) {
	text := "the nogood"
	for _, a := range atoms {
		text += fmt.Sprintf(" %s(%d)%s%d", kernel.OpNames[w.graph.Node(a.Term).Op], a.Term, kernel.RelNames[a.Rel], a.Value)
	}
	work.Abort(Unjustified(text + " does not follow from " + argument))
}
