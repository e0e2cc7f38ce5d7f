package drat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/tandem-csp/tandem/dimacs"
	"github.com/tandem-csp/tandem/internal/system/grow"
)

// ref is the place of a clause in the arena; 0 is no clause.
type ref = uint32

// The words of a clause. The last of the header comes just before the literals.
const (
	chainWord = iota // while loading: the next clause of the hash bucket; while trimming: the handle
	flagsWord        // while loading: the hash
	sizeWord
	headerWords
)

// maxWords is what a ref can address.
const maxWords = math.MaxUint32

// step adds or deletes a clause. The formula's clauses are steps of number 0.
type step struct {
	clause   ref
	pivot    lit
	number   uint32
	line     uint32
	trail    uint32 // the number of units before the step
	deletion bool
}

// proof is a formula and its proof, with each deletion matched to its clause.
type proof struct {
	arena  []uint32
	steps  []step
	lemmas int
	names  []dimacs.Lit // each variable's number in the files
}

func (p *proof) lits(c ref) []lit {
	start := c + headerWords
	return p.arena[start : start+p.arena[c+sizeWord]]
}

// name returns a literal in the files' numbering.
func (p *proof) name(l lit) dimacs.Lit { return p.names[l/2] * (1 - 2*dimacs.Lit(l&1)) }

// spell returns a step's clause in the files' numbering: the pivot, then the others by variable.
func (p *proof) spell(s *step) []dimacs.Lit {
	var clause []dimacs.Lit
	for _, l := range p.lits(s.clause) {
		clause = append(clause, p.name(l))
		if last := len(clause) - 1; l == s.pivot {
			clause[0], clause[last] = clause[last], clause[0]
		}
	}
	if len(clause) > 0 {
		slices.SortFunc(clause[1:], func(a, b dimacs.Lit) int { return a.Var() - b.Var() })
	}
	return clause
}

type loader struct {
	proof
	numbering
	buckets []ref // the present clauses by hash
	present int
}

func load(ctx context.Context, f *dimacs.CNF, in *reader) (*proof, error) {
	b := loader{proof: proof{arena: []uint32{0}}, numbering: newNumbering(f.Vars), buckets: make([]ref, 1<<10)}
	for _, clause := range f.Clauses() {
		if err := b.take(step{}, clause); err != nil {
			return nil, err
		}
	}
	for number := uint32(1); ; number++ {
		if number%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err := in.next(); errors.Is(err, io.EOF) {
			b.names = b.variables
			return new(b.proof), nil
		} else if err != nil {
			return nil, err
		}
		if !in.deletion {
			b.lemmas++
		}
		if err := b.take(step{number: number, line: uint32(in.stepLine), deletion: in.deletion}, in.clause); err != nil {
			return nil, fmt.Errorf("%s: %w", in.name, err)
		}
	}
}

func (b *loader) take(s step, clause []dimacs.Lit) error {
	b.setClause(clause)
	hash := hashOf(b.clause)
	switch {
	case s.deletion:
		s.clause = b.remove(hash)
	case uint64(len(b.arena)+headerWords+len(b.clause)) > maxWords:
		return errors.New("the formula and its proof pass the limit of 16 GiB of clauses")
	default:
		s.clause = b.store(hash)
	}
	if len(b.clause) > 0 {
		s.pivot = b.clause[0]
	}
	if s.clause != 0 {
		b.steps = append(grow.Room(b.steps, 1), s)
	}
	return nil
}

// hashOf does not depend on the order of the literals.
func hashOf(clause []lit) (hash uint32) {
	for _, l := range clause {
		mixed := uint64(l) * 0x9e3779b97f4a7c15
		hash += uint32((mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9 >> 32)
	}
	return hash
}

func (b *loader) bucket(hash uint32) *ref {
	return &b.buckets[hash&uint32(len(b.buckets)-1)]
}

func (b *loader) link(c ref) {
	head := b.bucket(b.arena[c+flagsWord])
	b.arena[c+chainWord], *head = *head, c
}

func (b *loader) store(hash uint32) ref {
	if b.present++; b.present > len(b.buckets) {
		b.rehash()
	}
	c := ref(len(b.arena))
	b.arena = append(grow.Room(b.arena, headerWords+len(b.clause)), 0, hash, uint32(len(b.clause)))
	b.arena = append(b.arena, b.clause...)
	b.link(c)
	return c
}

func (b *loader) rehash() {
	old := b.buckets
	b.buckets = make([]ref, 4*len(old))
	for _, c := range old {
		for c != 0 {
			next := b.arena[c+chainWord]
			b.link(c)
			c = next
		}
	}
}

// remove takes a copy of the current clause out of the table, or returns 0.
func (b *loader) remove(hash uint32) ref {
	foreign := func(l lit) bool { return !b.inClause[l] }
	for link := b.bucket(hash); *link != 0; link = &b.arena[*link+chainWord] {
		c := *link
		if lits := b.lits(c); b.arena[c+flagsWord] == hash && len(lits) == len(b.clause) && !slices.ContainsFunc(lits, foreign) {
			*link = b.arena[c+chainWord]
			b.present--
			return c
		}
	}
	return 0
}
