// Package cch finds shortest paths with Customizable Contraction Hierarchies (Dibbelt, Strasser and Wagner, 2016).
//
// The work is split in three. The topology contracts the graph in nested dissection order and keeps every
// shortcut that any weights could need. Customization gives the shortcuts their weights, in a
// fraction of a second. A query needs no priority queue: all that a vertex can climb to are its
// ancestors in the elimination tree, so it scans those in order.
package cch

import (
	"context"
	"hash/crc32"
	"slices"
	"sync"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/partition"
	"github.com/routescope/routescope/internal/engine/trace"
)

// A rank is a vertex's place in the order of contraction.
type rank uint32

const noRank = ^rank(0)

// A Topology is the part of the index that is the same for all weights. It is an undirected
// graph in which the higher neighbours of any vertex are all neighbours of one another.
type Topology struct {
	rankOf   []rank
	vertexOf []graph.Vertex

	// The edges from r upwards are firstEdge[r] to firstEdge[r+1], ordered by their upper ends.
	// The first of them leads to r's parent in the elimination tree.
	firstEdge []uint32
	upperEnd  []rank
	// The lower neighbours of r are lower[firstLower[r]:firstLower[r+1]], in order.
	firstLower []uint32
	lower      []rank

	// The arcs of the graph whose lower end is r are inputs[firstInput[r]:firstInput[r+1]]. Loops are left out.
	firstInput []uint32
	inputs     []input

	parents []rank // in the elimination tree, or noRank

	fingerprint uint32

	scheduling sync.Once
	stages     [][][]rank // of customization
}

// An input is an arc of the graph, by its number.
type input struct {
	Arc uint32
	// Slot is twice its upper end, plus the side that travels it.
	Slot uint32
}

// Columns implements flat.Table.
func (t *Topology) Columns() []flat.Column {
	return []flat.Column{
		flat.Slice("rank-of", &t.rankOf), flat.Slice("vertex-of", &t.vertexOf),
		flat.Slice("first-edge", &t.firstEdge), flat.Slice("upper-end", &t.upperEnd),
		flat.Slice("first-lower", &t.firstLower), flat.Slice("lower", &t.lower),
		flat.Slice("first-input", &t.firstInput), flat.Slice("inputs", &t.inputs),
		flat.Slice("parents", &t.parents), flat.Value("fingerprint", &t.fingerprint),
	}
}

// NewTopology orders and contracts g. The result serves every graph with the same arcs in the same order.
func NewTopology(ctx context.Context, g *graph.Graph, positions []graph.Position) (*Topology, error) {
	order, err := partition.NestedDissection(ctx, g, positions)
	if err != nil {
		return nil, err
	}
	t := &Topology{vertexOf: order, rankOf: make([]rank, len(order))}
	for r, v := range order {
		t.rankOf[v] = rank(r)
	}
	t.fingerprint = crc32.ChecksumIEEE(flat.Bytes(order))
	t.contract(g)
	t.listLower()
	t.listInputs(g)
	return t, nil
}

func (t *Topology) listInputs(g *graph.Graph) {
	t.firstInput, t.inputs = flat.Collect(g.Len(), func(yield func(rank, input) bool) {
		arc := uint32(0)
		for v, a := range g.All() {
			tail, head, side := t.rankOf[v], t.rankOf[a.Head], trace.Forward
			if head < tail {
				side = trace.Backward
			}
			if tail != head && !yield(min(tail, head), input{arc, 2*uint32(max(tail, head)) + uint32(side)}) {
				return
			}
			arc++
		}
	})
}

// Fingerprint tells topologies of one graph apart.
func (t *Topology) Fingerprint() uint32 { return t.fingerprint }

// contract joins the higher neighbours of each vertex. Handing them on to the lowest of them is
// enough, since that one will in its turn join them to the rest.
func (t *Topology) contract(g *graph.Graph) {
	higher := make([][]rank, g.Len())
	for v := range graph.Vertex(g.Len()) {
		for _, a := range g.Out(v) {
			if tail, head := t.rankOf[v], t.rankOf[a.Head]; tail != head {
				higher[min(tail, head)] = append(higher[min(tail, head)], max(tail, head))
			}
		}
	}
	t.firstEdge = make([]uint32, 1, g.Len()+1)
	for r := range higher {
		slices.Sort(higher[r])
		neighbours := slices.Compact(higher[r])
		if t.parents = append(t.parents, firstOf(neighbours)); len(neighbours) > 0 {
			higher[neighbours[0]] = append(higher[neighbours[0]], neighbours[1:]...)
		}
		t.upperEnd = append(t.upperEnd, neighbours...)
		t.firstEdge, higher[r] = append(t.firstEdge, uint32(len(t.upperEnd))), nil
	}
}

// listLower turns the edges round, without a copy: on a country they take gigabytes.
func (t *Topology) listLower() {
	t.firstLower, t.lower = flat.Collect(len(t.rankOf), func(yield func(upper, lower rank) bool) {
		for r := range rank(len(t.rankOf)) {
			for _, upper := range t.above(r) {
				if !yield(upper, r) {
					return
				}
			}
		}
	})
}

func (t *Topology) above(r rank) []rank { return t.upperEnd[t.firstEdge[r]:t.firstEdge[r+1]] }

func (t *Topology) below(r rank) []rank { return t.lower[t.firstLower[r]:t.firstLower[r+1]] }

func (t *Topology) parent(r rank) rank { return t.parents[r] }

// ancestry replaces a list by the ranks of some vertices and all their ancestors, in order.
func (t *Topology) ancestry(ranks []rank, vertices int, vertex func(int) graph.Vertex) []rank {
	ranks = ranks[:0]
	for i := range vertices {
		// A later chain soon joins the first, and can stop there.
		first := ranks
		for r := t.rankOf[vertex(i)]; r != noRank; r = t.parent(r) {
			if _, isListed := slices.BinarySearch(first, r); isListed {
				break
			}
			ranks = append(ranks, r)
		}
		if i > 0 {
			slices.Sort(ranks)
		}
	}
	return ranks
}

// descendants counts those of each rank.
func (t *Topology) descendants() []int32 {
	counts := make([]int32, len(t.rankOf))
	for r := range rank(len(counts)) {
		if parent := t.parent(r); parent != noRank {
			counts[parent] += counts[r] + 1
		}
	}
	return counts
}

// edge returns the edge between two ranks, and whether there is one.
func (t *Topology) edge(low, high rank) (uint32, bool) {
	i, found := slices.BinarySearch(t.above(low), high)
	return t.firstEdge[low] + uint32(i), found
}

// edgeFor returns the edge between two neighbours, and the side of a search that travels it from tail to head.
func (t *Topology) edgeFor(tail, head rank) (uint32, trace.Side) {
	edge, _ := t.edge(min(tail, head), max(tail, head))
	if tail < head {
		return edge, trace.Forward
	}
	return edge, trace.Backward
}
