package lp

import (
	"math"
	"math/bits"
)

// maxUpdates is how many changes of basis the factors can take.
const maxUpdates = 1000

// factor holds the basis as L·U, with the updates of Forrest and Tomlin (1972).
//
// A basic variable's position is the row that it was pivoted on, so a solve works
// in place. A triangular solve visits only the pivots that it has touched, which
// it finds in a bit set over the pivot order. Its cost thus follows the size of
// the result, and not that of the basis.
type factor struct {
	// The triangles by pivot, without their diagonals. L's diagonal is 1.
	lColumns, lRows, uColumns, uRows [][]entry
	diagonal                         []float64
	lOrder, uOrder                   order
	// lEmpty says that L is the identity.
	lEmpty bool
	due    []uint64

	// etas are the row operations that keep U triangular after updates.
	etas       []eta
	etaEntries []entry
	// spike and erased are the partial results of the solves before an update.
	spike, erased []entry
	// growth is what the updates have added to the cost of a solve.
	growth int64

	elimination
	work int64
}

// order lists pivots, and gives each its place in the list.
type order struct{ pivots, rank []int32 }

func (o *order) push(pivot int32) {
	o.rank[pivot] = int32(len(o.pivots))
	o.pivots = append(o.pivots, pivot)
}

// eta subtracts multiples of other rows from one row.
type eta struct {
	row      int32
	from, to int32 // in etaEntries
}

func (f *factor) takeWork() int64 {
	work := f.work
	f.work = 0
	return work
}

// solve replaces v, which is over the rows, by B⁻¹v, which is over the positions.
// If entering, v is the column that the next update brings in.
func (f *factor) solve(v *vector, entering bool) {
	if !f.lEmpty {
		f.substitute(v, f.lColumns, nil, &f.lOrder, true)
	}
	values := v.values
	for _, e := range f.etas {
		var sum float64
		for _, other := range f.etaEntries[e.from:e.to] {
			sum += other.value * values[other.at]
		}
		if sum != 0 {
			v.add(e.row, -sum)
		}
	}
	f.work += int64(3*len(f.etas) + len(f.etaEntries))
	if entering {
		f.spike = v.pack(f.spike[:0])
	}
	f.substitute(v, f.uColumns, f.diagonal, &f.uOrder, false)
}

// solveTransposed replaces v, which is over the positions, by vB⁻¹. If leaving, v
// is the unit vector of the position that the next update changes.
func (f *factor) solveTransposed(v *vector, leaving bool) {
	f.substitute(v, f.uRows, f.diagonal, &f.uOrder, true)
	if leaving {
		f.erased = v.pack(f.erased[:0])
	}
	for k := len(f.etas) - 1; k >= 0; k-- {
		e := f.etas[k]
		value := v.values[e.row]
		if math.Abs(value) < tiny {
			continue
		}
		for _, other := range f.etaEntries[e.from:e.to] {
			v.add(other.at, -value*other.value)
		}
		f.work += 2 * int64(e.to-e.from)
	}
	f.work += 2 * int64(len(f.etas))
	if !f.lEmpty {
		f.substitute(v, f.lRows, nil, &f.lOrder, false)
	}
}

// substitute solves with a triangle. Each pivot's list names only pivots that
// come after it in the direction of the solve.
func (f *factor) substitute(v *vector, lists [][]entry, diagonal []float64, o *order, forward bool) {
	due, rank, values := f.due[:(len(o.pivots)+63)/64], o.rank, v.values
	for _, i := range v.index {
		due[rank[i]>>6] |= 1 << (rank[i] & 63)
	}
	index, touched := v.index[:0], 0
	word, step := 0, 1
	if !forward {
		word, step = len(due)-1, -1
	}
	for ; uint(word) < uint(len(due)); word += step {
		for due[word] != 0 {
			bit := bits.TrailingZeros64(due[word])
			if !forward {
				bit = bits.Len64(due[word]) - 1
			}
			due[word] &^= 1 << (bit & 63)
			pivot := o.pivots[word<<6+bit]
			value := values[pivot]
			if math.Abs(value) < tiny {
				values[pivot] = 0
				continue
			}
			if diagonal != nil {
				value /= diagonal[pivot]
				values[pivot] = value
			}
			index = append(index, pivot)
			for _, e := range lists[pivot] {
				values[e.at] -= value * e.value
				r := rank[e.at]
				due[r>>6] |= 1 << (r & 63)
			}
			touched += len(lists[pivot])
		}
	}
	v.index = index
	f.work += int64(len(due) + 12*len(index) + 3*touched)
}

// update replaces the column at a position by the one last solved as entering,
// whose result had the element alpha there. The position becomes the last pivot.
func (f *factor) update(position int32, alpha float64) {
	from := len(f.etaEntries)
	for _, e := range f.erased {
		if e.at != position {
			f.etaEntries = append(f.etaEntries, entry{e.at, -e.value * f.diagonal[position]})
		}
	}
	if len(f.etaEntries) > from {
		f.etas = append(f.etas, eta{position, int32(from), int32(len(f.etaEntries))})
	}
	f.unlink(position, f.uColumns, f.uRows)
	f.unlink(position, f.uRows, f.uColumns)
	for _, e := range f.spike {
		if e.at != position && math.Abs(e.value) > tiny {
			f.uColumns[position] = append(f.uColumns[position], e)
			f.uRows[e.at] = append(f.uRows[e.at], entry{position, e.value})
		}
	}
	f.diagonal[position] *= alpha
	f.uOrder.push(position)
	f.growth += int64(len(f.erased) + len(f.spike)/4 + 2)
	f.work += int64(5*len(f.erased) + 15*len(f.spike))
}

// unlink empties a pivot's list, and removes its elements from the crossing lists.
func (f *factor) unlink(pivot int32, lists, crossing [][]entry) {
	for _, e := range lists[pivot] {
		list := crossing[e.at]
		k := find(list, pivot)
		list[k] = list[len(list)-1]
		crossing[e.at] = list[:len(list)-1]
		f.work += int64(8 + k)
	}
	lists[pivot] = lists[pivot][:0]
}

// find returns the place of an element that the list has.
func find(list []entry, at int32) int {
	k := 0
	for list[k].at != at {
		k++
	}
	return k
}

func (f *factor) updates() int { return len(f.uOrder.pivots) - len(f.diagonal) }
