package cdcl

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

func (w *watching) watchPair(a, b Literal, r ref) {
	w.watch(a, b, r)
	w.watch(b, a, r)
}

func (w *watching) watch(l, other Literal, r ref) {
	list := &w.watches[l]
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

func watchWords(r ref) uint32 { return 1 + uint32(min(r, 1)) }

// relocate moves a full list to the end of the pool, with twice the room.
func (w *watching) relocate(list *watchList) {
	start, size := uint32(len(w.pool)), list.end-list.start
	room := 2*size + 4
	w.pool = extended(w.pool, int(room))
	copy(w.pool[start:], w.pool[list.start:list.end])
	*list = watchList{start, start + list.long - list.start, start + size, start + room}
}

// layOut packs the lists in the order of their literals, each with room for its
// extra words and a little more.
func (w *watching) layOut(extra []uint32) {
	room := func(l int) uint32 {
		size := w.watches[l].end - w.watches[l].start + extra[l]
		return size + size/4 + min(size, 2)
	}
	total := 0
	for l := range w.watches {
		total += int(room(l))
	}
	old := w.pool
	if len(old) > 0 || cap(old) < total {
		w.pool = allocate[Literal](total + total/2)
	}
	w.pool = extended(w.pool, total)
	start := uint32(0)
	for l, list := range w.watches {
		copy(w.pool[start:], old[list.start:list.end])
		w.watches[l] = watchList{start, start + list.long - list.start, start + list.end - list.start, start + room(l)}
		start = w.watches[l].limit
	}
}

func (s *Solver) watchLater(a, b Literal, r ref) {
	if len(s.unwatched) == 0 {
		s.unwatched, s.unwatchedSince = append(s.unwatched, nil), len(s.trail)
	} else if len(s.unwatched[len(s.unwatched)-1]) == unwatchedChunk {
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
	if added := (len(chunks)-1)*unwatchedChunk + len(chunks[len(chunks)-1]); added > (len(s.pool)+len(s.watches))/16 {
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
