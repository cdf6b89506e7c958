// Package chase finds shortest paths with CHASE: Contraction Hierarchies with Arc Flags (Bauer et al., 2010).
//
// Each side climbs the hierarchy, but only along the arcs and shortcuts that are flagged for the other end's cell.
// With PHAST, all of the hierarchy can be flagged, so a query has one phase (Delling, Goldberg, Nowatzyk and Werneck, 2013).
package chase

import (
	"context"
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/partition"
	"github.com/routescope/routescope/internal/engine/road"
	"github.com/routescope/routescope/internal/engine/road/arcflags"
	"github.com/routescope/routescope/internal/engine/road/ch"
	"github.com/routescope/routescope/internal/engine/trace"
)

// An Index has the flags of a hierarchy's arcs.
type Index struct {
	cellOf []partition.Cell
	flags  arcflags.Flags
}

// Columns implements flat.Table.
func (x *Index) Columns() []flat.Column {
	return append(flat.Nest("flags", &x.flags), flat.Slice("cell-of", &x.cellOf))
}

// New flags the hierarchy of g.
func New(ctx context.Context, g *graph.Graph, h *ch.Hierarchy, b *partition.Bisection) (*Index, error) {
	p := b.Into(arcflags.CellsFor(g.Len()))
	x := &Index{p.CellOf, arcflags.NewFlags(len(p.Members), len(h.Lists.Arcs))}
	for side := range trace.Side(2) {
		var links []lanes.Link
		var arcs []uint32
		for r, v := range h.VertexOf {
			list := ch.ListOf(ch.Rank(r), side)
			for i, a := range h.Lists.Out(list) {
				links, arcs = append(links, lanes.Link{Tail: v, Head: h.VertexOf[a.Head], Weight: a.Weight}), append(arcs, h.Lists.FirstOut[list]+uint32(i))
			}
		}
		if err := x.flags.Mark(ctx, h, side, links, func(link int) uint32 { return arcs[link] }, p, g); err != nil {
			return nil, err
		}
	}
	return x, nil
}

// A Searcher implements road.Searcher. It differs from that of package ch only in how it searches.
type Searcher struct {
	*ch.Searcher
	*Index
	hierarchy *ch.Hierarchy
	goals     [2][]partition.Cell // that each side is heading for
}

// NewSearcher returns a searcher for a hierarchy and its flags.
func NewSearcher(h *ch.Hierarchy, x *Index) *Searcher {
	return &Searcher{Searcher: ch.NewSearcher(h), Index: x, hierarchy: h}
}

// Search implements road.Searcher.
func (s *Searcher) Search(q road.Query) road.Answer {
	for side, ends := range q.Ends() {
		s.goals[1-side] = road.AppendCells(s.goals[1-side][:0], ends, s.cellOf)
	}
	s.Start(q)
	lists := &s.hierarchy.Lists
	for side, r, cost, found := s.Climb(); found; side, r, cost, found = s.Climb() {
		list := ch.ListOf(r, side)
		lanes.Prefetch(lists.Out(list)) // while the flags are read
		for arc := range s.flags.Among(s.goals[side], lists.FirstOut[list], lists.FirstOut[list+1]) {
			s.Trees[side].Offer(lists.Arcs[arc].Head, cost+lists.Arcs[arc].Weight, r)
		}
		s.NoteSkipped(side, r, lists.Out(list))
	}
	return s.Finish()
}

// Exhibit implements road.Exhibitor.
func (s *Searcher) Exhibit(road.Query) trace.Exhibit {
	ranks, goals, lists := s.hierarchy.Exhibit(), slices.Clone(s.goals[trace.Forward]), &s.hierarchy.Lists
	return trace.Exhibit{
		Figures: []trace.Figure{trace.Cells("Cells", s.cellOf)},
		Unpack:  ranks.Unpack,
		Facts: func(v graph.Vertex) []trace.Fact {
			list := ch.ListOf(s.hierarchy.RankOf[v], trace.Forward)
			flagged := slices.Collect(s.flags.Among(goals, lists.FirstOut[list], lists.FirstOut[list+1]))
			return append(ranks.Facts(v), trace.Number("Flagged for B's cell", len(flagged)), trace.Number("Cell", int(s.cellOf[v])))
		},
	}
}
