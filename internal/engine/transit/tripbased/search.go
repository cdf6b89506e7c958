package tripbased

import (
	"math"
	"slices"
	"sort"

	"github.com/routescope/routescope/internal/engine/transit"
)

// A span is a part of a run: it can be left after board, up to last.
type span struct{ board, last uint16 }

// A segment is a span that the search has got onto. With more than four fields, the compiler would not keep it in registers.
type segment struct {
	run transit.RunID
	span
	parent int32  // the segment before, or -1
	via    uint32 // the transfer from that, or one of the two below
}

const (
	viaLink    = math.MaxUint32 - iota // staying seated
	viaWaiting                         // the parent's boarding, but of a later run
)

// reached is how far the search has got with up to some number of vehicles.
type reached struct {
	from        []uint16        // per run: the first position at which it, or an earlier run of its pattern, has been boarded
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
	transfers    *Transfers
	positionBits uint8
	firstEvent   []uint32
	unreached    []uint16 // per run: its last position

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
	s := &Searcher{Schedule: g.Schedule, transfers: t, positionBits: positionBits(g.Schedule), firstEvent: g.FirstEvents(), unreached: make([]uint16, len(g.Runs))}
	s.exits, s.hasExits = make([][]exit, len(g.Patterns)), transit.NewSet[transit.PatternID](len(g.Patterns))
	for run := range transit.RunID(len(g.Runs)) {
		s.unreached[run] = uint16(len(g.HaltsOf(run)) - 1)
	}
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
		l.from, l.target = append(l.from[:0], s.unreached...), s.query.Latest+1
		if s.depth++; round > 1 {
			copy(l.from, s.layers[round-2].from)
			l.target = s.layers[round-2].target
		}
		transit.Refill(&l.followed, len(s.Patterns), transit.NoRun)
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
	for _, source := range sources {
		for _, visit := range s.VisitsTo(source.Berth) {
			p := &s.Patterns[visit.Pattern]
			if run := s.Earliest(p.First, p.End, int(visit.Position), departure+source.Walk); run < p.End && uint16(visit.Position) < s.now[0].from[run] {
				s.enqueue(run, uint16(visit.Position), -1, 0)
			}
		}
	}
	for round, first := 1, 0; first < len(s.segments); round++ {
		end := len(s.segments)
		s.trim(first)
		if s.finish(round); round == s.query.Vehicles {
			break
		}
		s.turnTo(round + 1)
		s.change()
		first = end
	}
	return !s.query.IsCancelled()
}

// enqueue boards a run before the position at which it has been reached so far.
func (s *Searcher) enqueue(run transit.RunID, position uint16, parent int32, via uint32) {
	pattern := s.PatternOf[run]
	p := &s.Patterns[pattern]
	s.segments = append(s.segments, segment{run, span{position, s.now[0].from[run]}, parent, via})
	for _, l := range s.now {
		lower(l.from[run:p.End], position)
	}
	// Any later run can be caught too, and may go on where this one does not.
	if followed := &s.now[0].followed[pattern]; len(p.Links) > 0 && run < *followed {
		boarded := int32(len(s.segments) - 1)
		for _, link := range p.LinksBetween(run, min(*followed, p.End)) {
			if s.Departure(link.From, int(position)) >= s.now[0].target {
				break
			}
			s.segments = append(s.segments, segment{link.From, span{position, position}, boarded, viaWaiting})
			s.staySeated(link, int32(len(s.segments)-1))
		}
		*followed = run
	}
}

// lower caps a falling list of positions. A pattern has many runs, so it writes eight at a time.
func lower(from []uint16, to uint16) {
	eight := [...]uint16{to, to, to, to, to, to, to, to}
	for ; len(from) >= len(eight) && to < from[len(eight)-1]; from = from[len(eight):] {
		*(*[len(eight)]uint16)(from) = eight
	}
	for i := 0; i < len(from) && to < from[i]; i++ {
		from[i] = to
	}
}

func (s *Searcher) staySeated(link transit.Link, parent int32) {
	if now := s.now[0]; s.Departure(link.To, 0) < now.target && !now.seated.Has(link.To) {
		now.seated.Add(link.To)
		// After an earlier run of its pattern, it is of use only for its links.
		last, first := uint16(0), &now.firstSeated[s.PatternOf[link.To]]
		if link.To < *first {
			last, *first = now.from[link.To], link.To
		}
		s.segments = append(s.segments, segment{link.To, span{0, last}, parent, viaLink})
		seated := int32(len(s.segments) - 1)
		for _, next := range s.LinksFrom(link.To) {
			s.staySeated(next, seated)
		}
	}
}

// finish sees which of a round's segments gets to the target first.
func (s *Searcher) finish(round int) {
	best, by, at := s.now[0].target, -1, uint16(0)
	for _, g := range s.stretches {
		for _, e := range s.exits[s.PatternOf[g.run]] {
			if g.board < e.position && e.position <= g.last && s.Arrival(g.run, int(e.position))+e.walk < best {
				best, by, at = s.Arrival(g.run, int(e.position))+e.walk, int(g.segment), e.position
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
		for _, g := range s.stretches {
			if s.Arrival(g.run, int(g.board)+1)+s.leastWalk < best || int(g.segment) == by {
				r.AddRide(transit.Ride{Run: g.run, Board: int(g.board), Alight: int(g.last)}, round)
			}
		}
	}
}

func (s *Searcher) itinerary(last, alight int) transit.Itinerary {
	var rides []transit.Ride
	for i := int32(last); i >= 0; {
		g := s.segments[i]
		rides = append(rides, transit.Ride{Run: g.run, Board: int(g.board), Alight: alight, Seated: g.via == viaLink})
		if g.via == viaWaiting {
			g = s.segments[g.parent]
		}
		if i = g.parent; i < 0 {
			break
		}
		before := s.segments[i].run
		if alight = len(s.HaltsOf(before)) - 1; g.via != viaLink {
			ends := s.transfers.First[s.firstEvent[before]+1:]
			alight = sort.Search(alight, func(position int) bool { return ends[position] > g.via })
		}
	}
	slices.Reverse(rides)
	it, _ := s.Follow(&s.query, rides) // the tests and the benchmark are where this is doubted
	return it
}
