package csa

import (
	"math"
	"math/bits"
	"slices"

	"github.com/routescope/routescope/internal/engine/transit"
)

const notAboard = math.MaxUint16

// A label is when a vehicle can arrive at a berth, and when the traveller can be ready to board there.
type label struct{ arrival, ready transit.Time }

// A pointer is the ride by which the scan got somewhere. The zero value stands for the start of the journey.
type pointer struct {
	run           transit.RunID
	board, alight uint16
}

// An earliestScan is the plain algorithm, which minds only the time of arrival.
type earliestScan struct {
	*Searcher
	labels      []label // per berth, and last the one that linked connections lead to
	readyAfter  []pointer
	aboardFrom  []uint16 // per run: the position, or notAboard
	seatedAfter map[transit.RunID]pointer

	horizon transit.Time // no connection from then on can improve the target
	finish  pointer
}

// SearchAmong is the plain scan on only some connections. It asks for those of one span of time after another, while they can matter,
// and may write to them.
func (s *Searcher) SearchAmong(q transit.Query, span transit.Time, from func(start transit.Time) []Connection) transit.Answer {
	s.scanned, s.compared = 0, 0
	s.egress.Set(s.Berths, q.Targets)
	found := s.earliest.searchAmong(q, span, func(start transit.Time) []Connection { return s.chain(from(start)) })
	return transit.Answer{Itineraries: found, Scanned: s.scanned, Compared: s.compared}
}

func (s *earliestScan) search(q transit.Query) []transit.Itinerary {
	return s.searchAmong(q, hour, s.during)
}

func (s *earliestScan) searchAmong(q transit.Query, span transit.Time, from func(start transit.Time) []Connection) []transit.Itinerary {
	s.query, s.horizon, s.finish = q, q.Latest+1-s.egress.Least, pointer{}
	transit.Refill(&s.labels, s.Berths+1, label{transit.Never, transit.Never})
	transit.Refill(&s.aboardFrom, len(s.Runs), notAboard)
	if clear(s.seatedAfter); s.seatedAfter == nil {
		s.readyAfter, s.seatedAfter = make([]pointer, s.Berths), map[transit.RunID]pointer{}
	}
	s.labels[transit.Nowhere].arrival = -transit.Never
	for _, source := range q.Sources {
		s.labels[source.Berth].ready, s.readyAfter[source.Berth] = q.Departure+source.Walk, pointer{}
	}
	for start := startOf(span, q.Departure); start < s.horizon; start += span {
		s.scan(within(from(start), q.Departure, q.Latest))
	}
	if s.finish == (pointer{}) {
		return nil
	}
	it, _ := s.Follow(&q, s.rides())
	return []transit.Itinerary{it}
}

// rides follows the pointers back from the target. That of a berth never changes once its time has come, so they are all still true.
func (s *earliestScan) rides() (rides []transit.Ride) {
	for p := s.finish; p != (pointer{}); {
		before, seated := s.seatedAfter[p.run]
		if seated = seated && p.board == 0; !seated {
			before = s.readyAfter[s.HaltsOf(p.run)[p.board].Board]
		}
		rides, p = append(rides, transit.Ride{Run: p.run, Board: int(p.board), Alight: int(p.alight), Seated: seated}), before
	}
	slices.Reverse(rides)
	return rides
}

// scan takes the connections a batch at a time: it first sifts out the few that are of use, and then takes those.
// A change takes long enough that it seldom opens a connection of the same batch. If it does, the scan goes back to that.
func (s *earliestScan) scan(connections []Connection) {
	const longestBatch = 120 // seconds
	next := 0
	for next < len(connections) && connections[next].departure < s.horizon {
		batch := connections[next:min(next+batchSize, len(connections))]
		for until := min(batch[0].departure+longestBatch, s.horizon); batch[len(batch)-1].departure >= until; {
			batch = batch[:len(batch)*3/4]
		}
		opened := s.scanBatch(batch)
		for next += len(batch); next > 0 && connections[next-1].departure >= opened; {
			next--
		}
	}
	s.scanned += next
}

// scanBatch returns the first time at which it may have opened a connection. It leaves those after that time alone.
func (s *earliestScan) scanBatch(batch []Connection) (opened transit.Time) {
	var useful marks
	useful.sift(batch, s.labels, s.aboardFrom)
	opened = transit.Never
	for word := range useful {
		for ; useful[word] != 0; useful[word] &= useful[word] - 1 {
			i := 64*word + bits.TrailingZeros64(useful[word])
			c := &batch[i]
			if c.departure > opened {
				return opened
			}
			if c.position < s.aboardFrom[c.run] {
				s.aboardFrom[c.run] = c.position
				// The sifting took the traveller to be outside, for the run's later connections too.
				for i += int(c.onward); i < len(batch); i += int(batch[i].onward) {
					useful.add(i)
				}
			}
			opened = min(opened, s.ride(c))
		}
	}
	return opened
}

// ride takes a connection, and returns the first time at which that may open another.
func (s *earliestScan) ride(c *Connection) (opens transit.Time) {
	by, opens := pointer{c.run, s.aboardFrom[c.run], c.position + 1}, transit.Never
	to := c.to
	if s.isLinked(c) {
		to = s.endOf(c)
		for _, link := range s.LinksFrom(c.run) {
			if s.aboardFrom[link.To] != 0 {
				s.aboardFrom[link.To], s.seatedAfter[link.To] = 0, by
				opens = min(opens, s.Departure(link.To, 0))
			}
		}
	}
	if c.arrival >= s.labels[to].arrival {
		return opens
	}
	s.labels[to].arrival = c.arrival
	s.record(c, 0)
	if horizon := c.arrival + s.egress.From[to] - s.egress.Least; horizon < s.horizon {
		s.horizon, s.finish = horizon, by
	}
	labels, readyAfter, transfers := s.labels, s.readyAfter, s.TransfersFrom(to)
	s.compared += len(transfers)
	for _, t := range transfers {
		// Unless it is better, the pointer goes to Nowhere.
		time := c.arrival + t.Duration
		readyAfter[t.To&transit.Berth((time-labels[t.To].ready)>>31)] = by
		labels[t.To].ready, opens = min(labels[t.To].ready, time), min(opens, time)
	}
	return opens
}
