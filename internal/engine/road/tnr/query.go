package tnr

import (
	"slices"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/road"
	"github.com/routescope/routescope/internal/engine/road/ch"
	"github.com/routescope/routescope/internal/engine/trace"
)

// A Sieve drops the access nodes of two vertices that no shortest path between them needs. It may use the same memory for each answer.
type Sieve func(ends [2]graph.Vertex) [2][]graph.Arc

// A Searcher implements road.Searcher.
type Searcher struct {
	*Index
	Sieve Sieve // nil for none

	hierarchy *ch.Hierarchy
	local     *ch.Searcher
	isLocal   bool
	stations  [4]graph.Vertex // of the best path: its source, two access nodes and its target
}

// NewSearcher returns a searcher for a hierarchy and its index.
func NewSearcher(h *ch.Hierarchy, x *Index) *Searcher {
	return &Searcher{Index: x, hierarchy: h, local: ch.NewSearcher(h)}
}

// Search implements road.Searcher.
func (s *Searcher) Search(q road.Query) road.Answer {
	for _, source := range q.Sources {
		for _, target := range q.Targets {
			// These arrive while the filter waits for its own memory.
			lanes.Prefetch(s.Access[trace.Forward].Out(source.Vertex))
			lanes.Prefetch(s.Access[trace.Backward].Out(target.Vertex))
			if s.isLocal = s.mayBeLocal(source.Vertex, target.Vertex); s.isLocal {
				return s.local.Search(q)
			}
		}
	}
	best := road.Answer{Cost: graph.Infinity}
	for _, source := range q.Sources {
		for _, target := range q.Targets {
			s.lookUp(&best, source, target, q.Recorder)
		}
	}
	return best
}

func (s *Searcher) lookUp(best *road.Answer, source, target road.End, recorder *trace.Recorder) {
	access := [2][]graph.Arc{s.Access[trace.Forward].Out(source.Vertex), s.Access[trace.Backward].Out(target.Vertex)}
	if s.Sieve != nil {
		access = s.Sieve([2]graph.Vertex{source.Vertex, target.Vertex})
	}
	if best.Scanned += len(access[0]) + len(access[1]) + len(access[0])*len(access[1]); recorder.IsOn() {
		s.recordAccess(recorder, [2]road.End{source, target}, access)
	}
	for _, a := range access[trace.Forward] {
		row, ends := s.table[int(a.Head)*len(s.Transit):], uint64(source.Offset)+uint64(a.Weight)+uint64(target.Offset)
		for _, b := range access[trace.Backward] {
			if recorder.IsOn() {
				recorder.Unqueued(trace.Scanned, trace.Forward, s.Transit[a.Head], s.Transit[b.Head], min(min(source.Offset+a.Weight, graph.Infinity)+row[b.Head], graph.Infinity))
			}
			if cost := ends + uint64(row[b.Head]) + uint64(b.Weight); cost < uint64(best.Cost) {
				best.Cost, s.stations = graph.Weight(cost), [4]graph.Vertex{source.Vertex, a.Head, b.Head, target.Vertex}
				if recorder.IsOn() {
					recorder.Best(trace.Found, s.Transit[b.Head], best.Cost)
				}
			}
		}
	}
}

func (s *Searcher) recordAccess(recorder *trace.Recorder, ends [2]road.End, kept [2][]graph.Arc) {
	for side, end := range ends {
		for _, a := range s.Access[side].Out(end.Vertex) {
			kind := trace.Skipped
			if slices.Contains(kept[side], a) {
				kind = trace.Scanned
			}
			recorder.Unqueued(kind, trace.Side(side), end.Vertex, s.Transit[a.Head], min(end.Offset+a.Weight, graph.Infinity))
		}
	}
}

// AppendPath implements road.Searcher. The table holds only costs, so the three parts of the path come from the hierarchy.
func (s *Searcher) AppendPath(path []graph.Vertex) []graph.Vertex {
	if s.isLocal {
		return s.local.AppendPath(path)
	}
	path = append(path, s.stations[0])
	for _, v := range [...]graph.Vertex{s.Transit[s.stations[1]], s.Transit[s.stations[2]], s.stations[3]} {
		path = s.local.AppendLeg(path, v)
	}
	return path
}

// Exhibit implements road.Exhibitor.
func (s *Searcher) Exhibit(road.Query) trace.Exhibit {
	exhibit := trace.Exhibit{
		Figures: []trace.Figure{trace.Dots("Transit nodes", trace.Faint, s.Transit...)},
		Unpack:  s.hierarchy.UnpackAny(),
		Facts: func(v graph.Vertex) []trace.Fact {
			if int(s.hierarchy.RankOf[v]) >= s.hierarchy.Len()-len(s.Transit) {
				return []trace.Fact{{Name: "A transit node"}}
			}
			return []trace.Fact{trace.Number("Access nodes", len(s.Access[trace.Forward].Out(v))), trace.Number("Cells in its filter", len(s.cellsOf(v, trace.Forward)))}
		},
	}
	if s.isLocal {
		exhibit.Figures = append(exhibit.Figures, trace.Figure{Title: trace.Fact{Name: "The trip is local, so CH answered it"}})
		return exhibit
	}
	for side, end := range [2]graph.Vertex{s.stations[0], s.stations[3]} {
		var nodes []graph.Vertex
		for _, a := range s.Access[side].Out(end) {
			nodes = append(nodes, s.Transit[a.Head])
		}
		exhibit.Figures = append(exhibit.Figures, trace.Dots([...]string{"Access nodes of A", "Access nodes of B"}[side], trace.OfSource+trace.Tone(side), nodes...))
	}
	a, b := s.stations[1], s.stations[2]
	exhibit.Figures = append(exhibit.Figures,
		trace.Figure{Title: trace.Cost("Best table entry", s.between(trace.Forward, a, b)), Tone: trace.Decisive, Links: []trace.Link{{Tail: s.Transit[a], Head: s.Transit[b]}}})
	return exhibit
}
