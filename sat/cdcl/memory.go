package cdcl

import (
	"runtime"
	"unsafe"
)

// maxWords is what a ref, or a place in the pool of watches, can address.
const maxWords = 1 << 30

// at is slice[i] without the bounds check, for the few loops where the checks
// cost a tenth of the run time.
func at[T any](slice []T, i uint32) *T {
	var item T
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(slice)), uintptr(i)*unsafe.Sizeof(item)))
}

// reclaim frees the tables of a pass over a large formula, before the next makes
// its own. The collector would wait until the heap was twice their peak.
func (s *Solver) reclaim() {
	const largeFormula = 1 << 20
	if s.size() > largeFormula && !s.call.stopped {
		runtime.GC()
	}
}

// allocate returns an empty slice with room for n items that are read in no order.
func allocate[T any](n int) []T {
	slice := make([]T, 0, n)
	var item T
	preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(slice))), uintptr(n)*unsafe.Sizeof(item)))
	return slice
}

// reserved returns the slice with room for n items in all. It doubles, where
// append would copy a large slice five times over.
func reserved[T any](slice []T, n int) []T {
	if n <= cap(slice) {
		return slice
	}
	return append(allocate[T](max(n, 2*cap(slice))), slice...)
}
