package ch

import (
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/search"
	"github.com/routescope/routescope/internal/parallel"
)

// A twig is a vertex in one tree of shortest paths.
type twig struct {
	parent, child, sibling uint16
	paths                  uint16 // from the root through it, that are not covered yet
}

const noTwig = 1<<16 - 1

// A cover follows the shortest paths of a small graph that no chosen vertex lies on.
type cover struct {
	trees [][]twig // by root and vertex
	// By vertex: how many of those paths pass it, and in how many trees.
	paths, roots []int64
}

// coverOrder lists the vertices of a small graph, the most important first. Each covers the most of the remaining shortest
// paths, for the number of searches that must then visit it (Abraham, Delling, Goldberg and Werneck, 2012).
func coverOrder(g *graph.Graph) []graph.Vertex {
	c, order := newCover(g), graph.Vertices(g.Len())
	for i := range order {
		best := i
		for j := i + 1; j < len(order); j++ {
			if c.worth(order[j]) > c.worth(order[best]) {
				best = j
			}
		}
		order[i], order[best] = order[best], order[i]
		for _, tree := range c.trees {
			c.cut(tree, uint16(order[i]))
		}
	}
	return order
}

func (c *cover) worth(v graph.Vertex) float64 {
	return float64(c.paths[v]) / float64(c.roots[v]+int64(c.trees[v][v].paths))
}

func newCover(g *graph.Graph) *cover {
	c := &cover{trees: make([][]twig, g.Len()), paths: make([]int64, g.Len()), roots: make([]int64, g.Len())}
	searches := parallel.Scratch(func() *search.Tree { return search.NewTree(g.Len()) })
	parallel.For(len(searches), g.Len(), func(worker, root int) {
		tree, order := make([]twig, g.Len()), searches[worker].Span(g, graph.Vertex(root))
		for _, v := range order {
			tree[v] = twig{uint16(searches[worker].Parent(v)), noTwig, noTwig, 1}
		}
		for i := len(order) - 1; i > 0; i-- {
			own := &tree[order[i]]
			parent := &tree[own.parent]
			own.sibling, parent.child, parent.paths = parent.child, uint16(order[i]), parent.paths+own.paths
		}
		c.trees[root] = tree
	})
	for _, tree := range c.trees {
		for v, t := range tree {
			c.paths[v] += int64(t.paths)
			c.roots[v] += int64(min(t.paths, 1))
		}
	}
	return c
}

// cut covers the paths of a tree that pass v.
func (c *cover) cut(tree []twig, v uint16) {
	paths := tree[v].paths
	if paths == 0 {
		return
	}
	for above := tree[v].parent; above != noTwig; above = tree[above].parent {
		tree[above].paths -= paths
		c.paths[above] -= int64(paths)
	}
	c.drop(tree, v)
}

// drop covers all paths to v and beyond it.
func (c *cover) drop(tree []twig, v uint16) {
	c.paths[v] -= int64(tree[v].paths)
	c.roots[v]--
	tree[v].paths = 0
	for child := tree[v].child; child != noTwig; child = tree[child].sibling {
		if tree[child].paths > 0 {
			c.drop(tree, child)
		}
	}
}
