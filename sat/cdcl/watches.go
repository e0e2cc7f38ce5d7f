package cdcl

import "unsafe"

// watchList places, in the solver's pool, what is to be visited when a literal
// becomes false. From start to long lie the other literals of its binary
// clauses. From long to end lie pairs of a blocker and a clause: a true blocker
// spares the look at the clause. There is room up to limit.
type watchList struct{ start, long, end, limit uint32 }

// watching holds all lists in one block without pointers.
type watching struct {
	watches []watchList // by literal
	pool    []Literal
	// overflow holds the watches that propagation found no room for.
	overflow []movedWatch
	// unblocked holds the watches of one list whose clauses need a look.
	unblocked []longWatch

	// unwatched holds chunks of the clauses added since the last Solve. Laying
	// them out at once is far cheaper than growing each list.
	unwatched [][]watchedPair
	// unwatchedSince is the size of the trail before the first of them.
	unwatchedSince int
}

type movedWatch struct {
	lit, blocker Literal
	clause       ref
}

// watchedPair is the first two literals of a clause, which is 0 if they are all.
type watchedPair struct {
	a, b   Literal
	clause ref
}

const unwatchedChunk = 1 << 14

// partners returns the other literals of l's binary clauses.
func (w *watching) partners(l Literal) []Literal { return w.pool[w.watches[l].start:w.watches[l].long] }

func (s *Solver) watchPair(a, b Literal, r ref) {
	s.watch(a, b, r)
	s.watch(b, a, r)
}

func (s *Solver) watch(l, other Literal, r ref) {
	list := &s.watches[l]
	if list.end+watchWords(r) > list.limit {
		s.relocate(list)
	}
	if r != 0 {
		s.pool[list.end], s.pool[list.end+1] = other, Literal(r)
		list.end += 2
		return
	}
	if list.long < list.end {
		copy(s.pool[list.long+1:], s.pool[list.long:list.end])
	}
	s.pool[list.long] = other
	list.long++
	list.end++
}

func watchWords(r ref) uint32 { return 1 + uint32(min(r, 1)) }

// roomFor returns the room that a packed list gets: a quarter more, and one watch.
func roomFor(size uint32) uint32 { return size + size/4 + min(size, 2) }

func (l watchList) movedTo(start, room uint32) watchList {
	return watchList{start, start + l.long - l.start, start + l.end - l.start, start + room}
}

// relocate moves a full list to the end of the pool, with twice the room or,
// where the pool cannot grow, with a little more.
func (s *Solver) relocate(list *watchList) {
	room := 2*(list.end-list.start) + 4
	if words := len(s.pool) + int(room); words > cap(s.pool) && !s.fits(4*(words+words/8)) {
		s.packWatches()
		room = roomFor(list.end-list.start) + 2
	}
	start := uint32(len(s.pool))
	s.pool = s.extended(s.pool, int(room))
	copy(s.pool[start:], s.pool[list.start:list.end])
	*list = list.movedTo(start, room)
}

// layOut packs the lists in the order of their literals, each with room for its
// extra words and a little more.
func (s *Solver) layOut(extra []uint32) {
	room := func(l int) uint32 { return roomFor(s.watches[l].end - s.watches[l].start + extra[l]) }
	total := 0
	for l := range s.watches {
		total += int(room(l))
	}
	old := s.pool
	if len(old) > 0 || cap(old) < total {
		words := total + total/2
		if !s.fits(4 * words) {
			words = total + total/8
			s.reserve(4 * words)
		}
		s.pool = allocate[Literal](words)
	}
	s.pool = s.extended(s.pool, total)
	start := uint32(0)
	for l, list := range s.watches {
		copy(s.pool[start:], old[list.start:list.end])
		s.watches[l] = list.movedTo(start, room(l))
		start = s.watches[l].limit
	}
}

func (s *Solver) watchLater(a, b Literal, r ref) {
	if len(s.unwatched) == 0 {
		s.unwatched = append(s.unwatched, nil)
		s.unwatchedSince = len(s.trail)
	} else if len(s.unwatched[len(s.unwatched)-1]) == unwatchedChunk {
		s.reserve(unwatchedChunk * int(unsafe.Sizeof(watchedPair{})))
		s.unwatched = append(s.unwatched, make([]watchedPair, 0, unwatchedChunk))
	}
	last := &s.unwatched[len(s.unwatched)-1]
	*last = append(*last, watchedPair{a, b, r})
}

// watchAdded connects the clauses that watchLater put off, at the root.
func (s *Solver) watchAdded() {
	chunks := s.unwatched
	if len(chunks) == 0 {
		return
	}
	s.unwatched, s.propagated = nil, min(s.propagated, s.unwatchedSince)
	// A new layout pays once the clauses are this part of all that it would move.
	const manyAdded = 16
	added := (len(chunks)-1)*unwatchedChunk + len(chunks[len(chunks)-1])
	if added > (len(s.pool)+len(s.watches))/manyAdded {
		extra := make([]uint32, len(s.watches))
		for _, chunk := range chunks {
			for _, p := range chunk {
				extra[p.a] += watchWords(p.clause)
				extra[p.b] += watchWords(p.clause)
			}
		}
		s.layOut(extra)
	}
	// Binary clauses go first, so that no list has to shift.
	for _, binary := range [2]bool{true, false} {
		for _, chunk := range chunks {
			for _, p := range chunk {
				if (p.clause == 0) == binary {
					s.watchPair(p.a, p.b, p.clause)
				}
			}
			s.inprocessed(len(chunk))
		}
	}
}
