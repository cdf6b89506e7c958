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

// gather appends the lists of some berths. Most are short, and where each ends cannot be foreseen, so it copies a few items whatever their number.
func (l *lists[T]) gather(into []T, berths []Berth) []T {
	const few = 4
	for _, b := range berths {
		list, count := l.of(b), len(into)
		if len(list) > few || cap(list) < few || cap(into) < count+few {
			into = append(into, list...)
			continue
		}
		items := [few]T(list[:few])
		*(*[few]T)(into[count : count+few]) = items
		into = into[:count+len(list)]
	}
	return into
}

func (l *lists[T]) Columns() []flat.Column {
	return []flat.Column{flat.Slice("first", &l.first), flat.Slice("items", &l.items)}
}
