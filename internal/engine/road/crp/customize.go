package crp

import (
	"bytes"
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/partition"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/parallel"
)

// A Metric holds the cliques of an overlay. That of a cell has a row for each entry and a column for each exit.
// For the backward side it lies transposed too, so that either side reads only rows.
type Metric struct {
	cliques [2][]graph.Weight
	arcs    [2][]graph.Arc // of the overlay's numbering
}

// Columns implements flat.Table.
func (m *Metric) Columns() []flat.Column {
	return []flat.Column{
		flat.Slice("forward", &m.cliques[trace.Forward]), flat.Slice("backward", &m.cliques[trace.Backward]),
		flat.Slice("out", &m.arcs[trace.Forward]), flat.Slice("in", &m.arcs[trace.Backward]),
	}
}

// Customize applies the weights of g, on all cores.
func (o *Overlay) Customize(g *graph.Graph) *Metric {
	top := o.levels[o.count-1].cells
	size := top[len(top)-1].Clique
	m := &Metric{[2][]graph.Weight{make([]graph.Weight, size), make([]graph.Weight, size)}, o.weigh(g)}
	o.customize(m, func(l *level) []partition.Cell {
		all := make([]partition.Cell, len(l.cells)-1)
		for c := range all {
			all[c] = partition.Cell(c)
		}
		return all
	})
	return m
}

// Recustomize returns the metric of g, given that of another graph with the same arcs.
// It fills in again only the cells that hold a changed arc, and returns how many those were.
func (o *Overlay) Recustomize(g, before *graph.Graph, old *Metric) (m *Metric, filled int) {
	var changed []trace.Link
	for v := range graph.Vertex(g.Len()) {
		for arc := g.FirstOut[v]; arc < g.FirstOut[v+1]; arc++ {
			if g.Arcs[arc] != before.Arcs[arc] {
				changed = append(changed, trace.Link{Tail: o.numbers[v], Head: o.numbers[g.Arcs[arc].Head]})
			}
		}
	}
	m = &Metric{[2][]graph.Weight{slices.Clone(old.cliques[0]), slices.Clone(old.cliques[1])}, o.weigh(g)}
	o.customize(m, func(l *level) (cells []partition.Cell) {
		for _, link := range changed {
			if c := l.places[link.Tail].Cell; c == l.places[link.Head].Cell {
				cells = append(cells, c)
			}
		}
		slices.Sort(cells)
		cells = slices.Compact(cells)
		filled += len(cells)
		return cells
	})
	return m, filled
}

// customize fills in the cliques of some cells of each level, from the finest up.
func (o *Overlay) customize(m *Metric, cellsOn func(*level) []partition.Cell) {
	g := o.graphOf(m, trace.Forward)
	workers := parallel.Scratch(func() *customizer {
		return &customizer{Overlay: o, Metric: m, graph: g, local: make([]graph.Vertex, g.Len())}
	})
	for i := range int(o.count) {
		cells := cellsOn(&o.levels[i])
		parallel.For(len(workers), len(cells), func(worker, j int) { workers[worker].fill(i, cells[j]) })
	}
}

// A customizer is the state of one goroutine.
type customizer struct {
	*Overlay
	*Metric
	graph *graph.Graph

	// The cell at hand, as a small graph of its own.
	vertices       []graph.Vertex
	local          []graph.Vertex
	forth, back    []lanes.Link
	rows, previous []lanes.Row
}

// fill finds a clique by the algorithm of Bellman and Ford, from many entries at once.
// That does more work than Dijkstra's, but in vector instructions and without a queue.
func (c *customizer) fill(i int, id partition.Cell) {
	l := &c.levels[i]
	entries, exits := l.gatesOf(id, trace.Forward), l.gatesOf(id, trace.Backward)
	clique, transposed := c.cliques[trace.Forward][l.cells[id].Clique:], c.cliques[trace.Backward][l.cells[id].Clique:]
	if len(entries) == 0 || len(exits) == 0 {
		return
	}
	c.gather(i, id)
	for batch := range slices.Chunk(entries, lanes.Width) {
		c.rows, c.previous = c.rows[:0], c.previous[:0]
		for range c.vertices {
			c.rows = append(c.rows, lanes.Unreached)
		}
		for lane, entry := range batch {
			c.rows[c.local[entry]][lane] = 0
		}
		for !bytes.Equal(flat.Bytes(c.rows), flat.Bytes(c.previous)) {
			c.previous = append(c.previous[:0], c.rows...)
			lanes.Relax(c.rows, c.forth)
			c.forth, c.back = c.back, c.forth
		}
		for j, exit := range exits {
			for lane, cost := range c.rows[c.local[exit]][:len(batch)] {
				clique[lane*len(exits)+j], transposed[j*len(entries)+lane] = cost, cost
			}
		}
		clique, transposed = clique[len(batch)*len(exits):], transposed[len(batch):]
	}
}

// gather lists what lies in a cell: its streets or, on a higher level, the cliques of its parts and the arcs between them.
func (c *customizer) gather(i int, id partition.Cell) {
	l, members := &c.levels[i], c.members(&c.levels[i], id)
	c.vertices, c.forth = c.vertices[:0], c.forth[:0]
	link := func(from, to graph.Vertex, weight graph.Weight) {
		if weight < graph.Infinity {
			c.forth = append(c.forth, lanes.Link{Tail: c.number(to), Head: c.number(from), Weight: weight})
		}
	}
	linkArcs := func(tails []graph.Vertex, below *level) {
		for _, v := range tails {
			c.number(v)
			for _, a := range c.graph.Out(v) {
				if l.places[a.Head].Cell == id && (below == nil || below.places[a.Head].Cell != below.places[v].Cell) {
					link(v, a.Head, a.Weight)
				}
			}
		}
	}
	if i == 0 {
		linkArcs(members, nil)
	} else {
		below := &c.levels[i-1]
		for part := below.places[members[0]].Cell; part <= below.places[members[len(members)-1]].Cell; part++ {
			exits, clique := below.gatesOf(part, trace.Backward), c.cliques[trace.Forward][below.cells[part].Clique:]
			for row, entry := range below.gatesOf(part, trace.Forward) {
				c.number(entry)
				for j, exit := range exits {
					link(entry, exit, clique[row*len(exits)+j])
				}
			}
			linkArcs(exits, below)
		}
	}
	// Passes go forth and back in turn, since a path that runs against their order gains only one link in each.
	c.back = append(c.back[:0], c.forth...)
	slices.Reverse(c.back)
}

// number gives a vertex its number within the cell.
func (c *customizer) number(v graph.Vertex) graph.Vertex {
	if i := c.local[v]; int(i) >= len(c.vertices) || c.vertices[i] != v {
		c.local[v], c.vertices = graph.Vertex(len(c.vertices)), append(c.vertices, v)
	}
	return c.local[v]
}
