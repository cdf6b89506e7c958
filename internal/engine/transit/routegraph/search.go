package routegraph

import (
	"github.com/routescope/routescope/internal/engine/queue"
	"github.com/routescope/routescope/internal/engine/transit"
)

// A ledger is what the vertices keep. Its methods add to a count the comparisons that they make.
type ledger interface {
	clear(ranks int)
	// offer reports whether a label is worth queueing.
	offer(l *label, compared *int) bool
	// settle reports whether it is still worth scanning, when its turn has come.
	settle(l *label) bool
}

// A Searcher implements transit.Searcher.
type Searcher struct {
	numbering
	ledger     ledger
	perVehicle int32 // what boarding adds to a rank
	isProfile  bool

	query      transit.Query
	answer     transit.Answer
	egress     transit.Walks
	trail      transit.Trail
	labels     []label
	queue      queue.Wide[uint32] // of labels, by time and rank
	departures []transit.Time     // by rank, in a profile search
	target     []transit.Time     // by rank: the best with that or a lower one
	finishes   []transit.Exit
}

// Search implements transit.Searcher.
func (s *Searcher) Search(q transit.Query) transit.Answer {
	s.start(q)
	for s.queue.Len() > 0 {
		id, _ := s.queue.Pop()
		l := s.labels[id]
		if l.time+s.egress.Least >= s.target[s.perVehicle] || id%4096 == 0 && q.IsCancelled() {
			break
		}
		if !s.isHopeless(&l) && s.ledger.settle(&l) {
			s.answer.Scanned++
			s.scan(l)
		}
	}
	for rank, exit := range s.finishes {
		if exit != transit.Origin && (rank == 0 || s.target[rank] < s.target[rank-1]) {
			s.answer.Itineraries = append(s.answer.Itineraries, s.trail.Itinerary(s.Schedule, &q, exit))
		}
	}
	s.answer.Itineraries = q.Select(s.answer.Itineraries)
	return s.answer
}

func (s *Searcher) start(q transit.Query) {
	s.query, s.answer, s.labels, s.departures = q, transit.Answer{}, s.labels[:0], s.departures[:0]
	s.egress.Set(s.Berths, q.Targets)
	s.trail.Clear()
	s.queue.Clear()
	var seeds []label
	setOut := func(time transit.Time, sources []transit.End) bool {
		for _, source := range sources {
			seeds = append(seeds, s.atBerth(label{rank: int32(len(s.departures)), exit: transit.Origin}, ready, source.Berth, time+source.Walk))
		}
		s.departures = append(s.departures, time)
		return true
	}
	if s.isProfile && q.Window > 0 {
		s.Departures(q)(setOut)
	} else {
		setOut(q.Departure, q.Sources)
	}
	ranks := len(s.departures) + int(s.perVehicle)*q.Vehicles
	s.ledger.clear(ranks)
	transit.Refill(&s.target, ranks, q.Latest+1)
	transit.Refill(&s.finishes, ranks, transit.Origin)
	for _, l := range seeds {
		s.push(l)
	}
}

// isHopeless is target pruning, or the stopping criterion of Delling, Katz and Pajor (2012).
func (s *Searcher) isHopeless(l *label) bool {
	return int(l.rank) >= len(s.target) || l.time+s.egress.Least >= s.target[l.rank]
}

func (s *Searcher) push(l label) {
	if s.labels = append(s.labels, l); s.isHopeless(&l) || !s.ledger.offer(&s.labels[len(s.labels)-1], &s.answer.Compared) {
		s.labels = s.labels[:len(s.labels)-1]
		return
	}
	s.queue.Push(uint32(len(s.labels)-1), uint64(l.time-s.query.Departure)<<32|uint64(l.rank))
}

func (s *Searcher) scan(l label) {
	switch l.kind {
	case ready:
		s.board(l)
	case arrived:
		s.alight(l)
	case riding:
		halts, next := s.HaltsOf(l.run), int(l.exit.Position)+1
		if l.exit.Position++; halts[next].Alight != transit.Nowhere {
			s.push(s.atBerth(l, arrived, halts[next].Alight, s.Arrival(l.run, next)))
		}
		if next < len(halts)-1 {
			s.push(s.aboard(l, l.run, l.exit))
		}
	case waiting:
		pattern := s.PatternOf[l.run]
		if s.push(s.onLink(l, seated, pattern, int(l.at))); int(l.at)+1 < len(s.Patterns[pattern].Links) {
			s.push(s.onLink(l, waiting, pattern, int(l.at)+1))
		}
	case seated:
		link := s.Patterns[s.PatternOf[l.run]].Links[l.at]
		l = s.aboard(l, link.To, transit.Exit{Boarding: s.trail.StaySeated(s.Schedule, l.exit.Boarding, link)})
		s.push(l)
		pattern := s.PatternOf[link.To]
		for i := range s.LinksFrom(link.To) {
			s.push(s.onLink(l, seated, pattern, s.firstLinkFrom(&s.Patterns[pattern], link.To)+i))
		}
	}
}

func (s *Searcher) board(l label) {
	l.rank += s.perVehicle
	for _, visit := range s.VisitsTo(transit.Berth(l.at)) {
		p := &s.Patterns[visit.Pattern]
		run := s.Earliest(p.First, p.End, int(visit.Position), l.time)
		if run == p.End {
			continue
		}
		aboard := s.aboard(l, run, transit.Exit{Boarding: s.trail.Board(run, int(visit.Position), l.exit), Position: visit.Position})
		s.push(aboard)
		if link := s.firstLinkFrom(p, run); link < len(p.Links) {
			s.push(s.onLink(aboard, waiting, visit.Pattern, link))
		}
	}
}

func (s *Searcher) alight(l label) {
	if r := s.query.Recorder; r != nil {
		if len(s.departures) > 1 {
			r.Leaving = s.departures[l.rank]
		}
		r.Add(l.run, int(l.exit.Position), int(l.rank*s.perVehicle))
	}
	if transit.Lower(s.target[l.rank:], l.time+s.egress.From[l.at]) > 0 {
		s.finishes[l.rank] = l.exit
	}
	for _, t := range s.TransfersFrom(transit.Berth(l.at)) {
		s.push(s.atBerth(l, ready, t.To, l.time+t.Duration))
	}
}
