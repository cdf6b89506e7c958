// Package crp finds shortest paths with Customizable Route Planning (Delling, Goldberg, Pajor and Werneck, 2017).
//
// The graph is cut into cells, on several nested levels, without regard to weights. Customization then finds, for each
// cell, the costs from all its entries to all its exits: a clique. A bidirectional search crosses every cell that holds
// neither end in one step, on the highest level that it can, so it sees streets only near the ends.
package crp

import (
	"hash/crc32"
	"slices"
	"strconv"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/partition"
	"github.com/routescope/routescope/internal/engine/trace"
)

const mostLevels = 8

// An Overlay is the part of the index that is the same for all weights.
type Overlay struct {
	numbering
	order  []graph.Vertex // in which every cell is a range
	spots  []uint32       // of each vertex in that order
	count  uint32
	levels [mostLevels]level // the finest first
}

type level struct {
	places []place // by vertex
	cells  []cell  // and one more, for the ends of the last
	// The gates of each cell, by the side that comes in through them: its entries, and its exits.
	gates [2][]graph.Vertex
}

// A place is where a vertex is on a level.
type place struct {
	Cell partition.Cell
	Gate [2]int32 // its number among the cell's entries and exits, or -1
}

// A cell is where its things start: in the order, among the gates, and in a metric.
type cell struct {
	Member uint32
	Gate   [2]uint32
	Clique uint32
}

// Columns implements flat.Table.
func (o *Overlay) Columns() []flat.Column {
	columns := append(o.columns(), flat.Slice("order", &o.order), flat.Slice("spots", &o.spots), flat.Value("count", &o.count))
	for i := range o.levels {
		l, name := &o.levels[i], strconv.Itoa(i)+"/"
		columns = append(columns, flat.Slice(name+"places", &l.places), flat.Slice(name+"cells", &l.cells),
			flat.Slice(name+"entries", &l.gates[0]), flat.Slice(name+"exits", &l.gates[1]))
	}
	return columns
}

// Fingerprint tells overlays of one graph apart.
func (o *Overlay) Fingerprint() uint32 { return crc32.ChecksumIEEE(flat.Bytes(o.names)) }

// NewOverlay lays out the cells. The result serves every graph with the same arcs.
func NewOverlay(g *graph.Graph, b *partition.Bisection) *Overlay {
	const fanOut = 4
	o, cliques := &Overlay{order: slices.Clone(b.Order), spots: make([]uint32, g.Len())}, uint32(0)
	for spot, v := range o.order {
		o.spots[v] = uint32(spot)
	}
	for size := min(max(g.Len()/128, 4), 128); o.count == 0 || size < g.Len()/2 && o.count < mostLevels; size *= fanOut {
		p, l := b.Into(b.CellsUpTo(size)), &o.levels[o.count]
		for _, c := range p.CellOf {
			l.places = append(l.places, place{c, [2]int32{-1, -1}})
		}
		entries, exits := p.Gates(g)
		next := cell{Clique: cliques}
		for c, members := range p.Members {
			l.cells = append(l.cells, next)
			for side, gates := range [2][]graph.Vertex{entries[c], exits[c]} {
				for i, v := range gates {
					l.places[v].Gate[side] = int32(i)
				}
				l.gates[side] = append(l.gates[side], gates...)
				next.Gate[side] += uint32(len(gates))
			}
			next.Member, next.Clique = next.Member+uint32(len(members)), next.Clique+uint32(len(entries[c])*len(exits[c]))
		}
		l.cells, cliques, o.count = append(l.cells, next), next.Clique, o.count+1
	}
	o.renumber(g)
	return o
}

// renumber turns an overlay that has been laid out with the graph's vertices to its own.
func (o *Overlay) renumber(g *graph.Graph) {
	gateLevels := make([]uint8, g.Len())
	for i, l := range o.levels {
		for _, v := range slices.Concat(l.gates[:]...) {
			gateLevels[v] = uint8(i + 1)
		}
	}
	o.numbering = newNumbering(g, o.order, gateLevels)
	o.order, o.spots = translate(o.order, o.numbers), permuted(&o.numbering, o.spots)
	for i := range o.count {
		l := &o.levels[i]
		l.places, l.gates = permuted(&o.numbering, l.places), [2][]graph.Vertex{translate(l.gates[0], o.numbers), translate(l.gates[1], o.numbers)}
	}
}

// graphOf is the graph or its reverse, with the weights of a metric.
func (o *Overlay) graphOf(m *Metric, side trace.Side) *graph.Graph {
	return &graph.Graph{FirstOut: o.firstOut[side], Arcs: m.arcs[side]}
}

// A span is a cell as a range of the order. Asking it for a vertex reads one small array, whatever the level.
type span struct{ first, size uint32 }

func (l *level) spanOf(c partition.Cell) span {
	return span{l.cells[c].Member, l.cells[c+1].Member - l.cells[c].Member}
}

func (s span) has(spot uint32) bool { return spot-s.first < s.size }

func (l *level) gatesOf(c partition.Cell, side trace.Side) []graph.Vertex {
	return l.gates[side][l.cells[c].Gate[side]:l.cells[c+1].Gate[side]]
}

func (o *Overlay) members(l *level, c partition.Cell) []graph.Vertex {
	return o.order[l.cells[c].Member:l.cells[c+1].Member]
}
