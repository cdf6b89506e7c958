package engine

import (
	"cmp"

	"github.com/routescope/routescope/internal/engine/doortodoor"
	"github.com/routescope/routescope/internal/engine/multimodal"
	"github.com/routescope/routescope/internal/engine/multimodal/lcspp"
	"github.com/routescope/routescope/internal/engine/multimodal/mcr"
	"github.com/routescope/routescope/internal/engine/transit"
	"github.com/routescope/routescope/internal/engine/transit/acsa"
	"github.com/routescope/routescope/internal/engine/transit/csa"
	"github.com/routescope/routescope/internal/engine/transit/mcraptor"
	"github.com/routescope/routescope/internal/engine/transit/routegraph"
	"github.com/routescope/routescope/internal/engine/transit/stationch"
	"github.com/routescope/routescope/internal/engine/transit/ted"
	"github.com/routescope/routescope/internal/engine/transit/transferpatterns"
	"github.com/routescope/routescope/internal/engine/transit/tripbased"
	"github.com/routescope/routescope/internal/engine/transitplan"
)

// The families of techniques for timetables.
const (
	onArrays   = "On arrays"
	onGraphs   = "On graphs"
	withIndex  = "With preparation"
	mixedModes = "Multimodal"
)

// plain adapts the constructor of a searcher that has no index.
func plain[S transit.Searcher](create func(*transit.Schedule) S) func(*transit.Schedule) transit.Searcher {
	return func(s *transit.Schedule) transit.Searcher { return create(s) }
}

