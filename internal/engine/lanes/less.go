package lanes

// IsLess is 1 if a is less than b, and else 0. Counting by it keeps an item in a list, or drops it, without a branch.
func IsLess[T ~uint16 | ~int32 | ~uint32](a, b T) int { return int(uint64(int64(a)-int64(b)) >> 63) }
