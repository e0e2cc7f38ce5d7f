package cdcl

import (
	"slices"
	"unsafe"
)

// watchList places, in the solver's pool, what is to be visited when a literal
// becomes false. From start to long lie the other literals of its binary
// clauses. From long to end lie pairs of a blocker and a clause: a true blocker
// spares the look at the clause. There is room up to limit.
type watchList struct{ start, long, end, limit uint32 }

// watches holds all lists in one block without pointers.
type watches struct {
	budget *budget
	clock  *clock

	lists []watchList // by literal
	pool  []Literal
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

// unwatchedChunk pairs take 192 KiB, so that a long list grows without being copied.
const unwatchedChunk = 1 << 14

func (w *watches) addVar() {
	w.lists = append(enlarged(w.budget, w.lists, len(w.lists)+2), watchList{}, watchList{})
}

// clear removes all variables, and keeps their memory.
func (w *watches) clear() { w.lists, w.pool = w.lists[:0], w.pool[:0] }

// partners returns the other literals of l's binary clauses.
func (w *watches) partners(l Literal) []Literal { return w.pool[w.lists[l].start:w.lists[l].long] }

func watchWords(r ref) uint32 { return 1 + uint32(min(r, 1)) }

// roomFor returns the room that a packed list gets: a quarter more, and one watch.
func roomFor(size uint32) uint32 { return size + size/4 + min(size, 2) }

func (l watchList) movedTo(start, room uint32) watchList {
	return watchList{start, start + l.long - l.start, start + l.end - l.start, start + room}
}

func (w *watches) addPair(a, b Literal, r ref) {
	w.add(a, b, r)
	w.add(b, a, r)
}

func (w *watches) add(l, other Literal, r ref) {
	list := &w.lists[l]
	if list.end+watchWords(r) > list.limit {
		w.relocate(list)
	}
	if r != 0 {
		w.pool[list.end], w.pool[list.end+1] = other, Literal(r)
		list.end += 2
		return
	}
	if list.long < list.end {
		copy(w.pool[list.long+1:], w.pool[list.long:list.end])
	}
	w.pool[list.long] = other
	list.long++
	list.end++
}

// relocate moves a full list to the end of the pool, with twice the room or,
// where the pool cannot grow, with a little more.
func (w *watches) relocate(list *watchList) {
	room := 2*(list.end-list.start) + 4
	if words := len(w.pool) + int(room); words > cap(w.pool) && !w.budget.fits(4*(words+words/8)) {
		w.pack()
		room = roomFor(list.end-list.start) + 2
	}
	start := uint32(len(w.pool))
	w.pool = w.budget.extended(w.pool, int(room))
	copy(w.pool[start:], w.pool[list.start:list.end])
	*list = list.movedTo(start, room)
}

// layOut packs the lists in the order of their literals, each with room for its
// extra words and a little more.
func (w *watches) layOut(extra []uint32) {
	room := func(l int) uint32 { return roomFor(w.lists[l].end - w.lists[l].start + extra[l]) }
	total := 0
	for l := range w.lists {
		total += int(room(l))
	}
	old := w.pool
	if len(old) > 0 || cap(old) < total {
		words := total + total/2
		if !w.budget.fits(4 * words) {
			words = total + total/8
			w.budget.reserve(4 * words)
		}
		w.pool = allocate[Literal](words)
	}
	w.pool = w.budget.extended(w.pool, total)
	start := uint32(0)
	for l, list := range w.lists {
		copy(w.pool[start:], old[list.start:list.end])
		w.lists[l] = list.movedTo(start, room(l))
		start = w.lists[l].limit
	}
}

// addLater puts off a pair of watches, while so many literals are assigned.
func (w *watches) addLater(a, b Literal, r ref, assigned int) {
	if len(w.unwatched) == 0 {
		w.unwatched = append(w.unwatched, nil)
		w.unwatchedSince = assigned
	} else if len(w.unwatched[len(w.unwatched)-1]) == unwatchedChunk {
		w.budget.reserve(unwatchedChunk * int(unsafe.Sizeof(watchedPair{})))
		w.unwatched = append(w.unwatched, make([]watchedPair, 0, unwatchedChunk))
	}
	last := &w.unwatched[len(w.unwatched)-1]
	*last = append(*last, watchedPair{a, b, r})
}

// pack closes the gaps in the pool without a second block. No list gains
// room, so each moves towards the start.
func (w *watches) pack() {
	byPlace := make([]Literal, len(w.lists))
	for l := range byPlace {
		byPlace[l] = Literal(l)
	}
	slices.SortFunc(byPlace, func(a, b Literal) int { return int(w.lists[a].start) - int(w.lists[b].start) })
	start := uint32(0)
	for _, l := range byPlace {
		list := w.lists[l]
		room := min(roomFor(list.end-list.start), list.limit-list.start)
		w.lists[l] = list.movedTo(start, room)
		copy(w.pool[start:], w.pool[list.start:list.end])
		start += room
	}
	w.pool = w.pool[:start]
	w.clock.inprocessed(8*len(byPlace) + len(w.pool)>>3)
}

// forward updates the watches of the clauses that go or move, from first on.
func (w *watches) forward(a arena, first ref) {
	pool, used := w.pool, 0
	for l := range w.lists {
		list := &w.lists[l]
		kept := list.long
		for i := kept; i < list.end; i += 2 {
			r := ref(pool[i+1])
			if r >= first {
				if a.is(r, garbage) {
					continue
				}
				r = ref(a[r+searchWord])
			}
			pool[kept], pool[kept+1] = pool[i], Literal(r)
			kept += 2
		}
		w.clock.ticks += int64(list.end-list.long) >> 3
		list.end = kept
		used += int(kept - list.start)
	}
	w.clock.ticks += int64(len(w.lists)) >> 2
	// Lists grow back, so only a pool that is mostly gaps is laid out anew.
	const wordsPerUsed, wordsPerList = 6, 4
	if len(pool) > wordsPerUsed*used+wordsPerList*len(w.lists) && w.budget.fits(4*len(pool)) {
		w.layOut(make([]uint32, len(w.lists)))
	}
}

// watchAdded connects the clauses that addLater put off, at the root.
func (s *Solver) watchAdded() {
	chunks := s.watches.unwatched
	if len(chunks) == 0 {
		return
	}
	s.watches.unwatched, s.trail.propagated = nil, min(s.trail.propagated, s.watches.unwatchedSince)
	// A new layout pays once the clauses are this part of all that it would move.
	const manyAdded = 16
	added := (len(chunks)-1)*unwatchedChunk + len(chunks[len(chunks)-1])
	if added > (len(s.watches.pool)+len(s.watches.lists))/manyAdded {
		extra := make([]uint32, len(s.watches.lists))
		for _, chunk := range chunks {
			for _, p := range chunk {
				extra[p.a] += watchWords(p.clause)
				extra[p.b] += watchWords(p.clause)
			}
		}
		s.watches.layOut(extra)
	}
	// Binary clauses go first, so that no list has to shift.
	for _, binary := range [2]bool{true, false} {
		for _, chunk := range chunks {
			for _, p := range chunk {
				if (p.clause == 0) == binary {
					s.watches.addPair(p.a, p.b, p.clause)
				}
			}
			s.inprocessed(len(chunk))
		}
	}
}
