package engine

import (
	"context"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/road"
	"github.com/routescope/routescope/internal/engine/store"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/progress"
)

// randomGraph has loops, parallel arcs, one-way arcs, many ties, and often parts that cannot be reached.
func randomGraph(random *rand.Rand) workbench {
	n := 1 + random.IntN([]int{4, 20, 150}[random.IntN(3)])
	heaviest := []int{1, 3, 1000, int(graph.Infinity) / 3}[random.IntN(4)] // from all zero to overflowing
	byLength := random.IntN(3) == 0                                        // which gives A* a bound to get wrong
	positions := make([]graph.Position, n)
	for v := range positions {
		positions[v] = graph.Position{X: float32(v%12 + random.IntN(2)), Y: float32(v/12 + random.IntN(2))}
	}
	var tails []graph.Vertex
	var arcs []graph.Arc
	for range random.IntN(3*n + 1) {
		u, v := random.IntN(n), random.IntN(n)
		if random.IntN(10) > 0 {
			v = (u + []int{0, 1, 1, 12, 12, 13}[random.IntN(6)]) % n
		}
		for range 1 + random.IntN(2) {
			weight := random.IntN(heaviest)
			if dx, dy := positions[u].X-positions[v].X, positions[u].Y-positions[v].Y; byLength {
				weight = int(100*(max(dx, -dx)+max(dy, -dy))) + random.IntN(20)
			}
			tails, arcs = append(tails, graph.Vertex(u)), append(arcs, graph.Arc{Head: graph.Vertex(v), Weight: graph.Weight(weight)})
			u, v = v, u
		}
	}
	return benchOf(graph.New(n, tails, arcs), positions)
}

func benchOf(g *graph.Graph, positions []graph.Position) workbench {
	return workbench{graph: g, positions: func() []graph.Position { return positions }, store: new(store.Store), anyWeights: "g.", theseWeights: "g.w."}
}

// grid is a square of streets with random weights.
func grid(side int) workbench {
	random := rand.New(rand.NewPCG(7, 7))
	var positions []graph.Position
	var tails []graph.Vertex
	var arcs []graph.Arc
	for v := range side * side {
		positions = append(positions, graph.Position{X: float32(v % side), Y: float32(v / side)})
		for _, u := range []int{v - 1, v - side} {
			if u >= 0 && (u == v-side || v%side > 0) {
				weight := graph.Weight(100 + random.IntN(60))
				tails = append(tails, graph.Vertex(u), graph.Vertex(v))
				arcs = append(arcs, graph.Arc{Head: graph.Vertex(v), Weight: weight}, graph.Arc{Head: graph.Vertex(u), Weight: weight})
			}
		}
	}
	return benchOf(graph.New(side*side, tails, arcs), positions)
}

// randomTown is large enough for cells, levels and reaches to matter. It has ties, one-way streets, gaps, fast roads and gates.
func randomTown(random *rand.Rand) workbench {
	side, spread, gates := 8+random.IntN(22), []int{1, 3, 200}[random.IntN(3)], random.IntN(2)
	least := random.IntN(3) * 20
	var positions []graph.Position
	var tails []graph.Vertex
	var arcs []graph.Arc
	for v := range side * side {
		positions = append(positions, graph.Position{X: float32(v % side), Y: float32(v / side)})
		for _, u := range []int{v - 1, v - side} {
			if u < 0 || u == v-1 && v%side == 0 || random.IntN(5) == 0 {
				continue
			}
			weight := graph.Weight(least + random.IntN(spread))
			if v%side%7 != 3 && v/side%7 != 3 {
				weight *= 3
			}
			if random.IntN(12) < gates {
				weight += 10_000_000
			}
			for _, ends := range [][2]int{{u, v}, {v, u}} {
				if random.IntN(12) > 0 {
					tails, arcs = append(tails, graph.Vertex(ends[0])), append(arcs, graph.Arc{Head: graph.Vertex(ends[1]), Weight: weight})
				}
			}
		}
	}
	return benchOf(graph.New(side*side, tails, arcs), positions)
}

