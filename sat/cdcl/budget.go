package cdcl

import (
	"errors"
	"slices"
	"unsafe"

	"github.com/tandem-csp/tandem/internal/search/work"
)

// This file keeps the solver within Config.Reserve. What is optional asks fits
// first, and is skipped. What is not unwinds to guarded, and ends the solver.

// smallBlock is the bytes that may be allocated without asking.
const smallBlock = 1 << 16

type budget struct {
	// failure says why memory ran out, if it has.
	failure error
	// Until the tick roomUntil, a block of roomFor words is known to have room to grow.
	roomUntil int64
	roomFor   int
}

var errAddressSpace = errors.New("the clauses exceed 4 GiB")

// guarded runs a public method. Once memory has run out the solver may be half
// changed, so from then on it does nothing, and Solve returns the error.
func (s *Solver) guarded(method func()) {
	if s.failure == nil {
		s.failure = work.Run(func() error {
			method()
			return nil
		})
	}
}

func (s *Solver) refusal(bytes int) error {
	if s.config.Reserve == nil || bytes < smallBlock {
		return nil
	}
	return s.config.Reserve(int64(bytes))
}

func (s *Solver) fits(bytes int) bool { return s.refusal(bytes) == nil }

func (s *Solver) reserve(bytes int) {
	if err := s.refusal(bytes); err != nil {
		work.Abort(err)
	}
}

// bytes returns about how much memory the solver holds between passes.
func (s *Solver) bytes() int {
	const perWord, perPair, perVariable = 4, 12, 90
	words := cap(s.arena) + cap(s.pool) + cap(s.trail) + cap(s.extension)
	return perWord*words + perPair*unwatchedChunk*max(len(s.unwatched)-1, 0) + perVariable*len(s.vars)
}

// enlarged is reserved for the large blocks: where doubling does not fit, it adds
// an eighth.
func enlarged[T any](s *Solver, slice []T, n int) []T {
	if n <= cap(slice) {
		return slice
	}
	var item T
	room := max(n, 2*cap(slice))
	if !s.fits(room * int(unsafe.Sizeof(item))) {
		room = n + n/8
		s.reserve(room * int(unsafe.Sizeof(item)))
	}
	return append(allocate[T](room), slice...)
}

// extended returns the arena or the pool with n more words, of any value.
func (s *Solver) extended(words []Literal, n int) []Literal {
	n += len(words)
	if n >= maxWords {
		work.Abort(errAddressSpace)
	}
	if n > cap(words) {
		words = enlarged(s, words, n)
	}
	return words[:n]
}

// hasRoom reports whether the given part of a block is free, or the block can grow.
// It trusts a yes for about a millisecond.
func (s *Solver) hasRoom(words []Literal, part int) bool {
	if len(words) <= cap(words)-cap(words)/part || s.ticks < s.roomUntil && cap(words) <= s.roomFor {
		return true
	}
	if !s.fits(4 * (cap(words) + cap(words)/4)) {
		return false
	}
	s.roomUntil, s.roomFor = s.ticks+ticksPerReport, cap(words)
	return true
}

// crowded reports whether the arena or the pool is about to fill up for good.
func (s *Solver) crowded() bool {
	const lastPart = 32
	return s.config.Reserve != nil && (!s.hasRoom(s.arena, lastPart) || !s.hasRoom(s.pool, lastPart))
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
		s.packWatches()
		if s.hasRoom(s.arena, neededPart) && s.hasRoom(s.pool, neededPart) {
			return
		}
	}
	s.reserve(4 * 2 * max(cap(s.arena), cap(s.pool)))
}

// packWatches closes the gaps in the pool without a second block. No list gains
// room, so each moves towards the start.
func (s *Solver) packWatches() {
	byPlace := make([]Literal, len(s.watches))
	for l := range byPlace {
		byPlace[l] = Literal(l)
	}
	slices.SortFunc(byPlace, func(a, b Literal) int { return int(s.watches[a].start) - int(s.watches[b].start) })
	start := uint32(0)
	for _, l := range byPlace {
		list := s.watches[l]
		room := min(roomFor(list.end-list.start), list.limit-list.start)
		s.watches[l] = list.movedTo(start, room)
		copy(s.pool[start:], s.pool[list.start:list.end])
		start += room
	}
	s.pool = s.pool[:start]
	s.inprocessed(8*len(byPlace) + len(s.pool)>>3)
}

// mayDetach reports whether a pass over whole clauses fits, with its own tables. It
// takes the binary clauses into the arena, and may write each clause once more.
func (s *Solver) mayDetach(bytesPerWord, bytesPerLiteral int) bool {
	words := s.detachedWords()
	bytes := bytesPerWord*words + bytesPerLiteral*len(s.watches)
	if cap(s.arena) < 2*words {
		bytes += 4 * 2 * words
	}
	return s.fits(bytes)
}
