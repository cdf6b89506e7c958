package csa

import (
	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/transit"
)

// A paretoScan is the plain algorithm with a time for each number of vehicles. It cannot stop at the
// earliest arrival, since a journey with fewer vehicles may end much later.
type paretoScan struct {
	*Searcher
	// Berth b with up to k vehicles is at b*width + k.
	width          int
	arrival, ready []transit.Time
	readyAfter     []transit.Exit
	seats          []seat // per run
	pending        []pendingSeat

	target   []transit.Time // by vehicles
	finishes []transit.Exit
}

// A seat is the best way to be aboard a run.
type seat struct {
	vehicles int32 // this one included
	boarding transit.Boarding
}

type pendingSeat struct {
	run transit.RunID
	seat
}

func (s *paretoScan) search(q transit.Query) []transit.Itinerary {
	s.query, s.width = q, q.Vehicles+1
	s.trail.Clear()
	transit.Refill(&s.arrival, s.Berths*s.width, transit.Never)
	transit.Refill(&s.ready, s.Berths*s.width, transit.Never)
	transit.Refill(&s.readyAfter, s.Berths*s.width, transit.Origin)
	transit.Refill(&s.seats, len(s.Runs), seat{vehicles: int32(s.width)})
	transit.Refill(&s.target, s.width, q.Latest+1)
	transit.Refill(&s.finishes, s.width, transit.Origin)
	flat.Fill(s.arrival[:s.width], -transit.Never) // Nowhere
	for _, source := range q.Sources {
		flat.Fill(s.ready[int(source.Berth)*s.width:][:s.width], q.Departure+source.Walk)
	}
	for start := hourOf(q.Departure); start < s.target[1]; start += hour {
		for rest := s.between(start, q.Departure, s.target[1]); len(rest) > 0; {
			size := 1
			for size < len(rest) && rest[size].departure == rest[0].departure {
				size++
			}
			// Hops and changes that take no time may depend on one another in any order.
			for s.scanSecond(rest[:size]) {
			}
			for _, p := range s.pending {
				s.seats[p.run] = p.seat
			}
			rest, s.scanned = rest[size:], s.scanned+size
		}
	}
	var found []transit.Itinerary
	for k := 1; k < s.width; k++ {
		if s.target[k] < s.target[k-1] {
			found = append(found, s.trail.Itinerary(s.Schedule, &q, s.finishes[k]))
		}
	}
	return found
}

// scanSecond scans the connections that leave in one second, and reports whether it must do so again.
// New seats stay pending, since in another pass they would seem to hold for a run's earlier hops too.
func (s *paretoScan) scanSecond(connections []Connection) (again bool) {
	s.pending = s.pending[:0]
	var aboard seat
	for i := range connections {
		c := &connections[i]
		if i == 0 || c.run != connections[i-1].run {
			aboard = s.seats[c.run]
		}
		if from := int(c.from) * s.width; aboard.vehicles > 1 && s.ready[from+int(aboard.vehicles)-2] <= c.departure {
			before := 0
			for s.ready[from+before] > c.departure {
				before++
			}
			aboard = seat{int32(before + 1), s.trail.Board(c.run, int(c.position), s.readyAfter[from+before])}
			s.pending = append(s.pending, pendingSeat{c.run, aboard})
		}
		if k := int(aboard.vehicles); k < s.width && (s.isLinked(c) || c.arrival < s.arrival[int(c.to)*s.width+k]) {
			again = s.ride(c, aboard) || again
		}
	}
	return again
}

// ride takes a connection, and reports whether that opens any other in the very second of its departure.
func (s *paretoScan) ride(c *Connection, aboard seat) (opensNow bool) {
	k, to := int(aboard.vehicles), s.endOf(c)
	if s.isLinked(c) {
		for _, link := range s.LinksFrom(c.run) {
			if aboard.vehicles < s.seats[link.To].vehicles {
				s.seats[link.To] = seat{aboard.vehicles, s.trail.StaySeated(s.Schedule, aboard.boarding, link)}
				opensNow = opensNow || s.Departure(link.To, 0) == c.departure
			}
		}
	}
	if c.arrival+s.egress.Least >= s.target[k] || transit.Lower(s.arrival[int(to)*s.width:][k:s.width], c.arrival) == 0 {
		return opensNow
	}
	s.record(c, k)
	s.compared += len(s.TransfersFrom(to))
	exit := transit.Exit{Boarding: aboard.boarding, Position: int32(c.position) + 1}
	flat.Fill(s.finishes[k:][:transit.Lower(s.target[k:], c.arrival+s.egress.From[to])], exit)
	for _, t := range s.TransfersFrom(to) {
		at := int(t.To)*s.width + k
		if lowered := transit.Lower(s.ready[at:][:s.width-k], c.arrival+t.Duration); lowered > 0 {
			flat.Fill(s.readyAfter[at:][:lowered], exit)
			opensNow = opensNow || c.arrival+t.Duration == c.departure
		}
	}
	return opensNow
}