func randomQuery(random *rand.Rand, g *graph.Graph) road.Query {
	ends := func() []road.End {
		list := make([]road.End, []int{0, 1, 1, 1, 1, 1, 2, 2, 3, 5}[random.IntN(10)])
		for i := range list {
			list[i] = road.End{Vertex: graph.Vertex(random.IntN(g.Len())), Offset: graph.Weight(random.IntN(2) * random.IntN(300))}
		}
		return list
	}
	return road.Query{Sources: ends(), Targets: ends()}
}

// bellmanFord is the reference: too plain to share a mistake with any technique.
func bellmanFord(g *graph.Graph, q road.Query) graph.Weight {
	costs := slices.Repeat([]int64{int64(graph.Infinity)}, g.Len())
	for _, source := range q.Sources {
		costs[source.Vertex] = min(costs[source.Vertex], int64(source.Offset))
	}
	for improved := true; improved; {
		improved = false
		for v := range graph.Vertex(g.Len()) {
			for _, a := range g.Out(v) {
				if cost := costs[v] + int64(a.Weight); cost < costs[a.Head] {
					costs[a.Head], improved = cost, true
				}
			}
		}
	}
	best := int64(graph.Infinity)
	for _, target := range q.Targets {
		best = min(best, costs[target.Vertex]+int64(target.Offset))
	}
	return graph.Weight(best)
}

func searcherFor(t testing.TB, technique Technique, w workbench) road.Searcher {
	t.Helper()
	newSearcher, err := technique.prepare(t.Context(), w)
	require.NoError(t, err)
	return newSearcher()
}

func eachTechnique(t *testing.T, test func(*testing.T, Technique)) {
	for _, technique := range roadTechniques {
		t.Run(technique.Name, func(t *testing.T) { test(t, technique) })
	}
}

// requireExact puts random queries to every technique on some random graphs, and returns the share that have a path.
func requireExact(t *testing.T, newGraph func(*rand.Rand) workbench, graphs, queries int) float64 {
	found := 0
	for seed := range uint64(graphs) {
		random := rand.New(rand.NewPCG(seed, 1))
		w := newGraph(random)
		searchers := make([]road.Searcher, len(roadTechniques))
		for i, technique := range roadTechniques {
			searchers[i] = searcherFor(t, technique, w)
		}
		for range queries {
			q := randomQuery(random, w.graph)
			want := bellmanFord(w.graph, q)
			for i, searcher := range searchers {
				require.Equal(t, want, searcher.Search(q).Cost, "%s, seed %d, %+v", roadTechniques[i].Name, seed, q)
				if want < graph.Infinity {
					require.Equal(t, want, q.CostOf(w.graph, searcher.AppendPath(nil)), "the path of %s, seed %d, %+v", roadTechniques[i].Name, seed, q)
				}
			}
			if want < graph.Infinity {
				found++
			}
		}
	}
	return float64(found) / float64(graphs*queries)
}

func TestTechniquesAreExactOnRandomGraphs(t *testing.T) {
	t.Parallel()
	assert.InDelta(t, 0.55, requireExact(t, randomGraph, 600, 25), 0.25, "many queries have a path, and many have none")
}

func TestTechniquesAreExactOnRandomTowns(t *testing.T) {
	t.Parallel()
	assert.Greater(t, requireExact(t, randomTown, 60, 300), 0.6)
}

// Such a graph has the same labels on both sides, and the dense ones have more of the highest hubs than a crown holds.
func TestTechniquesAreExactWhereAllStreetsGoBothWays(t *testing.T) {
	t.Parallel()
	twoWay := func(random *rand.Rand) workbench {
		town := randomTown(random)
		var tails []graph.Vertex
		var arcs []graph.Arc
		join := func(u, v graph.Vertex, weight graph.Weight) {
			tails, arcs = append(tails, u, v), append(arcs, graph.Arc{Head: v, Weight: weight}, graph.Arc{Head: u, Weight: weight})
		}
		for v, a := range town.graph.All() {
			join(v, a.Head, a.Weight)
		}
		if n := town.graph.Len(); n < 250 {
			for range 8 * n {
				join(graph.Vertex(random.IntN(n)), graph.Vertex(random.IntN(n)), graph.Weight(20+random.IntN(5)))
			}
		}
		return benchOf(graph.New(town.graph.Len(), tails, arcs), town.positions())
	}
	assert.Greater(t, requireExact(t, twoWay, 12, 200), 0.6)
}