var transitTechniques = []Technique{
	{
		Name: "raptor", Title: "RAPTOR", Family: onArrays, Paper: "Delling, Pajor and Werneck, 2015",
		Explanation: "Works in rounds. Round 1 rides every line from the start, round 2 every line from the stops so reached, and so on: each round is one more vehicle.",
		Look:        "Each colour is a round. Whole lines light up at once, and a later round only where it arrives sooner.",
		transit:     transitplan.RAPTOR,
	},
	{
		Name: "mcraptor", Title: "McRAPTOR", Family: onArrays, Paper: "Delling, Pajor and Werneck, 2015",
		Explanation: "RAPTOR with a third criterion: walking, reliability or fare zones. A stop keeps a bag of all the ways to reach it that no other beats, so there are more journeys to choose from.",
		Look:        "Later rounds cover the same lines again, since a later arrival may be better in the third criterion. A stop's bag holds many labels.",
		transit:     transitplan.Technique{New: plain(mcraptor.NewSearcher), Criteria: transitplan.WithBurden},
	},
	{
		Name: "csa", Title: "Connection Scan", abbreviation: "CSA", Family: onArrays, Paper: "Dibbelt, Pajor, Strasser and Wagner, 2018",
		Explanation: "Goes through every departure in the region once, in order of time, and takes those that can be reached.",
		Look:        "The colours follow the clock, which the diagram shows sweeping from left to right. For a window of time, it runs backwards from the target.",
		Prepares:    "the day's connections, sorted",
		transit: transitplan.Technique{
			New: plain(csa.NewSearcher), Criteria: transitplan.WithVehicles, TakesWindow: true, ScansByTime: true, ScansBackwards: true, HasDiagram: true,
		},
	},
	{
		Name: "ted", Title: "Time-Expanded Dijkstra", abbreviation: "TED", Family: onGraphs, Paper: "Pyrga, Schulz, Wagner and Zaroliagis, 2008",
		Explanation: "Makes a vertex of every arrival and departure, joined by riding, waiting and changing, and runs Dijkstra's algorithm. It finds only the earliest arrival.",
		Look:        "The diagram is the graph itself: each slanted line is a vehicle. The search rides every one that it can reach, even to stops where it has long been.",
		Prepares:    "each stop's departures, sorted",
		transit:     transitplan.Technique{New: plain(ted.NewSearcher), ScansByTime: true, HasDiagram: true, Counts: "vertices"},
	},
	{
		Name: "tdd", Title: "Time-Dependent Dijkstra", abbreviation: "TDD", Family: onGraphs, Paper: "Pyrga, Schulz, Wagner and Zaroliagis, 2008",
		Explanation: "Has a vertex for each stop and for each line there, and arcs that take as long as the next vehicle does. It finds only the earliest arrival.",
		Look:        "It spreads with the clock, but reaches each stop once. Its diagram has far fewer lines than that of the time-expanded graph.",
		transit:     transitplan.Technique{New: plain(routegraph.NewDijkstra), ScansByTime: true, HasDiagram: true, Counts: "vertices"},
	},
	{
		Name: "ld", Title: "Layered Dijkstra", Family: onGraphs, Paper: "Brodal and Jacob, 2004",
		Explanation: "Stacks one copy of the time-dependent graph for each number of vehicles. Boarding leads one layer up, so each layer's arrival is a trade-off.",
		Look:        "Each colour is a layer. Unlike RAPTOR's rounds, they all grow at once.",
		transit:     transitplan.Technique{New: plain(routegraph.NewLayered), Criteria: transitplan.WithVehicles, InLayers: true, Counts: "vertices"},
	},
	{
		Name: "mls", Title: "Multicriteria Label-Setting", abbreviation: "MLS", Family: onGraphs, Paper: "Disser, Müller-Hannemann and Schnee, 2008",
		Explanation: "Dijkstra's algorithm with a bag of labels at each vertex of the time-dependent graph: one for each trade-off between arrival and changes.",
		Look:        "It settles the same labels as Layered Dijkstra, coloured by their vehicles. It keeps them in bags, which could hold more criteria.",
		transit:     transitplan.Technique{New: plain(routegraph.NewMulticriteria), Criteria: transitplan.WithVehicles, InLayers: true, Counts: "labels"},
	},
	{
		Name: "spcs", Title: "Self-Pruning Connection Setting", abbreviation: "SPCS", Family: onGraphs, Paper: "Delling, Katz and Pajor, 2012",
		Explanation: "Finds the earliest arrival for every departure in a window of time. They share one queue, and each stops wherever a later one has got first.",
		Look:        "Choose a window. In the diagram, each departure starts a fan of its own, and most end early. For one time of leaving it is Time-Dependent Dijkstra.",
		transit:     transitplan.Technique{New: plain(routegraph.NewSelfPruning), TakesWindow: true, ScansByTime: true, HasDiagram: true, Counts: "labels"},
	},
	{
		Name: "trip-based", Title: "Trip-Based", Family: withIndex, Paper: "Witt, 2015",
		Explanation: "Works out beforehand which changes from one vehicle to another can ever be of use. A query hops from trip to trip along them, and looks no departure up.",
		Look:        "Each step is a whole segment of a trip, up to where an earlier trip of its line has been boarded. The colours are the rounds.",
		Prepares:    "the useful changes between the day's trips",
		estimate: func(s transit.Size) (seconds, bytes float64) {
			return 2.5e-8 * s.Events * (s.Changes + 5), s.Events * (44 + 2*s.Changes)
		},
		transit: transitplan.Technique{
			Index: transitplan.NewIndex("trip-based-3", tripbased.Prepare, tripbased.NewSearcher), Criteria: transitplan.WithVehicles, TakesWindow: true, Counts: "halts", Steps: "segment",
		},
	},
	{
		Name: "transfer-patterns", Title: "Transfer Patterns", Family: withIndex, Paper: "Bast, Carlsson, Eigenwillig, Geisberger, Harrelson, Raychev and Viger, 2010",
		Explanation: "Works out beforehand, for all pairs of stops, where the best journeys of the day change. A query searches only the direct rides between those few stops.",
		Look:        "The straight lines are the query graph: every ride that is part of a best journey at some time. The search takes no other.",
		Prepares:    "the patterns of the day, from every stop",
		estimate: func(s transit.Size) (seconds, bytes float64) {
			keepers := cmp.Or(2*float64(transferpatterns.HubsFor(int(s.Berths))), s.Berths)
			return 4e-8 * s.Berths * s.Events, 180 * keepers * s.Berths
		},
		transit: transitplan.Technique{
			Index:    transitplan.NewIndex("transfer-patterns-1", transferpatterns.Prepare, transferpatterns.NewSearcher).ByDeparture(),
			Criteria: transitplan.WithVehicles, TakesWindow: true, InLayers: true, Counts: "arcs", Steps: "ride",
		},
	},
	{
		Name: "acsa", Title: "Accelerated CSA", abbreviation: "ACSA", Family: withIndex, Paper: "Strasser and Wagner, 2014",
		Explanation: "Cuts the stops into nested cells, and works out which connections it takes to cross each. Away from the two ends, the scan skips all others. It finds only the earliest arrival.",
		Look:        "The cells are small at the ends and large between them. In the large ones, only the lines that lead through light up.",
		Prepares:    "the cells, and the day's connections that cross them",
		estimate: func(s transit.Size) (seconds, bytes float64) {
			return 3e-10 * s.Berths * s.Events * (s.Changes + 20), 40 * s.Events
		},
		transit: transitplan.Technique{Index: transitplan.NewIndex("acsa-1", acsa.Prepare, acsa.NewSearcher), ScansByTime: true},
	},
	{
		Name: "transit-ch", Title: "Station CH", Family: withIndex, Paper: "Geisberger, 2010",
		Explanation: "Contraction Hierarchies on a graph with one vertex for each stop, whose shortcuts are connections. It finds only the earliest arrival.",
		Look:        "The search leaps between the stops of the core, and comes down only near the target. A city's footpaths keep the core large.",
		Prepares:    "a hierarchy of the day's stops",
		estimate:    func(s transit.Size) (seconds, bytes float64) { return 4e-5 * s.Events, 600 * s.Events },
		transit:     transitplan.Technique{Index: transitplan.NewIndex("transit-ch-1", stationch.Prepare, stationch.NewSearcher), ScansByTime: true, Counts: "labels"},
	},
}

