// Package csa finds journeys with the Connection Scan Algorithm (Dibbelt, Pajor, Strasser and Wagner, 2018).
//
// A connection is a vehicle's hop from one stop to the next. Scanned in order of departure, each is either
// within reach by the time that it comes up, or never will be. One pass over one array thus finds
// the earliest arrivals; a pass backwards finds the best arrival for every time of leaving.
package csa

import (
	"iter"
	"sort"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/transit"
)

// A Connection is a run's hop from one halt to the next. The kernel of sift relies on the order of its fields.
type Connection struct {
	departure transit.Time
	from      transit.Berth
	run       transit.RunID
	position  uint16 // at which it leaves
	onward    uint16 // how much later in the list the run's next connection is, or at least batchSize
	arrival   transit.Time
	// The last hop of a run that has links leads to a berth after all others. Its arrival is never set, so a scan needs no test to notice it.
	to transit.Berth
}

func (c *connections) isLinked(hop *Connection) bool { return int(hop.to) == c.Berths }

// endOf is the berth that a connection really leads to.
func (c *connections) endOf(hop *Connection) transit.Berth {
	if c.isLinked(hop) {
		return c.HaltsOf(hop.run)[hop.position+1].Alight
	}
	return hop.to
}

// Hop is the run, and the position that it leaves.
func (c *Connection) Hop() (transit.RunID, int) { return c.run, int(c.position) }

// The array is made an hour at a time, when a scan first gets there. A large city has millions of connections a day.
const hour = 3600

type connections struct {
	*transit.Schedule
	hours map[transit.Time][]Connection

	chained uint64   // a count of the connections that chain has seen
	seen    []uint64 // per run: that count, at its last
}

// startOf rounds a time down to a multiple of a span.
func startOf(span, t transit.Time) transit.Time { return t - (t%span+span)%span }

func hourOf(t transit.Time) transit.Time { return startOf(hour, t) }

// during lists the connections that leave in the hour from a time on: in order of departure, and then along each run.
func (c *connections) during(start transit.Time) []Connection {
	if sorted, made := c.hours[start]; made {
		return sorted
	}
	var all []Connection
	for i := range c.Patterns {
		p := &c.Patterns[i]
		hops := len(p.Halts) - 1
		for run := c.Earliest(p.First, p.End, hops-1, start); run < p.End && c.Departure(run, 0) < start+hour; run++ {
			for position := range hops {
				if departure := c.Departure(run, position); start <= departure && departure < start+hour {
					all = append(all, Connection{departure, p.Halts[position].Board, run, uint16(position), 0, c.Arrival(run, position+1), p.Halts[position+1].Alight})
					if position == hops-1 && len(c.LinksFrom(run)) > 0 {
						all[len(all)-1].to = transit.Berth(c.Berths)
					}
				}
			}
		}
	}
	_, order := flat.Group(len(all), hour, func(i uint32) uint32 { return uint32(all[i].departure - start) })
	sorted := make([]Connection, len(all))
	for i, was := range order {
		sorted[i] = all[was]
	}
	c.hours[start] = c.chain(sorted)
	return sorted
}

// chain tells each connection of a list where the next one of its run is.
func (c *connections) chain(list []Connection) []Connection {
	if c.seen == nil {
		c.seen = make([]uint64, len(c.Runs))
	}
	// Counting on from list to list leaves what is known of the earlier ones out of reach.
	count := c.chained + batchSize
	for i := len(list) - 1; i >= 0; i-- {
		count++
		seen := &c.seen[list[i].run]
		list[i].onward, *seen = uint16(min(count-*seen, batchSize)), count
	}
	c.chained = count
	return list
}

// Prepare makes the connections between two times now, instead of on first use, and returns their size.
func (c *connections) Prepare(first, last transit.Time) (bytes int64) {
	for start := hourOf(first); start <= last; start += hour {
		bytes += int64(len(flat.Bytes(c.during(start))))
	}
	return bytes
}

// between lists the connections of an hour that leave from first to last.
func (c *connections) between(start, first, last transit.Time) []Connection {
	return within(c.during(start), first, last)
}

// Between lists the connections that leave from one time to another of the same hour.
func (c *connections) Between(first, last transit.Time) []Connection {
	return c.between(hourOf(first), first, last)
}

// Backward yields the connections that leave from one time to another, the last first.
func (c *connections) Backward(first, last transit.Time) iter.Seq[*Connection] {
	return func(yield func(*Connection) bool) {
		for start := hourOf(last); start+hour > first; start -= hour {
			all := c.between(start, first, last)
			for i := len(all) - 1; i >= 0; i-- {
				if !yield(&all[i]) {
					return
				}
			}
		}
	}
}

func within(all []Connection, first, last transit.Time) []Connection {
	after := func(t transit.Time) int {
		return sort.Search(len(all), func(i int) bool { return all[i].departure > t })
	}
	return all[after(first-1):after(max(last, first-1))]
}

// A Searcher implements transit.Searcher.
type Searcher struct {
	connections
	query             transit.Query
	scanned, compared int
	egress            transit.Walks
	trail             transit.Trail

	earliest earliestScan
	pareto   paretoScan
	profile  profileScan
}

// NewSearcher returns a searcher for a schedule.
func NewSearcher(schedule *transit.Schedule) *Searcher {
	s := &Searcher{connections: connections{Schedule: schedule, hours: map[transit.Time][]Connection{}}}
	s.earliest.Searcher, s.pareto.Searcher, s.profile.Searcher = s, s, s
	return s
}

// Search implements transit.Searcher.
func (s *Searcher) Search(q transit.Query) transit.Answer {
	s.scanned, s.compared = 0, 0
	s.egress.Set(s.Berths, q.Targets)
	var found []transit.Itinerary
	if q.Window > 0 {
		found = s.profile.search(q)
	} else {
		found = s.forward(q)
	}
	return transit.Answer{Itineraries: found, Scanned: s.scanned, Compared: s.compared}
}

// forward answers a query without a window.
func (s *Searcher) forward(q transit.Query) []transit.Itinerary {
	if !q.IgnoreVehicles {
		return s.pareto.search(q)
	}
	found := s.earliest.search(q)
	if len(found) == 0 || found[0].Vehicles() <= q.Vehicles {
		return found
	}
	// The plain scan does not count vehicles, and has taken too many. Usually fewer arrive just as early.
	asEarly := q
	asEarly.Latest = found[0].Arrival
	if found = s.pareto.search(asEarly); len(found) == 0 {
		found = s.pareto.search(q)
	}
	return q.Select(found)
}

func (s *Searcher) record(c *Connection, vehicles int) {
	if s.query.Recorder != nil {
		s.query.Recorder.Add(c.run, int(c.position)+1, vehicles)
	}
}