func TestRecordIsWhatTheSearchDid(t *testing.T) {
	w := grid(20)
	eachTechnique(t, func(t *testing.T, technique Technique) {
		searcher, random := searcherFor(t, technique, w), rand.New(rand.NewPCG(2, 2))
		for range 200 {
			q := randomQuery(random, w.graph)
			unwatched := searcher.Search(q)
			q.Recorder = new(trace.Recorder)
			require.Equal(t, unwatched, searcher.Search(q))
			seen, visits, best := map[graph.Vertex]bool{graph.NoVertex: true}, 0, trace.Event{Cost: graph.Infinity}
			for _, end := range slices.Concat(q.Sources, q.Targets) {
				seen[end.Vertex] = true
			}
			for _, e := range q.Recorder.Events {
				require.True(t, seen[e.From], "parents come first")
				if seen[e.Vertex] = true; e.Kind.IsVisit() {
					visits++
				} else if e.Kind >= trace.Met && e.Cost <= best.Cost {
					best = e
				}
			}
			require.Equal(t, road.Answer{Cost: best.Cost, Scanned: visits}, unwatched)
		}
	})
}

func TestExhibitsShowTheIndex(t *testing.T) {
	w := grid(30)
	q := road.Query{Sources: []road.End{{Vertex: 31}}, Targets: []road.End{{Vertex: 868}}}
	eachTechnique(t, func(t *testing.T, technique Technique) {
		searcher := searcherFor(t, technique, w)
		exhibitor, canShow := searcher.(road.Exhibitor)
		if require.Equal(t, technique.Family != basic || technique.Name == "floyd-warshall", canShow); !canShow {
			return
		}
		q.Recorder = new(trace.Recorder)
		searcher.Search(q)
		exhibit := exhibitor.Exhibit(q)
		facts := exhibit.Facts(450)
		require.NotEmpty(t, facts)
		searcher.Search(road.Query{Sources: q.Targets, Targets: []road.End{{Vertex: 100}}})
		require.Equal(t, facts, exhibit.Facts(450), "an exhibit outlives its search")

		// Each shortcut of the search unpacks, click by click, into streets.
		var unpack func(l trace.Link, depth int)
		unpack = func(l trace.Link, depth int) {
			if exhibit.Unpack == nil || l.Tail == l.Head || w.graph.Lightest(l.Tail, l.Head) >= 0 {
				return
			}
			path := exhibit.Unpack(l.Tail, l.Head)
			require.Greater(t, len(path), 2)
			require.Equal(t, trace.Link{Tail: path[0], Head: path[len(path)-1]}, l)
			require.Less(t, depth, 60)
			for i := range path[1:] {
				unpack(trace.Link{Tail: path[i], Head: path[i+1]}, depth+1)
			}
		}
		for _, e := range q.Recorder.Events {
			if e.Kind.IsVisit() && e.From != graph.NoVertex {
				unpack(trace.LinkOn(e.Side, e.From, e.Vertex), 0)
			}
		}
	})
}

func TestSearchesAllocateNothing(t *testing.T) {
	w := grid(20)
	q := road.Query{Sources: []road.End{{Vertex: 3}, {Vertex: 50, Offset: 9}}, Targets: []road.End{{Vertex: 390}}}
	eachTechnique(t, func(t *testing.T, technique Technique) {
		searcher := searcherFor(t, technique, w)
		var path []graph.Vertex
		assert.Zero(t, testing.AllocsPerRun(10, func() {
			searcher.Search(q)
			path = searcher.AppendPath(path[:0])
		}))
	})
}

