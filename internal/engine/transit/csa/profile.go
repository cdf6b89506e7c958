package csa

import (
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/transit"
)

// arrivals are the earliest times at the target: with up to 1, 2, 3... vehicles, or one time for any number.
type arrivals = []transit.Time

// A profile gives the arrivals for being somewhere at any time. It is a list of steps, the latest
// first: a time, followed by the arrivals for being there by then.
type profile []transit.Time

// A profileScan goes through the connections backwards, so that all that can follow one is known when it comes up.
type profileScan struct {
	*Searcher
	width int
	shift int // 1 if vehicles are counted, else 0

	aboard, entered []transit.Time // per run: from the connection in hand on, and from its start
	boarding        []transit.Time // per berth: for boarding there from now on
	alighting       []profile      // per berth: for getting off there, and changing
	origin          profile
	access          transit.Walks
	pending         []transit.Time // new values of aboard, each after the number of its run
}

func (s *profileScan) search(q transit.Query) []transit.Itinerary {
	found, complete := s.searchBy(q, q.IgnoreVehicles)
	if !complete {
		found, _ = s.searchBy(q, false)
		after := q
		after.Departure, after.Window, after.Recorder = q.Departure+q.Window+1, 0, nil
		found = append(found, s.forward(after)...)
	}
	return q.Select(found)
}

// searchBy reports false if it ignores vehicles, and comes upon a journey that has too many.
func (s *profileScan) searchBy(q transit.Query, ignoreVehicles bool) (found []transit.Itinerary, complete bool) {
	plain := q
	plain.Window, plain.Recorder, plain.IgnoreVehicles = 0, nil, ignoreVehicles
	latest, worthwhile := s.latestArrival(plain, q.Window)
	if !worthwhile {
		return nil, true
	}
	if s.width, s.shift = q.Vehicles, 1; ignoreVehicles {
		s.width, s.shift = 1, 0
	}
	s.start(q, latest)
	for start := hourOf(latest); start+hour > q.Departure; start -= hour {
		for rest := s.between(start, q.Departure, latest); len(rest) > 0; {
			first := len(rest) - 1
			for first > 0 && rest[first-1].departure == rest[first].departure {
				first--
			}
			for s.scanSecond(rest[first:]) {
			}
			for p := s.pending; len(p) > 0; p = p[1+s.width:] {
				copy(s.of(s.aboard, int(p[0])), p[1:])
			}
			rest, s.scanned = rest[:first], s.scanned+len(rest)-first
		}
	}
	return s.extract(plain, q.Departure+q.Window)
}

// latestArrival bounds the scan: whatever arrives later is beaten by leaving after the window.
func (s *profileScan) latestArrival(q transit.Query, window transit.Time) (latest transit.Time, anyJourney bool) {
	first := s.forward(q)
	if len(first) == 0 {
		return 0, false
	}
	if !q.IgnoreVehicles {
		q.Vehicles = first[0].Vehicles() // the fewest that will do
	}
	q.Departure += window + 1
	if after := s.forward(q); len(after) > 0 {
		return after[0].Arrival, true
	}
	return q.Latest, true
}

func (s *profileScan) start(q transit.Query, latest transit.Time) {
	s.query, s.query.Latest = q, latest
	s.access.Set(s.Berths, q.Sources)
	transit.Refill(&s.aboard, len(s.Runs)*s.width, transit.Never)
	transit.Refill(&s.entered, len(s.Runs)*s.width, transit.Never)
	transit.Refill(&s.boarding, s.Berths*s.width, transit.Never)
	flat.Fill(s.boarding[:s.width], -transit.Never) // Nowhere
	s.alighting, s.origin = make([]profile, s.Berths), nil
}

func (s *profileScan) of(table []transit.Time, i int) arrivals { return table[i*s.width:][:s.width] }

