// Package room grows slices by doubling. Append grows a large slice by only a quarter, and then copying
// it can take longer than filling it.
package room

// For returns s with room for n more elements.
func For[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make([]T, 0, 2*len(s)+n+16), s...)
}

// Append is append, with doubling.
func Append[T any](s []T, elements ...T) []T { return append(For(s, len(elements)), elements...) }

// Pad extends s with zero values until it has at least the given length.
func Pad[T any](s []T, length int) []T {
	if length <= len(s) {
		return s
	}
	padded := For(s, length-len(s))[:length]
	clear(padded[len(s):])
	return padded
}
