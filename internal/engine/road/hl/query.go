package hl

import (
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/road"
	"github.com/routescope/routescope/internal/engine/road/ch"
	"github.com/routescope/routescope/internal/engine/trace"
)

// A Searcher implements road.Searcher.
type Searcher struct {
	*Labels
	Reader
}

// NewSearcher returns a searcher for a hierarchy and its labels.
func NewSearcher(h *ch.Hierarchy, l *Labels) *Searcher {
	l = l.withBothSides()
	return &Searcher{l, NewReader(h, l)}
}

// Search implements road.Searcher.
func (s *Searcher) Search(q road.Query) road.Answer {
	best := road.Answer{Cost: graph.Infinity}
	for _, source := range q.Sources {
		for _, target := range q.Targets {
			if cost := min(source.Offset+s.between(source.Vertex, target.Vertex), graph.Infinity) + target.Offset; cost < best.Cost {
				best.Cost, s.Ends = cost, [2]graph.Vertex{source.Vertex, target.Vertex}
			}
		}
	}
	for side, ends := range q.Ends() {
		for _, end := range ends {
			best.Scanned += int(s.crowns[side][end.Vertex].Whole.Entries)
		}
	}
	if q.Recorder.IsOn() {
		s.Record(q)
	}
	return best
}

func (s *Searcher) between(source, target graph.Vertex) graph.Weight {
	from, to := s.crowns[trace.Forward][source:source+1], s.crowns[trace.Backward][target:target+1]
	lanes.Prefetch(from)
	lanes.Prefetch(to)
	if from[0].decides(&to[0]) {
		return from[0].meet(&to[0])
	}
	return lanes.Meet(s.in(from[0].Whole), s.in(to[0].Whole))
}
