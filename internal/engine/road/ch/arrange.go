package ch

import (
	"math"
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/trace"
)

// Top is how many of the highest ranks among n are in the order of contraction. The others are merely in an order that fits it.
func Top(n int) int { return max(n/64, min(n/4, int(8*math.Sqrt(float64(n))))) }

// arrange reorders the contracted vertices for the sake of the processor's cache. Any order will do in which
// each link still leads upwards. The top, which every query visits, stays together. Below it, a
// depth-first order puts each vertex beside those that a search climbs to from it.
func (c *contraction) arrange(order []graph.Vertex) []graph.Vertex {
	top := order[len(order)-Top(len(order)):]
	// Built from the highest down: a vertex comes once all that are above it have.
	arranged, waitingFor := make([]graph.Vertex, 0, len(order)), make([]int32, len(order))
	var uppers, lowers []graph.Vertex
	for _, v := range order[:len(order)-len(top)] {
		for upper := range c.graph.Neighbours(v) {
			uppers, lowers = append(uppers, upper), append(lowers, v)
			waitingFor[v]++
		}
	}
	first, links := flat.Group(len(uppers), len(order), func(i uint32) graph.Vertex { return uppers[i] })
	var ready []graph.Vertex
	for _, v := range order[:len(order)-len(top)] {
		if waitingFor[v] == 0 {
			ready = append(ready, v)
		}
	}
	place := func(v graph.Vertex) {
		arranged = append(arranged, v)
		for _, i := range links[first[v]:first[v+1]] {
			if waitingFor[lowers[i]]--; waitingFor[lowers[i]] == 0 {
				ready = append(ready, lowers[i])
			}
		}
	}
	for _, v := range slices.Backward(top) {
		place(v)
	}
	for len(ready) > 0 {
		v := ready[len(ready)-1]
		ready = ready[:len(ready)-1]
		place(v)
	}
	slices.Reverse(arranged)
	return arranged
}

// hierarchy gathers the links that each vertex had when it was contracted.
func (c *contraction) hierarchy(order []graph.Vertex) *Hierarchy {
	h := &Hierarchy{VertexOf: order, RankOf: make([]Rank, len(order))}
	for r, v := range order {
		h.RankOf[v] = Rank(r)
	}
	h.Lists.FirstOut = make([]uint32, 1, 2*len(order)+1)
	for r, v := range order {
		for side, links := range c.graph[v] {
			for _, l := range links {
				ends := trace.LinkOn(trace.Side(side), Rank(r), h.RankOf[l.Other])
				halves := [2]part{part(h.VertexOf[ends.Head]) | isVertex, part(h.VertexOf[ends.Head]) | isVertex}
				if l.Bypassed != graph.NoVertex { // which has a lower rank, and so its lists already
					halves = [2]part{h.partFor(ends.Tail, h.RankOf[l.Bypassed]), h.partFor(h.RankOf[l.Bypassed], ends.Head)}
				}
				h.Lists.Arcs, h.halves = append(h.Lists.Arcs, graph.Arc{Head: h.RankOf[l.Other], Weight: l.Weight}), append(h.halves, halves)
			}
			h.Lists.FirstOut = append(h.Lists.FirstOut, uint32(len(h.Lists.Arcs)))
		}
	}
	return h
}
