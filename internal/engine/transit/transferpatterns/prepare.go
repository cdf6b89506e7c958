// Package transferpatterns finds Pareto-optimal journeys with Transfer Patterns (Bast et al., 2010).
//
// The transfer pattern of a journey is the berths at which it gets on and off. All day long, the best journeys between two stops
// follow only a few. Preparation finds them with a profile search from every berth. A query joins those between its ends into
// a small graph, whose arcs are direct connections, and searches that.
//
// Where all pairs would be too much, only hubs keep patterns to everywhere. Any other berth keeps those that change at no hub,
// and those up to the first hub at which they do.
package transferpatterns

import (
	"context"
	"encoding/binary"
	"math/rand/v2"
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/transit"
	"github.com/routescope/routescope/internal/engine/transit/raptor"
	"github.com/routescope/routescope/internal/parallel"
)

// A node is a prefix of the patterns from one source: that of its parent, a ride, and a change. Node 0 is the source itself.
type node struct {
	Parent        stage
	Alight, Board transit.Berth
}

// A stage is a ride from the end of a prefix: twice its node, plus one if the ride stays seated on the way.
type stage uint32

func (s stage) node() uint32 { return uint32(s >> 1) }

func (s stage) staysSeated() bool { return s&1 != 0 }

// A target says where the last stages of the patterns to a berth end in their source's part of Index.stages.
// Those of transit.Nowhere stand for the prefixes that end at hubs.
type target struct {
	Berth transit.Berth
	End   uint32
}

// A source says where a berth's parts of an index start.
type source struct{ Nodes, Targets, Stages uint64 }

// An Index holds the patterns from each berth as a graph in which they share their prefixes.
type Index struct {
	sources []source // per berth, and one more
	nodes   []node
	targets []target
	stages  []byte // for each target, the gaps between them as varints
	seats   int32  // the most times that one ride stays seated
}

// Columns implements flat.Table.
func (x *Index) Columns() []flat.Column {
	return []flat.Column{
		flat.Slice("sources", &x.sources), flat.Slice("nodes", &x.nodes), flat.Slice("targets", &x.targets),
		flat.Slice("stages", &x.stages), flat.Value("seats", &x.seats),
	}
}

// HubsFor is the number of hubs for so many berths: none while all pairs fit into about a gigabyte.
func HubsFor(berths int) int {
	if berths <= 4000 {
		return 0
	}
	return berths / 20
}

// Prepare finds the patterns of a schedule.
func Prepare(ctx context.Context, g transit.Ground) (*Index, error) {
	return PrepareWithHubs(ctx, g, HubsFor(len(g.Served())))
}

// PrepareWithHubs is Prepare with up to some number of hubs.
func PrepareWithHubs(ctx context.Context, g transit.Ground, hubs int) (*Index, error) {
	isHub, parts := chooseHubs(g, hubs), make([]Index, g.Berths)
	collectors := parallel.Scratch(func() *collector {
		return &collector{Ground: g, isHub: isHub, raptor: raptor.NewSearcher(g.Schedule), stagesTo: make([][]stage, g.Berths), ids: map[node]uint32{}}
	})
	err := parallel.Run(ctx, "searching from every stop", g.Berths, func(worker, b int) {
		parts[b] = collectors[worker].collect(transit.Berth(b), ctx.Done())
	})
	if err != nil {
		return nil, err
	}
	x := &Index{sources: make([]source, 1, g.Berths+1)}
	for b, part := range parts {
		at := x.sources[b]
		x.sources = append(x.sources, source{at.Nodes + uint64(len(part.nodes)), at.Targets + uint64(len(part.targets)), at.Stages + uint64(len(part.stages))})
	}
	all := x.sources[g.Berths]
	x.nodes, x.targets, x.stages = make([]node, 0, all.Nodes), make([]target, 0, all.Targets), make([]byte, 0, all.Stages)
	for _, part := range parts {
		x.nodes, x.targets, x.stages, x.seats = append(x.nodes, part.nodes...), append(x.targets, part.targets...), append(x.stages, part.stages...), max(x.seats, part.seats)
	}
	return x, nil
}

// chooseHubs takes the berths at which a sample of journeys changes most often.
func chooseHubs(g transit.Ground, count int) []bool {
	isHub, changes, served := make([]bool, g.Berths), make([]int, g.Berths), g.Served()
	searcher, random := raptor.NewSearcher(g.Schedule), rand.New(rand.NewPCG(1, 1))
	for range min(count, len(served), 100) * 3 {
		q := transit.Query{Sources: []transit.End{{Berth: served[random.IntN(len(served))]}}, Latest: transit.Never / 2, Vehicles: transit.MostVehicles}
		q.Departure = g.First + transit.Time(random.IntN(int(g.Last-g.First)+1))
		searcher.Explore(q, func(trail *transit.Trail, improved []transit.Berth, exits []transit.Exit) bool {
			for _, b := range improved {
				if ride, before := trail.Ride(exits[b]); before != transit.Origin && !ride.Seated {
					changes[g.HaltsOf(ride.Run)[ride.Board].Board]++
				}
			}
			return true
		})
	}
	slices.SortStableFunc(served, func(a, b transit.Berth) int { return changes[b] - changes[a] })
	for _, b := range served[:min(count, len(served))] {
		isHub[b] = true
	}
	return isHub
}

