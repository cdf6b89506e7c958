package cch

import (
	"slices"
	"unsafe"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/parallel"
)

// A Metric holds, for each edge of a topology and each direction, the
// cost of the best path between its ends that stays below both.
type Metric struct {
	// weights[trace.Forward] is for travel up an edge, and weights[trace.Backward] for travel down.
	weights [2][]graph.Weight
	// middles holds, likewise, the rank that the best path passes highest, or noRank for an arc of the graph.
	middles [2][]rank
}

// Columns implements flat.Table.
func (m *Metric) Columns() []flat.Column {
	return []flat.Column{
		flat.Slice("up", &m.weights[trace.Forward]), flat.Slice("down", &m.weights[trace.Backward]),
		flat.Slice("up-middles", &m.middles[trace.Forward]), flat.Slice("down-middles", &m.middles[trace.Backward]),
	}
}

// A weight is a cost or, for matrices, a cost with something to carry along.
type weight interface{ graph.Weight | Laden }

// Customize applies the weights of g, on all cores.
func (t *Topology) Customize(g *graph.Graph) *Metric {
	c := customize(t, graph.Infinity, weightsOf(g))
	return &Metric{c.weights, c.middles}
}

func weightsOf(g *graph.Graph) func(arc int) graph.Weight {
	return func(arc int) graph.Weight { return g.Arcs[arc].Weight }
}

// customize finds the weights and, unless they are laden, the middles.
func customize[W weight](t *Topology, infinity W, weightOf func(arc int) W) customizer[W] {
	c := customizer[W]{Topology: t, infinity: infinity, weightOf: weightOf, cursors: slices.Clone(t.firstEdge)}
	parallel.For(parallel.Workers(), len(c.weights), func(_, side int) {
		if c.weights[side] = make([]W, len(t.upperEnd)); isPlain[W]() {
			c.middles[side] = make([]rank, len(t.upperEnd))
		}
	})
	workers := slices.Repeat([]customizer[W]{c}, parallel.Workers())
	t.scheduling.Do(func() { t.stages = t.schedule(len(workers)) })
	for _, stage := range t.stages {
		parallel.For(len(workers), len(stage), func(worker, task int) {
			for _, r := range stage[task] {
				workers[worker].finish(r)
			}
		})
	}
	return c
}

// Recustomize returns the metric of g, given that of another graph with the same arcs. It finishes
// again only the vertices below which something has changed, and returns how many those were.
func (t *Topology) Recustomize(g, before *graph.Graph, old *Metric) (m *Metric, finished int) {
	m = &Metric{[2][]graph.Weight{slices.Clone(old.weights[0]), slices.Clone(old.weights[1])}, [2][]rank{slices.Clone(old.middles[0]), slices.Clone(old.middles[1])}}
	isStale := make([]bool, len(t.rankOf))
	for v := range graph.Vertex(g.Len()) {
		for arc := g.FirstOut[v]; arc < g.FirstOut[v+1]; arc++ {
			if a := g.Arcs[arc]; a != before.Arcs[arc] {
				isStale[min(t.rankOf[v], t.rankOf[a.Head])] = true
			}
		}
	}
	c := customizer[graph.Weight]{Topology: t, infinity: graph.Infinity, weightOf: weightsOf(g), weights: m.weights, middles: m.middles, cursors: make([]uint32, len(t.rankOf))}
	for u := range rank(len(isStale)) {
		if !isStale[u] {
			continue
		}
		for _, v := range t.below(u) {
			c.cursors[v], _ = t.edge(v, u)
		}
		first, end := t.firstEdge[u], t.firstEdge[u+1]
		c.finish(u)
		// An edge from u to w is a side of the triangles of the edges between w and u's other upper neighbours.
		for end > first && m.weights[0][end-1] == old.weights[0][end-1] && m.weights[1][end-1] == old.weights[1][end-1] {
			end--
		}
		for _, w := range t.upperEnd[first:end] {
			isStale[w] = true
		}
		finished++
	}
	return m, finished
}

// An upAndDown is the best so far for an edge, by side. A plain weight carries its middle as a load, so that one comparison keeps both.
type upAndDown [2]Laden

func isPlain[W weight]() bool { return unsafe.Sizeof(W(0)) < unsafe.Sizeof(NoPath) }

// lifted gives a plain weight a middle.
func lifted[W weight](w W, middle rank) Laden {
	if isPlain[W]() {
		return Laden(w)<<32 | Laden(middle)
	}
	return Laden(w)
}

// A customizer is the state of one goroutine.
type customizer[W weight] struct {
	*Topology
	infinity W
	weightOf func(arc int) W
	weights  [2][]W
	middles  [2][]rank
	// cursors holds, for each rank, its edge to the next neighbour to be finished. It can be shared,
	// because those neighbours are all ancestors of the rank and so take their turns in order.
	cursors []uint32
	best    []upAndDown // for the edges of the current vertex, by their upper end
}

// finish gives the edges from u upwards their final weights. An edge from u to w can be bettered only by
// a lower triangle: a vertex v below both, with edges to both, whose weights are final already.
// Of equal triangles the lowest counts, which keeps cycles of weight zero out of paths.
func (c *customizer[W]) finish(u rank) {
	if c.best == nil {
		c.best = make([]upAndDown, len(c.rankOf))
	}
	ups, downs, best := c.weights[trace.Forward], c.weights[trace.Backward], c.best
	first := int(c.firstEdge[u])
	above, below := c.above(u), c.below(u)
	none := lifted(c.infinity, noRank)
	for _, w := range above {
		best[w] = upAndDown{none, none}
	}
	for _, in := range c.inputs[c.firstInput[u]:c.firstInput[u+1]] {
		own := &best[in.Slot/2][in.Slot%2]
		*own = min(*own, lifted(c.weightOf(int(in.Arc)), noRank))
	}
	for _, v := range below {
		vu, end := c.cursors[v], c.firstEdge[v+1]
		c.cursors[v]++
		relaxTriangles(best, lifted(downs[vu], v), lifted(ups[vu], v), c.upperEnd[vu+1:end], ups[vu+1:end], downs[vu+1:end])
	}
	for i, w := range above {
		if b := &best[w]; isPlain[W]() {
			ups[first+i], downs[first+i] = W(b[0]>>32), W(b[1]>>32)
			c.middles[trace.Forward][first+i], c.middles[trace.Backward][first+i] = rank(b[0]), rank(b[1])
		} else {
			ups[first+i], downs[first+i] = W(b[0]), W(b[1])
		}
	}
}

// relaxTriangles tries the paths u, v, w and w, v, u for each w among ends.
func relaxTriangles[W weight](best []upAndDown, uToV, vToU Laden, ends []rank, vToW, wToV []W) {
	vToW, wToV = vToW[:len(ends)], wToV[:len(ends)]
	for i, w := range ends {
		b := &best[w]
		b[0], b[1] = min(b[0], uToV+lifted(vToW[i], 0)), min(b[1], lifted(wToV[i], 0)+vToU)
	}
}
