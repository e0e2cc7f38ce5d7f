// Package journal keeps the steps of a proving search, and writes those that the conclusion
// needs as a certificate.
//
// While the search runs, an inference is only noted with its origin. Most are never needed. So
// the argument for one, which may take a case split, is looked for when it is written.
package journal

import (
	"encoding/binary"
	"slices"

	"github.com/tandem-csp/tandem/hybrid/internal/lcg"
	"github.com/tandem-csp/tandem/hybrid/internal/prove/pose"
	"github.com/tandem-csp/tandem/internal/proof/kernel"
	"github.com/tandem-csp/tandem/internal/system/grow"
)

// Journal is an [lcg.Recorder].
type Journal struct {
	model *pose.Model
	// Step i is spelt in text from starts[i] on, as varints: its origin, the number of its atoms,
	// those, and for a resolution how far back each hint lies.
	text   []byte
	starts []int
	stated lcg.Step
	// recent remembers inferences by their hashes, since the same ones come again and again.
	recent []remembered
	sums   []*Sum
	atoms  []kernel.Atom
}

type remembered struct {
	hash uint64
	step lcg.Step
}

// recentSize also bounds the inferences that a checker must keep at once.
const recentSize = 1 << 19

// New returns the journal of a model that is still empty.
func New(m *pose.Model) *Journal { return &Journal{model: m} }

// Sum is an origin that adds up rows.
type Sum struct {
	Rows        []*Row
	Multipliers []int64
}

// Add enters a term whose bounds are in the state.
func (s *Sum) Add(t kernel.Term, multiplier int64) {
	s.Rows, s.Multipliers = append(s.Rows, &Row{Term: t}), append(s.Multipliers, multiplier)
}

// Clone returns a copy to add more to.
func (s *Sum) Clone() *Sum { return &Sum{slices.Clone(s.Rows), slices.Clone(s.Multipliers)} }

// Row is a Linear term whose bounds take part in a Sum.
type Row struct {
	Term kernel.Term
	// Establish, if not nil, shows those bounds. It is called once, before the first Sum that needs them.
	Establish func(w *Writer)
}

// OriginOf returns the origin of the inferences that follow from a sum.
func (j *Journal) OriginOf(sum *Sum) lcg.Origin {
	const bytesPerRow = 16
	j.model.Solver.Account(bytesPerRow * len(sum.Rows))
	j.sums = append(j.sums, sum)
	return lcg.Origin(-len(j.sums))
}

// Cycle implements [lcg.Recorder]. It takes sums in which the views have the coefficient 1.
func (j *Journal) Cycle(pushes []lcg.Push) (lcg.Origin, bool) {
	sum := &Sum{}
	for _, p := range pushes {
		if p.Origin <= lcg.Evident {
			return lcg.Evident, false
		}
		t, from := pose.TermOf(p.Origin), j.model.Meaning(p.From.AtLeast(0))
		n, multiplier := j.model.Graph.Node(t), int64(-1)
		for i, arg := range n.Args {
			if n.Op == kernel.Linear && arg == from.Term {
				multiplier = n.Coeffs[i]
			}
		}
		if n.Op != kernel.Linear || j.model.Defines(t) || max(multiplier, -multiplier) != 1 {
			return lcg.Evident, false
		}
		if p.From.Negated() {
			multiplier = -multiplier
		}
		sum.Add(t, multiplier)
	}
	return j.OriginOf(sum), true
}

// Infer implements [lcg.Recorder].
func (j *Journal) Infer(nogood []lcg.Atom, origin lcg.Origin) lcg.Step {
	j.translate(nogood)
	if len(j.atoms) < 2 {
		return j.add(origin, nil)
	}
	hash := hashOf(j.atoms)
	// A small problem does not pay for the whole table.
	if size := len(j.recent); size <= len(j.starts) && size < recentSize {
		j.recent = make([]remembered, max(8*size, recentSize>>9))
	}
	slot := &j.recent[hash&uint64(len(j.recent)-1)]
	if slot.hash != hash {
		*slot = remembered{hash, j.add(origin, nil)}
	}
	return slot.step
}

