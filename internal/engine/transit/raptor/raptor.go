// Package raptor finds Pareto-optimal journeys with RAPTOR, and profiles with rRAPTOR (Delling, Pajor and Werneck, 2015).
//
// Round k finds the earliest arrivals with k vehicles. It scans, once each, the patterns that serve a stop which the
// last round improved, always riding the earliest run that can be caught. No priority queue is needed.
//
// A berth has two labels here: when a vehicle can arrive, and when the traveller can be ready to board. Keeping them
// apart makes one footpath between two rides exact, without closing the footpaths transitively.
package raptor

import (
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/transit"
)

// labels are the best times with up to some number of vehicles.
type labels struct {
	arrival, ready []transit.Time // per berth
	readyAfter     []transit.Exit
	target         transit.Time

	// For staying seated: the runs that have been entered so, and for each pattern the first of them, and the first run whose links have been followed.
	seated                transit.Set[transit.RunID]
	firstSeated, followed []transit.RunID
}

// A Searcher implements transit.Searcher.
type Searcher struct {
	*transit.Schedule
	query    transit.Query
	answer   transit.Answer
	egress   transit.Walks
	trail    transit.Trail
	layers   []*labels // only the first, unless a profile is asked for
	depth    int       // how many are in use
	explorer Explorer

	// The state of the current round.
	round            int
	before, now      *labels
	horizon          transit.Time   // no arrival from then on can improve the target
	finish           transit.Berth  // at which the round has improved the target, if any
	fresh            []transit.Time // the ready times that the last round has improved, and else Never: the others have had their turn
	arrivedBy        []transit.Exit
	arrived, readied transit.Set[transit.Berth]
	worklist         transit.Worklist
	transfers        []transit.Transfer
}

// NewSearcher returns a searcher for a schedule.
func NewSearcher(s *transit.Schedule) *Searcher {
	return &Searcher{
		Schedule: s, fresh: slices.Repeat([]transit.Time{transit.Never}, s.Berths), arrivedBy: make([]transit.Exit, s.Berths), worklist: transit.NewWorklist(s),
		arrived: transit.NewSet[transit.Berth](s.Berths), readied: transit.NewSet[transit.Berth](s.Berths),
	}
}

// Search implements transit.Searcher.
func (s *Searcher) Search(q transit.Query) transit.Answer {
	if q.Window > 0 {
		s.profile(q)
	} else {
		// One set of labels serves all rounds, since those for boarding change only after a round's rides.
		s.start(q)
		s.setOut(q.Sources, q.Departure)
		for s.round = 1; s.round <= q.Vehicles && len(s.readied.Members) > 0; s.round++ {
			s.runRound(s.layers[0], s.layers[0])
		}
	}
	s.answer.Itineraries = q.Select(s.answer.Itineraries)
	return s.answer
}

// ReadyTimes gives, for each number of vehicles below q.Vehicles, when each berth can be left at the earliest. It ignores the targets.
func (s *Searcher) ReadyTimes(q transit.Query) [][]transit.Time {
	q.Targets = nil
	s.start(q)
	s.egress.Least = 0
	s.setOut(q.Sources, q.Departure)
	times := [][]transit.Time{slices.Clone(s.layers[0].ready)}
	for s.round = 1; s.round < q.Vehicles; s.round++ {
		s.runRound(s.layers[0], s.layers[0])
		times = append(times, slices.Clone(s.layers[0].ready))
	}
	return times
}

// Arrivals gives the earliest arrival of a vehicle at each berth. It ignores the targets, and is valid until the next search.
func (s *Searcher) Arrivals(q transit.Query) []transit.Time {
	q.Targets = nil
	s.start(q)
	s.egress.Least = 0
	s.setOut(q.Sources, q.Departure)
	for s.round = 1; s.round <= q.Vehicles && len(s.readied.Members) > 0; s.round++ {
		s.runRound(s.layers[0], s.layers[0])
	}
	return s.layers[0].arrival
}

