package engine

import (
	"github.com/routescope/routescope/internal/engine/road"
	"github.com/routescope/routescope/internal/engine/road/alt"
	"github.com/routescope/routescope/internal/engine/road/arcflags"
	"github.com/routescope/routescope/internal/engine/road/astar"
	"github.com/routescope/routescope/internal/engine/road/bellmanford"
	"github.com/routescope/routescope/internal/engine/road/biastar"
	"github.com/routescope/routescope/internal/engine/road/bidijkstra"
	"github.com/routescope/routescope/internal/engine/road/cch"
	"github.com/routescope/routescope/internal/engine/road/ch"
	"github.com/routescope/routescope/internal/engine/road/chase"
	"github.com/routescope/routescope/internal/engine/road/containers"
	"github.com/routescope/routescope/internal/engine/road/corealt"
	"github.com/routescope/routescope/internal/engine/road/crp"
	"github.com/routescope/routescope/internal/engine/road/dijkstra"
	"github.com/routescope/routescope/internal/engine/road/hl"
	"github.com/routescope/routescope/internal/engine/road/hlc"
	"github.com/routescope/routescope/internal/engine/road/pcd"
	"github.com/routescope/routescope/internal/engine/road/phast"
	"github.com/routescope/routescope/internal/engine/road/reach"
	"github.com/routescope/routescope/internal/engine/road/reachalt"
	"github.com/routescope/routescope/internal/engine/road/sharc"
	"github.com/routescope/routescope/internal/engine/road/table"
	"github.com/routescope/routescope/internal/engine/road/tnr"
	"github.com/routescope/routescope/internal/engine/road/tnraf"
)

// A roadTechnique is what a technique for roads needs prepared, and its constructor, which may count on that.
type roadTechnique struct {
	uses     []*recipe
	searcher func(workbench) road.Searcher

	customization *recipe // the part that a new metric needs again, if the rest holds for all weights
	mostVertices  int     // 0 for no limit
	counts        string  // what it scans, unless that is vertices
}

// The families of road techniques, as the survey has them.
const (
	basic        = "Basic"
	goalDirected = "Goal-directed"
	separators   = "Separator-based"
	hierarchical = "Hierarchical"
	boundedHop   = "Bounded-hop"
	combination  = "Combinations"
)

