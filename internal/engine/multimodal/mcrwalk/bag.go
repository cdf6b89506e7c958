package mcrwalk

import "github.com/routescope/routescope/internal/engine/multimodal"

// A key has the time since the departure in its upper half, and the effort in its lower. One subtraction thus compares both.
type key uint64

// signs has a bit that is set in the difference of two keys if the first is better in either half.
const signs key = 1<<63 | 1<<31

func keyOf(time, effort multimodal.Time) key { return key(time)<<32 | key(effort) }

// walked is what some time on foot adds to a key.
func walked(time multimodal.Time) key { return keyOf(time, time) }

func (k key) time() multimodal.Time { return multimodal.Time(k >> 32) }

func (k key) effort() multimodal.Time { return multimodal.Time(k) }

// beats is 1 if k is as good as another in both halves, and else 0.
func (k key) beats(other key) int { return int(((other-k)&signs>>1 - 1) >> 63) }

// A bag holds keys of which none is as good as another. Comparisons are unpredictable, so its methods do not branch on them.
type bag []key

func (b bag) covers(k key) bool {
	least := signs
	for _, old := range b {
		least = min(least, (k-old)&signs)
	}
	return least == 0
}

// put adds a key that the bag does not cover, and drops those that it beats.
func (b *bag) put(k key) {
	keys, kept := *b, 0
	for _, old := range keys {
		keys[kept] = old
		kept += 1 - k.beats(old)
	}
	keys = append(keys[:kept], k)
	*b = keys
}
