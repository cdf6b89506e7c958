package transferpatterns

import (
	"encoding/binary"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/engine/transit"
)

// An arc of a query graph stands for all direct connections to a berth, with or without those that stay seated on the way.
type arc struct {
	to          transit.Berth
	staysSeated bool
}

// A listedArc has the place of the one before it from the same berth. One list for all stays in the processor's cache.
type listedArc struct {
	arc
	before uint32
}

// A queryGraph is the union of the patterns between the ends of a query. Its changes are the schedule's own.
type queryGraph struct {
	*Index
	arcs            []listedArc // the first is none
	newest          []uint32    // per berth: the last of its arcs
	tails, hubs     transit.Set[transit.Berth]
	starts          []transit.Berth
	lists           []list
	followed, added sieve  // of nodes, and of arcs
	pending, rides  []step // a ride is a step from its own first berth
}

// A step is a stage of a pattern from a berth, with the berth that its ride leads to, or Nowhere if it ends at a hub.
type step struct {
	stage
	from, to transit.Berth
}

// A list is the patterns between two berths.
type list struct {
	from, to transit.Berth
	gaps     []byte
}

func newQueryGraph(x *Index) queryGraph {
	berths := len(x.sources) - 1
	return queryGraph{Index: x, arcs: make([]listedArc, 1), newest: make([]uint32, berths), tails: transit.NewSet[transit.Berth](berths), hubs: transit.NewSet[transit.Berth](berths)}
}

func (g *queryGraph) build(sources, targets []transit.End) {
	for _, b := range g.tails.Members {
		g.newest[b] = 0
	}
	g.arcs = g.arcs[:1]
	g.tails.Clear()
	g.hubs.Clear()
	g.followed, g.added = sieve{}, sieve{}
	g.starts = g.starts[:0]
	for _, source := range sources {
		g.starts = append(g.starts, source.Berth)
	}
	g.addPatterns(g.starts, targets)
	g.addPatterns(g.hubs.Members, targets) // whose patterns are whole, and so add no hubs
}

// addPatterns adds those from some berths. They lie all over a large index, and each read tells where the next is. So all
// berths take each step together, breadth first, and ask for the memory of their next step ahead.
func (g *queryGraph) addPatterns(berths []transit.Berth, targets []transit.End) {
	g.lists, g.pending = g.lists[:0], g.pending[:0]
	for _, from := range berths {
		for _, t := range targets {
			g.lists = append(g.lists, list{from: from, to: t.Berth})
		}
		g.lists = append(g.lists, list{from: from, to: transit.Nowhere})
	}
	for _, l := range g.lists {
		own := g.targetsOf(l.from)
		end := min(int(l.to)+1, len(own))
		lanes.PrefetchEnds(own[max(end-16, 0):end])
	}
	for i, l := range g.lists {
		g.lists[i].gaps = g.stagesBetween(l.from, l.to)
		lanes.Prefetch(g.lists[i].gaps)
	}
	for _, l := range g.lists {
		for s := stage(0); len(l.gaps) > 0; {
			gap, size := binary.Uvarint(l.gaps)
			s, l.gaps = s+stage(gap), l.gaps[size:]
			g.await(step{s, l.from, l.to})
		}
	}
	g.follow()
}

// follow takes the pending steps back to their sources, and adds an arc for each ride on the way. It appends every step
// and ride, and keeps only the new ones, since which those are cannot be foreseen.
func (g *queryGraph) follow() {
	pending, rides := g.pending, g.rides[:0]
	for done := 0; done != len(pending); done++ { // which grows meanwhile
		p := pending[done]
		nodes := g.sources[p.from].Nodes
		n := g.nodes[nodes+uint64(p.node())]
		isNewRide := g.added.add(uint64(n.Board)<<33 | uint64(p.to)<<1 | uint64(p.stage&1))
		rides = append(rides, step{p.stage, n.Board, p.to})[:len(rides)+isNewRide]
		goesOn := g.followed.add(nodes+uint64(p.node())) & lanes.IsLess(0, p.node())
		pending = append(pending, step{n.Parent, p.from, n.Alight})[:len(pending)+goesOn]
		lanes.PrefetchEnds(g.nodes[nodes+uint64(n.Parent.node()):][:1])
	}
	for _, r := range rides {
		if r.to == transit.Nowhere {
			g.hubs.Add(r.from)
			continue
		}
		g.arcs = append(g.arcs, listedArc{arc{r.to, r.staysSeated()}, g.newest[r.from]})
		g.newest[r.from] = uint32(len(g.arcs) - 1)
		g.tails.Add(r.from)
	}
	g.pending, g.rides = pending, rides
}

// A sieve remembers keys, and forgets some. That does no harm where a thing may as well be done twice.
type sieve [1 << sieveBits]uint64

const sieveBits = 10

// add returns 1 if a key seems new, and else 0. The key zero may not.
func (s *sieve) add(key uint64) int {
	const goldenRatio = 0x9e3779b97f4a7c15
	slot := &s[key*goldenRatio>>(64-sieveBits)]
	differs := *slot ^ key
	*slot = key
	return int((differs | -differs) >> 63)
}

func (g *queryGraph) await(s step) {
	g.pending = append(g.pending, s)
	lanes.PrefetchEnds(g.nodes[g.sources[s.from].Nodes+uint64(s.node()):][:1])
}

func (x *Index) targetsOf(from transit.Berth) []target {
	return x.targets[x.sources[from].Targets:x.sources[from+1].Targets]
}

// stagesBetween returns the gaps between the last stages of the patterns from one berth to another, as varints.
func (x *Index) stagesBetween(from, to transit.Berth) []byte {
	targets := x.targetsOf(from)
	// Nearly all berths are targets, so one is seldom far before its own number.
	i := min(int(to), len(targets)-1)
	for step := 1; i > 0 && targets[i].Berth > to; step *= 2 {
		i = max(i-step, 0)
	}
	for i >= 0 && i+1 < len(targets) && targets[i].Berth < to {
		i++
	}
	if i < 0 || targets[i].Berth != to {
		return nil
	}
	gaps := x.stages[x.sources[from].Stages:][:targets[i].End]
	if i > 0 {
		gaps = gaps[targets[i-1].End:]
	}
	return gaps
}

// Exhibit implements transit.Exhibitor.
func (g *queryGraph) Exhibit() []trace.Figure {
	var links []trace.Link
	var tails, hubs []graph.Vertex
	for _, b := range g.tails.Members {
		tails = append(tails, graph.Vertex(b))
		for i := g.newest[b]; i != 0; i = g.arcs[i].before {
			links = append(links, transit.LinkOf(b, g.arcs[i].to))
		}
	}
	for _, b := range g.hubs.Members {
		hubs = append(hubs, graph.Vertex(b))
	}
	return []trace.Figure{trace.Links("Arcs of the query graph", trace.Faint, links...), trace.Dots("Stops to board at", trace.Plain, tails...), trace.Dots("Hubs", trace.Strong, hubs...)}
}