func TestEachTechniquePrunes(t *testing.T) {
	// What each visits, as a share of what Dijkstra's algorithm does. The margin is too narrow for one to fall back on a simpler one.
	shares := map[string]float64{
		"dijkstra": 1, "bidijkstra": 0.68, "bellman-ford": 1.1, "floyd-warshall": 0.0005,
		"astar": 0.41, "biastar": 0.37, "alt": 0.043, "containers": 0.081, "arcflags": 0.034, "pcd": 0.35,
		"crp": 0.16, "ch": 0.081, "cch": 0.14, "reach": 0.22, "phast": 2.2,
		"table": 0.0005, "hl": 0.047, "hlc": 0.047, "tnr": 0.048,
		"real": 0.017, "core-alt": 0.052, "sharc": 0.071, "chase": 0.0068, "tnr-af": 0.025,
	}
	w := grid(64)
	visited := func(technique Technique) float64 {
		searcher, random, total := searcherFor(t, technique, w), rand.New(rand.NewPCG(3, 3)), 0
		end := func() []road.End { return []road.End{{Vertex: graph.Vertex(random.IntN(w.graph.Len()))}} }
		for range 200 {
			total += searcher.Search(road.Query{Sources: end(), Targets: end()}).Scanned
		}
		return float64(total)
	}
	plain := visited(roadTechniques[0])
	eachTechnique(t, func(t *testing.T, technique Technique) {
		share := visited(technique) / plain
		assert.InEpsilon(t, shares[technique.Name], share, 0.06, "it visits %.2g", share)
	})
}

func TestIndexesDoNotDependOnTheNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	checksums := func(cores int) map[string]uint32 {
		runtime.GOMAXPROCS(cores)
		w, sections := grid(40), map[string]uint32{}
		for _, technique := range roadTechniques {
			searcherFor(t, technique, w)
		}
		for _, built := range w.store.Built() {
			for _, column := range flat.Nest(built.Key, built.Table) {
				sections[column.Name] = crc32.ChecksumIEEE(column.Bytes())
			}
		}
		return sections
	}
	assert.Equal(t, checksums(1), checksums(5))
}

func TestLongPreparationsCanBeCancelledAndRunAgain(t *testing.T) {
	var uses []*recipe
	for _, technique := range roadTechniques {
		uses = append(uses, technique.road.uses...)
	}
	w := grid(40)
	for _, r := range withSources(uses) {
		if r.cost.seconds >= 1 {
			ctx, cancel := context.WithCancel(t.Context())
			require.ErrorIs(t, w.fetch(progress.WithListener(ctx, func(string, float64) { cancel() }), r), context.Canceled, r.name)
			cancel()
			assert.False(t, w.store.Has(w.keyOf(r)), "nothing half-made is kept")
		}
		require.NoError(t, w.fetch(t.Context(), r))
	}
	q := road.Query{Sources: []road.End{{Vertex: 0}}, Targets: []road.End{{Vertex: 1599}}}
	for _, technique := range roadTechniques {
		assert.Equal(t, bellmanFord(w.graph, q), searcherFor(t, technique, w).Search(q).Cost, technique.Name)
	}
}

func TestWhatWouldNotFitIsDeclined(t *testing.T) {
	w := grid(150)
	named := func(name string) Technique {
		technique, err := TechniqueNamed(name)
		require.NoError(t, err)
		return technique
	}
	_, err := named("table").prepare(t.Context(), w)
	assert.EqualError(t, err, "Table lookup is for graphs of up to 16,000 vertices: this one has 22,500, and its table would take 2.0 GB")

	limit := debug.SetMemoryLimit(60e6)
	readiness := named("hl").readiness(t.Context(), w)
	debug.SetMemoryLimit(limit)
	assert.ErrorContains(t, readiness.Declined, "may use only 60 MB")
	assert.Empty(t, w.store.Built())

	searcherFor(t, named("ch"), w)
	after := named("hl").readiness(t.Context(), w)
	assert.NoError(t, after.Declined)
	assert.Less(t, after.Time, readiness.Time, "the hierarchy is not counted again")
	assert.True(t, named("ch").readiness(t.Context(), w).IsPrepared)
}

func TestEveryTechniqueIsDescribed(t *testing.T) {
	for _, technique := range Techniques {
		assert.NotContains(t, []string{technique.Title, technique.Explanation, technique.Paper, string(technique.Solves)}, "", technique.Name)
	}
	_, err := TechniqueNamed("magic")
	assert.ErrorContains(t, err, fmt.Sprintf("%q: use one of dijkstra, ", "magic"))
}
