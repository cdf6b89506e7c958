package lanes_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/lanes/lanestest"
)

func weight(random *rand.Rand) graph.Weight {
	return []graph.Weight{0, 1, 2, 3, 500, graph.Infinity - 1, graph.Infinity}[random.IntN(7)]
}

func rowsAndLinks(random *rand.Rand) ([]lanes.Row, []lanes.Link) {
	rows, links := make([]lanes.Row, 1+random.IntN(9)), make([]lanes.Link, random.IntN(20))
	for v := range rows {
		for lane := range lanes.Width {
			rows[v][lane] = weight(random)
		}
	}
	for i := range links {
		links[i] = lanes.Link{Tail: graph.Vertex(random.IntN(len(rows))), Head: graph.Vertex(random.IntN(len(rows))), Weight: weight(random)}
	}
	return rows, links
}

func apply(rows []lanes.Row, l lanes.Link) {
	for lane := range lanes.Width {
		rows[l.Tail][lane] = min(rows[l.Tail][lane], rows[l.Head][lane]+l.Weight)
	}
}

func TestRelaxAndMarkTight(t *testing.T) {
	lanestest.EachPath(t, func(random *rand.Rand) {
		rows, links := rowsAndLinks(random)
		want, masks := slices.Clone(rows), slices.Repeat([]lanes.Mask{4}, len(links))
		lanes.MarkTight(masks, rows, links)
		for i, l := range links {
			for lane, cost := range rows[l.Tail] {
				require.Equal(t, lane == 2 || cost < graph.Infinity && cost == rows[l.Head][lane]+l.Weight, masks[i]>>lane&1 == 1)
			}
			apply(want, l)
		}
		lanes.Relax(rows, links)
		require.Equal(t, want, rows)
	})
}

func TestGather(t *testing.T) {
	lanestest.EachPath(t, func(random *rand.Rand) {
		rows, links := rowsAndLinks(random)
		var tails []graph.Vertex
		var arcs []graph.Arc
		for _, l := range links {
			if l.Head < l.Tail {
				tails, arcs = append(tails, l.Tail), append(arcs, graph.Arc{Head: l.Head, Weight: l.Weight})
			}
		}
		g, first, want := graph.New(len(rows), tails, arcs), random.IntN(len(rows)+1), slices.Clone(rows)
		for v := graph.Vertex(first); int(v) < len(rows); v++ {
			want[v] = lanes.Unreached
			for _, a := range g.Out(v) {
				apply(want, lanes.Link{v, a.Head, a.Weight})
			}
		}
		lanes.Gather(rows, g, first, len(rows))
		require.Equal(t, want, rows)
	})
}

func TestLower(t *testing.T) {
	lanestest.EachPath(t, func(random *rand.Rand) {
		costs, weights, want, cost := []graph.Weight{}, []graph.Weight{}, []graph.Weight{}, weight(random)
		for i := range random.IntN(40) {
			costs, weights = append(costs, weight(random)), append(weights, weight(random))
			want = append(want, min(costs[i], cost+weights[i]))
		}
		lanes.Lower(costs, cost, weights)
		require.Equal(t, want, costs)
	})
}

func TestMeet(t *testing.T) {
	lanestest.EachPath(t, func(random *rand.Rand) {
		var lists [2][]lanes.Block
		var costs [2]map[graph.Vertex]graph.Weight
		for side := range lists {
			costs[side] = map[graph.Vertex]graph.Weight{}
			v, entries := graph.Vertex(0), random.IntN(40)
			lists[side] = make([]lanes.Block, (entries+lanes.BlockSize-1)/lanes.BlockSize)
			for i := range len(lists[side]) * lanes.BlockSize {
				v += graph.Vertex(1 + random.IntN(6))
				costs[side][v] = graph.Weight(random.IntN(int(graph.Infinity)))
				b := &lists[side][i/lanes.BlockSize]
				if b.Vertices[i%lanes.BlockSize], b.Costs[i%lanes.BlockSize] = v, costs[side][v]; i >= entries {
					b.Vertices[i%lanes.BlockSize], b.Costs[i%lanes.BlockSize] = graph.NoVertex, graph.Infinity
					delete(costs[side], v)
				}
			}
		}
		want := graph.Infinity
		for v, cost := range costs[0] {
			if other, isCommon := costs[1][v]; isCommon {
				want = min(want, cost+other)
			}
		}
		require.Equal(t, want, lanes.Meet(lists[0], lists[1]))
	})
}
