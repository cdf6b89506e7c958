package shortcut

import (
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/search"
	"github.com/routescope/routescope/internal/engine/trace"
)

// A Finder finds which shortcuts the removal of a vertex needs. It belongs to one goroutine.
type Finder struct {
	// Avoid marks the vertices that no witness may use. It may be nil.
	Avoid []bool
	// Margin is by how much a witness must be shorter. With 1, every shortest path keeps an equal along the same streets.
	Margin graph.Weight

	graph Remaining
	tree  *search.Tree
	open  []Link // the links out of the removed vertex that have no witness yet
	// near holds costs, each added to the era in which it was set. Eras fall, so a new one forgets all costs at once.
	near []uint64
	era  uint64
	_    cpu.CacheLinePad
}

// NewFinder returns a finder for a graph.
func NewFinder(g Remaining) *Finder {
	return &Finder{graph: g, tree: search.NewTree(len(g)), near: make([]uint64, len(g))}
}

// Append appends a shortcut for each path u, v, w that has no witness: a path from u to w that avoids v and is no longer.
// A search for witnesses gives up after some scans. That adds a needless shortcut, which costs speed but never correctness.
func (f *Finder) Append(shortcuts []Arc, v graph.Vertex, scans int) []Arc {
	for _, in := range f.graph[v][trace.Backward] {
		f.open = f.open[:0]
		for _, out := range f.graph[v][trace.Forward] {
			if out.Other != in.Other && in.Weight+out.Weight < graph.Infinity {
				f.open = append(f.open, out)
			}
		}
		f.strikeWitnessed(in, v, scans)
		for _, out := range f.open {
			shortcuts = append(shortcuts, Arc{in.Other, Link{out.Other, in.Weight + out.Weight, v, in.Hops + out.Hops}})
		}
	}
	return shortcuts
}

// strikeWitnessed runs Dijkstra's algorithm from the tail of in, around v, and drops from f.open what it finds a witness for.
func (f *Finder) strikeWitnessed(in Link, v graph.Vertex, scans int) {
	f.tree.Reset()
	f.tree.Offer(in.Other, 0, graph.NoVertex)
	for ; ; scans-- {
		longest := graph.Weight(0)
		f.open = slices.DeleteFunc(f.open, func(out Link) bool {
			witnessed := f.tree.Cost(out.Other)+f.Margin <= in.Weight+out.Weight
			if !witnessed {
				longest = max(longest, in.Weight+out.Weight)
			}
			return witnessed
		})
		if len(f.open) == 0 || scans == 0 {
			return
		}
		u, cost, found := f.tree.Settle(longest + 1)
		if !found {
			return
		}
		for _, l := range f.graph[u][trace.Forward] {
			if cost+l.Weight <= longest && l.Other != v && (f.Avoid == nil || !f.Avoid[l.Other]) {
				f.tree.Offer(l.Other, cost+l.Weight, u)
			}
		}
	}
}
