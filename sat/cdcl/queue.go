package cdcl

// queue ranks variables by their latest conflict: those of each conflict move to the
// front, which is the last link (Biere and Fröhlich, 2015).
type queue struct {
	links []link
	// No variable after cursor is unassigned.
	last, cursor uint32
	// clock is the stamp of the last link. Stamps rise along the queue.
	clock  uint32
	sorter sorter
}

type link struct{ previous, next, stamp uint32 }

func (q *queue) clear() { q.links, q.last, q.cursor, q.clock = q.links[:0], noVar, noVar, 0 }

func (q *queue) addVar(v uint32) {
	q.links = append(q.links, link{})
	q.enqueue(v)
	q.cursor = v
}

func (q *queue) rewind() { q.cursor = q.last }

func (q *queue) advance() { q.cursor = q.links[q.cursor].previous }

func (q *queue) enqueue(v uint32) {
	if q.clock == noVar {
		q.renumber()
	}
	q.clock++
	q.links[v] = link{q.last, noVar, q.clock}
	if q.last != noVar {
		q.links[q.last].next = v
	}
	q.last = v
}

func (q *queue) renumber() {
	q.clock = uint32(len(q.links))
	for v, stamp := q.last, q.clock; v != noVar; v, stamp = q.links[v].previous, stamp-1 {
		q.links[v].stamp = stamp
	}
}

func (q *queue) moveToFront(v uint32) {
	l := q.links[v]
	if l.next == noVar {
		return
	}
	q.links[l.next].previous = l.previous
	if l.previous != noVar {
		q.links[l.previous].next = l.next
	}
	if q.cursor == v {
		q.cursor = l.next
	}
	q.enqueue(v)
}

func (q *queue) release(lits []Literal) {
	var latest uint32
	if q.cursor != noVar {
		latest = q.links[q.cursor].stamp
	}
	for _, l := range lits {
		if stamp := q.links[l.variable()].stamp; stamp > latest {
			q.cursor, latest = uint32(l.variable()), stamp
		}
	}
}

// bump moves variables to the front, and keeps their order.
func (q *queue) bump(vars []uint32) {
	s := &q.sorter
	s.keys = s.keys[:0]
	for _, v := range vars {
		s.keys = append(s.keys, ranked(q.links[v].stamp, v))
	}
	s.sort()
	for _, key := range s.keys {
		q.moveToFront(uint32(key))
	}
}
