package cch

import (
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/road"
)

// A climb is one side's way up the elimination tree.
type climb struct {
	visited []rank         // the ends and their ancestors, in order
	costs   []graph.Weight // by rank, but only for those. A search thus touches no more memory on a continent than in a town.

	// Along a separator, each rank has the same edges as the one before, less the first. The costs of their upper ends
	// are kept side by side, so that relaxing them takes vector instructions and does not read the ends at all.
	ends  []rank
	front []graph.Weight // ends with those costs
}

func (c *climb) start(t *Topology, ends []road.End, weights []graph.Weight) {
	c.visited = t.ancestry(c.visited, len(ends), func(i int) graph.Vertex { return ends[i].Vertex })
	for _, r := range c.visited {
		c.costs[r] = graph.Infinity
	}
	// The edges of a separator lie together, and are all asked for before the first is needed.
	for i := 0; i < len(c.visited); i++ {
		first := t.firstEdge[c.visited[i]]
		for i+1 < len(c.visited) && c.visited[i+1] == c.visited[i]+1 {
			i++
		}
		end := min(t.firstEdge[c.visited[i]+1], first+64)
		lanes.Prefetch(t.upperEnd[first:end])
		lanes.Prefetch(weights[first:end])
	}
	for _, end := range ends {
		r := t.rankOf[end.Vertex]
		c.costs[r] = min(c.costs[r], end.Offset)
	}
}

// moveTo makes the cost of the next rank final, and puts those of its upper neighbours in the front.
func (c *climb) moveTo(r rank, above []rank) {
	if len(c.ends) == len(above)+1 && c.ends[0] == r {
		c.costs[r], c.ends = c.front[len(c.front)-len(c.ends)], c.ends[1:]
	} else {
		c.changeFront(above)
	}
}

func (c *climb) changeFront(ends []rank) {
	costs := c.costs
	for i, cost := range c.front[len(c.front)-len(c.ends):] {
		costs[c.ends[i]] = cost
	}
	if c.ends = ends; len(c.front) < len(ends)+lanes.BlockSize {
		c.front = make([]graph.Weight, 2*len(ends)+lanes.BlockSize)
	}
	front := c.front[len(c.front)-len(ends):]
	for i, end := range ends {
		front[i] = costs[end]
	}
}

// relax takes weights that end with those of the front's edges. It rounds them up to whole vectors, which spoils only costs that have left the front.
func (c *climb) relax(cost graph.Weight, weights []graph.Weight) {
	size := min((len(c.ends)+lanes.BlockSize-1)&^(lanes.BlockSize-1), len(weights))
	lanes.Lower(c.front[len(c.front)-size:], cost, weights[len(weights)-size:])
}
