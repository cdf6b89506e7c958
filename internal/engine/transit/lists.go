package transit

import "iter"

// lists holds a list for each berth.
type lists[T any] struct {
	first []uint32
	items []T
}

// newLists is a counting sort. It goes over the items twice, so that it needs no memory but the result's.
func newLists[T any](berths int, all iter.Seq2[Berth, T]) lists[T] {
	first := make([]uint32, berths+2)
	for b := range all {
		first[b+2]++
	}
	for b := range berths {
		first[b+2] += first[b+1]
	}
	items := make([]T, first[berths+1])
	for b, item := range all {
		items[first[b+1]] = item
		first[b+1]++
	}
	return lists[T]{first[:berths+1], items}
}

func (l *lists[T]) of(b Berth) []T { return l.items[l.first[b]:l.first[b+1]] }
