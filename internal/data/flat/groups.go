package flat

import "iter"

// Group sorts the items 0 to n-1 into groups by their key, keeping their order within each.
// The items with key k are items[first[k]:first[k+1]].
func Group[Item, Key ~uint32](n, keys int, key func(Item) Key) (first []uint32, items []Item) {
	// Counting two places ahead lets the same slice serve as the cursor of the second pass.
	first = make([]uint32, keys+2)
	for i := range Item(n) {
		first[key(i)+2]++
	}
	for k := 2; k < len(first); k++ {
		first[k] += first[k-1]
	}
	items = make([]Item, n)
	for i := range Item(n) {
		cursor := &first[key(i)+1]
		items[*cursor] = i
		*cursor++
	}
	return first[:keys+1], items
}

// Collect is Group for items that are worked out and not numbered. It goes over them twice, so that it needs no memory but the result's.
func Collect[Key ~uint32, Item any](keys int, all iter.Seq2[Key, Item]) (first []uint32, items []Item) {
	first = make([]uint32, keys+2)
	for key := range all {
		first[key+2]++
	}
	for k := 2; k < len(first); k++ {
		first[k] += first[k-1]
	}
	items = make([]Item, first[keys+1])
	for key, item := range all {
		items[first[key+1]] = item
		first[key+1]++
	}
	return first[:keys+1], items
}

// Fill sets every element of a slice, at the speed of copying memory.
func Fill[T any](slice []T, value T) {
	if len(slice) > 0 {
		slice[0] = value
		for filled := 1; filled < len(slice); filled *= 2 {
			copy(slice[filled:], slice[:filled])
		}
	}
}
