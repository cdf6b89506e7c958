package cch

import (
	"slices"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/trace"
)

// An unpacking is a path whose shortcuts are being replaced, as a linked list.
type unpacking struct {
	packed     []rank
	stations   []station
	open, next []gap
	touched    rank // keeps the compiler from dropping reads that only warm the cache
}

type station struct {
	rank rank
	next uint32
}

// A gap is a shortcut from a station to the next.
type gap struct {
	after, edge uint32
	middle      rank
}

// unpack appends the vertices that the packed path stands for. Splitting a shortcut takes three reads from memory, each of
// which waits for the last. So it splits all shortcuts of one depth together, in loops whose reads can overlap.
func (s *Searcher) unpack(path []graph.Vertex) []graph.Vertex {
	s.stations, s.open = append(s.stations[:0], station{s.packed[0], 1}), s.open[:0]
	for i, head := range s.packed[1:] {
		edge, side := s.edgeFor(s.packed[i], head)
		if s.stations = append(s.stations, station{head, uint32(i + 2)}); s.middles[side][edge] != noRank {
			s.open = append(s.open, gap{after: uint32(i), middle: s.middles[side][edge]})
		}
	}
	for len(s.open) > 0 {
		s.split()
	}
	at := uint32(0)
	for range s.stations {
		path, at = append(path, s.vertexOf[s.stations[at].rank]), s.stations[at].next
	}
	return path
}

// split puts a station into each open gap. The halves that are shortcuts too are then the open ones.
func (s *Searcher) split() {
	open, downs, ups := s.open, s.middles[trace.Backward], s.middles[trace.Forward]
	for i := range open {
		open[i].edge = s.firstEdge[open[i].middle]
	}
	for _, g := range open {
		s.touched ^= s.upperEnd[g.edge] ^ downs[g.edge] ^ ups[g.edge]
	}
	stations, halves, count := s.stations, slices.Grow(s.next[:0], 2*len(open))[:2*len(open)], 0
	for _, g := range open {
		before := stations[g.after]
		tail, head, added := before.rank, stations[before.next].rank, uint32(len(stations))
		stations[g.after].next = added
		stations = append(stations, station{g.middle, before.next})
		halves[count] = gap{after: g.after, middle: downs[s.edgeFrom(g.edge, tail)]}
		count += lanes.IsLess(halves[count].middle, noRank)
		halves[count] = gap{after: added, middle: ups[s.edgeFrom(g.edge, head)]}
		count += lanes.IsLess(halves[count].middle, noRank)
	}
	s.stations, s.open, s.next = stations, halves[:count], open
}

// edgeFrom finds the first edge, from a given one on, that leads to a rank. Most middles lie low, where
// a vertex has so few edges that a scan beats a search, and its first steps are cheaper taken without a branch.
func (t *Topology) edgeFrom(edge uint32, to rank) uint32 {
	ends := t.upperEnd
	edge += uint32(ends[edge]-to) >> 31
	edge += uint32(ends[edge]-to) >> 31
	for ends[edge] != to {
		edge++
	}
	return edge
}
