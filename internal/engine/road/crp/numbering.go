package crp

import (
	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/parallel"
)

// A numbering puts the gates of the highest level first, then those of the next, and so on. A query sees little else,
// and in the graph's own order each would be a miss of the cache in every array. All of this package uses these numbers.
type numbering struct {
	numbers, names []graph.Vertex
	// The graph and its reverse, without weights.
	firstOut [2][]uint32
	origins  [2][]origin
}

// An origin is an arc, with its place in the graph's own order.
type origin struct {
	Head graph.Vertex
	Arc  uint32
}

func (n *numbering) columns() []flat.Column {
	return []flat.Column{
		flat.Slice("numbers", &n.numbers), flat.Slice("names", &n.names),
		flat.Slice("first-out", &n.firstOut[0]), flat.Slice("out", &n.origins[0]), flat.Slice("first-in", &n.firstOut[1]), flat.Slice("in", &n.origins[1]),
	}
}

// newNumbering takes, for each vertex, on how many levels it is a gate. Equals keep an order.
func newNumbering(g *graph.Graph, order []graph.Vertex, gateLevels []uint8) numbering {
	_, names := flat.Group(g.Len(), mostLevels+1, func(spot graph.Vertex) uint32 { return uint32(mostLevels - gateLevels[order[spot]]) })
	n := numbering{numbers: make([]graph.Vertex, g.Len()), names: names}
	for number, spot := range names {
		names[number], n.numbers[order[spot]] = order[spot], graph.Vertex(number)
	}
	ends := make([][2]graph.Vertex, 0, len(g.Arcs))
	for v, a := range g.All() {
		ends = append(ends, [2]graph.Vertex{n.numbers[v], n.numbers[a.Head]})
	}
	for side := range n.origins {
		var arcs []uint32
		n.firstOut[side], arcs = flat.Group(len(ends), g.Len(), func(arc uint32) graph.Vertex { return ends[arc][side] })
		n.origins[side] = make([]origin, len(arcs))
		for i, arc := range arcs {
			n.origins[side][i] = origin{ends[arc][1-side], arc}
		}
	}
	return n
}

// weigh returns the arcs of both sides with the weights of g.
func (n *numbering) weigh(g *graph.Graph) (arcs [2][]graph.Arc) {
	parallel.For(parallel.Workers(), len(arcs), func(_, side int) {
		arcs[side] = make([]graph.Arc, len(g.Arcs))
		for i, l := range n.origins[side] {
			arcs[side][i] = graph.Arc{Head: l.Head, Weight: g.Arcs[l.Arc].Weight}
		}
	})
	return arcs
}

// translate replaces each vertex of a list by its entry in a table, and returns the list.
func translate(vertices, table []graph.Vertex) []graph.Vertex {
	for i, v := range vertices {
		vertices[i] = table[v]
	}
	return vertices
}

// permuted returns the items of the graph's vertices in the order of their numbers.
func permuted[T any](n *numbering, byName []T) []T {
	byNumber := make([]T, len(byName))
	for number, name := range n.names {
		byNumber[number] = byName[name]
	}
	return byNumber
}
