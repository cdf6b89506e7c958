// Package queue is the priority queue of the searches.
package queue

import (
	"math"
	"slices"

	"github.com/routescope/routescope/internal/engine/graph"
)

// An entry is key<<32 | vertex<<2, so that one comparison orders by key and breaks ties by vertex.
type entry uint64

const (
	arity        = 4
	vacant entry = math.MaxUint64 &^ (arity - 1)
)

func (e entry) key() graph.Weight    { return graph.Weight(e >> 32) }
func (e entry) vertex() graph.Vertex { return graph.Vertex(e) >> 2 }

// A Heap is a 4-ary min-heap of vertices below 2³⁰. It cannot lower a key: a search pushes
// the vertex again and skips the stale entry, which on road graphs is faster than tracking positions. The zero value is empty.
//
// Where an entry comes to rest is unpredictable, and a wrong guess costs the processor more than a level
// does. So each one goes through all levels, and no branch depends on a key.
type Heap struct {
	slots []entry // whole levels, vacant past size
	size  uint
	// marked is a variable of Pop. The compiler turns min into a branch if an address depends on it, unless that is by way of memory.
	marked entry
}

// MinKey is the least key, or graph.Infinity for an empty heap.
func (h *Heap) MinKey() graph.Weight {
	if h.size == 0 {
		return graph.Infinity
	}
	return h.slots[0].key()
}

// Peek is the vertex with the least key, unless the heap is empty.
func (h *Heap) Peek() (v graph.Vertex, found bool) {
	if h.size == 0 {
		return graph.NoVertex, false
	}
	return h.slots[0].vertex(), true
}

// Clear empties the heap and keeps its memory.
func (h *Heap) Clear() {
	for i := range h.slots[:h.size] {
		h.slots[i] = vacant
	}
	h.size = 0
}

// Push adds an entry.
func (h *Heap) Push(v graph.Vertex, key graph.Weight) {
	if uint(len(h.slots)) <= h.size {
		h.deepen()
	}
	slots, rising, i := h.slots, entry(key)<<32|entry(v<<2), h.size
	for h.size++; i > 0; i = (i - 1) / arity {
		parent := slots[(i-1)/arity]
		slots[i], rising = max(rising, parent), min(rising, parent)
	}
	slots[0] = rising
}

func (h *Heap) deepen() {
	h.slots = append(h.slots, slices.Repeat([]entry{vacant}, (arity-1)*len(h.slots)+1)...)
}

// Pop removes the entry with the least key from a heap that is not empty.
func (h *Heap) Pop() (graph.Vertex, graph.Weight) {
	h.size--
	slots, size := h.slots, h.size
	top, sinking, hole := slots[0], slots[size], uint(0)
	if slots[size] = vacant; size == 0 {
		return top.vertex(), top.key()
	}
	for leftmost := uint(1); leftmost < size; leftmost = arity*leftmost + 1 {
		first := arity*hole + 1
		c := (*[arity]entry)(slots[first : first+arity])
		// The free bits of an entry tell which child it is.
		h.marked = min(min(c[0], c[1]+1), min(c[2]+2, c[3]+3))
		least := h.marked &^ (arity - 1)
		slots[hole], sinking = min(least, sinking), max(least, sinking)
		hole = first + uint(h.marked%arity)
	}
	slots[hole] = sinking
	return top.vertex(), top.key()
}
