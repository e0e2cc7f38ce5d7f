package move

import (
	"slices"

	"github.com/tandem-csp/tandem/local/internal/state"
)

// mostMatchingWork bounds the search for augmenting paths, over all groups.
const mostMatchingWork = 500_000_000

// matcher gives the members of one group after another different values, by
// augmenting paths (Kuhn). It avoids the values that other lists have used already.
// Row by row, that always completes a Latin square (Hall, 1945).
type matcher struct {
	*Mover
	point state.Point
	// lists holds the lists of distinct inputs that each input is in.
	lists [][]int32
	used  []map[int64]bool // by list
	// careful says whether used values are avoided.
	careful  bool
	deadline int64

	values  []int64
	holder  []int32 // of each value, or -1
	visited []int32 // the last member for which each value was tried
	free    []int   // positions in values
}

func (m *Mover) matchGroups(p state.Point) {
	t := &matcher{Mover: m, point: p, lists: make([][]int32, len(m.Inputs)), deadline: m.Meter.Total() + mostMatchingWork}
	for list, members := range m.Distinct {
		t.used = append(t.used, map[int64]bool{})
		for _, input := range members {
			t.lists[input] = append(t.lists[input], int32(list))
		}
		m.Meter.Charge(workPerSet * int64(len(members)))
	}
	for group, members := range m.Groups {
		t.match(members, m.holders[group])
		for _, input := range members {
			for _, list := range t.lists[input] {
				m.Meter.Charge(3 * workPerSet)
				t.used[list][p[input]] = true
			}
		}
	}
}

func (t *matcher) match(members []int32, h holders) {
	if h.byValue == nil {
		// Values abound, so random ones seldom collide.
		for _, input := range members {
			t.point[input] = t.AnyValue(input)
		}
		return
	}
	t.values, t.free = t.values[:0], t.free[:0]
	for i := range h.byValue {
		t.values, t.free = append(t.values, h.lo+int64(i)), append(t.free, i)
	}
	t.values = shuffled(t.Mover, t.values)
	t.holder = slices.Repeat([]int32{-1}, len(t.values))
	t.visited = slices.Clone(t.holder)
	left := shuffled(t.Mover, members)
	for _, t.careful = range []bool{true, false} {
		for i := range t.visited {
			t.visited[i] = -1
		}
		left = slices.DeleteFunc(left, func(input int32) bool { return t.augment(input, input) })
	}
}

func (t *matcher) fits(input int32, value int64) bool {
	t.Meter.Charge(8)
	if !t.Inputs[input].Domain.Contains(value) {
		return false
	}
	return !t.careful || len(t.lists[input]) == 1 || !slices.ContainsFunc(t.lists[input], func(list int32) bool {
		t.Meter.Add(15)
		return t.used[list][value]
	})
}

func (t *matcher) augment(input, root int32) bool {
	at, ok := take(t.Mover, &t.free, func(at int) bool { return t.fits(input, t.values[at]) })
	for next := 0; !ok && next < len(t.values) && t.Before(t.deadline); next++ {
		t.Meter.Add(2)
		if at = next; t.holder[at] >= 0 && t.visited[at] != root && t.fits(input, t.values[at]) {
			t.visited[at] = root
			ok = t.augment(t.holder[at], root)
		}
	}
	if ok {
		t.holder[at], t.point[input] = input, t.values[at]
	}
	return ok
}
