// Package mcraptor finds the journeys that are Pareto-optimal in arrival, vehicles and one burden
// more: walking time, reliability or fare zones. It is McRAPTOR (Delling, Pajor and Werneck, 2015).
//
// It is RAPTOR with a bag of labels wherever that has one. A pattern is scanned
// with a bag too: of the runs that are worth being on, each for its load.
package mcraptor

import "github.com/routescope/routescope/internal/engine/transit"

// A Searcher implements transit.Searcher, for queries without a window.
type Searcher struct {
	*transit.Schedule
	query  transit.Query
	answer transit.Answer
	egress transit.Walks
	trail  transit.Trail
	exits  []transit.Exit
	sets   transit.Load // of the query's burden
	walks  transit.Load // 1 if walking is the burden, else 0

	arrivals, ready []bag // per berth
	target, aboard  bag
	rides           []ride                // of the pattern in hand
	seated          map[transit.RunID]bag // the loads with which each run was entered without a change
	deadlines       [][]transit.Time

	round                     int32
	firstExit                 exitID // of the round
	waiting                   []label
	waitingAt                 []span // per berth
	touched, arrived, readied transit.Set[transit.Berth]
	worklist                  transit.Worklist
}

// A span is a part of a list.
type span struct{ first, end uint32 }

// NewSearcher returns a searcher for a schedule.
func NewSearcher(s *transit.Schedule) *Searcher {
	set := func() transit.Set[transit.Berth] { return transit.NewSet[transit.Berth](s.Berths) }
	return &Searcher{
		Schedule: s, arrivals: make([]bag, s.Berths), ready: make([]bag, s.Berths), seated: map[transit.RunID]bag{},
		waitingAt: make([]span, s.Berths), touched: set(), arrived: set(), readied: set(), worklist: transit.NewWorklist(s),
	}
}

// Search implements transit.Searcher.
func (s *Searcher) Search(q transit.Query) transit.Answer { return s.SearchWithin(q, nil) }

// SearchWithin is Search with the help of RAPTOR's ReadyTimes from the targets on the mirrored schedule. They tell
// how late each berth may be reached, which confines the search to a narrow corridor (Delling, Dibbelt and Pajor, 2019).
func (s *Searcher) SearchWithin(q transit.Query, mirroredReadyTimes [][]transit.Time) transit.Answer {
	s.start(q, mirroredReadyTimes)
	for s.round = 1; int(s.round) <= q.Vehicles && len(s.readied.Members) > 0 && !q.IsCancelled(); s.round++ {
		s.scanPatterns()
		for _, l := range s.target {
			if l.exit >= s.firstExit {
				s.answer.Itineraries = append(s.answer.Itineraries, s.trail.Itinerary(s.Schedule, &s.query, s.exits[l.exit]))
			}
		}
		s.readied.Clear()
		s.change()
	}
	return s.answer
}

func (s *Searcher) start(q transit.Query, deadlines [][]transit.Time) {
	s.query, s.answer, s.deadlines, s.target = q, transit.Answer{}, deadlines, s.target[:0]
	s.egress.Set(s.Berths, q.Targets)
	s.trail.Clear()
	s.exits, s.firstExit = append(s.exits[:0], transit.Origin), 0
	for _, b := range s.touched.Members {
		s.arrivals[b], s.ready[b] = s.arrivals[b][:0], s.ready[b][:0]
	}
	s.touched.Clear()
	s.readied.Clear()
	clear(s.seated)
	if s.sets, s.walks = q.Burden.Sets(), 0; q.Burden.Criterion == transit.Walking {
		s.walks = 1
	}
	for _, source := range q.Sources {
		s.put(&s.ready[source.Berth], label{time: q.Departure + source.Walk, load: s.walked(0, source.Walk)})
		s.touched.Add(source.Berth)
		s.readied.Add(source.Berth)
	}
}

func (s *Searcher) walked(load transit.Load, walk transit.Time) transit.Load {
	return load + s.walks*transit.Load(walk)
}

// isHopeless reports whether nothing that follows from a label can be new at the target.
func (s *Searcher) isHopeless(time transit.Time, load transit.Load) bool {
	return time+s.egress.Least > s.query.Latest || s.covers(s.target, time+s.egress.Least, s.walked(load, s.egress.Least))
}

// change relaxes the transfers from the labels that this round has added.
func (s *Searcher) change() {
	for _, b := range s.arrived.Members {
		s.touched.Add(b)
		for _, l := range s.arrivals[b].since(s.firstExit) {
			for _, t := range s.TransfersFrom(b) {
				time, load := l.time+t.Duration, s.walked(l.load, t.Walk)
				if s.query.Burden.Criterion == transit.Reliability && !s.Guaranteed[[2]transit.Berth{b, t.To}] {
					load |= transit.Exposed
				}
				if !s.covers(s.ready[t.To], time, load) && !s.isHopeless(time, s.walked(l.load, t.Walk)) {
					s.put(&s.ready[t.To], label{load, time, l.exit})
					s.readied.Add(t.To)
				}
			}
		}
	}
	for _, b := range s.readied.Members {
		s.touched.Add(b)
	}
}
