package store

import "unsafe"

// segmentBytes is the size from which a trail grows by segments, and an allocation is
// held against the memory limit.
const segmentBytes = 1 << 20

func sizeOf[T any]() int {
	var item T
	return int(unsafe.Sizeof(item))
}

func nearlyFull[T any](list []T) bool { return len(list) > cap(list)-cap(list)/8 }

// roomy enlarges a list that is nearly full.
func roomy[T any](s *Store, list []T) []T {
	if nearlyFull(list) {
		return enlarged(s, list)
	}
	return list
}

// enlarged doubles a list, which copies each item far less often than append does.
// If memory is short, it adds a quarter.
func enlarged[T any](s *Store, list []T) []T {
	size, room := sizeOf[T](), 2*len(list)
	if size*room >= segmentBytes && !s.Meter.Fits(int64(size*room)) {
		room = len(list) + len(list)/4
		s.Meter.Reserve(int64(size * room))
	}
	s.Meter.Add(int64(size * len(list)))
	return append(make([]T, 0, room), list...)
}

// segments holds the rest of a trail, of which only the top is in use. A deep search
// can fill most of memory with its trail, and could then not copy it to a larger
// block. So a level that finds a long top nearly full starts a new one.
type segments[T any] struct{ below, spare [][]T }

// newSegment is the mark of a level that has started one.
const newSegment = -1

// open returns the mark for a new level: its position in the top, or newSegment.
func (g *segments[T]) open(s *Store, top *[]T) (mark int) {
	if nearlyFull(*top) {
		return g.grow(s, top)
	}
	return len(*top)
}

func (g *segments[T]) grow(s *Store, top *[]T) (mark int) {
	if sizeOf[T]()*cap(*top) < segmentBytes/2 {
		*top = enlarged(s, *top)
		return len(*top)
	}
	if len(g.spare) == 0 {
		s.Meter.Reserve(segmentBytes)
		g.spare = append(g.spare, make([]T, 0, segmentBytes/sizeOf[T]()))
	}
	g.below = append(g.below, *top)
	*top = g.spare[len(g.spare)-1]
	g.spare = g.spare[:len(g.spare)-1]
	return newSegment
}

// close drops the entries since a mark.
func (g *segments[T]) close(top *[]T, mark int) {
	*top = (*top)[:max(mark, 0)]
	if mark == newSegment {
		g.spare = append(g.spare, *top)
		*top = g.below[len(g.below)-1]
		g.below = g.below[:len(g.below)-1]
	}
}

// count returns the number of segments besides the top.
func (g *segments[T]) count() int { return len(g.below) + len(g.spare) }

// since returns the entries of the top from a mark on.
func since[T any](top []T, mark int) []T { return top[max(mark, 0):] }