// A collector gathers the patterns from one source at a time.
type collector struct {
	transit.Ground
	isHub  []bool
	raptor *raptor.Searcher

	isLocal  bool // the source is no hub
	nodes    []node
	ids      map[node]uint32
	rides    []ride // per boarding of the search
	stagesTo [][]stage
	seats    int32
}

// A ride is what is known of a boarding.
type ride struct {
	stage
	seats              int32
	isKnown, isPastHub bool
}

func (c *collector) collect(from transit.Berth, done <-chan struct{}) (part Index) {
	if len(c.VisitsTo(from)) == 0 {
		return part
	}
	c.isLocal, c.nodes, c.rides = !c.isHub[from], append(c.nodes[:0], node{Board: from}), c.rides[:0]
	clear(c.ids)
	q := transit.Query{Sources: []transit.End{{Berth: from}}, Departure: c.First, Window: c.Last - c.First, Latest: transit.Never / 2, Vehicles: transit.MostVehicles, Done: done}
	if !c.isLocal {
		q.Window = transit.Never / 2 // a journey may get to a hub at any later time
	}
	c.raptor.Explore(q, c.takeRound)

	part.nodes, part.seats = c.renumber(), c.seats
	for b, stages := range c.stagesTo {
		if len(stages) == 0 {
			continue
		}
		slices.Sort(stages)
		before := stage(0)
		for _, s := range stages {
			part.stages, before = binary.AppendUvarint(part.stages, uint64(s-before)), s
		}
		part.targets, c.stagesTo[b] = append(part.targets, target{transit.Berth(b), uint32(len(part.stages))}), stages[:0]
	}
	return part
}

// renumber orders the nodes by their berths. The patterns to one target change at few, so a query reads few parts of the index.
func (c *collector) renumber() []node {
	_, order := flat.Group(len(c.nodes), c.Berths+1, func(id uint32) uint32 { return uint32(c.nodes[id].Board+1) * min(id, 1) })
	newIDs := make([]stage, len(order))
	for id, was := range order {
		newIDs[was] = stage(2 * id)
	}
	moved := func(s stage) stage { return newIDs[s.node()] | s&1 }
	nodes := make([]node, len(order))
	for id, was := range order {
		nodes[id] = node{moved(c.nodes[was].Parent), c.nodes[was].Alight, c.nodes[was].Board}
	}
	for _, stages := range c.stagesTo {
		for i, s := range stages {
			stages[i] = moved(s)
		}
	}
	return nodes
}

// takeRound keeps the patterns of a round. A local search ends when all of them have changed at a hub.
func (c *collector) takeRound(trail *transit.Trail, improved []transit.Berth, exits []transit.Exit) (anyLeft bool) {
	c.rides = append(c.rides, make([]ride, trail.Len()-len(c.rides))...)
	for _, b := range improved {
		if r := c.rideOf(trail, exits[b]); !r.isPastHub {
			c.keep(b, r.stage)
			anyLeft, c.seats = true, max(c.seats, r.seats)
		}
	}
	return anyLeft
}

func (c *collector) keep(b transit.Berth, s stage) {
	if !slices.Contains(c.stagesTo[b], s) {
		c.stagesTo[b] = append(c.stagesTo[b], s)
	}
}

func (c *collector) rideOf(trail *transit.Trail, exit transit.Exit) ride {
	r := c.rides[exit.Boarding]
	if r.isKnown {
		return r
	}
	taken, before := trail.Ride(exit)
	if before != transit.Origin {
		r = c.rideOf(trail, before)
	}
	switch {
	case before == transit.Origin || r.isPastHub:
	case taken.Seated:
		r.stage, r.seats = r.stage|1, r.seats+1
	default:
		left, _ := trail.Ride(before)
		n := node{r.stage, c.HaltsOf(left.Run)[left.Alight].Alight, c.HaltsOf(taken.Run)[taken.Board].Board}
		if c.ids[n] == 0 {
			c.ids[n], c.nodes = uint32(len(c.nodes)), append(c.nodes, n)
		}
		c.seats = max(c.seats, r.seats)
		if r = (ride{stage: stage(2 * c.ids[n]), isPastHub: c.isLocal && c.isHub[n.Board]}); r.isPastHub {
			c.keep(transit.Nowhere, r.stage)
		}
	}
	r.isKnown = true
	c.rides[exit.Boarding] = r
	return r
}
