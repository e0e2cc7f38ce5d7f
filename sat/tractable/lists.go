package tractable

import "iter"

// lists holds a list of numbers for each key, all in one slice.
type lists struct {
	starts []int32
	items  []int32
}

// newLists goes through the pairs of key and item twice.
func newLists(keys int, pairs iter.Seq2[int32, int32]) lists {
	starts := make([]int32, keys+1)
	for key := range pairs {
		starts[key]++
	}
	for key := range keys {
		starts[key+1] += starts[key]
	}
	items := make([]int32, starts[keys])
	for key, item := range pairs {
		starts[key]--
		items[starts[key]] = item
	}
	return lists{starts, items}
}

func (l lists) of(key int32) []int32 {
	return l.items[l.starts[key]:l.starts[key+1]]
}
