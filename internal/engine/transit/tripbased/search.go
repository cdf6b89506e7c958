package tripbased

import (
	"github.com/routescope/routescope/internal/engine/transit"
)

// reached is how far the search has got with up to some number of vehicles.
type reached struct {
	earliest    []mark          // per halt
	followed    []transit.RunID // per pattern: the first run whose links have been followed
	seated      transit.Set[transit.RunID]
	firstSeated []transit.RunID // per pattern
	target      transit.Time
}

// An exit is where a pattern can be left for the target.
type exit struct {
	position uint16
	walk     transit.Time
}

// A Searcher implements transit.Searcher.
type Searcher struct {
	*transit.Schedule
	transfers  *Transfers
	firstEvent []uint32
	halts

	query     transit.Query
	answer    transit.Answer
	leastWalk transit.Time
	exits     [][]exit // per pattern
	hasExits  transit.Set[transit.PatternID]
	segments  []segment
	changing

	// Outside a profile search, one set of labels serves all rounds.
	layers []*reached
	depth  int
	now    []*reached // those that the round in hand marks: its own, and those for more vehicles
}

// NewSearcher returns a searcher for a schedule with its transfers.
func NewSearcher(g transit.Ground, t *Transfers) *Searcher {
	s := &Searcher{Schedule: g.Schedule, transfers: t, firstEvent: g.FirstEvents()}
	s.halts = newHalts(g.Schedule, s.firstEvent)
	s.exits, s.hasExits = make([][]exit, len(g.Patterns)), transit.NewSet[transit.PatternID](len(g.Patterns))
	return s
}

// Search implements transit.Searcher. A profile is one search for each departure, the latest first, with the labels kept.
func (s *Searcher) Search(q transit.Query) transit.Answer {
	s.query, s.answer, s.depth = q, transit.Answer{}, 0
	s.findExits()
	if q.Window == 0 {
		s.searchFrom(q.Departure, q.Sources)
	} else {
		s.Departures(q)(s.searchFrom)
	}
	s.answer.Itineraries = q.Select(s.answer.Itineraries)
	return s.answer
}

func (s *Searcher) findExits() {
	for _, id := range s.hasExits.Members {
		s.exits[id] = s.exits[id][:0]
	}
	s.hasExits.Clear()
	s.leastWalk = transit.Never
	for _, target := range s.query.Targets {
		s.leastWalk = min(s.leastWalk, target.Walk)
		for _, visit := range s.ExitsAt(target.Berth) {
			s.exits[visit.Pattern] = append(s.exits[visit.Pattern], exit{uint16(visit.Position), target.Walk})
			s.hasExits.Add(visit.Pattern)
		}
	}
}

// turnTo chooses the labels for a round, from 1.
func (s *Searcher) turnTo(round int) {
	if s.query.Window == 0 {
		round = 1
	}
	if round > len(s.layers) {
		s.layers = append(s.layers, &reached{seated: transit.NewSet[transit.RunID](len(s.Runs))})
	}
	if l := s.layers[round-1]; round > s.depth {
		l.earliest, l.target = append(l.earliest[:0], s.unreached...), s.query.Latest+1
		if s.depth++; round > 1 {
			copy(l.earliest, s.layers[round-2].earliest)
			l.target = s.layers[round-2].target
		}
		l.followed = append(l.followed[:0], s.unfollowed...)
		transit.Refill(&l.firstSeated, len(s.Patterns), transit.NoRun)
		l.seated.Clear()
	}
	s.now = s.layers[round-1 : s.depth]
}

func (s *Searcher) searchFrom(departure transit.Time, sources []transit.End) bool {
	if r := s.query.Recorder; r != nil && s.query.Window > 0 {
		r.Leaving = departure
	}
	s.segments = s.segments[:0]
	s.turnTo(1)
	s.setOut(departure, sources)
	for round, before := 1, -1; ; round++ {
		first := len(s.segments)
		if s.board(before); len(s.segments) == first {
			break
		}
		s.followLinks(first)
		if s.finish(first, round); round == s.query.Vehicles {
			break
		}
		s.turnTo(round + 1)
		s.change(first)
		before = first
	}
	return !s.query.IsCancelled()
}

// finish sees which of a round's segments gets to the target first.
func (s *Searcher) finish(first, round int) {
	best, by, at := s.now[0].target, -1, uint16(0)
	for i, g := range s.segments[first:] {
		if !s.hasExits.Has(g.pattern) {
			continue
		}
		for _, e := range s.exits[g.pattern] {
			if g.board < e.position && e.position <= g.last && s.Arrival(g.run, int(e.position))+e.walk < best {
				best, by, at = s.Arrival(g.run, int(e.position))+e.walk, first+i, e.position
			}
		}
	}
	if by >= 0 {
		for _, l := range s.now {
			l.target = min(l.target, best)
		}
		s.answer.Itineraries = append(s.answer.Itineraries, s.itinerary(by, int(at)))
	}
	if r := s.query.Recorder; r != nil {
		for i, g := range s.segments[first:] {
			if g.board < g.last && s.Arrival(g.run, int(g.board)+1)+s.leastWalk < best || first+i == by {
				r.AddRide(transit.Ride{Run: g.run, Board: int(g.board), Alight: int(g.last)}, round)
			}
		}
	}
}
