package cch

import (
	"slices"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/trace"
)

// AppendPath implements road.Searcher.
func (s *Searcher) AppendPath(path []graph.Vertex) []graph.Vertex {
	s.packed = s.packed[:0]
	for r := s.summit; r != noRank; r = s.predecessor(r, trace.Forward) {
		s.packed = append(s.packed, r)
	}
	slices.Reverse(s.packed)
	for r := s.predecessor(s.summit, trace.Backward); r != noRank; r = s.predecessor(r, trace.Backward) {
		s.packed = append(s.packed, r)
	}
	return s.unpack(path)
}

// predecessor is the visited rank that r has its cost from, or noRank if it has it as an end.
// Working that out for the few ranks of a path is cheaper than storing it at every relaxation.
func (s *Searcher) predecessor(r rank, side trace.Side) rank {
	c := &s.sides[side]
	below, _ := slices.BinarySearch(c.visited, r)
	for i, lower := range slices.Backward(c.visited[:below]) {
		if c.costs[lower] > c.costs[r] {
			continue
		}
		// The edges from a rank lead to visited ones only, which tells how far along them r can be.
		above := s.above(lower)
		j := min(below-i, len(above)) - 1
		for j >= 0 && above[j] > r {
			j--
		}
		if j >= 0 && above[j] == r && c.costs[lower]+s.weights[side][int(s.firstEdge[lower])+j] == c.costs[r] {
			return lower
		}
	}
	return noRank
}

func (s *Searcher) parentOf(r rank, side trace.Side) graph.Vertex {
	if parent := s.predecessor(r, side); parent != noRank && s.sides[side].costs[r] < graph.Infinity {
		return s.vertexOf[parent]
	}
	return graph.NoVertex
}
