package hl

import (
	"context"
	"slices"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/road/ch"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/parallel"
	"github.com/routescope/routescope/internal/progress"
)

// An Entry of a label is a hub, as a rank, with its cost.
type Entry = graph.Arc

// Lists are all labels, by rank and side, as they are while they are built. Each is sorted, so it starts with its own vertex.
type Lists [][2][]Entry

// NewLists builds the labels from the top of a hierarchy down: that of a vertex merges those of its upper neighbours.
func NewLists(ctx context.Context, h *ch.Hierarchy) (Lists, error) {
	lists, done := make(Lists, h.Len()), 0
	mergers := parallel.Scratch(func() *merger { return &merger{costs: slices.Repeat([]graph.Weight{graph.Infinity}, h.Len())} })
	for _, level := range h.Levels(ch.Rank(h.Len())) {
		if progress.Report(ctx, "labelling", float64(done)/float64(h.Len())); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		parallel.For(len(mergers), 2*len(level), func(worker, i int) {
			r, side := level[i/2], trace.Side(i%2)
			lists[r][side] = mergers[worker].label(lists, r, side, h.Upward(r, side))
		})
		done += len(level)
	}
	return lists, nil
}

// Sides is 1 if the forward labels can stand in for the backward ones, and else 2.
func (l Lists) Sides() trace.Side {
	if slices.ContainsFunc(l, func(both [2][]Entry) bool { return !slices.Equal(both[0], both[1]) }) {
		return 2
	}
	return 1
}

type merger struct {
	costs []graph.Weight // by hub
	hubs  []ch.Rank
	kept  []Entry
}

func (m *merger) label(lists Lists, r ch.Rank, side trace.Side, upward []graph.Arc) []Entry {
	costs, hubs := m.costs, m.hubs[:0]
	for _, a := range upward {
		for _, e := range lists[a.Head][side] {
			if cost := a.Weight + e.Weight; cost < costs[e.Head] {
				if costs[e.Head] == graph.Infinity {
					hubs = append(hubs, e.Head)
				}
				costs[e.Head] = cost
			}
		}
	}
	slices.Sort(hubs)
	m.kept = append(m.kept[:0], Entry{Head: r})
	for _, hub := range hubs {
		// A hub is needless if a higher one lies on a path to it that is as short.
		if !slices.ContainsFunc(lists[hub][1-side][1:], func(e Entry) bool { return costs[e.Head]+e.Weight <= costs[hub] }) {
			m.kept = append(m.kept, Entry{Head: hub, Weight: costs[hub]})
		}
	}
	for _, hub := range hubs {
		costs[hub] = graph.Infinity
	}
	m.hubs = hubs
	return slices.Clone(m.kept)
}
