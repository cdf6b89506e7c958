package transit

import "slices"

// Direct finds the ride that gets from one berth to another first, for a traveller who is ready at a time.
// It intersects the two berths' lists of patterns, as the direct-connection query of Bast et al. (2010) does.
func (s *Schedule) Direct(from, to Berth, time Time) (best Ride, arrival Time) {
	arrival, exits := Never, s.ExitsAt(to)
	for _, visit := range s.VisitsTo(from) {
		for len(exits) > 0 && exits[0].place() <= visit.place() {
			exits = exits[1:]
		}
		if len(exits) == 0 {
			break
		} else if exits[0].Pattern != visit.Pattern {
			continue
		}
		p, ride := &s.Patterns[visit.Pattern], Ride{Board: int(visit.Position), Alight: int(exits[0].Position)}
		ride.Run = s.Earliest(p.First, p.End, ride.Board, time)
		if ride.Run < p.End && s.Arrival(ride.Run, ride.Alight) < arrival {
			best, arrival = ride, s.Arrival(ride.Run, ride.Alight)
		}
	}
	return best, arrival
}

// place orders visits by pattern and position.
func (v Visit) place() uint64 { return uint64(v.Pattern)<<32 | uint64(v.Position) }

// Through is Direct for a traveller who may also stay seated, up to some number of times.
func (s *Schedule) Through(from, to Berth, time Time, seats int) (best []Ride, arrival Time) {
	ride, arrival := s.Direct(from, to, time)
	if arrival < Never {
		best = []Ride{ride}
	}
	var stay func(rides []Ride, link Link)
	stay = func(rides []Ride, link Link) {
		if len(rides) > seats || s.Departure(link.To, 0) >= arrival {
			return
		}
		halts := s.HaltsOf(link.To)
		if i := slices.IndexFunc(halts, func(h Halt) bool { return h.Alight == to }); i >= 0 && s.Arrival(link.To, i) < arrival {
			best, arrival = append(slices.Clone(rides), Ride{link.To, 0, i, true}), s.Arrival(link.To, i)
		}
		for _, next := range s.LinksFrom(link.To) {
			stay(append(rides, Ride{link.To, 0, len(halts) - 1, true}), next)
		}
	}
	rides := make([]Ride, 1, seats+2)
	for _, visit := range s.VisitsTo(from) {
		p, position := &s.Patterns[visit.Pattern], int(visit.Position)
		for _, link := range s.LinksBetween(s.Earliest(p.First, p.End, position, time), p.End) {
			if s.Departure(link.From, position) >= arrival {
				break
			}
			rides[0] = Ride{Run: link.From, Board: position, Alight: len(p.Halts) - 1}
			stay(rides, link)
		}
	}
	return best, arrival
}
