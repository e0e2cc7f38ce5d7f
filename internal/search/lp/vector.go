package lp

const (
	// tiny is the magnitude below which a computed element counts as zero.
	tiny = 1e-14
	// cancelled stands for an element that has become zero but is still indexed.
	cancelled = 1e-100
)

// vector is dense, with a list of the places that may not be zero.
type vector struct {
	values []float64
	index  []int32
}

// resize makes the vector zero, with n places.
func (v *vector) resize(n int) {
	v.clear()
	if n > cap(v.values) {
		v.values = make([]float64, n, n+n/4)
	}
	v.values = v.values[:n]
}

func (v *vector) clear() {
	if 4*len(v.index) > len(v.values) {
		clear(v.values)
	} else {
		for _, i := range v.index {
			v.values[i] = 0
		}
	}
	v.index = v.index[:0]
}

func (v *vector) setUnit(i int32) {
	v.clear()
	v.add(i, 1)
}

func (v *vector) add(i int32, value float64) {
	old := v.values[i]
	if old == 0 {
		v.index = append(v.index, i)
	}
	sum := old + value
	if sum == 0 {
		sum = cancelled
	}
	v.values[i] = sum
}

// pack appends the elements to a sparse list.
func (v *vector) pack(list []entry) []entry {
	for _, i := range v.index {
		list = append(list, entry{i, v.values[i]})
	}
	return list
}

// resized returns a slice of n elements, which keeps the old ones where it can.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		s = append(s[:cap(s)], make([]T, n-cap(s))...)
	}
	return s[:n]
}
