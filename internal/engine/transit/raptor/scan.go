package raptor

import (
	"github.com/routescope/routescope/internal/engine/transit"
)

// scan goes along a pattern. It rides its run up to the next halt at which an earlier one can be caught, and boards that.
func (s *Searcher) scan(id transit.PatternID, from int) {
	p := &s.Patterns[id]
	s.answer.Scanned += len(p.Halts) - from
	run, boarding := p.End, transit.Boarding(0)
	for position := from; position < len(p.Halts); {
		next := s.NextCatch(p, run, position, s.fresh)
		if run < p.End {
			s.ride(run, boarding, p.Halts[:min(next+1, len(p.Halts))], position)
		}
		if position = next + 1; next < len(p.Halts) {
			b := p.Halts[next].Board
			run = s.Earliest(p.First, run-1, next, s.fresh[b])
			boarding = s.trail.Board(run, next, s.before.readyAfter[b])
		}
	}
	// Any later run can be caught too, and may go on where this one does not.
	if followed := &s.now.followed[id]; len(p.Links) > 0 && run < *followed {
		s.staySeated(boarding, s.LinksBetween(run, min(*followed, p.End)))
		*followed = run
	}
}

// ride gets off a run at each of its halts from a position on, where that is an improvement.
func (s *Searcher) ride(run transit.RunID, boarding transit.Boarding, halts []transit.Halt, from int) {
	start, arrivals := s.Runs[run].Start, s.now.arrival
	halts = halts[from:]
	offsets := s.Offsets[int(s.Runs[run].Timing)+from:][:len(halts)]
	for i, halt := range halts {
		arrival := start + offsets[i].Arrival
		if arrival >= s.horizon {
			break
		}
		if arrival < arrivals[halt.Alight] {
			s.arrive(halt.Alight, arrival, run, transit.Exit{Boarding: boarding, Position: int32(from + i)})
		}
	}
}

func (s *Searcher) arrive(b transit.Berth, arrival transit.Time, run transit.RunID, by transit.Exit) {
	s.now.arrival[b], s.arrivedBy[b] = arrival, by
	s.arrived.Add(b)
	if horizon := arrival + s.egress.From[b] - s.egress.Least; horizon < s.horizon {
		s.horizon, s.finish = horizon, b
	}
	if s.query.Recorder != nil {
		s.query.Recorder.Add(run, int(by.Position), s.round)
	}
}

// staySeated rides on into linked runs, within the same round.
func (s *Searcher) staySeated(boarding transit.Boarding, links []transit.Link) {
	for _, link := range links {
		if s.Departure(link.From, 0) >= s.horizon {
			return // and so are the later runs
		} else if s.Departure(link.To, 0) >= s.horizon || s.now.seated.Has(link.To) {
			continue
		}
		s.now.seated.Add(link.To)
		seated, pattern := s.trail.StaySeated(s.Schedule, boarding, link), s.PatternOf[link.To]
		// After an earlier run of its pattern, it is of use only for its links.
		if first := &s.now.firstSeated[pattern]; link.To < *first {
			*first, s.answer.Scanned = link.To, s.answer.Scanned+len(s.Patterns[pattern].Halts)
			s.ride(link.To, seated, s.Patterns[pattern].Halts, 0)
		}
		s.staySeated(seated, s.LinksFrom(link.To))
	}
}
