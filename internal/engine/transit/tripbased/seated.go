package tripbased

import (
	"github.com/routescope/routescope/internal/engine/transit"
)

// followLinks stays seated after the segments from first on. Any later run can be caught too, and may go on where a segment's does not.
func (s *Searcher) followLinks(first int) {
	now := s.now[0]
	for i := len(s.segments) - 1; i >= first; i-- { // so a pattern's earliest run comes first
		g := s.segments[i]
		followed := &now.followed[g.pattern]
		if g.run >= *followed {
			continue
		}
		for _, link := range s.LinksBetween(g.run, *followed) {
			if s.Departure(link.From, 0) >= now.target {
				break
			} else if s.isNew(link) {
				s.segments = append(s.segments, segment{s.passageOf(link.From), span{g.board, g.board}, int32(i), viaWaiting})
				s.staySeated(link, int32(len(s.segments)-1))
			}
		}
		*followed = g.run
	}
}

func (s *Searcher) isNew(link transit.Link) bool {
	return !s.now[0].seated.Has(link.To) && s.Departure(link.To, 0) < s.now[0].target
}

func (s *Searcher) staySeated(link transit.Link, parent int32) {
	now := s.now[0]
	now.seated.Add(link.To)
	// After an earlier run of its pattern, it is of use only for its links.
	last, first := uint16(0), &now.firstSeated[s.PatternOf[link.To]]
	if link.To < *first {
		last, *first = s.firstReached(link.To), link.To
	}
	s.segments = append(s.segments, segment{s.passageOf(link.To), span{0, last}, parent, viaLink})
	seated := int32(len(s.segments) - 1)
	for _, next := range s.LinksFrom(link.To) {
		if s.isNew(next) {
			s.staySeated(next, seated)
		}
	}
}

// firstReached is the first position at which a run, or an earlier one, has been boarded, or else its last.
func (s *Searcher) firstReached(run transit.RunID) (position uint16) {
	pattern := s.PatternOf[run]
	own := mark(run-s.Patterns[pattern].First) << s.haltBits
	for earliest := s.now[0].earliest[s.lines[pattern].firstHalt:]; own < earliest[position]; {
		position++
	}
	return position
}
