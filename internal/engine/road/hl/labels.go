// Package hl finds shortest paths with Hub Labels (Abraham, Delling, Goldberg and Werneck, 2011 and 2012).
//
// Each vertex has a forward and a backward label: a short list of hubs, with the cost to or from each. The labels of any
// two vertices share a hub that lies on a shortest path between them, so a query merges two lists and never sees the graph.
// A label is what a search climbs to in a contraction hierarchy, without the hubs that no shortest path needs.
package hl

import (
	"context"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/road/ch"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/parallel"
)

// Labels are the lists, laid out for queries.
type Labels struct {
	// The crowns are by side and vertex. If both sides have the same labels, as where all streets go both ways, the backward ones are empty.
	crowns [2][]crown
	blocks []lanes.Block
}

type span struct{ Block, Entries uint32 }

func (s span) blocks() uint32 { return (s.Entries + lanes.BlockSize - 1) / lanes.BlockSize }

// Columns implements flat.Table.
func (l *Labels) Columns() []flat.Column {
	return []flat.Column{
		flat.Slice("forward-crowns", &l.crowns[0]), flat.Slice("backward-crowns", &l.crowns[1]),
		flat.Slice("blocks", &l.blocks),
	}
}

// New builds the labels of a hierarchy.
func New(ctx context.Context, h *ch.Hierarchy) (*Labels, error) {
	lists, err := NewLists(ctx, h)
	if err != nil {
		return nil, err
	}
	l, nearest, next, sides := new(Labels), nearestPeaks(lists), uint32(0), lists.Sides()
	for side := range sides {
		l.crowns[side] = make([]crown, h.Len())
		for v, r := range h.RankOf {
			l.crowns[side][v] = crownOf(lists[r][side], span{next, uint32(len(lists[r][side]))}, nearest)
			next += l.crowns[side][v].Whole.blocks()
		}
	}
	l.blocks = make([]lanes.Block, next)
	parallel.For(parallel.Workers(), h.Len(), func(_, v int) {
		for side, list := range lists[h.RankOf[v]][:sides] {
			pack(l.in(l.crowns[side][v].Whole), list)
		}
	})
	return l, nil
}

func pack(blocks []lanes.Block, list []Entry) {
	for i := range len(blocks) * lanes.BlockSize {
		e := Entry{Head: graph.NoVertex, Weight: graph.Infinity}
		if i < len(list) {
			e = list[i]
		}
		b := &blocks[i/lanes.BlockSize]
		b.Vertices[i%lanes.BlockSize], b.Costs[i%lanes.BlockSize] = e.Head, e.Weight
	}
}

// withBothSides returns the labels as a query reads them.
func (l Labels) withBothSides() *Labels {
	if len(l.crowns[trace.Backward]) == 0 {
		l.crowns[trace.Backward] = l.crowns[trace.Forward]
	}
	return &l
}

func (l *Labels) in(s span) []lanes.Block { return l.blocks[s.Block:][:s.blocks()] }

// AppendLabel implements Source.
func (l *Labels) AppendLabel(label []Entry, v graph.Vertex, side trace.Side) []Entry {
	blocks := l.in(l.crowns[side][v].Whole)
	for i := range l.crowns[side][v].Whole.Entries {
		b := &blocks[i/lanes.BlockSize]
		label = append(label, Entry{Head: b.Vertices[i%lanes.BlockSize], Weight: b.Costs[i%lanes.BlockSize]})
	}
	return label
}
