package clausal

import (
	"maps"
	"slices"
)

// Takers lists, by value, the literal of each variable that may take it.
type Takers[L comparable] map[int64][]L

// Distinct gives each value at most one taker, through atMostOne.
//
// If just as many values as there are variables must be taken, clause learning would
// need exponential time to find that out (Haken, "The intractability of resolution",
// 1985). So with at most maxSpare values to spare, each value also gets a clause that
// it is taken or unused. The caller then lets at most spare of unused hold. Pass a
// negative maxSpare if variables may take values that are not listed.
func (w *Writer[L]) Distinct(takers Takers[L], variables, maxSpare int, atMostOne func([]L)) (unused []L, spare int) {
	spare = len(takers) - variables
	for _, value := range slices.Sorted(maps.Keys(takers)) {
		atMostOne(takers[value])
		if maxSpare < 0 || spare > maxSpare {
			continue
		}
		idle := w.no
		if spare > 0 {
			idle = w.sink.NewLit()
		}
		w.imply(w.sink.Not(idle), takers[value]...)
		unused = append(unused, idle)
	}
	return unused, spare
}
