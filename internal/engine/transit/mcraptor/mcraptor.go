// Package mcraptor finds the journeys that are Pareto-optimal in arrival, vehicles and one burden
// more: walking time, reliability or fare zones. It is McRAPTOR (Delling, Pajor and Werneck, 2015).
//
// It is RAPTOR with a bag of labels wherever that has one. A pattern is scanned
// with a bag too: of the runs that are worth being on, each for its load.
package mcraptor

import "github.com/routescope/routescope/internal/engine/transit"

// A Searcher implements transit.Searcher, for queries without a window.
type Searcher struct {
	*transit.Schedule
	query  transit.Query
	answer transit.Answer
	egress transit.Walks
	trail  transit.Trail
	exits  []transit.Exit
	sets   transit.Load // of the query's burden
	walks  transit.Load // 1 if walking is the burden, else 0

	arrivals, ready []bag // per berth
	target, aboard  bag
	seated          map[transit.RunID]bag // the loads with which each run was entered without a change
	deadlines       [][]transit.Time

	round                     int32
	firstExit                 exitID // of the round
	waiting                   []label
	waitingAt                 []span // per berth
	touched, arrived, readied transit.Set[transit.Berth]
	worklist                  transit.Worklist
}

// A span is a part of a list.
type span struct{ first, end uint32 }

// NewSearcher returns a searcher for a schedule.
func NewSearcher(s *transit.Schedule) *Searcher {
	set := func() transit.Set[transit.Berth] { return transit.NewSet[transit.Berth](s.Berths) }
	return &Searcher{
		Schedule: s, arrivals: make([]bag, s.Berths), ready: make([]bag, s.Berths), seated: map[transit.RunID]bag{},
		waitingAt: make([]span, s.Berths), touched: set(), arrived: set(), readied: set(), worklist: transit.NewWorklist(s),
	}
}

// Search implements transit.Searcher.
func (s *Searcher) Search(q transit.Query) transit.Answer { return s.SearchWithin(q, nil) }

// SearchWithin is Search with the help of RAPTOR's ReadyTimes from the targets on the mirrored schedule. They tell
// how late each berth may be reached, which confines the search to a narrow corridor (Delling, Dibbelt and Pajor, 2019).
func (s *Searcher) SearchWithin(q transit.Query, mirroredReadyTimes [][]transit.Time) transit.Answer {
	s.start(q, mirroredReadyTimes)
	for s.round = 1; int(s.round) <= q.Vehicles && len(s.readied.Members) > 0 && !q.IsCancelled(); s.round++ {
		s.scanPatterns()
		for _, l := range s.target {
			if l.exit >= s.firstExit {
				s.answer.Itineraries = append(s.answer.Itineraries, s.trail.Itinerary(s.Schedule, &s.query, s.exits[l.exit]))
			}
		}
		s.readied.Clear()
		s.change()
	}
	return s.answer
}

func (s *Searcher) start(q transit.Query, deadlines [][]transit.Time) {
	s.query, s.answer, s.deadlines, s.target = q, transit.Answer{}, deadlines, s.target[:0]
	s.egress.Set(s.Berths, q.Targets)
	s.trail.Clear()
	s.exits, s.firstExit = append(s.exits[:0], transit.Origin), 0
	for _, b := range s.touched.Members {
		s.arrivals[b], s.ready[b] = s.arrivals[b][:0], s.ready[b][:0]
	}
	s.touched.Clear()
	s.readied.Clear()
	clear(s.seated)
	if s.sets, s.walks = q.Burden.Sets(), 0; q.Burden.Criterion == transit.Walking {
		s.walks = 1
	}
	for _, source := range q.Sources {
		s.put(&s.ready[source.Berth], label{time: q.Departure + source.Walk, load: s.walked(0, source.Walk)})
		s.touched.Add(source.Berth)
		s.readied.Add(source.Berth)
	}
}

func (s *Searcher) walked(load transit.Load, walk transit.Time) transit.Load {
	return load + s.walks*transit.Load(walk)
}

// isHopeless reports whether nothing that follows from a label can be new at the target.
func (s *Searcher) isHopeless(time transit.Time, load transit.Load) bool {
	return time+s.egress.Least > s.query.Latest || s.covers(s.target, time+s.egress.Least, s.walked(load, s.egress.Least))
}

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

func (s *Searcher) scan(id transit.PatternID, from int) {
	p, zones := &s.Patterns[id], s.zonesOf(id)
	s.aboard = s.aboard[:0]
	s.answer.Scanned += len(p.Halts) - from
	for position := from; position < len(p.Halts); position++ {
		halt, zone := p.Halts[position], transit.Load(0)
		if zones != nil {
			zone = zones[position]
		}
		for i := range s.aboard {
			l := &s.aboard[i]
			l.load |= zone
			s.alight(halt.Alight, transit.RunID(l.time), position, l.load, transit.Boarding(l.exit))
		}
		waiting := s.waitingAt[halt.Board]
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
	for _, l := range s.aboard {
		s.staySeated(transit.Boarding(l.exit), l.load, s.LinksBetween(transit.RunID(l.time), p.End))
	}
}

// board is for a run and a load that those aboard do not cover.
func (s *Searcher) board(run transit.RunID, position int, load transit.Load, after exitID) {
	if !s.isHopeless(s.Departure(run, position), load) {
		s.put(&s.aboard, label{time: transit.Time(run), load: load, exit: exitID(s.trail.Board(run, position, s.exits[after]))})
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

func (s *Searcher) alight(b transit.Berth, run transit.RunID, position int, load transit.Load, boarding transit.Boarding) {
	arrival := s.Arrival(run, position)
	if b == transit.Nowhere || s.deadlines != nil && arrival > -s.deadlines[s.query.Vehicles-int(s.round)][b] ||
		s.covers(s.arrivals[b], arrival, load) || s.isHopeless(arrival, load) {
		return
	}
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
		for position, halt := range halts {
			if zones != nil {
				onward |= zones[position]
			}
			s.alight(halt.Alight, link.To, position, onward, seated)
		}
		s.staySeated(seated, onward, s.LinksFrom(link.To))
	}
}

// change relaxes the transfers from the labels that this round has added.
func (s *Searcher) change() {
	for _, b := range s.arrived.Members {
		s.touched.Add(b)
		for _, l := range s.arrivals[b].since(s.firstExit) {
			for _, t := range s.TransfersFrom(b) {
				time, load := l.time+t.Duration, s.walked(l.load, t.Walk)
				if s.query.Burden.Criterion == transit.Reliability && !s.Guaranteed[[2]transit.Berth{b, t.To}] {
					load |= transit.Exposed
				}
				if !s.covers(s.ready[t.To], time, load) && !s.isHopeless(time, s.walked(l.load, t.Walk)) {
					s.put(&s.ready[t.To], label{load, time, l.exit})
					s.readied.Add(t.To)
				}
			}
		}
	}
	for _, b := range s.readied.Members {
		s.touched.Add(b)
	}
}
