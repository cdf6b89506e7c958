package crp

import (
	"fmt"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/partition"
	"github.com/routescope/routescope/internal/engine/road"
	"github.com/routescope/routescope/internal/engine/trace"
)

// Exhibit implements road.Exhibitor. It shows each cell on the level on which the search sees it, and the clique of one on the route.
func (s *Searcher) Exhibit(q road.Query) trace.Exhibit {
	own := NewSearcher(s.Overlay, s.Metric) // since this one goes on to other queries
	own.Search(road.Query{Sources: q.Sources, Targets: q.Targets})
	seen, numbers := make([]partition.Cell, len(s.order)), map[[2]int]partition.Cell{}
	for _, v := range s.order {
		i := max(own.levelOf(v), 0)
		key := [2]int{i, int(s.levels[i].places[v].Cell)}
		if _, has := numbers[key]; !has {
			numbers[key] = partition.Cell(len(numbers))
		}
		seen[s.names[v]] = numbers[key]
	}
	return trace.Exhibit{
		Figures: append(own.cliqueOnRoute(), trace.Cells(fmt.Sprintf("Cells, from %d levels", s.count), seen)),
		Facts: func(v graph.Vertex) []trace.Fact {
			v = s.numbers[v]
			i := own.levelOf(v)
			if i == streets {
				return []trace.Fact{{Name: "In the cell of an end, so on the streets"}}
			}
			l := &s.levels[i]
			c := l.places[v].Cell
			return []trace.Fact{
				trace.Number("Level", i+1), trace.Number("Vertices in its cell", len(s.members(l, c))),
				trace.Number("Entries", len(l.gatesOf(c, trace.Forward))), trace.Number("Exits", len(l.gatesOf(c, trace.Backward))),
			}
		},
		Unpack: own.unpackOnce,
	}
}

// cliqueOnRoute shows the clique of a cell that the route crosses on the highest level on which that is still readable.
func (s *Searcher) cliqueOnRoute() []trace.Figure {
	const mostArcs = 2500
	var most []trace.Link
	for _, v := range s.Frame.AppendPath(nil) {
		i := s.levelOf(v)
		if i == streets {
			continue
		}
		var links []trace.Link
		l := &s.levels[i]
		for _, entry := range l.gatesOf(l.places[v].Cell, trace.Forward) {
			for _, exit := range l.gatesOf(l.places[v].Cell, trace.Backward) {
				links = append(links, trace.Link{Tail: s.names[entry], Head: s.names[exit]})
			}
		}
		if len(links) > len(most) && len(links) <= mostArcs {
			most = links
		}
	}
	return []trace.Figure{trace.Links("Arcs of one cell's clique", trace.Plain, most...)}
}

func (s *Searcher) unpackOnce(tail, head graph.Vertex) []graph.Vertex {
	tail, head = s.numbers[tail], s.numbers[head]
	// The arc is taken to be on the lowest level whose cell holds both ends, and a path between them.
	for i := range int(s.count) {
		l := &s.levels[i]
		from, to := l.places[tail], l.places[head]
		if from.Cell != to.Cell || from.Gate[trace.Forward] < 0 || to.Gate[trace.Backward] < 0 {
			continue
		}
		if _, weights := s.across(l, from, trace.Forward); weights[to.Gate[trace.Backward]] < graph.Infinity {
			return translate(s.appendWithin(nil, i, tail, head), s.names)
		}
	}
	return nil
}
