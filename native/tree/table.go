package tree

import "slices"

// table is a set of tuples of ranks. Its columns follow the order in which
// variables get values, and a tuple is stored as one mixed-radix number, so that
// the sorted keys serve as a trie.
type table struct {
	vars []int32
	keys []uint64
	// owner is the variable whose bucket produced the table, or none.
	owner int32
	// full says that every tuple is present. Its key is then its row, and keys
	// is not stored.
	full bool
}

const none = -1

// prefix encodes the current ranks of the first columns.
func (s *solver) prefix(t *table, columns int) (key uint64) {
	for _, v := range t.vars[:columns] {
		key = key*uint64(s.sizes[v]) + uint64(s.ranks[v])
	}
	return key
}

// row returns the position of the current assignment, which must be in t.
func (s *solver) row(t *table) int {
	key := s.prefix(t, len(t.vars))
	if t.full {
		return int(key)
	}
	row, _ := slices.BinarySearch(t.keys, key)
	return row
}

func (s *solver) rows(t *table) int {
	if t.full {
		return int(s.space(t.vars))
	}
	return len(t.keys)
}

// load assigns a row's tuple.
func (s *solver) load(t *table, row int) {
	key := uint64(row)
	if !t.full {
		key = t.keys[row]
	}
	for _, v := range slices.Backward(t.vars) {
		size := uint64(s.sizes[v])
		s.assign(v, int64(key%size))
		key /= size
	}
}

// seek returns the least rank of v, from the given one on, that occurs in t
// with the current ranks of the earlier columns. Without one, it returns at
// least the size of v's domain.
func (s *solver) seek(t *table, v int32, from int64) int64 {
	if t.full {
		return from
	}
	column, stride := len(t.vars)-1, uint64(1)
	for ; t.vars[column] != v; column-- {
		stride *= uint64(s.sizes[t.vars[column]])
	}
	base := s.prefix(t, column) * uint64(s.sizes[v])
	row, _ := slices.BinarySearch(t.keys, (base+uint64(from))*stride)
	if row == len(t.keys) {
		return s.sizes[v]
	}
	return int64(t.keys[row]/stride - base)
}

// arrange puts the columns of a table that is not full in the given order.
func (s *solver) arrange(t *table, vars []int32) {
	if slices.Equal(t.vars, vars) {
		slices.Sort(t.keys)
		return
	}
	arranged := table{vars: vars}
	for row := range t.keys {
		s.load(t, row)
		t.keys[row] = s.prefix(&arranged, len(vars))
	}
	t.vars = vars
	slices.Sort(t.keys)
}
