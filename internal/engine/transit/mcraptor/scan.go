package mcraptor

import (
	"slices"

	"github.com/routescope/routescope/internal/engine/transit"
)

// zonesOf lists those along a pattern, or nothing if they are not minded.
func (s *Searcher) zonesOf(id transit.PatternID) []transit.Load {
	if s.query.Burden.Criterion != transit.FareZones {
		return nil
	}
	return s.query.Burden.Zones[id]
}

// scanPatterns rides from the labels that the last round has readied. It gathers them first, since several patterns read each.
func (s *Searcher) scanPatterns() {
	s.arrived.Clear()
	s.waiting = s.waiting[:0]
	for _, b := range s.readied.Members {
		first := len(s.waiting)
		s.waiting = append(s.waiting, s.ready[b].since(s.firstExit)...)
		s.waitingAt[b] = span{uint32(first), uint32(len(s.waiting))}
	}
	s.firstExit = exitID(len(s.exits))
	for pattern, from := range s.worklist.Drain(s.Schedule, s.readied.Members) {
		s.scan(pattern, from)
	}
	for _, b := range s.readied.Members {
		s.waitingAt[b] = span{}
	}
}

// A ride is a boarding, with the last position at which it is in the pattern's bag.
type ride struct {
	load        transit.Load
	run         transit.RunID
	boarding    transit.Boarding
	board, last int32
}

// scan first goes along a pattern to board, and then takes each ride in one go, which the processor foresees better than both at once.
func (s *Searcher) scan(id transit.PatternID, from int) {
	p, zones := &s.Patterns[id], s.zonesOf(id)
	s.aboard, s.rides = s.aboard[:0], s.rides[:0]
	s.answer.Scanned += len(p.Halts) - from
	for position := from; position < len(p.Halts); position++ {
		zone := transit.Load(0)
		if zones != nil {
			zone = zones[position]
			for i := range s.aboard {
				s.aboard[i].load |= zone
			}
		}
		waiting := s.waitingAt[p.Halts[position].Board]
		for _, l := range s.waiting[waiting.first:waiting.end] {
			switch l.load |= zone; {
			case s.query.Burden.Criterion == transit.Reliability && l.load&transit.Exposed != 0:
				s.boardWithRisks(p, position, l)
			default:
				// Only a run before those on which others are with no more load can be new.
				if end := s.firstWithin(s.aboard, l.load, p.End); end > p.First && l.time <= s.Departure(end-1, position) {
					s.board(s.Earliest(p.First, end-1, position, l.time), position, l.load, l.exit)
				}
			}
		}
	}
	s.extendRides(len(p.Halts) - 1)
	for _, r := range slices.Backward(s.rides) {
		s.ride(r, p.Halts, zones)
	}
	for _, l := range s.aboard {
		s.staySeated(s.rides[l.exit].boarding, l.load, s.LinksBetween(transit.RunID(l.time), p.End))
	}
}

// extendRides notes that those aboard have got to a position.
func (s *Searcher) extendRides(last int) {
	for _, l := range s.aboard {
		s.rides[l.exit].last = int32(last)
	}
}

// ride gets off at each halt where that is new.
func (s *Searcher) ride(r ride, halts []transit.Halt, zones []transit.Load) {
	start, offsets, load := s.Runs[r.run].Start, s.Offsets[s.Runs[r.run].Timing:], r.load
	for position := int(r.board) + 1; position <= int(r.last); position++ {
		if zones != nil {
			load |= zones[position]
		}
		b, arrival := halts[position].Alight, start+offsets[position].Arrival
		if b == transit.Nowhere || s.deadlines != nil && arrival > -s.deadlines[s.query.Vehicles-int(s.round)][b] || s.covers(s.arrivals[b], arrival, load) {
			continue
		} else if s.isHopeless(arrival, load) {
			return
		}
		s.alight(b, arrival, r.run, position, load, r.boarding)
	}
}

// board is for a run and a load that those aboard do not cover.
func (s *Searcher) board(run transit.RunID, position int, load transit.Load, after exitID) {
	if !s.isHopeless(s.Departure(run, position), load) {
		s.extendRides(position)
		s.put(&s.aboard, label{time: transit.Time(run), load: load, exit: exitID(len(s.rides))})
		s.rides = append(s.rides, ride{load, run, s.trail.Board(run, position, s.exits[after]), int32(position), int32(position)})
	}
}

// boardWithRisks takes the first run, and also each later one that is safer to count on.
func (s *Searcher) boardWithRisks(p *transit.Pattern, position int, l label) {
	for run := s.Earliest(p.First, p.End, position, l.time); run < p.End; {
		risk, safer := transit.RiskOf(s.Departure(run, position) - l.time)
		if load := l.load - transit.Exposed + risk; !s.covers(s.aboard, transit.Time(run), load) {
			s.board(run, position, load, l.exit)
		}
		run = s.Earliest(run, p.End, position, l.time+safer)
	}
}

func (s *Searcher) alight(b transit.Berth, arrival transit.Time, run transit.RunID, position int, load transit.Load, boarding transit.Boarding) {
	l := label{load, arrival, exitID(len(s.exits))}
	s.exits = append(s.exits, transit.Exit{Boarding: boarding, Position: int32(position)})
	s.put(&s.arrivals[b], l)
	s.arrived.Add(b)
	if r := s.query.Recorder; r != nil {
		r.Load = load
		r.Add(run, position, int(s.round))
	}
	if l.time, l.load = arrival+s.egress.From[b], s.walked(load, s.egress.From[b]); l.time <= s.query.Latest && !s.covers(s.target, l.time, l.load) {
		s.put(&s.target, l)
	}
}

// staySeated rides on into linked runs, within the same round.
func (s *Searcher) staySeated(boarding transit.Boarding, load transit.Load, links []transit.Link) {
	for _, link := range links {
		if s.isHopeless(s.Departure(link.From, 0), load) {
			return // and so are the later runs
		}
		entered := s.seated[link.To]
		if s.covers(entered, 0, load) {
			continue
		}
		s.put(&entered, label{load: load})
		s.seated[link.To] = entered
		seated, halts, zones, onward := s.trail.StaySeated(s.Schedule, boarding, link), s.HaltsOf(link.To), s.zonesOf(s.PatternOf[link.To]), load
		s.answer.Scanned += len(halts)
		s.ride(ride{load, link.To, seated, -1, int32(len(halts) - 1)}, halts, zones)
		for _, zone := range zones {
			onward |= zone
		}
		s.staySeated(seated, onward, s.LinksFrom(link.To))
	}
}
