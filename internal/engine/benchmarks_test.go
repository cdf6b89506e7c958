package engine

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/routescope/routescope/internal/data/geo"
	"github.com/routescope/routescope/internal/data/street"
	"github.com/routescope/routescope/internal/data/traffic"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/road"
	"github.com/routescope/routescope/internal/engine/road/alternatives"
	"github.com/routescope/routescope/internal/engine/road/cch"
	"github.com/routescope/routescope/internal/engine/road/phast"
	"github.com/routescope/routescope/internal/engine/streetgraph"
	"github.com/routescope/routescope/internal/testkit/realdata"
)

func newYork(b *testing.B) workbench {
	m, err := engineFor(b, realdata.Import(b, realdata.Paths(b, realdata.NewYork...)...)).roadmap(b.Context(), street.Car, streetgraph.Time)
	require.NoError(b, err)
	return m.workbench
}

// BenchmarkQuery times each technique on New York. Run with the tag norecord too, it tells what recording costs while it is off.
func BenchmarkQuery(b *testing.B) {
	w := newYork(b)
	for _, technique := range roadTechniques {
		b.Run(technique.Name, func(b *testing.B) {
			if isAllPairs(technique) {
				b.Skip("it is for smaller graphs")
			}
			searcher, random, ends := searcherFor(b, technique, w), rand.New(rand.NewPCG(1, 1)), make([]road.End, 2)
			for b.Loop() {
				ends[0].Vertex, ends[1].Vertex = graph.Vertex(random.IntN(w.graph.Len())), graph.Vertex(random.IntN(w.graph.Len()))
				searcher.Search(road.Query{Sources: ends[:1], Targets: ends[1:]})
			}
		})
	}
}

// BenchmarkForest times PHAST for sixteen roots together.
func BenchmarkForest(b *testing.B) {
	w := newYork(b)
	require.NoError(b, w.fetch(b.Context(), sweep.recipe))
	forest, random, roots := phast.NewForest(hierarchy.in(w), sweep.in(w)), rand.New(rand.NewPCG(1, 1)), make([]graph.Vertex, lanes.Width)
	for b.Loop() {
		for i := range roots {
			roots[i] = graph.Vertex(random.IntN(w.graph.Len()))
		}
		forest.Grow(roots)
	}
}

// BenchmarkBuckets times a matrix of 1,000 by 1,000 on one thread.
func BenchmarkBuckets(b *testing.B) {
	w := newYork(b)
	require.NoError(b, w.fetch(b.Context(), cchTopology.recipe))
	t, random := cchTopology.in(w), rand.New(rand.NewPCG(1, 1))
	metric, climber := t.CustomizeLaden(func(arc int) cch.Laden { return cch.Load(w.graph.Arcs[arc].Weight, 0) }), t.NewClimber()
	targets, row := make([][]cch.LadenEnd, 1000), make([]cch.Laden, 1000)
	anyEnd := func() []cch.LadenEnd { return []cch.LadenEnd{{Vertex: graph.Vertex(random.IntN(w.graph.Len()))}} }
	for b.Loop() {
		for i := range targets {
			targets[i] = anyEnd()
		}
		buckets := cch.NewBuckets(t, metric, targets)
		for range targets {
			buckets.Fill(row, climber, anyEnd())
		}
	}
}

// BenchmarkCustomize times one customization after another, so each but the first gets memory that the process already has.
func BenchmarkCustomize(b *testing.B) {
	w := newYork(b)
	require.NoError(b, w.fetch(b.Context(), cchTopology.recipe))
	for b.Loop() {
		cchTopology.in(w).Customize(w.graph)
	}
}

func porto(b *testing.B) *Engine {
	return engineFor(b, realdata.Import(b, realdata.Paths(b, "cities/porto/*")...))
}

// BenchmarkAlternatives also reports how often they are found, for drives whose ends are at least 10 km apart.
func BenchmarkAlternatives(b *testing.B) {
	for name, paths := range map[string][]string{"porto": {"cities/porto/porto.osm.pbf"}, "new-york": realdata.NewYork} {
		e := engineFor(b, realdata.Import(b, realdata.Paths(b, paths...)...))
		b.Run(name, func(b *testing.B) {
			random, found := rand.New(rand.NewPCG(1, 1)), [alternatives.Most + 1]float64{}
			best(b, e, randomTrip(random, e, street.Car))
			for b.Loop() {
				r := Request{}
				for geo.Distance(r.From.At, r.To.At) < 10_000 {
					r = randomTrip(random, e, street.Car)
				}
				r.Alternatives = alternatives.Most
				result, err := e.Route(b.Context(), r)
				require.NoError(b, err)
				for i := range result.Journeys {
					found[i]++
				}
			}
			for i, count := range found[1:] {
				b.ReportMetric(100*count/found[0], fmt.Sprintf("%%with-%d", i+1))
			}
		})
	}
}

// BenchmarkEveryday times, on Porto, all that follows each action.
func BenchmarkEveryday(b *testing.B) {
	e, random := porto(b), rand.New(rand.NewPCG(1, 1))
	run := func(name string, mode street.Mode, act func(*testing.B, Request)) {
		b.Run(name, func(b *testing.B) {
			act(b, randomTrip(random, e, mode)) // which prepares
			for b.Loop() {
				act(b, randomTrip(random, e, mode))
			}
		})
	}
	for _, technique := range []string{"cch", "crp"} {
		run("closure-"+technique, street.Car, func(b *testing.B, r Request) {
			if j := best(b, e, r); j.Legs != nil {
				r.Technique, r.Conditions = technique, &traffic.Conditions{Closures: []traffic.Closure{closureOn(random, j)}}
				best(b, e, r)
			}
		})
	}
	rushHour := &traffic.Conditions{RushHour: true}
	for _, technique := range []string{"dijkstra", "cch"} {
		run("rush-hour-"+technique, street.Car, func(b *testing.B, r Request) {
			r.Technique, r.Conditions, r.Time = technique, rushHour, time.Date(2024, 3, 5, 8, 0, 0, 0, time.UTC)
			best(b, e, r)
		})
	}
	for _, mode := range street.Modes[:2] {
		run("trade-offs-"+mode.String(), mode, func(b *testing.B, r Request) {
			r.TradeOffs = true
			best(b, e, r)
		})
	}
	run("isochrone-15-min", street.Car, func(b *testing.B, r Request) {
		_, _ = e.Reach(b.Context(), ReachRequest{From: r.From, Within: []time.Duration{5 * time.Minute, 10 * time.Minute, 15 * time.Minute}}) // a point may be off the map for cars
	})
	run("matrix-1000x1000", street.Car, func(b *testing.B, _ Request) {
		points := randomPoints(random, e, 1000)
		require.NoError(b, e.Matrix(b.Context(), MatrixRequest{Sources: points, Targets: points}, func(int, []time.Duration) error { return nil }))
	})
	places, err := e.Places(b.Context())
	require.NoError(b, err)
	const typed = "rua de santa catrina 12"
	run("keystroke", street.Car, func(_ *testing.B, r Request) { places.Search(typed[:1+random.IntN(len(typed))], r.From.At, 7) })
}
