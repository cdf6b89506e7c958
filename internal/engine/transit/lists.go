package transit

import (
	"iter"

	"github.com/routescope/routescope/internal/data/flat"
)

// lists holds a list for each berth.
type lists[T any] struct {
	first []uint32
	items []T
}

func newLists[T any](berths int, all iter.Seq2[Berth, T]) (l lists[T]) {
	l.first, l.items = flat.Collect(berths, all)
	return l
}

func (l *lists[T]) of(b Berth) []T { return l.items[l.first[b]:l.first[b+1]] }
