// Package search holds the state of a label-setting search, which Dijkstra's algorithm and its descendants share.
package search

import (
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/queue"
)

type label struct {
	cost   graph.Weight
	parent graph.Vertex
}

// A Tree is a growing tree of shortest paths: a label for each vertex, and a queue of those still to be scanned.
type Tree struct {
	labels  []label
	touched []graph.Vertex
	queue   queue.Heap
	better  []graph.Arc      // scratch space of Relax
	_       cpu.CacheLinePad // the trees of two workers are made one after the other, and must not share a line
}

// NewTree returns an empty tree for a graph of the given size.
func NewTree(vertices int) *Tree {
	return &Tree{labels: slices.Repeat([]label{{graph.Infinity, graph.NoVertex}}, vertices)}
}

// Reset empties the tree, in time proportional to its size and not to the graph's.
func (t *Tree) Reset() {
	for _, v := range t.touched {
		t.labels[v].cost = graph.Infinity
	}
	t.touched = t.touched[:0]
	t.queue.Clear()
}

// Cost is the cost of the best known path to v, or graph.Infinity.
func (t *Tree) Cost(v graph.Vertex) graph.Weight { return t.labels[v].cost }

// Parent is the vertex before v, which has been reached, on that path.
func (t *Tree) Parent(v graph.Vertex) graph.Vertex { return t.labels[v].parent }

// Offer queues v if cost beats its label.
func (t *Tree) Offer(v graph.Vertex, cost graph.Weight, parent graph.Vertex) {
	if cost < t.labels[v].cost {
		t.Improve(v, cost, parent)
	}
}

// Relax offers the head of each of v's arcs.
func (t *Tree) Relax(v graph.Vertex, cost graph.Weight, arcs []graph.Arc) {
	if len(t.better) < len(arcs) {
		t.better = make([]graph.Arc, 2*len(arcs))
	}
	// Which arcs improve a label is unpredictable, so they are first picked out without a branch.
	labels, better, count := t.labels, t.better, 0
	for _, a := range arcs {
		a.Weight += cost
		better[count] = a
		count += lanes.IsLess(a.Weight, labels[a.Head].cost)
	}
	for _, a := range better[:count] {
		if a.Weight < labels[a.Head].cost { // unless a parallel arc was better still
			labels[a.Head], t.touched = label{a.Weight, v}, append(t.touched, a.Head)
			t.queue.Push(a.Head, a.Weight)
		}
	}
}

// Improve queues v with a cost that is known to beat its label.
func (t *Tree) Improve(v graph.Vertex, cost graph.Weight, parent graph.Vertex) {
	t.touched = append(t.touched, v)
	t.labels[v] = label{cost, parent}
	t.queue.Push(v, cost)
}

// Touched lists a vertex for each time that a label was set, in order.
func (t *Tree) Touched() []graph.Vertex { return t.touched }

// Radius is a lower bound on the cost of every vertex that is not settled yet.
func (t *Tree) Radius() graph.Weight { return t.queue.MinKey() }

// Upcoming is the vertex that is likely to be settled next.
func (t *Tree) Upcoming() (v graph.Vertex, found bool) { return t.queue.Peek() }

// Settle takes the cheapest vertex off the queue, unless none costs less than limit.
func (t *Tree) Settle(limit graph.Weight) (v graph.Vertex, cost graph.Weight, found bool) {
	for t.queue.MinKey() < limit {
		if v, cost = t.queue.Pop(); cost == t.labels[v].cost {
			return v, cost, true
		}
	}
	return graph.NoVertex, graph.Infinity, false
}

// AppendToRoot appends v, its parent, and so on up to the root.
func (t *Tree) AppendToRoot(path []graph.Vertex, v graph.Vertex) []graph.Vertex {
	for ; v != graph.NoVertex; v = t.labels[v].parent {
		path = append(path, v)
	}
	return path
}

// AppendFromRoot appends the path from the root down to v.
func (t *Tree) AppendFromRoot(path []graph.Vertex, v graph.Vertex) []graph.Vertex {
	start := len(path)
	path = t.AppendToRoot(path, v)
	slices.Reverse(path[start:])
	return path
}

// Span replaces the tree by the whole one from some roots in g, and returns its vertices in order of cost.
func (t *Tree) Span(g *graph.Graph, roots ...graph.Vertex) (order []graph.Vertex) {
	t.Reset()
	for _, root := range roots {
		t.Offer(root, 0, graph.NoVertex)
	}
	for v, cost, found := t.Settle(graph.Infinity); found; v, cost, found = t.Settle(graph.Infinity) {
		t.Relax(v, cost, g.Out(v))
		order = append(order, v)
	}
	return order
}
