package tripbased

import (
	"slices"
	"sort"

	"github.com/routescope/routescope/internal/engine/transit"
)

// A span is a part of a run: it can be left after board, up to last.
type span struct{ board, last uint16 }

// A segment is a span that the search has got onto. With more than four fields, the compiler would not keep it in registers.
type segment struct {
	passage
	span
	parent int32 // the segment before, or -1
	via    way
}

// A passage is a run, with what the search would else look up for it again and again.
type passage struct {
	run        transit.RunID
	pattern    transit.PatternID
	firstEvent uint32
}

func (s *Searcher) passageOf(run transit.RunID) passage {
	return passage{run, s.PatternOf[run], s.firstEvent[run]}
}

// A way leads from one segment to the next.
type way uint32

const (
	viaTransfer way = iota
	viaLink         // staying seated
	viaWaiting      // the parent's boarding, but of a later run
)

func (s *Searcher) itinerary(last, alight int) transit.Itinerary {
	rides := make([]transit.Ride, 0, 4)
	for i := int32(last); i >= 0; {
		g := s.segments[i]
		rides = append(rides, transit.Ride{Run: g.run, Board: int(g.board), Alight: alight, Seated: g.via == viaLink})
		if g.via == viaWaiting {
			g = s.segments[g.parent]
		}
		if i = g.parent; i < 0 {
			break
		}
		if before := s.segments[i]; g.via == viaLink {
			alight = len(s.HaltsOf(before.run)) - 1
		} else {
			alight = s.alightFor(before, s.changeTo(g.run, transit.Visit{Pattern: g.pattern, Position: int32(g.board)}))
		}
	}
	slices.Reverse(rides)
	it, _ := s.Follow(&s.query, rides) // the tests and the benchmark are where this is doubted
	return it
}

// alightFor is the position at which a segment offers a change.
func (s *Searcher) alightFor(g segment, change Change) int {
	events := s.transfers.Events[g.firstEvent:]
	place := events[g.board].End + uint32(slices.Index(s.transfers.Changes[events[g.board].End:events[g.last].End], change))
	return sort.Search(int(g.last), func(position int) bool { return events[position].End > place })
}
