package mcrwalk

import (
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/multimodal"
	"github.com/routescope/routescope/internal/engine/transit"
)

// An exit is where a traveller got off.
type exit struct {
	transit.Exit
	berth transit.Berth
}

var noExit = exit{Exit: transit.Origin}

// A passenger is aboard a run of the pattern in hand.
type passenger struct {
	run      transit.RunID
	effort   multimodal.Time
	boarding transit.Boarding
}

// rides is the scratch space for scanning patterns.
type rides struct {
	schedule *transit.Schedule
	worklist transit.Worklist
	arrivals []bag     // per berth
	ready    [][]label // per berth, from the last round alone
	readied  transit.Set[transit.Berth]

	// The exit before a boarding of the trail has, as its position, the number of the label that boarded.
	trail    transit.Trail
	boarders []label

	aboard []passenger
	late   bag                               // beats each label that can catch no better run than those aboard have
	seated map[transit.RunID]multimodal.Time // the least effort with which each run was entered without a change
}

func (s *Searcher) resetRides() {
	if s.schedule != s.Schedule {
		s.rides = rides{
			schedule: s.Schedule, worklist: transit.NewWorklist(s.Schedule), arrivals: make([]bag, s.Berths), ready: make([][]label, s.Berths),
			readied: transit.NewSet[transit.Berth](s.Berths), seated: map[transit.RunID]multimodal.Time{},
		}
	}
	for b := range s.arrivals {
		s.arrivals[b] = s.arrivals[b][:0]
	}
	s.forgetReady()
	s.trail.Clear()
	s.boarders = s.boarders[:0]
	clear(s.seated)
}

func (s *Searcher) forgetReady() {
	for _, b := range s.readied.Members {
		s.ready[b] = s.ready[b][:0]
	}
	s.readied.Clear()
}

func (s *Searcher) await(l label, at transit.Berth) {
	if s.isInTime(l.key) && s.round < s.Vehicles {
		s.ready[at] = append(s.ready[at], label{l.key, uint32(at), l.from, l.foot})
		s.readied.Add(at)
	}
}

// sinceDeparture converts a time of the schedule.
func (s *Searcher) sinceDeparture(t transit.Time) multimodal.Time {
	return multimodal.TimeOf(t) - s.Departure
}

// scanPatterns rides from the labels that the last round has readied.
func (s *Searcher) scanPatterns() {
	for id, from := range s.worklist.Drain(s.Schedule, s.readied.Members) {
		p := &s.Patterns[id]
		s.aboard, s.answer.Scanned = s.aboard[:0], s.answer.Scanned+len(p.Halts)-from
		for position := from; position < len(p.Halts); position++ {
			s.halt(p, position)
		}
		for _, a := range s.aboard {
			s.staySeated(a, s.LinksBetween(a.run, p.End))
		}
	}
	s.forgetReady()
}

// halt lets those aboard get off, and those who are ready get on.
func (s *Searcher) halt(p *transit.Pattern, position int) {
	halt := p.Halts[position]
	for _, a := range s.aboard {
		if k := keyOf(s.sinceDeparture(s.Arrival(a.run, position)), a.effort); !s.arrivals[halt.Alight].covers(k) {
			s.alight(a, k, position, halt.Alight)
		}
	}
	if len(s.ready[halt.Board]) == 0 {
		return
	}
	// tooLateFor is the first time at which no run before one can be caught.
	tooLateFor := func(run transit.RunID) multimodal.Time {
		if run == p.First {
			return 0
		}
		return max(s.sinceDeparture(s.Schedule.Departure(run-1, position))+1, 0)
	}
	late := s.late[:0]
	late = append(late, keyOf(tooLateFor(p.End), 0))
	for _, a := range s.aboard {
		late = append(late, keyOf(tooLateFor(a.run), a.effort))
	}
	for _, l := range s.ready[halt.Board] {
		if !late.covers(l.key) && !s.target.covers(l.key) {
			run := s.board(p, position, l)
			late = append(late, keyOf(tooLateFor(run), l.effort()))
		}
	}
	s.late = late
}

// board seats a label that can catch a better run than all who have no more effort. It drops those whom it beats.
func (s *Searcher) board(p *transit.Pattern, position int, l label) transit.RunID {
	end := p.End
	for _, a := range s.aboard {
		if earlier := min(a.run, end); a.effort <= l.effort() {
			end = earlier
		}
	}
	run, kept := s.Earliest(p.First, end-1, position, (s.Departure+l.time()).Seconds()), 0
	for _, a := range s.aboard {
		s.aboard[kept] = a
		kept += lanes.IsLess(a.run, run) | lanes.IsLess(a.effort, l.effort())
	}
	s.aboard = append(s.aboard[:kept], passenger{run, l.effort(), s.trail.Board(run, position, transit.Exit{Position: int32(len(s.boarders))})})
	s.boarders = append(s.boarders, l)
	return run
}

// alight takes a key that the berth's bag does not cover.
func (s *Searcher) alight(a passenger, k key, position int, berth transit.Berth) {
	if berth == transit.Nowhere || !s.isInTime(k) || s.target.covers(k) {
		return
	}
	s.arrivals[berth].put(k)
	if s.standAt(foothold{k, s.PortOf[berth], exit{transit.Exit{Boarding: a.boarding, Position: int32(position)}, berth}}); s.Recorder != nil {
		s.Recorder.Add(multimodal.Event{Mode: multimodal.Transit, Round: uint8(s.round), Run: a.run, Position: int32(position), Burden: multimodal.Burden{Effort: a.effort}})
	}
}

// staySeated rides on into linked runs, within the same round.
func (s *Searcher) staySeated(a passenger, links []transit.Link) {
	for _, link := range links {
		if k := keyOf(max(s.sinceDeparture(s.Schedule.Departure(link.From, 0)), 0), a.effort); !s.isInTime(k) || s.target.covers(k) {
			return // and so are the later runs
		}
		if least, isEntered := s.seated[link.To]; isEntered && least <= a.effort {
			continue
		}
		s.seated[link.To] = a.effort
		next, halts := passenger{link.To, a.effort, s.trail.StaySeated(s.Schedule, a.boarding, link)}, s.HaltsOf(link.To)
		s.answer.Scanned += len(halts)
		for position, halt := range halts {
			if k := keyOf(s.sinceDeparture(s.Arrival(link.To, position)), a.effort); !s.arrivals[halt.Alight].covers(k) {
				s.alight(next, k, position, halt.Alight)
			}
		}
		s.staySeated(next, s.LinksFrom(link.To))
	}
}
