package ch

import (
	"context"
	"math"
	"slices"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/road/shortcut"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/parallel"
	"github.com/routescope/routescope/internal/progress"
)

// levelWeight is the price of each level of contracted vertices below a vertex. It spreads contraction evenly.
const levelWeight = 0.5

// scansToContract is the patience of a search for witnesses.
const scansToContract = 1000

// staying is the priority of a vertex that is not to be contracted.
const staying = math.MaxFloat32

type contraction struct {
	graph     shortcut.Remaining
	searchers []*shortcut.Finder // one for each worker
	leaving   []bool
	level     []uint32
	priority  []float32
	// The vertices below spared stay, and so do those whose removal would add more than mostGrowth links.
	spared     graph.Vertex
	mostGrowth int
}

// Contract builds the hierarchy of g on all cores (Vetter, 2009). Each round contracts, together,
// the vertices that are less important than all around them. The last are ordered by the paths that they cover. The result does not depend on the number of cores.
func Contract(ctx context.Context, g *graph.Graph) (*Hierarchy, error) {
	c := newContraction(g, 0, math.MaxInt)
	order, err := c.run(ctx, coveredOf(g.Len()))
	if err != nil {
		return nil, err
	}
	return c.hierarchy(c.arrange(append(order, c.finish()...))), nil
}

// left lists the vertices that have not been contracted.
func (c *contraction) left() []graph.Vertex {
	return slices.DeleteFunc(graph.Vertices(len(c.graph)), func(v graph.Vertex) bool { return c.leaving[v] })
}

// finish contracts the last vertices, in the order that covers their shortest paths best, and returns it.
func (c *contraction) finish() []graph.Vertex {
	left, summit := c.left(), &graph.Graph{FirstOut: []uint32{0}}
	for _, v := range left {
		for _, l := range c.graph[v][trace.Forward] {
			head, _ := slices.BinarySearch(left, l.Other)
			summit.Arcs = append(summit.Arcs, graph.Arc{Head: graph.Vertex(head), Weight: l.Weight})
		}
		summit.FirstOut = append(summit.FirstOut, uint32(len(summit.Arcs)))
	}
	order := coverOrder(summit)
	slices.Reverse(order)
	for place, i := range order {
		order[place], c.priority[left[i]] = left[i], float32(place)
	}
	for len(left) > 0 {
		c.contract(c.choose(left))
		left = slices.DeleteFunc(left, func(v graph.Vertex) bool { return c.leaving[v] })
	}
	return order
}

// coveredOf is how many among n vertices are ordered by cover, which takes the square of that in time and memory.
func coveredOf(n int) int { return min(Top(n)/2, 2048) }

func newContraction(g *graph.Graph, spared, mostGrowth int) *contraction {
	n := g.Len()
	c := &contraction{
		graph: shortcut.NewRemaining(g, graph.Infinity), leaving: make([]bool, n), level: make([]uint32, n), priority: slices.Repeat([]float32{staying}, n),
		spared: graph.Vertex(spared), mostGrowth: mostGrowth,
	}
	c.searchers = parallel.Scratch(func() *shortcut.Finder {
		finder := shortcut.NewFinder(c.graph)
		finder.Avoid = c.leaving // they are being contracted in the same round
		return finder
	})
	return c
}

// run contracts all that it may, until only some are left, and returns the order in which it did.
func (c *contraction) run(ctx context.Context, until int) ([]graph.Vertex, error) {
	n := len(c.graph)
	left, order := graph.Vertices(n), make([]graph.Vertex, 0, n)
	for changed := left; len(left) > until; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		done := float64(len(order)) / float64(n)
		progress.Report(ctx, "contracting", done*done*done) // the last vertices take the longest
		c.rate(changed)
		round := c.choose(left)
		if len(round) == 0 {
			break
		}
		changed = c.contract(round)
		order = append(order, round...)
		left = slices.DeleteFunc(left, func(v graph.Vertex) bool { return c.leaving[v] })
	}
	return order, nil
}

func (c *contraction) rate(vertices []graph.Vertex) {
	parallel.For(len(c.searchers), len(vertices), func(worker, i int) {
		v := vertices[i]
		if v < c.spared {
			return
		}
		thickening, growth := c.searchers[worker].Rate(v)
		if c.priority[v] = levelWeight*float32(c.level[v]) + thickening; growth > c.mostGrowth {
			c.priority[v] = staying
		}
	})
}

// choose marks and returns the vertices that come before all others within two links.
func (c *contraction) choose(left []graph.Vertex) []graph.Vertex {
	parallel.For(len(c.searchers), len(left), func(_, i int) {
		v := left[i]
		if c.priority[v] == staying || !c.leads(v, v) {
			return
		}
		for neighbour := range c.graph.Neighbours(v) {
			if !c.leads(v, neighbour) {
				return
			}
		}
		c.leaving[v] = true
	})
	var round []graph.Vertex
	for _, v := range left {
		if c.leaving[v] {
			round = append(round, v)
		}
	}
	return round
}

// leads reports whether v comes before every other neighbour of centre.
func (c *contraction) leads(v, centre graph.Vertex) bool {
	// Ties are broken by a hash, since by number a long chain would be contracted one vertex a round.
	const golden = 0x9e3779b1
	for other := range c.graph.Neighbours(centre) {
		if c.priority[other] < c.priority[v] || c.priority[other] == c.priority[v] && other*golden < v*golden {
			return false
		}
	}
	return true
}

// contract replaces the vertices of a round by shortcuts, and returns their neighbours.
func (c *contraction) contract(round []graph.Vertex) (neighbours []graph.Vertex) {
	shortcuts := make([][]shortcut.Arc, len(round))
	parallel.For(len(c.searchers), len(round), func(worker, i int) {
		shortcuts[i] = c.searchers[worker].Append(nil, round[i], scansToContract)
	})
	// No two vertices of a round share a neighbour, so these changes are independent too.
	parallel.For(len(c.searchers), len(round), func(_, i int) {
		c.graph.Remove(round[i])
		for _, s := range shortcuts[i] {
			c.graph.Add(s)
		}
	})
	for _, v := range round {
		start := len(neighbours)
		for neighbour := range c.graph.Neighbours(v) {
			if !slices.Contains(neighbours[start:], neighbour) {
				neighbours = append(neighbours, neighbour)
				c.level[neighbour] = max(c.level[neighbour], c.level[v]+1)
			}
		}
	}
	return neighbours
}
