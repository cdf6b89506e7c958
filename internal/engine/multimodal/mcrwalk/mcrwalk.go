// Package mcrwalk is MCR for journeys on foot and by transit alone, which are Pareto-optimal in arrival, vehicles and walking.
//
// It gives the answers of package mcr, in a quarter of the time: with no fare and no automaton a label is one
// number, and the streets need no bags at all.
package mcrwalk

import (
	"context"
	"slices"

	"github.com/routescope/routescope/internal/data/street"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/multimodal"
	"github.com/routescope/routescope/internal/engine/transit"
)

// Takes reports whether a query is one for this package.
func Takes(q *multimodal.Query) bool { return q.IsWalkAndRide() && q.Buckets == multimodal.Burden{} }

// A label is a traveller at a vertex, a berth or the target.
type label struct {
	key
	at   uint32
	from graph.Vertex // the one before, or NoVertex for one who is not coming from the streets
	foot footholdID
}

// A foothold is where a traveller is on foot from: after a ride, or at the start.
type foothold struct {
	key
	port multimodal.Port
	exit exit
}

type footholdID int32

// A finish is a label at the target, by way of a port or the door.
type finish struct {
	label
	port multimodal.Port
}

// A Searcher implements multimodal.Searcher, for the queries that it takes. The zero value is ready for use.
type Searcher struct {
	multimodal.Query
	answer  multimodal.Answer
	round   int
	longest multimodal.Time // since the departure

	footholds []foothold
	target    bag
	finishes  []finish // of this round
	streets
	rides
}

// Search implements multimodal.Searcher.
func (s *Searcher) Search(ctx context.Context, q multimodal.Query) (multimodal.Answer, error) {
	s.Query, s.answer, s.round, s.longest = q, multimodal.Answer{}, 0, q.Latest-q.Departure
	if s.longest < 0 {
		return s.answer, nil
	}
	s.footholds, s.target, s.finishes = s.footholds[:0], s.target[:0], s.finishes[:0]
	s.resetStreets()
	s.resetRides()
	for s.setOut(); ; {
		s.scanStreets(ctx)
		for _, f := range s.finishes {
			if slices.Contains(s.target, s.rounded(f.key)) {
				s.answer.Itineraries = append(s.answer.Itineraries, s.itinerary(f))
			}
		}
		if s.round++; len(s.readied.Members) == 0 || s.answer.IsCutShort || ctx.Err() != nil {
			return s.answer, ctx.Err()
		}
		first := len(s.footholds)
		s.finishes = s.finishes[:0]
		s.scanPatterns()
		for id := first; id < len(s.footholds); id++ {
			s.change(footholdID(id))
		}
	}
}

func (s *Searcher) standAt(f foothold) footholdID {
	s.footholds = append(s.footholds, f)
	return footholdID(len(s.footholds) - 1)
}

func (s *Searcher) setOut() {
	start := &s.Terminals[0]
	for _, port := range start.Ports {
		l := label{from: graph.NoVertex, foot: s.standAt(foothold{port: port, exit: noExit})}
		s.arrive(l, port)
		s.stepOut(l, port)
	}
	if lead, possible := s.threshold(0, multimodal.Door); possible && start.Ports == nil {
		l := label{key: lead, from: graph.NoVertex, foot: s.standAt(foothold{port: multimodal.Door, exit: noExit})}
		for _, end := range start.Ends[street.Foot] {
			s.enqueue(label{l.key + s.step(end.Offset), uint32(end.Vertex), l.from, l.foot})
		}
		s.walkToDoor(l, s.Direct[street.Foot])
	}
}

// threshold is what it takes to get onto the streets, or off them, at a port or the door.
func (s *Searcher) threshold(side int, at multimodal.Port) (k key, possible bool) {
	lead, handling, possible := s.Threshold(multimodal.Walk, side, at)
	return keyOf(lead+handling, lead), possible
}

// arrive takes a label that is at a port and has not ridden there: it may be at the target, and it may board.
func (s *Searcher) arrive(l label, port multimodal.Port) {
	if slices.Contains(s.Terminals[1].Ports, port) {
		s.finish(l, port)
	}
	for _, berth := range s.BerthsAt[port] {
		ready := l
		if s.round > 0 {
			ready.key += keyOf(s.Changes[berth], 0)
		}
		s.await(ready, berth)
	}
}

// change takes a traveller on from where they have alighted, unless a later pattern of the round has done better.
func (s *Searcher) change(id footholdID) {
	f := s.footholds[id]
	if !slices.Contains(s.arrivals[f.exit.berth], f.key) {
		return
	}
	for _, t := range s.TransfersFrom(f.exit.berth) {
		s.await(label{key: f.key + keyOf(multimodal.TimeOf(t.Duration), multimodal.TimeOf(t.Walk)), from: graph.NoVertex, foot: id}, t.To)
	}
	l := label{key: f.key, from: graph.NoVertex, foot: id}
	if slices.Contains(s.Terminals[1].Ports, f.port) {
		s.finish(l, f.port)
	}
	s.stepOut(l, f.port)
}

// rounded has the time of a key as a whole second of the schedule.
func (s *Searcher) rounded(k key) key {
	return keyOf(multimodal.TimeOf((s.Departure+k.time()).Seconds())-s.Departure, k.effort())
}

func (s *Searcher) finish(l label, port multimodal.Port) {
	if k := s.rounded(l.key); s.isInTime(l.key) && !s.target.covers(k) {
		s.target.put(k)
		s.finishes = append(s.finishes, finish{l, port})
	}
}

func (s *Searcher) isInTime(k key) bool { return k>>32 <= key(s.longest) }

// itinerary follows the footholds back. The length of each walk is read from the effort that it has added.
func (s *Searcher) itinerary(f finish) multimodal.Itinerary {
	var legs []multimodal.Leg
	for l, port := f.label, f.port; ; {
		foot := s.footholds[l.foot]
		if l.from != graph.NoVertex || port == multimodal.Door {
			out, _ := s.threshold(0, foot.port)
			in, _ := s.threshold(1, port)
			moving := l.effort() - foot.effort() - out.effort() - in.effort()
			legs = append(legs, multimodal.Leg{From: foot.port, To: port, Weight: graph.Weight(moving / s.Terms[multimodal.Walk].PerWeight)})
		}
		if foot.exit == noExit {
			break
		}
		for exit := foot.exit.Exit; ; {
			ride, before := s.trail.Ride(exit)
			if legs, exit = append(legs, multimodal.Leg{Mode: multimodal.Transit, Ride: ride}), before; !ride.Seated {
				l = s.boarders[before.Position]
				port = s.PortOf[transit.Berth(l.at)]
				break
			}
		}
	}
	slices.Reverse(legs)
	it, _ := s.Follow(legs) // the tests and the benchmark are where this is doubted
	return it
}
