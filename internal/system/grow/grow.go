// Package grow extends slices that may become very long.
package grow

// Room returns s with room for n more items. It doubles a slice that is full,
// where append would add a quarter and so copy each item five times over.
func Room[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make([]T, 0, 2*len(s)+n), s...)
}
