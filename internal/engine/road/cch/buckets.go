package cch

import (
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/trace"
)

// Laden is a cost that carries a load, such as the time that a path takes. Sums add both, and comparisons go by cost.
type Laden uint64

// NoPath is the laden weight of no path.
const NoPath = Laden(graph.Infinity) << 32

// Load returns a cost with its load.
func Load(cost graph.Weight, load uint32) Laden { return min(Laden(cost)<<32|Laden(load), NoPath) }

// Load is the load.
func (l Laden) Load() uint32 { return uint32(l) }

// A LadenEnd is a road.End with a load.
type LadenEnd struct {
	Vertex graph.Vertex
	Offset Laden
}

// A LadenMetric is a Metric with loads.
type LadenMetric struct{ weights [2][]Laden }

// CustomizeLaden applies the laden weight of each arc, on all cores.
func (t *Topology) CustomizeLaden(weightOf func(arc int) Laden) *LadenMetric {
	return &LadenMetric{customize(t, NoPath, weightOf).weights}
}

// Buckets find the costs from any source to many targets (Knopp et al., 2007). Each target has left
// a note wherever its search climbed to, and a source reads the notes along its own climb. They are immutable.
type Buckets struct {
	topology *Topology
	metric   *LadenMetric
	first    []uint32 // by rank
	targets  []uint32
	costs    []Laden
}

// A Climber is the scratch space of one goroutine.
type Climber struct {
	costs []Laden
	ranks []rank
}

// NewClimber returns a climber for a topology.
func (t *Topology) NewClimber() *Climber {
	return &Climber{costs: slices.Repeat([]Laden{NoPath}, len(t.rankOf))}
}

func (b *Buckets) climb(c *Climber, ends []LadenEnd, side trace.Side, visit func(rank, Laden)) {
	t := b.topology
	for _, end := range ends {
		c.costs[t.rankOf[end.Vertex]] = min(c.costs[t.rankOf[end.Vertex]], end.Offset)
	}
	c.ranks = t.ancestry(c.ranks, len(ends), func(i int) graph.Vertex { return ends[i].Vertex })
	for _, r := range c.ranks {
		if cost := c.costs[r]; cost < NoPath {
			relax(c.costs, cost, t.above(r), b.metric.weights[side][t.firstEdge[r]:])
			c.costs[r] = NoPath
			visit(r, cost)
		}
	}
}

// NewBuckets leaves the notes of some targets, each of which is a set of ends.
func NewBuckets(t *Topology, m *LadenMetric, targets [][]LadenEnd) *Buckets {
	b, climber := &Buckets{topology: t, metric: m}, t.NewClimber()
	var ranks []rank
	var owners []uint32
	var costs []Laden
	for i, ends := range targets {
		b.climb(climber, ends, trace.Backward, func(r rank, cost Laden) {
			ranks, owners, costs = append(ranks, r), append(owners, uint32(i)), append(costs, cost)
		})
	}
	var order []uint32
	b.first, order = flat.Group(len(ranks), len(t.rankOf), func(i uint32) rank { return ranks[i] })
	b.targets, b.costs = make([]uint32, len(order)), make([]Laden, len(order))
	for i, was := range order {
		b.targets[i], b.costs[i] = owners[was], costs[was]
	}
	return b
}

// Fill sets a row to the cost from a source to each target.
func (b *Buckets) Fill(row []Laden, c *Climber, source []LadenEnd) {
	for i := range row {
		row[i] = NoPath
	}
	b.climb(c, source, trace.Forward, func(r rank, cost Laden) {
		targets := b.targets[b.first[r]:b.first[r+1]]
		for i, rest := range b.costs[b.first[r]:][:len(targets)] {
			row[targets[i]] = min(row[targets[i]], cost+rest)
		}
	})
}

// relax is where a climb spends its time. Inlined, it would lose its registers to the caller's variables.
//
//go:noinline
func relax[W weight](costs []W, cost W, ends []rank, weights []W) {
	weights = weights[:len(ends)]
	for ; len(ends) >= 4 && len(weights) >= 4; ends, weights = ends[4:], weights[4:] {
		a, b, c, d := &costs[ends[0]], &costs[ends[1]], &costs[ends[2]], &costs[ends[3]]
		*a, *b, *c, *d = min(*a, cost+weights[0]), min(*b, cost+weights[1]), min(*c, cost+weights[2]), min(*d, cost+weights[3])
	}
	for i, r := range ends {
		costs[r] = min(costs[r], cost+weights[i])
	}
}
