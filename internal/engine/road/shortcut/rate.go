package shortcut

import (
	"math"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/trace"
)

// Rate says how much removing v would thicken the graph: the links added for each
// one removed, plus the same quotient for the original arcs that they stand for. The growth is their difference.
// It is asked very often, so it looks only for witnesses of up to three links, which takes no queue.
func (f *Finder) Rate(v graph.Vertex) (thickening float32, growth int) {
	var added, addedHops, removed, removedHops uint32
	for _, in := range f.graph[v][trace.Backward] {
		f.surround(in.Other, v)
		for _, out := range f.graph[v][trace.Forward] {
			if out.Other != in.Other && f.approach(out.Other)+f.Margin > in.Weight+out.Weight {
				added, addedHops = added+1, addedHops+in.Hops+out.Hops
			}
		}
	}
	for _, links := range f.graph[v] {
		for _, l := range links {
			removed, removedHops = removed+1, removedHops+l.Hops
		}
	}
	return float32(added)/float32(removed+1) + float32(addedHops)/float32(removedHops+1), int(added) - int(removed)
}

// surround finds the costs of the paths of up to two links from u that avoid v.
func (f *Finder) surround(u, v graph.Vertex) {
	const span = 1 << 32
	if f.era == 0 {
		f.era = math.MaxUint64 - 2*span + 1
		flat.Fill(f.near, f.era)
	}
	f.era -= span
	near, era := f.near, f.era
	near[u] = era
	for _, first := range f.graph[u][trace.Forward] {
		if first.Other == v {
			continue
		}
		cost := era + uint64(first.Weight)
		near[first.Other] = min(near[first.Other], cost)
		for _, second := range f.graph[first.Other][trace.Forward] {
			near[second.Other] = min(near[second.Other], cost+uint64(second.Weight))
		}
	}
	near[v] = era + uint64(graph.Infinity)
}

// approach is the cost of the best of those paths that a last link extends to w.
func (f *Finder) approach(w graph.Vertex) graph.Weight {
	best := f.era + uint64(graph.Infinity)
	for _, last := range f.graph[w][trace.Backward] {
		best = min(best, f.near[last.Other]+uint64(last.Weight))
	}
	return graph.Weight(best)
}
