package transferpatterns

import (
	"cmp"
	"slices"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/queue"
	"github.com/routescope/routescope/internal/engine/transit"
)

// A label is one way to be ready to board at a berth.
type label struct {
	berth    transit.Berth
	time     transit.Time
	vehicles int
	leg
}

// A leg is an arc, taken from a label.
type leg struct {
	from int32 // or -1, at the start
	arc
}

// A worth is the best label that a vertex has been offered: that with the fewest vehicles.
type worth struct {
	time     transit.Time
	vehicles int
}

// A Searcher implements transit.Searcher. It runs multicriteria label setting on the query graph.
type Searcher struct {
	*transit.Schedule
	queryGraph

	query    transit.Query
	answer   transit.Answer
	egress   transit.Walks
	labels   []label
	queue    queue.Heap // of labels, by the time since the departure
	settled  []int      // per berth of the graph: the fewest vehicles
	offered  []worth
	target   []transit.Time // by vehicles
	finishes []leg
	board    departureBoard
}

// NewSearcher returns a searcher for a schedule with its patterns.
func NewSearcher(g transit.Ground, x *Index) *Searcher {
	return &Searcher{Schedule: g.Schedule, queryGraph: newQueryGraph(x), board: newDepartureBoard(g.Schedule), settled: make([]int, g.Berths), offered: make([]worth, g.Berths)}
}

// Search implements transit.Searcher. For a window, it searches the one query graph again after each departure that it finds.
func (s *Searcher) Search(q transit.Query) transit.Answer {
	s.query, s.answer = q, transit.Answer{}
	s.egress.Set(s.Berths, q.Targets)
	s.board.forget()
	s.build(q.Sources, q.Targets)
	found := s.searchFrom(q.Departure)
	for latest := found; q.Window > 0 && len(latest) > 0; found = append(found, latest...) {
		first := slices.MinFunc(latest, func(a, b transit.Itinerary) int { return cmp.Compare(a.Departure, b.Departure) }).Departure
		if first > q.Departure+q.Window {
			break
		}
		latest = s.searchFrom(first + 1)
		found = slices.DeleteFunc(found, func(old transit.Itinerary) bool { return isCovered(old, latest) })
	}
	s.answer.Itineraries = q.Select(found)
	return s.answer
}

// isCovered reports whether an itinerary can give way to one that was found for a later time.
func isCovered(old transit.Itinerary, later []transit.Itinerary) bool {
	return slices.ContainsFunc(later, func(it transit.Itinerary) bool { return it.Arrival <= old.Arrival && it.Vehicles() <= old.Vehicles() })
}

func (s *Searcher) searchFrom(departure transit.Time) (found []transit.Itinerary) {
	s.labels = s.labels[:0]
	transit.Refill(&s.target, s.query.Vehicles+1, s.query.Latest+1)
	transit.Refill(&s.finishes, s.query.Vehicles+1, leg{})
	if r := s.query.Recorder; r != nil && s.query.Window > 0 {
		r.Leaving = departure
	}
	for _, b := range s.tails.Members {
		s.settled[b], s.offered[b] = s.query.Vehicles, worth{transit.Never, s.query.Vehicles}
	}
	for _, source := range s.query.Sources {
		if s.tails.Has(source.Berth) {
			s.push(label{source.Berth, departure + source.Walk, 0, leg{from: -1}})
		}
	}
	for s.queue.MinKey() < graph.Infinity {
		id, _ := s.queue.Pop()
		if l := s.labels[id]; s.isWorthwhile(l) {
			s.settled[l.berth] = l.vehicles
			s.board.show(l.berth, l.time)
			for i := s.newest[l.berth]; i != 0; i = s.arcs[i].before {
				s.relax(l, leg{int32(id), s.arcs[i].arc})
			}
		}
	}
	for k := 1; k < len(s.target); k++ {
		if s.target[k] < s.target[k-1] {
			found = append(found, s.itinerary(s.finishes[k]))
		}
	}
	return found
}

func (s *Searcher) isWorthwhile(l label) bool {
	return l.vehicles < s.settled[l.berth] && l.time+s.egress.Least < s.target[l.vehicles+1]
}

func (s *Searcher) push(l label) {
	best := &s.offered[l.berth]
	if s.answer.Compared++; best.time <= l.time && best.vehicles <= l.vehicles || !s.isWorthwhile(l) {
		return
	}
	if l.vehicles <= best.vehicles {
		*best = worth{l.time, l.vehicles}
	}
	s.queue.Push(graph.Vertex(len(s.labels)), graph.Weight(l.time-s.query.Departure))
	s.labels = append(s.labels, l)
}

func (s *Searcher) relax(l label, by leg) {
	s.answer.Scanned++
	var arrival transit.Time
	if by.staysSeated {
		_, arrival = s.Through(l.berth, by.to, l.time, int(s.seats))
	} else {
		arrival = s.board.arrivalAt(by.to)
	}
	vehicles := l.vehicles + 1
	if arrival >= s.target[vehicles]-s.egress.Least {
		return
	}
	if s.query.Recorder != nil {
		for _, ride := range s.prependRides(nil, by) {
			s.query.Recorder.AddRide(ride, vehicles)
		}
	}
	if transit.Lower(s.target[vehicles:], arrival+s.egress.From[by.to]) > 0 {
		s.finishes[vehicles] = by
	}
	for _, t := range s.TransfersFrom(by.to) {
		if s.tails.Has(t.To) {
			s.push(label{t.To, arrival + t.Duration, vehicles, by})
		}
	}
}

func (s *Searcher) prependRides(later []transit.Ride, by leg) []transit.Ride {
	l := s.labels[by.from]
	if by.staysSeated {
		rides, _ := s.Through(l.berth, by.to, l.time, int(s.seats))
		return slices.Insert(later, 0, rides...)
	}
	ride, _ := s.Direct(l.berth, by.to, l.time)
	return slices.Insert(later, 0, ride)
}

func (s *Searcher) itinerary(last leg) transit.Itinerary {
	rides := make([]transit.Ride, 0, s.labels[last.from].vehicles+1)
	for by := last; by.from >= 0; by = s.labels[by.from].leg {
		rides = s.prependRides(rides, by)
	}
	it, _ := s.Follow(&s.query, rides) // the tests and the benchmark are where this is doubted
	return it
}
