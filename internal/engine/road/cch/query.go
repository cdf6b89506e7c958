package cch

import (
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/road"
	"github.com/routescope/routescope/internal/engine/trace"
)

// A Searcher implements road.Searcher.
type Searcher struct {
	*Topology
	Metric
	sides  [2]climb
	summit rank
	unpacking
}

// NewSearcher returns a searcher for a topology and one of its metrics.
func NewSearcher(t *Topology, m *Metric) *Searcher {
	s := &Searcher{Topology: t, Metric: *m}
	for side := range s.sides {
		s.sides[side].costs = make([]graph.Weight, len(t.rankOf))
	}
	return s
}

// Search implements road.Searcher.
func (s *Searcher) Search(q road.Query) road.Answer {
	forward, backward := &s.sides[trace.Forward], &s.sides[trace.Backward]
	forward.start(s.Topology, q.Sources, s.weights[trace.Forward])
	backward.start(s.Topology, q.Targets, s.weights[trace.Backward])
	best, pending := graph.Infinity, [2][]rank{forward.visited, backward.visited}
	s.summit = noRank
	for len(pending[0])+len(pending[1]) > 0 {
		next := [2]rank{firstOf(pending[0]), firstOf(pending[1])}
		r := min(next[0], next[1])
		for side := range trace.Side(2) {
			if next[side] == r {
				s.sides[side].moveTo(r, s.above(r))
			}
		}
		if next[0] == next[1] && forward.costs[r]+backward.costs[r] < best {
			best, s.summit = forward.costs[r]+backward.costs[r], r
		}
		for side := range trace.Side(2) {
			if next[side] != r {
				continue
			}
			pending[side] = pending[side][1:]
			// A vertex that alone costs as much as the best path cannot improve it (Buchhold, Sanders and Wagner, 2019).
			costs, kind := s.sides[side].costs, trace.Pruned
			if costs[r] < best {
				s.sides[side].relax(costs[r], s.weights[side][:s.firstEdge[r+1]])
				kind = trace.Scanned
			}
			if q.Recorder.IsOn() {
				q.Recorder.Unqueued(kind, side, s.parentOf(r, side), s.vertexOf[r], costs[r])
			}
		}
		if q.Recorder.IsOn() && s.summit == r {
			q.Recorder.Best(trace.Met, s.vertexOf[r], best)
		}
	}
	return road.Answer{Cost: best, Scanned: len(forward.visited) + len(backward.visited)}
}

func firstOf(ranks []rank) rank {
	if len(ranks) == 0 {
		return noRank
	}
	return ranks[0]
}
