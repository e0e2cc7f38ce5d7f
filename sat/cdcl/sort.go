package cdcl

import "math"

// sorter sorts numbers by a rank, faster than a general sort does.
type sorter struct{ keys, spare []uint64 }

// ranked packs an item with its rank.
func ranked(rank, item uint32) uint64 { return uint64(rank)<<32 | uint64(item) }

// sort orders the keys by rank. Equal ranks keep their order if their items ascend.
func (s *sorter) sort() {
	const fewKeys = 40
	keys := s.keys
	if len(keys) > fewKeys {
		s.radixSort()
		return
	}
	for i := 1; i < len(keys); i++ {
		key, j := keys[i], i
		for ; j > 0 && keys[j-1] > key; j-- {
			keys[j] = keys[j-1]
		}
		keys[j] = key
	}
}

func (s *sorter) radixSort() {
	least, most := uint32(math.MaxUint32), uint32(0)
	for _, key := range s.keys {
		least, most = min(least, uint32(key>>32)), max(most, uint32(key>>32))
	}
	from, to := s.keys, reserved(s.spare[:0], len(s.keys))[:len(s.keys)]
	for shift := uint(0); shift < 32 && (most-least)>>shift > 0; shift += 8 {
		digit := func(key uint64) uint8 { return uint8((uint32(key>>32) - least) >> (shift & 31)) }
		var places [256]uint32
		for _, key := range from {
			places[digit(key)]++
		}
		sum := uint32(0)
		for d := range min((most-least)>>shift, 255) + 1 {
			places[uint8(d)], sum = sum, sum+places[uint8(d)]
		}
		for _, key := range from {
			to[places[digit(key)]] = key
			places[digit(key)]++
		}
		from, to = to, from
	}
	s.keys, s.spare = from, to
}
