package lanes

import "unsafe"

// Prefetch starts to load some items into the processor's cache, and does not wait for them.
func Prefetch[T any](items []T) {
	first := unsafe.SliceData(items)
	prefetch((*byte)(unsafe.Pointer(first)), uintptr(len(items))*unsafe.Sizeof(*first))
}

// PrefetchEnds is Prefetch for the first and the last of some items. It has no loop, and so suits lists of a cache line or two.
func PrefetchEnds[T any](items []T) {
	first := unsafe.SliceData(items)
	prefetchEnds((*byte)(unsafe.Pointer(first)), uintptr(len(items))*unsafe.Sizeof(*first))
}
