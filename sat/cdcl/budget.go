package cdcl

import (
	"errors"
	"unsafe"

	"github.com/tandem-csp/tandem/internal/search/work"
)

// This file keeps the solver within Config.Reserve. What is optional asks fits
// first, and is skipped. What is not unwinds to guarded, and ends the solver.

// smallBlock is the bytes that may be allocated without asking.
const smallBlock = 1 << 16

type budget struct {
	// ask is Config.Reserve.
	ask func(bytes int64) error
	// failure says why memory ran out, if it has.
	failure error
	// Until the tick roomUntil, a block of roomFor words is known to have room to grow.
	roomUntil int64
	roomFor   int
}

var errAddressSpace = errors.New("the clauses exceed 4 GiB")

// guarded runs a public method. Once memory has run out the solver may be half
// changed, so from then on it does nothing, and Solve returns the error.
func (b *budget) guarded(method func()) {
	if b.failure == nil {
		b.failure = work.Run(func() error {
			method()
			return nil
		})
	}
}

func (b *budget) refusal(bytes int) error {
	if b.ask == nil || bytes < smallBlock {
		return nil
	}
	return b.ask(int64(bytes))
}

func (b *budget) fits(bytes int) bool { return b.refusal(bytes) == nil }

func (b *budget) reserve(bytes int) {
	if err := b.refusal(bytes); err != nil {
		work.Abort(err)
	}
}

// enlarged is reserved for the large blocks: where doubling does not fit, it adds
// an eighth.
func enlarged[T any](b *budget, slice []T, n int) []T {
	if n <= cap(slice) {
		return slice
	}
	var item T
	room := max(n, 2*cap(slice))
	if !b.fits(room * int(unsafe.Sizeof(item))) {
		room = n + n/8
		b.reserve(room * int(unsafe.Sizeof(item)))
	}
	return append(allocate[T](room), slice...)
}

// extended returns the arena or the pool with n more words, of any value.
func (b *budget) extended(words []Literal, n int) []Literal {
	n += len(words)
	if n >= maxWords {
		work.Abort(errAddressSpace)
	}
	if n > cap(words) {
		words = enlarged(b, words, n)
	}
	return words[:n]
}

// bytes returns about how much memory the solver holds between passes.
func (s *Solver) bytes() int {
	const perWord, perPair, perVariable = 4, 12, 90
	words := cap(s.arena) + cap(s.watches.pool) + cap(s.trail.lits) + cap(s.extension)
	return perWord*words + perPair*unwatchedChunk*max(len(s.watches.unwatched)-1, 0) + perVariable*len(s.trail.vars)
}

// hasRoom reports whether the given part of a block is free, or the block can grow.
// It trusts a yes for about a millisecond.
func (b *budget) hasRoom(words []Literal, part int, now int64) bool {
	if len(words) <= cap(words)-cap(words)/part || now < b.roomUntil && cap(words) <= b.roomFor {
		return true
	}
	if !b.fits(4 * (cap(words) + cap(words)/4)) {
		return false
	}
	b.roomUntil, b.roomFor = now+ticksPerReport, cap(words)
	return true
}

func (s *Solver) hasRoom(words []Literal, part int) bool {
	return s.budget.hasRoom(words, part, s.clock.ticks)
}

// crowded reports whether the arena or the pool is about to fill up for good.
func (s *Solver) crowded() bool {
	const lastPart = 32
	return s.budget.ask != nil && (!s.hasRoom(s.arena, lastPart) || !s.hasRoom(s.watches.pool, lastPart))
}

// makeRoom drops learnt clauses, however useful, until the search can go on for a
// while in the blocks that it has.
func (s *Solver) makeRoom() {
	const neededPart = 16
	s.backtrack(0)
	for _, fraction := range [...]float64{0.5, 1} {
		s.protectReasons()
		var candidates []ref
		for r := range s.arena.all {
			if s.arena.is(r, learnt) {
				candidates = append(candidates, r)
			}
		}
		s.dropWorst(candidates, fraction)
		s.watches.pack()
		if s.hasRoom(s.arena, neededPart) && s.hasRoom(s.watches.pool, neededPart) {
			return
		}
	}
	s.budget.reserve(4 * 2 * max(cap(s.arena), cap(s.watches.pool)))
}

// mayDetach reports whether a pass over whole clauses fits, with its own tables. It
// takes the binary clauses into the arena, and may write each clause once more.
func (s *Solver) mayDetach(bytesPerWord, bytesPerLiteral int) bool {
	words := s.detachedWords()
	bytes := bytesPerWord*words + bytesPerLiteral*len(s.watches.lists)
	if cap(s.arena) < 2*words {
		bytes += 4 * 2 * words
	}
	return s.budget.fits(bytes)
}