var multimodalTechniques = []Technique{
	{
		Name: "mcr", Title: "MCR", Family: mixedModes, Paper: "Delling, Dibbelt, Pajor, Wagner and Werneck, 2013",
		Explanation: "McRAPTOR whose rounds end with a search of the streets, contracted to a core. It keeps every journey that is earlier, or has fewer changes, less effort or a lower fare.",
		Look:        "The first walk covers the whole region. Rides and walks then take turns, and a stop's bag grows with each round.",
		Prepares:    "a core of the streets of each mode",
		multimodal:  doortodoor.Technique{New: func() multimodal.Searcher { return new(mcr.Searcher) }, OnCores: true, HasAllCriteria: true},
	},
	{
		Name: "ultra", Title: "ULTRA", isSlowToPrepare: true, Family: mixedModes, Paper: "Baum, Buchhold, Sauer, Wagner and Zündorf, 2019",
		Explanation: "Works out beforehand which few walks between two rides are ever needed, and then runs plain RAPTOR with those. It searches no streets, and is for walking and transit only.",
		Look:        "The straight lines are the shortcuts: the only long walks between two rides that any best journey of the day takes.",
		Prepares:    "the shortcuts of the day, which takes a minute or two for a city",
	},
	{
		Name: "lcspp", Title: "Label-constrained Dijkstra", Family: mixedModes, Paper: "Barrett, Jacob and Marathe, 2000",
		Explanation: "Dijkstra's algorithm on one copy of the network for each state of an automaton, which allows only the wanted sequences of modes. It finds the earliest arrival.",
		Look:        "Each colour is a state, and the legend says which may follow it. A street that is searched in two states is searched twice.",
		multimodal:  doortodoor.Technique{New: func() multimodal.Searcher { return new(lcspp.Searcher) }, HasStates: true},
	},
	{
		Name: "ucch", Title: "User-Constrained CH", Family: mixedModes, Paper: "Dibbelt, Pajor and Wagner, 2015",
		Explanation: "The label-constrained search, on streets that are contracted everywhere but where modes can change. So it leaps from stop to stop, under any expression.",
		Look:        "The colours are the automaton's states again, but the streets have given way to straight shortcuts.",
		Prepares:    "a core of the streets of each mode",
		multimodal:  doortodoor.Technique{New: func() multimodal.Searcher { return new(lcspp.Searcher) }, OnCores: true, HasStates: true},
	},
}
