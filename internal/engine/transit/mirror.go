package transit

import (
	"slices"

	"github.com/routescope/routescope/internal/data/timetable"
)

// Mirror returns the schedule with time running backwards: each time t becomes -t, and each run goes the other way.
func (s *Schedule) Mirror() *Schedule {
	m := &Schedule{Berths: s.Berths, Runs: make([]Run, len(s.Runs)), outgoing: s.incoming, incoming: s.outgoing}
	m.Guaranteed = map[[2]Berth]bool{}
	for change := range s.Guaranteed {
		m.Guaranteed[[2]Berth{change[1], change[0]}] = true
	}
	m.Patterns, m.Offsets = make([]Pattern, 0, len(s.Patterns)), make([]timetable.Offset, 0, len(s.Offsets))
	timings := map[uint32]uint32{}
	var links []Link
	for _, p := range s.Patterns {
		last := len(p.Halts) - 1
		halts := make([]Halt, len(p.Halts))
		for i, h := range p.Halts {
			halts[last-i] = Halt{Board: h.Alight, Alight: h.Board}
		}
		m.Patterns = append(m.Patterns, Pattern{Halts: halts, First: p.First, End: p.End, TakesBikes: p.TakesBikes})
		for run := p.First; run < p.End; run++ {
			offsets := s.Offsets[s.Runs[run].Timing:][:len(halts)]
			timing, known := timings[s.Runs[run].Timing]
			if !known {
				timing = uint32(len(m.Offsets))
				timings[s.Runs[run].Timing] = timing
				for _, o := range slices.Backward(offsets) {
					m.Offsets = append(m.Offsets, timetable.Offset{Arrival: -o.Departure, Departure: -o.Arrival})
				}
			}
			m.Runs[s.mirrorRun(run)] = Run{Start: -s.Runs[run].Start, Timing: timing}
		}
		for _, l := range p.Links {
			links = append(links, Link{From: s.mirrorRun(l.To), To: s.mirrorRun(l.From)})
		}
	}
	m.indexPatterns(links)
	return m
}

func (s *Schedule) mirrorRun(run RunID) RunID {
	p := &s.Patterns[s.PatternOf[run]]
	return p.First + p.End - 1 - run
}

// MirrorItinerary turns an itinerary of the schedule into the same one of its mirror, or the other way round.
func (s *Schedule) MirrorItinerary(it Itinerary) Itinerary {
	m := Itinerary{Departure: -it.Arrival, Arrival: -it.Departure, Walk: it.Walk}
	for i, ride := range slices.Backward(it.Rides) {
		last := len(s.HaltsOf(ride.Run)) - 1
		m.Rides = append(m.Rides, Ride{s.mirrorRun(ride.Run), last - ride.Alight, last - ride.Board, i+1 < len(it.Rides) && it.Rides[i+1].Seated})
	}
	return m
}
