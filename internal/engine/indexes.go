package engine

import (
	"context"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/partition"
	"github.com/routescope/routescope/internal/engine/road/alt"
	"github.com/routescope/routescope/internal/engine/road/arcflags"
	"github.com/routescope/routescope/internal/engine/road/astar"
	"github.com/routescope/routescope/internal/engine/road/cch"
	"github.com/routescope/routescope/internal/engine/road/ch"
	"github.com/routescope/routescope/internal/engine/road/chase"
	"github.com/routescope/routescope/internal/engine/road/containers"
	"github.com/routescope/routescope/internal/engine/road/corealt"
	"github.com/routescope/routescope/internal/engine/road/crp"
	"github.com/routescope/routescope/internal/engine/road/hl"
	"github.com/routescope/routescope/internal/engine/road/hlc"
	"github.com/routescope/routescope/internal/engine/road/pcd"
	"github.com/routescope/routescope/internal/engine/road/phast"
	"github.com/routescope/routescope/internal/engine/road/reach"
	"github.com/routescope/routescope/internal/engine/road/sharc"
	"github.com/routescope/routescope/internal/engine/road/table"
	"github.com/routescope/routescope/internal/engine/road/tnr"
	"github.com/routescope/routescope/internal/engine/road/tnraf"
	"github.com/routescope/routescope/internal/engine/trace"
)

func recipes(list ...*recipe) []*recipe { return list }