// scanSecond scans the connections that leave in one second, and reports whether it must do so again.
func (s *profileScan) scanSecond(connections []Connection) (again bool) {
	s.pending = s.pending[:0]
	hasInstantHop, improved := false, false
	for i, c := range slices.Backward(connections) {
		if i == len(connections)-1 || c.run != connections[i+1].run {
			s.pending = append(append(s.pending, transit.Time(c.run)), s.of(s.aboard, int(c.run))...)
		}
		// The traveller can stay aboard, get off for the target, or get off and change.
		best := s.pending[len(s.pending)-s.width:]
		if s.isLinked(&c) {
			c.to = s.endOf(&c)
			for _, link := range s.LinksFrom(c.run) {
				merge(best, s.of(s.entered, int(link.To)))
			}
		}
		if arrival := c.arrival + s.egress.From[c.to]; arrival <= s.query.Latest {
			transit.Lower(best, arrival)
		}
		merge(best[s.shift:], s.alighting[c.to].at(c.arrival, s.width))

		hasInstantHop = hasInstantHop || c.arrival == c.departure
		if c.position == 0 && merge(s.of(s.entered, int(c.run)), best) {
			improved = true
		}
		if merge(s.of(s.boarding, int(c.from)), best) {
			improved = true
			if r := s.query.Recorder; r != nil {
				r.Leaving = -best[s.width-1] // this search sets out from the target, as one on the mirrored schedule would
				s.record(&connections[i], 0)
			}
			s.spread(c.from, c.departure, best)
		}
	}
	return hasInstantHop && improved
}

// spread tells those who can get to a berth by a time what boarding there is worth.
func (s *profileScan) spread(b transit.Berth, departure transit.Time, best arrivals) {
	s.compared += len(s.TransfersTo(b)) * s.width
	for _, t := range s.TransfersTo(b) {
		s.alighting[t.To].insert(departure-t.Duration, best)
	}
	if leave := departure - s.access.From[b]; leave >= s.query.Departure {
		s.origin.insert(leave, best)
	}
}

// extract finds the journey of each step of the origin's profile, by a scan forwards from its time.
func (s *profileScan) extract(q transit.Query, lastDeparture transit.Time) (found []transit.Itinerary, complete bool) {
	later := slices.Repeat(arrivals{transit.Never}, s.width)
	for steps := s.origin; len(steps) > 0; steps = steps[1+s.width:] {
		best := steps[1:][:s.width]
		for k, arrival := range best {
			if steps[0] > lastDeparture || arrival == later[k] || k > 0 && arrival == best[k-1] {
				continue
			}
			if q.Departure, q.Latest = steps[0], arrival; s.shift > 0 {
				q.Vehicles = k + 1
			}
			journeys := s.forward(q)
			if len(journeys) == 0 {
				return nil, false
			}
			found = append(found, journeys[0])
		}
		later = best
	}
	// A journey after the window with too many vehicles may have hidden one within it.
	if s.shift == 0 {
		if after := s.origin.at(lastDeparture+1, 1); after != nil {
			q.Departure, q.Latest = lastDeparture+1, after[0]
			return found, len(s.forward(q)) > 0
		}
	}
	return found, true
}

// merge lowers each time to the other's, and reports whether any changed.
func merge(into, other arrivals) (changed bool) {
	for k := range min(len(into), len(other)) {
		if other[k] < into[k] {
			into[k], changed = other[k], true
		}
	}
	return changed
}

// at gives the arrivals for a time, or nil. The step is looked for from the early end, where the scan is.
func (p profile) at(time transit.Time, width int) arrivals {
	for step := len(p) - 1 - width; step >= 0; step -= 1 + width {
		if p[step] >= time {
			return p[step+1:][:width]
		}
	}
	return nil
}

// insert adds what being there by a time is worth, which then holds for all earlier times too.
func (p *profile) insert(time transit.Time, best arrivals) {
	size := 1 + len(best)
	next := len(*p)
	for next > 0 && (*p)[next-size] < time {
		next -= size
	}
	var buffer [1 + transit.MostVehicles]transit.Time
	step := append(append(buffer[:0], time), best...)
	if next > 0 {
		if copy(step[1:], (*p)[next-size+1:next]); !merge(step[1:], best) {
			return
		}
	}
	if next > 0 && (*p)[next-size] == time {
		next -= size
	} else {
		*p = slices.Insert(*p, next, step...)
	}
	for ; next < len(*p); next += size {
		merge((*p)[next+1:next+size], best)
	}
}
