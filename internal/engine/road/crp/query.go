package crp

import (
	"slices"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/road"
	"github.com/routescope/routescope/internal/engine/search"
	"github.com/routescope/routescope/internal/engine/trace"
)

// streets is the level below the finest.
const streets = -1

// A Searcher implements road.Searcher.
type Searcher struct {
	road.Frame
	*Overlay
	*Metric
	graphs   [2]*graph.Graph
	homes    [mostLevels][]span // the cells that hold an end
	inner    *search.Tree       // for unpacking
	outgoing []graph.Arc        // of the vertex in hand
	packed   []graph.Vertex
}

// NewSearcher returns a searcher for an overlay and one of its metrics.
func NewSearcher(o *Overlay, m *Metric) *Searcher {
	s := &Searcher{Frame: road.TwoSided(len(o.names)), Overlay: o, Metric: m, inner: search.NewTree(len(o.names))}
	s.Numbers, s.Names, s.graphs = o.numbers, o.names, [2]*graph.Graph{o.graphOf(m, trace.Forward), o.graphOf(m, trace.Backward)}
	return s
}

// Search implements road.Searcher.
func (s *Searcher) Search(q road.Query) road.Answer {
	for i := range s.count {
		s.homes[i] = s.homes[i][:0]
		for _, ends := range q.Ends() {
			for _, end := range ends {
				s.homes[i] = append(s.homes[i], s.levels[i].spanOf(s.levels[i].places[s.numbers[end.Vertex]].Cell))
			}
		}
	}
	s.Start(q)
	for side, v, cost, found := s.Alternate(); found; side, v, cost, found = s.Alternate() {
		if i := s.levelOf(v); i == streets {
			s.Trees[side].Relax(v, cost, s.graphs[side].Out(v))
		} else {
			s.Trees[side].Relax(v, cost, s.overlayArcs(&s.levels[i], v, side))
		}
		s.Meet(side, v, cost)
	}
	return s.Finish()
}

// overlayArcs lists the arcs from a gate on a level: out of its cell, and across it. They are valid until the next call.
func (s *Searcher) overlayArcs(l *level, v graph.Vertex, side trace.Side) []graph.Arc {
	tree, here := s.Trees[side], l.places[v]
	cell, arcs := l.spanOf(here.Cell), s.outgoing[:0]
	var gates []graph.Vertex
	var weights []graph.Weight
	// A clique holds shortest paths, so crossing it twice gains nothing.
	if !cell.has(s.spots[tree.Parent(v)]) {
		gates, weights = s.across(l, here, side)
		lanes.Prefetch(weights)
	}
	for _, a := range s.graphs[side].Out(v) {
		if !cell.has(s.spots[a.Head]) {
			arcs = append(arcs, a)
		}
	}
	for j, gate := range gates {
		arcs = append(arcs, graph.Arc{Head: gate, Weight: weights[j]})
	}
	s.outgoing = arcs
	return arcs
}

// levelOf is the highest level on which v is in no cell with an end.
func (s *Searcher) levelOf(v graph.Vertex) int {
	i, spot := int(s.count)-1, s.spots[v]
	for i > streets && slices.ContainsFunc(s.homes[i], func(home span) bool { return home.has(spot) }) {
		i--
	}
	return i
}

// across returns the gates by which a side leaves a cell that it has entered at a place, and the cost to each.
func (s *Searcher) across(l *level, here place, side trace.Side) (gates []graph.Vertex, weights []graph.Weight) {
	gates = l.gatesOf(here.Cell, 1-side)
	return gates, s.cliques[side][int(l.cells[here.Cell].Clique)+int(here.Gate[side])*len(gates):][:len(gates)]
}

// AppendPath implements road.Searcher.
func (s *Searcher) AppendPath(path []graph.Vertex) []graph.Vertex {
	s.packed = s.Frame.AppendPath(s.packed[:0])
	first := len(path)
	path = append(path, s.packed[0])
	for j, end := 1, len(s.packed); j < end; j++ {
		path = s.unpack(path, s.levelOf(s.packed[j]), s.packed[j-1], s.packed[j])
	}
	translate(path[first:], s.names)
	return path
}

// unpack appends the vertices of a step on a level, without the first. The steps that are pending are stacked in s.packed.
func (s *Searcher) unpack(path []graph.Vertex, i int, tail, head graph.Vertex) []graph.Vertex {
	if i == streets || s.levels[i].places[tail].Cell != s.levels[i].places[head].Cell {
		return append(path, head)
	}
	first := len(s.packed)
	s.packed = s.appendWithin(s.packed, i, tail, head)
	for j, end := first+1, len(s.packed); j < end; j++ {
		path = s.unpack(path, i-1, s.packed[j-1], s.packed[j])
	}
	s.packed = s.packed[:first]
	return path
}

// appendWithin appends what an arc of a clique stands for on the level below, by a search within its cell.
func (s *Searcher) appendWithin(path []graph.Vertex, i int, tail, head graph.Vertex) []graph.Vertex {
	tree, l := s.inner, &s.levels[i]
	tree.Reset()
	tree.Offer(tail, 0, graph.NoVertex)
	for v, cost, found := tree.Settle(tree.Cost(head)); found; v, cost, found = tree.Settle(tree.Cost(head)) {
		var below *level
		if i > 0 {
			if below = &s.levels[i-1]; v == tail || below.places[tree.Parent(v)].Cell != below.places[v].Cell {
				gates, weights := s.across(below, below.places[v], trace.Forward)
				for j, gate := range gates {
					tree.Offer(gate, cost+weights[j], v)
				}
			}
		}
		for _, a := range s.graphs[trace.Forward].Out(v) {
			if l.places[a.Head].Cell == l.places[v].Cell && (below == nil || below.places[a.Head].Cell != below.places[v].Cell) {
				tree.Offer(a.Head, cost+a.Weight, v)
			}
		}
	}
	return tree.AppendFromRoot(path, head)
}
