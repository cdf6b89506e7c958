package ch

import (
	"context"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/road"
	"github.com/routescope/routescope/internal/engine/search"
	"github.com/routescope/routescope/internal/engine/trace"
)

// A Core is a hierarchy whose top is left uncontracted, as a small graph with the same distances.
// Its vertices keep all their links, so a Searcher works on it too.
type Core struct {
	Hierarchy
	Graphs [2]graph.Graph // the core, and its reverse
	first  Rank
}

// Columns implements flat.Table.
func (c *Core) Columns() []flat.Column {
	columns := append(c.Hierarchy.Columns(), flat.Value("first", &c.first))
	return append(append(columns, flat.Nest("forward", &c.Graphs[trace.Forward])...), flat.Nest("backward", &c.Graphs[trace.Backward])...)
}

// ContractToCore spares the first vertices of g, which keep their numbers in the core, and any whose removal would add too many arcs.
func ContractToCore(ctx context.Context, g *graph.Graph, spared int) (*Core, error) {
	const mostGrowth = 6
	c := newContraction(g, spared, mostGrowth)
	order, err := c.run(ctx, 0)
	if err != nil {
		return nil, err
	}
	core := &Core{first: Rank(len(order))}
	order = append(order, c.left()...)
	core.Hierarchy = *c.hierarchy(order)
	for side := range core.Graphs {
		g := &core.Graphs[side]
		g.FirstOut = []uint32{0}
		for r := core.first; r < Rank(len(order)); r++ {
			for _, a := range core.Upward(r, trace.Side(side)) {
				g.Arcs = append(g.Arcs, graph.Arc{Head: a.Head - core.first, Weight: a.Weight})
			}
			g.FirstOut = append(g.FirstOut, uint32(len(g.Arcs)))
		}
	}
	return core, nil
}

// Original is the vertex of the graph that one of the core stands for.
func (c *Core) Original(v graph.Vertex) graph.Vertex { return c.VertexOf[c.first+v] }

// A Climber finds the ways from the ends of a trip up to a core. It belongs to one goroutine.
type Climber struct {
	*Core
	trees [2]*search.Tree
}

// NewClimber returns a climber for a core.
func NewClimber(c *Core) *Climber {
	return &Climber{c, [2]*search.Tree{search.NewTree(len(c.RankOf)), search.NewTree(len(c.RankOf))}}
}

// Climb returns the ends of both sides as vertices of the core, and the cost of the best path that stays below it.
func (c *Climber) Climb(ends [2][]road.End) (onCore [2][]road.End, below graph.Weight) {
	below = graph.Infinity
	for side, tree := range c.trees {
		c.plant(tree, ends[side])
		for r, cost, found := tree.Settle(graph.Infinity); found; r, cost, found = tree.Settle(graph.Infinity) {
			if r >= c.first {
				onCore[side] = append(onCore[side], road.End{Vertex: r - c.first, Offset: cost})
				continue
			}
			if tree.Relax(r, cost, c.Upward(r, trace.Side(side))); side == 1 {
				below = min(below, cost+c.trees[0].Cost(r))
			}
		}
	}
	return onCore, below
}

// Spread extends some ends on the core to all vertices of it that they reach on a side.
func (c *Climber) Spread(ends []road.End, side trace.Side) (all []road.End) {
	tree := c.trees[side]
	tree.Reset()
	for _, end := range ends {
		tree.Offer(end.Vertex, end.Offset, graph.NoVertex)
	}
	for v, cost, found := tree.Settle(graph.Infinity); found; v, cost, found = tree.Settle(graph.Infinity) {
		tree.Relax(v, cost, c.Graphs[side].Out(v))
		all = append(all, road.End{Vertex: v, Offset: cost})
	}
	return all
}

func (h *Hierarchy) plant(tree *search.Tree, ends []road.End) {
	tree.Reset()
	for _, end := range ends {
		tree.Offer(h.RankOf[end.Vertex], end.Offset, graph.NoVertex)
	}
}
