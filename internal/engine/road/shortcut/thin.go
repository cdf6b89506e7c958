package shortcut

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/parallel"
)

// scansToThin is the patience of a search for witnesses.
const scansToThin = 40

// A Thinning bypasses the vertices that are cheap to bypass, and leaves a core.
type Thinning struct {
	Graph      Remaining
	Margin     graph.Weight // as in a Finder
	MostGrowth int          // in links, for one vertex
	// May says whether a vertex that has links may go. It is called from several goroutines.
	May func(graph.Vertex) bool
	// Leaves is told of a vertex just before its links go.
	Leaves func(graph.Vertex)
}

// Run goes over the graph until no vertex can go. No two neighbours go in one pass, so that shortcuts stay balanced.
func (t Thinning) Run(ctx context.Context) error {
	finders := parallel.Scratch(func() *Finder {
		f := NewFinder(t.Graph)
		f.Margin = t.Margin
		return f
	})
	const staying = math.MaxFloat32
	ratings, changed := make([]float32, len(t.Graph)), make([]bool, len(t.Graph))
	var shortcuts []Arc
	for open := graph.Vertices(len(t.Graph)); len(open) > 0 && ctx.Err() == nil; {
		parallel.For(len(finders), len(open), func(worker, i int) {
			v := open[i]
			if ratings[v], changed[v] = staying, false; len(t.Graph[v][0])+len(t.Graph[v][1]) > 0 && t.May(v) {
				if thickening, growth := finders[worker].Rate(v); growth <= t.MostGrowth {
					ratings[v] = thickening
				}
			}
		})
		candidates := slices.DeleteFunc(open, func(v graph.Vertex) bool { return ratings[v] == staying })
		slices.SortFunc(candidates, func(u, v graph.Vertex) int { return cmp.Or(cmp.Compare(ratings[u], ratings[v]), cmp.Compare(u, v)) })
		open = nil
		for _, v := range candidates {
			if changed[v] {
				continue
			}
			for neighbour := range t.Graph.Neighbours(v) {
				if !changed[neighbour] {
					changed[neighbour], open = true, append(open, neighbour)
				}
			}
			shortcuts = finders[0].Append(shortcuts[:0], v, scansToThin)
			t.Leaves(v)
			t.Graph.Remove(v)
			t.Graph[v] = [2][]Link{}
			for _, s := range shortcuts {
				t.Graph.Add(s)
			}
		}
	}
	return ctx.Err()
}