func (s *Searcher) start(q transit.Query) {
	s.query, s.answer, s.depth = q, transit.Answer{}, 0
	s.egress.Set(s.Berths, q.Targets)
	s.trail.Clear()
	s.deepen()
}

// deepen adds the labels for one more vehicle, which start as those for one fewer.
func (s *Searcher) deepen() {
	if s.depth == len(s.layers) {
		s.layers = append(s.layers, &labels{
			arrival: make([]transit.Time, s.Berths), ready: make([]transit.Time, s.Berths), readyAfter: make([]transit.Exit, s.Berths),
			seated: transit.NewSet[transit.RunID](len(s.Runs)),
		})
	}
	l := s.layers[s.depth]
	transit.Refill(&l.followed, len(s.Patterns), transit.RunID(len(s.Runs)))
	transit.Refill(&l.firstSeated, len(s.Patterns), transit.NoRun)
	l.seated.Clear()
	if s.depth++; s.depth > 2 {
		fewer := s.layers[s.depth-2]
		copy(l.arrival, fewer.arrival)
		copy(l.ready, fewer.ready)
		copy(l.readyAfter, fewer.readyAfter)
		l.target = fewer.target
		return
	}
	flat.Fill(l.arrival, transit.Never)
	flat.Fill(l.ready, transit.Never)
	l.arrival[transit.Nowhere], l.target = -transit.Never, s.query.Latest+1
}

// setOut walks from the start to some berths.
func (s *Searcher) setOut(sources []transit.End, departure transit.Time) {
	s.readied.Clear()
	for _, source := range sources {
		s.layers[0].ready[source.Berth], s.layers[0].readyAfter[source.Berth] = departure+source.Walk, transit.Origin
		s.readied.Add(source.Berth)
	}
}

// runRound rides from the berths that the last round has readied, and then changes at those that the rides have improved.
func (s *Searcher) runRound(before, now *labels) {
	s.before, s.now, s.horizon, s.finish = before, now, now.target-s.egress.Least, transit.Nowhere
	s.arrived.Clear()
	for _, b := range s.readied.Members {
		s.fresh[b] = before.ready[b]
	}
	if len(s.readied.Members) > s.Berths/6 {
		// So many berths serve nearly all patterns, and listing those would take longer than looking at the rest.
		for pattern := range transit.PatternID(len(s.Patterns)) {
			s.scan(pattern, 0)
		}
	} else {
		for pattern, from := range s.worklist.Drain(s.Schedule, s.readied.Members) {
			s.scan(pattern, from)
		}
	}
	for _, b := range s.readied.Members {
		s.fresh[b] = transit.Never
	}
	s.readied.Clear()
	if s.finish != transit.Nowhere {
		now.target = s.horizon + s.egress.Least
		s.answer.Itineraries = append(s.answer.Itineraries, s.trail.Itinerary(s.Schedule, &s.query, s.arrivedBy[s.finish]))
	}
	s.change(now.target - s.egress.Least)
}

// change relaxes the transfers from the improved berths, in batches that stay in the processor's cache.
func (s *Searcher) change(horizon transit.Time) {
	for berths := range slices.Chunk(s.arrived.Members, 64) {
		s.transfers = s.AppendTransfers(s.transfers[:0], berths)
		s.relax(s.transfers, horizon)
	}
}

// relax overwrites its list. Which transfers gain is unpredictable, so it picks those without a branch.
func (s *Searcher) relax(transfers []transit.Transfer, horizon transit.Time) {
	s.answer.Compared += len(transfers)
	arrival, ready, count := s.now.arrival, s.now.ready, 0
	for _, t := range transfers {
		time, old := arrival[t.From]+t.Duration, ready[t.To]
		improves := lanes.IsLess(time, min(old, horizon))
		ready[t.To], transfers[count] = old+(time-old)&-transit.Time(improves), t
		count += improves
	}
	for _, t := range transfers[:count] {
		s.now.readyAfter[t.To] = s.arrivedBy[t.From]
		s.readied.Add(t.To)
	}
}
