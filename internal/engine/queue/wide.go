package queue

// Wide is a binary min-heap for keys of 64 bits, such as two criteria in lexicographic order. The zero value is empty.
type Wide[Item any] struct{ entries []wideEntry[Item] }

type wideEntry[Item any] struct {
	key  uint64
	item Item
}

// Len is the number of entries.
func (h *Wide[Item]) Len() int { return len(h.entries) }

// Clear empties the heap and keeps its memory.
func (h *Wide[Item]) Clear() { h.entries = h.entries[:0] }

// Push adds an entry.
func (h *Wide[Item]) Push(item Item, key uint64) {
	h.entries = append(h.entries, wideEntry[Item]{})
	i := len(h.entries) - 1
	for ; i > 0 && h.entries[(i-1)/2].key > key; i = (i - 1) / 2 {
		h.entries[i] = h.entries[(i-1)/2]
	}
	h.entries[i] = wideEntry[Item]{key, item}
}

// Pop removes an entry with the least key from a heap that is not empty.
func (h *Wide[Item]) Pop() (Item, uint64) {
	entries, size := h.entries, len(h.entries)-1
	top, last, hole := entries[0], entries[size], 0
	for child := 1; child < size; child = 2*hole + 1 {
		if child += one(entries[child+1].key < entries[child].key); entries[child].key >= last.key {
			break
		}
		entries[hole], hole = entries[child], child
	}
	entries[hole], h.entries = last, entries[:size]
	return top.item, top.key
}

func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