// hashOf is the same in any order. No atom adds 0, or a nogood would meet the one without it.
func hashOf(atoms []kernel.Atom) (hash uint64) {
	for _, a := range atoms {
		h := (1 + uint64(a.Term)<<2 + uint64(a.Rel)) * 0x9e3779b97f4a7c15
		h = ((h ^ h>>29) + uint64(a.Value)) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>32) * 0x94d049bb133111eb
		hash += h ^ h>>31
	}
	return hash
}

// Resolve implements [lcg.Recorder].
func (j *Journal) Resolve(nogood []lcg.Atom, hints []lcg.Step) lcg.Step {
	j.translate(nogood)
	if len(nogood) == 1 && len(hints) == 1 {
		// An inference that the root has shortened is as good as the two steps.
		if origin, _ := binary.Varint(j.text[j.starts[hints[0]]:]); origin > 0 {
			return j.add(lcg.Origin(origin), nil)
		}
	}
	return j.add(lcg.Evident, hints)
}

// translate puts the meanings of a nogood's atoms into atoms.
func (j *Journal) translate(nogood []lcg.Atom) {
	j.atoms = j.atoms[:0]
	for _, a := range nogood {
		if a != lcg.True.Atom() {
			j.atoms = append(j.atoms, j.model.Meaning(a))
		}
	}
}

func (j *Journal) add(origin lcg.Origin, hints []lcg.Step) lcg.Step {
	step, from := lcg.Step(len(j.starts)), len(j.text)
	j.starts = append(grow.Room(j.starts, 1), from)
	text := grow.Room(j.text, binary.MaxVarintLen64*(2+2*len(j.atoms)+len(hints)))
	text = binary.AppendUvarint(binary.AppendVarint(text, int64(origin)), uint64(len(j.atoms)))
	for _, a := range j.atoms {
		text = binary.AppendVarint(binary.AppendUvarint(text, uint64(a.Term)<<2|uint64(a.Rel)), a.Value)
	}
	for _, hint := range hints {
		text = binary.AppendUvarint(text, uint64(step-hint))
	}
	j.text = text
	const bytesPerStep = 48 // with what writing it takes
	j.model.Solver.Account(bytesPerStep + 2*(len(text)-from))
	return step
}

// entry is a step as it is read back. Its origin is [lcg.Evident] for a resolution.
type entry struct {
	origin lcg.Origin
	atoms  []kernel.Atom
	hints  []lcg.Step
}

// read fills an entry, and reuses its slices.
func (j *Journal) read(step lcg.Step, e *entry) {
	text := j.text[j.starts[step]:]
	if int(step)+1 < len(j.starts) {
		text = text[:j.starts[step+1]-j.starts[step]]
	}
	unsigned := func() uint64 {
		v, n := binary.Uvarint(text)
		text = text[n:]
		return v
	}
	signed := func() int64 {
		v, n := binary.Varint(text)
		text = text[n:]
		return v
	}
	e.origin, e.atoms, e.hints = lcg.Origin(signed()), e.atoms[:0], e.hints[:0]
	for range unsigned() {
		subject := unsigned()
		e.atoms = append(e.atoms, kernel.Atom{Term: kernel.Term(subject >> 2), Rel: kernel.Rel(subject & 3), Value: signed()})
	}
	for len(text) > 0 {
		e.hints = append(e.hints, step-lcg.Step(unsigned()))
	}
}

// isFact reports whether a step has fewer than two atoms.
func (j *Journal) isFact(step lcg.Step) bool {
	text := j.text[j.starts[step]:]
	_, skipped := binary.Varint(text)
	return text[skipped] < 2
}

// EndModel says that the steps so far are those of stating the model.
func (j *Journal) EndModel() { j.stated = lcg.Step(len(j.starts)) }

// Clauses yields the origins and the nogoods of the clauses that state the model. A slice lasts
// until the next.
func (j *Journal) Clauses(yield func(kernel.Term, []kernel.Atom) bool) {
	var e entry
	for step := range j.stated {
		j.model.Solver.Charge(30)
		if j.read(step, &e); e.origin > 0 && len(e.atoms) > 1 && !yield(pose.TermOf(e.origin), e.atoms) {
			return
		}
	}
}