var roadTechniques = []Technique{
	{
		Name: "dijkstra", Title: "Dijkstra", Family: basic, Paper: "Dijkstra, 1959",
		Explanation: "Spreads from A in order of cost until it reaches B, so it scans everything that is nearer than B.",
		Look:        "The tree grows in every direction, away from B as well, and runs ahead along fast roads.",
		road:        roadTechnique{searcher: func(w workbench) road.Searcher { return dijkstra.NewSearcher(w.graph) }},
	},
	{
		Name: "bidijkstra", Title: "Bidirectional Dijkstra", abbreviation: "Bidir. Dijkstra", Family: basic, Paper: "Dantzig, 1962",
		Explanation: "Spreads from both ends at once and stops when the two searches meet. Two small discs cover less than one large one.",
		Look:        "It goes on a little after the first meeting, until the two smallest keys add up to the best cost.",
		Prepares:    "the reversed graph",
		road:        roadTechnique{uses: recipes(reversed.recipe), searcher: func(w workbench) road.Searcher { return bidijkstra.NewSearcher(w.bothWays()) }},
	},
	{
		Name: "bellman-ford", Title: "Bellman-Ford", Family: basic, Paper: "Bellman, 1958; Ford, 1956",
		Explanation: "Has no priority queue: it scans vertices first come, first served, and corrects a cost whenever it finds a better one.",
		Look:        "The frontier moves one arc a round, whatever the speed of the road. Later waves of corrections run over streets that are coloured already.",
		road:        roadTechnique{searcher: func(w workbench) road.Searcher { return bellmanford.NewSearcher(w.graph) }},
	},
	{
		Name: "floyd-warshall", Title: "Floyd-Warshall", Family: basic, Paper: "Floyd, 1962; Warshall, 1962",
		Explanation: "Finds the costs between all pairs of vertices, by allowing one more vertex in between each round. A query is one look into that table.",
		Look:        "There is no search to see. All the work was done beforehand, and it grows with the cube of the map's size.",
		Prepares:    "a table of all pairs, for up to 6,000 vertices",
		road: roadTechnique{
			uses: recipes(floydWarshall.recipe), mostVertices: 6000, counts: "table entries",
			searcher: func(w workbench) road.Searcher { return table.NewSearcher(w.graph, floydWarshall.in(w)) },
		},
	},
	{
		Name: "astar", Title: "A*", Family: goalDirected, Paper: "Hart, Nilsson and Raphael, 1968",
		Explanation: "Adds the straight line to B, at the network's top speed, to each cost. The search leans towards B, most of all for shortest routes.",
		Look:        "The disc has become an oval. Switch between Fastest and Shortest: few roads allow the top speed, so the bound on time is weak.",
		Prepares:    "the network's top speed",
		road:        roadTechnique{uses: recipes(topSpeed.recipe), searcher: func(w workbench) road.Searcher { return astar.NewSearcher(w.graph, topSpeed.in(w)) }},
	},
	{
		Name: "biastar", Title: "Bidirectional A*", abbreviation: "Bidir. A*", Family: goalDirected, Paper: "Ikeda et al., 1994",
		Explanation: "A* from both ends. Each side uses the average of the two straight-line bounds, so that both agree on what every arc costs and may stop when they meet.",
		Look:        "Two ovals lean towards each other.",
		Prepares:    "the network's top speed, and the reversed graph",
		road: roadTechnique{uses: recipes(reversed.recipe, topSpeed.recipe), searcher: func(w workbench) road.Searcher {
			return biastar.NewSearcher(w.bothWays(), &biastar.StraightLines{Bound: topSpeed.in(w)})
		}},
	},
	{
		Name: "alt", Title: "ALT", Family: goalDirected, Paper: "Goldberg and Harrelson, 2005",
		Explanation: "A* with better bounds. It knows the cost between every vertex and 16 landmarks, and the triangle inequality turns those into a lower bound on the way to B.",
		Look:        "The active landmarks lie behind A or beyond B. The better one lines up with the trip, the narrower the search.",
		Prepares:    "landmarks, with their costs to and from every vertex",
		road:        roadTechnique{uses: recipes(reversed.recipe, landmarks.recipe), searcher: func(w workbench) road.Searcher { return alt.NewSearcher(w.bothWays(), landmarks.in(w)) }},
	},
	{
		Name: "containers", Title: "Geometric Containers", abbreviation: "Containers", Family: goalDirected, Paper: "Wagner, Willhalm and Zaroliagis, 2005",
		Explanation: "Each arc has a box around all the places to which a shortest path begins with it. The search skips every arc whose box does not hold B.",
		Look:        "The boxes of one junction are drawn. Side streets have tiny boxes, so the search keeps to through roads until it is near B.",
		Prepares:    "a box for each arc, from the shortest paths between all pairs",
		road:        roadTechnique{uses: recipes(boxes.recipe), searcher: func(w workbench) road.Searcher { return containers.NewSearcher(w.graph, boxes.in(w)) }},
	},
	{
		Name: "arcflags", Title: "Arc Flags", Family: goalDirected, Paper: "Lauther, 2004; Hilger, Köhler, Möhring and Schilling, 2009",
		Explanation: "Cuts the map into cells, and flags each arc for the cells to which a shortest path begins with it. Each side follows only the arcs flagged for the other end's cell.",
		Look:        "The flagged arcs run together towards B's cell like rivers. The search hardly leaves the route, and fans out only as it nears the cell that it aims at.",
		Prepares:    "cells, and a flag for each arc and cell",
		road:        roadTechnique{uses: recipes(reversed.recipe, arcFlags.recipe), searcher: func(w workbench) road.Searcher { return arcflags.NewSearcher(w.bothWays(), arcFlags.in(w)) }},
	},
	{
		Name: "pcd", Title: "Precomputed Cluster Distances", abbreviation: "PCD", Family: goalDirected, Paper: "Maue, Sanders and Matijevic, 2009",
		Explanation: "Knows the shortest connection between any two clusters. That bounds the trip from above, and what is left from below, and a vertex is pruned when the two cross.",
		Look:        "Both sides start as discs. Once they have reached the two ends of a connection, whole clusters drop out and a corridor is left.",
		Prepares:    "clusters, and a table of the costs between them",
		road: roadTechnique{uses: recipes(reversed.recipe, clusterDistances.recipe), searcher: func(w workbench) road.Searcher {
			return pcd.NewSearcher(w.bothWays(), clusterDistances.in(w))
		}},
	},
	{
		Name: "crp", Title: "Customizable Route Planning", abbreviation: "CRP", Family: separators, Paper: "Delling, Goldberg, Pajor and Werneck, 2017",
		Explanation: "Cuts the map into nested cells, and knows the cost from each entry of a cell to each exit: its clique. The search crosses a cell that holds neither end in one step.",
		Look:        "Only the two small cells at the ends are searched street by street. Farther away the cells grow, and the dots lie on their borders.",
		Prepares:    "nested cells once, and a quick customization for each metric",
		road: roadTechnique{
			uses: recipes(overlay.recipe, cliques.recipe), customization: cliques.recipe,
			searcher: func(w workbench) road.Searcher { return crp.NewSearcher(overlay.in(w), cliques.in(w)) },
		},
	},
	{
		Name: "ch", Title: "Contraction Hierarchies", abbreviation: "CH", Family: hierarchical, Paper: "Geisberger, Sanders, Schultes and Vetter, 2012",
		Explanation: "Ranks junctions by importance and adds shortcuts past the lesser ones. Both ends then only climb, in ever longer leaps, and meet at the top.",
		Look:        "The leaps end at the highest ranks, which sit on main roads. A stalled vertex is one that is cheaper to reach from above.",
		Prepares:    "an order and shortcuts for each metric",
		road:        roadTechnique{uses: recipes(hierarchy.recipe), searcher: func(w workbench) road.Searcher { return ch.NewSearcher(hierarchy.in(w)) }},
	},
	{
		Name: "cch", Title: "Customizable CH", abbreviation: "CCH", Family: hierarchical, Paper: "Dibbelt, Strasser and Wagner, 2016",
		Explanation: "Cuts the map into halves, again and again, at its narrowest places. Both ends leap from cut to cut, so the dots line up along rivers and railways.",
		Look:        "There is no queue and no frontier: each side visits the cuts around its end, from the smallest to the largest.",
		Prepares:    "a nested dissection once, and a quick customization for each metric",
		road: roadTechnique{
			uses: recipes(cchTopology.recipe, cchMetric.recipe), customization: cchMetric.recipe,
			searcher: func(w workbench) road.Searcher { return cch.NewSearcher(cchTopology.in(w), cchMetric.in(w)) },
		},
	},
	{
		Name: "reach", Title: "Reach", Family: hierarchical, Paper: "Gutman, 2004; Goldberg, Kaplan and Werneck, 2006",
		Explanation: "The reach of a vertex is how far it can be from the nearer end of a shortest path through it. The search skips a vertex that is farther than that from both ends.",
		Look:        "It is dense near A and B, and thins out to the vertices of high reach, which trace the main roads.",
		Prepares:    "shortcuts, and a bound on the reach of each vertex",
		road:        roadTechnique{uses: recipes(reaches.recipe), searcher: func(w workbench) road.Searcher { return reach.NewSearcher(reaches.in(w)) }},
	},
	{
		Name: "phast", Title: "PHAST", Family: hierarchical, Paper: "Delling, Goldberg, Nowatzyk and Werneck, 2013",
		Explanation: "Finds the cost from A to every vertex. It climbs a contraction hierarchy, and then sweeps all vertices from the highest rank down, without a queue.",
		Look:        "The map does not fill outwards from A, but everywhere at once: main junctions first, dead ends last.",
		Prepares:    "a contraction hierarchy, in the order of the sweep",
		road:        roadTechnique{uses: recipes(hierarchy.recipe, sweep.recipe), searcher: func(w workbench) road.Searcher { return phast.NewSearcher(hierarchy.in(w), sweep.in(w)) }},
	},
	{
		Name: "table", Title: "Table lookup", Family: boundedHop, Paper: "Delling, Goldberg, Nowatzyk and Werneck, 2013",
		Explanation: "Stores the cost between all pairs of vertices, found with one PHAST tree from each. A query is a single hop: one look into the table.",
		Look:        "One line for each way to leave A and reach B. Nothing is faster, and nothing needs more memory.",
		Prepares:    "a table of all pairs, for up to 16,000 vertices",
		road: roadTechnique{
			uses: recipes(allPairs.recipe), mostVertices: 16_000, counts: "table entries",
			searcher: func(w workbench) road.Searcher { return table.NewSearcher(w.graph, allPairs.in(w)) },
		},
	},
	{
		Name: "hl", Title: "Hub Labels", Family: boundedHop, Paper: "Abraham, Delling, Goldberg and Werneck, 2011",
		Explanation: "Each vertex stores its cost to a few dozen hubs, chosen so that any two vertices share a hub on a shortest path between them. A query merges two short lists.",
		Look:        "Each star is one label. Their far hubs are the same, and the cheapest of those is on the route. No street is looked at.",
		Prepares:    "two labels for each vertex, from a contraction hierarchy",
		road: roadTechnique{
			uses: recipes(hierarchy.recipe, hubLabels.recipe), counts: "label entries",
			searcher: func(w workbench) road.Searcher { return hl.NewSearcher(hierarchy.in(w), hubLabels.in(w)) },
		},
	},
	{
		Name: "hlc", Title: "Hub Label Compression", abbreviation: "HLC", Family: boundedHop, Paper: "Delling, Goldberg and Werneck, 2013",
		Explanation: "Stores each hub label as a tree, and each subtree only once. Neighbours share nearly all of theirs, so the index is much smaller, but a query must unfold two labels first.",
		Look:        "The hubs are those of Hub Labels. The bold lines are the trees: everything beyond a hub is shared with all who pass it.",
		Prepares:    "hub labels, folded into shared subtrees",
		road: roadTechnique{
			uses: recipes(hierarchy.recipe, tokens.recipe), counts: "label entries",
			searcher: func(w workbench) road.Searcher { return hlc.NewSearcher(hierarchy.in(w), tokens.in(w)) },
		},
	},
	{
		Name: "tnr", Title: "Transit Node Routing", abbreviation: "TNR", Family: boundedHop, Paper: "Arz, Luxen and Sanders, 2013",
		Explanation: "Every long trip leaves its neighbourhood by one of a few access nodes, and a table holds the costs among all of those. A short trip may pass none, so a filter hands it to CH.",
		Look:        "Three hops: from A to its access nodes, through the table, and on to B. Move the markers close together to see the filter step in.",
		Prepares:    "a table of the top of a contraction hierarchy, access nodes and a locality filter",
		road: roadTechnique{
			uses: recipes(hierarchy.recipe, transitNodes.recipe), counts: "entries",
			searcher: func(w workbench) road.Searcher { return tnr.NewSearcher(hierarchy.in(w), transitNodes.in(w)) },
		},
	},
	{
		Name: "real", Title: "REAL", Family: combination, Paper: "Goldberg, Kaplan and Werneck, 2006",
		Explanation: "Reach with ALT. The landmarks steer the search, and their bounds also show early that a vertex is out of reach of the far end.",
		Look:        "It is as narrow as ALT, and as sparse as Reach.",
		Prepares:    "reaches with shortcuts, and landmarks",
		road:        roadTechnique{uses: recipes(reaches.recipe, landmarks.recipe), searcher: func(w workbench) road.Searcher { return reachalt.NewSearcher(reaches.in(w), landmarks.in(w)) }},
	},
	{
		Name: "core-alt", Title: "Core-ALT", Family: combination, Paper: "Bauer et al., 2010",
		Explanation: "Contracts all but a small core, and keeps landmarks for the core alone. Both ends climb to the core, and ALT finds the way across it.",
		Look:        "Two phases: a small burst at each end, and then a narrow band of core vertices between them.",
		Prepares:    "a contracted core, with landmarks",
		road:        roadTechnique{uses: recipes(hierarchy.recipe, core.recipe), searcher: func(w workbench) road.Searcher { return corealt.NewSearcher(hierarchy.in(w), core.in(w)) }},
	},
	{
		Name: "sharc", Title: "SHARC", Family: combination, Paper: "Bauer and Delling, 2009",
		Explanation: "Shortcuts with arc flags on nested cells. It searches from A alone, and the flags tell it both which way to go and when to come down from the shortcuts.",
		Look:        "The cells get finer towards B, and the leaps shorter.",
		Prepares:    "nested cells, shortcuts within them, and flags on each level",
		road:        roadTechnique{uses: recipes(sharcFlags.recipe), searcher: func(w workbench) road.Searcher { return sharc.NewSearcher(sharcFlags.in(w)) }},
	},
	{
		Name: "chase", Title: "CHASE", Family: combination, Paper: "Bauer et al., 2010",
		Explanation: "Contraction Hierarchies with arc flags. Each side climbs only along the shortcuts that are flagged for the other end's cell.",
		Look:        "Little is left but the route itself. The crosses are where plain CH would have gone too.",
		Prepares:    "a contraction hierarchy, cells, and a flag for each shortcut and cell",
		road:        roadTechnique{uses: recipes(hierarchy.recipe, chaseFlags.recipe), searcher: func(w workbench) road.Searcher { return chase.NewSearcher(hierarchy.in(w), chaseFlags.in(w)) }},
	},
	{
		Name: "tnr-af", Title: "TNR with Arc Flags", abbreviation: "TNR+AF", Family: combination, Paper: "Bauer et al., 2010",
		Explanation: "Transit Node Routing in which each access node is flagged for the cells that it leads to. Those that face away from the other end are dropped before the table is read.",
		Look:        "The crossed access nodes are dropped, and far fewer lines go through the table.",
		Prepares:    "transit nodes, cells, and flags for the access nodes",
		road: roadTechnique{
			uses: recipes(hierarchy.recipe, transitNodes.recipe, accessFlags.recipe), counts: "entries",
			searcher: func(w workbench) road.Searcher {
				return tnraf.NewSearcher(hierarchy.in(w), transitNodes.in(w), accessFlags.in(w))
			},
		},
	},
}