// The indexes of the road techniques. Their costs were fitted to the maps in docs/performance.md.
var (
	reversed = define(recipe{name: "reversed-1", cost: cost{0.03, 1, 25, 1}},
		func(_ context.Context, w workbench) (*graph.Graph, error) { return w.graph.Reversed(), nil })
	topSpeed = define(recipe{name: "astar-1", cost: cost{0.02, 1, 3, 1}},
		func(_ context.Context, w workbench) (*astar.Bound, error) {
			return astar.NewBound(w.graph, w.positions()), nil
		})
	bisection = define(recipe{name: "bisection-1", forAnyWeights: true, cost: cost{2.5, 1.1, 150, 1}},
		func(ctx context.Context, w workbench) (*partition.Bisection, error) {
			return partition.Bisect(ctx, w.graph, w.positions())
		})
	hierarchy = define(recipe{name: "ch-3", cost: cost{6, 1.1, 290, 1}},
		func(ctx context.Context, w workbench) (*ch.Hierarchy, error) { return ch.Contract(ctx, w.graph) })

	cchTopology = define(recipe{name: "cch-4", forAnyWeights: true, cost: cost{3.5, 1.2, 180, 1}},
		func(ctx context.Context, w workbench) (*cch.Topology, error) {
			return cch.NewTopology(ctx, w.graph, w.positions())
		})
	cchMetric = defineCustomization(recipe{name: "cch-2", fits: cchTopology.recipe, cost: cost{0.1, 1.2, 35, 1}},
		func(w workbench) *cch.Metric { return cchTopology.in(w).Customize(w.graph) },
		func(w workbench, old *cch.Metric) (*cch.Metric, int) {
			return cchTopology.in(w).Recustomize(w.graph, w.before.graph, old)
		})
	overlay = define(recipe{name: "crp-4", forAnyWeights: true, needs: recipes(bisection.recipe), cost: cost{0.2, 1, 150, 1}},
		func(_ context.Context, w workbench) (*crp.Overlay, error) {
			return crp.NewOverlay(w.graph, bisection.in(w)), nil
		})
	cliques = defineCustomization(recipe{name: "crp-3", fits: overlay.recipe, cost: cost{0.1, 1.2, 40, 1}},
		func(w workbench) *crp.Metric { return overlay.in(w).Customize(w.graph) },
		func(w workbench, old *crp.Metric) (*crp.Metric, int) {
			return overlay.in(w).Recustomize(w.graph, w.before.graph, old)
		})

	landmarks = define(recipe{name: "alt-1", survivesDelays: true, needs: recipes(reversed.recipe), cost: cost{3, 1, 140, 1}},
		func(ctx context.Context, w workbench) (*alt.Landmarks, error) { return alt.Choose(ctx, w.bothWays()) })
	boxes = define(recipe{name: "containers-1", needs: recipes(hierarchy.recipe), cost: cost{190, 2, 130, 1}},
		func(ctx context.Context, w workbench) (*containers.Containers, error) {
			return containers.New(ctx, w.graph, hierarchy.in(w), w.positions())
		})
	arcFlags = define(recipe{name: "arcflags-1", needs: recipes(reversed.recipe, hierarchy.recipe, bisection.recipe), cost: cost{8, 1.5, 220, 1}},
		func(ctx context.Context, w workbench) (*arcflags.Index, error) {
			return arcflags.New(ctx, w.bothWays(), hierarchy.in(w), bisection.in(w))
		})
	clusterDistances = define(recipe{name: "pcd-1", needs: recipes(hierarchy.recipe, bisection.recipe), cost: cost{1, 1.3, 75, 1}},
		func(ctx context.Context, w workbench) (*pcd.Distances, error) {
			return pcd.New(ctx, w.graph, hierarchy.in(w), bisection.in(w))
		})
	reaches = define(recipe{name: "reach-1", cost: cost{16, 1, 340, 1}},
		func(ctx context.Context, w workbench) (*reach.Index, error) { return reach.New(ctx, w.graph) })

	sweep = define(recipe{name: "phast-1", fits: hierarchy.recipe, cost: cost{0.1, 1, 75, 1}},
		func(_ context.Context, w workbench) (*phast.Plan, error) {
			return phast.NewPlan(hierarchy.in(w), trace.Forward, nil), nil
		})
	hubLabels = define(recipe{name: "hl-2", fits: hierarchy.recipe, cost: cost{5, 1.3, 1300, 1.2}},
		func(ctx context.Context, w workbench) (*hl.Labels, error) { return hl.New(ctx, hierarchy.in(w)) })
	tokens = define(recipe{name: "hlc-3", fits: hierarchy.recipe, cost: cost{9, 1.3, 1400, 1.2}},
		func(ctx context.Context, w workbench) (*hlc.Tokens, error) { return hlc.New(ctx, hierarchy.in(w)) })
	transitNodes = define(recipe{name: "tnr-1", fits: hierarchy.recipe, needs: recipes(reversed.recipe), cost: cost{1.8, 1.1, 500, 1}},
		func(ctx context.Context, w workbench) (*tnr.Index, error) {
			return tnr.New(ctx, reversed.in(w), hierarchy.in(w))
		})

	core = define(recipe{name: "core-alt-1", fits: hierarchy.recipe, cost: cost{0.05, 1, 12, 1}},
		func(ctx context.Context, w workbench) (*corealt.Core, error) {
			return corealt.NewCore(ctx, hierarchy.in(w))
		})
	sharcFlags = define(recipe{name: "sharc-1", needs: recipes(hierarchy.recipe, bisection.recipe), cost: cost{18, 1.1, 680, 1}},
		func(ctx context.Context, w workbench) (*sharc.Index, error) {
			return sharc.New(ctx, w.graph, hierarchy.in(w), bisection.in(w))
		})
	chaseFlags = define(recipe{name: "chase-1", fits: hierarchy.recipe, needs: recipes(bisection.recipe), cost: cost{7, 1.5, 330, 1}},
		func(ctx context.Context, w workbench) (*chase.Index, error) {
			return chase.New(ctx, w.graph, hierarchy.in(w), bisection.in(w))
		})
	accessFlags = define(recipe{name: "tnr-af-1", fits: hierarchy.recipe, needs: recipes(transitNodes.recipe, bisection.recipe), cost: cost{7, 1.5, 350, 1}},
		func(ctx context.Context, w workbench) (*tnraf.Flags, error) {
			return tnraf.New(ctx, hierarchy.in(w), transitNodes.in(w), bisection.in(w))
		})

	allPairs = define(recipe{name: "table-1", needs: recipes(hierarchy.recipe), cost: cost{400, 2, 600_000, 2}},
		func(ctx context.Context, w workbench) (*table.Table, error) {
			return table.ByPHAST(ctx, hierarchy.in(w))
		})
	floydWarshall = define(recipe{name: "floyd-warshall-1", cost: cost{3e6, 3, 600_000, 2}},
		func(ctx context.Context, w workbench) (*table.Table, error) {
			return table.ByFloydWarshall(ctx, w.graph)
		})
)

// bothWays returns the graph and its reverse, which must have been fetched.
func (w workbench) bothWays() [2]*graph.Graph { return [2]*graph.Graph{w.graph, reversed.in(w)} }
