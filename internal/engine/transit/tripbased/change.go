package tripbased

import (
	"slices"

	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/transit"
)

// A stretch is what is worth scanning of a segment.
type stretch struct {
	segment int32
	run     transit.RunID
	span
	transfers struct{ first, end uint32 }
}

// changing is the scratch space of a round. A round goes over its stretches several times, in short loops whose branches
// can be foreseen. Their data lies all over memory, and the processor can then wait for many reads at once.
type changing struct {
	stretches []stretch
	open      []opening
	touched   Change // keeps the compiler from dropping reads that only warm the cache
}

// An opening is a transfer from a segment that leads somewhere new.
type opening struct {
	segment int32
	via     uint32
}

// trim lists the stretches of the segments from first on, without what an earlier run covers that was boarded later in the round.
func (s *Searcher) trim(first int) {
	from, segments := s.now[0].from, s.segments[first:]
	stretches, count := slices.Grow(s.stretches[:0], len(segments))[:len(segments)], 0
	for i, g := range segments {
		if g.run > s.Patterns[s.PatternOf[g.run]].First {
			g.last = min(g.last, from[g.run-1])
		}
		stretches[count] = stretch{segment: int32(first + i), run: g.run, span: g.span}
		count += lanes.IsLess(g.board, g.last)
	}
	s.stretches = stretches[:count]
}

// within drops what the stretches reach only from a time on.
func (s *Searcher) within(horizon transit.Time) {
	stretches, count := s.stretches, 0
	for _, g := range stretches {
		s.touched ^= Change(s.Arrival(g.run, int(g.board)+1) ^ s.Arrival(g.run, int(g.last)))
	}
	for _, g := range stretches {
		stretches[count] = g
		count += lanes.IsLess(s.Arrival(g.run, int(g.board)+1), horizon)
	}
	s.stretches = stretches[:count]
	for i := range s.stretches {
		g := &s.stretches[i]
		offsets, limit := s.Offsets[s.Runs[g.run].Timing:], horizon-s.Runs[g.run].Start
		for offsets[g.last].Arrival >= limit {
			g.last--
		}
	}
}

// change relaxes the transfers from the round's stretches.
func (s *Searcher) change() {
	const lookahead, long = 6, 64
	if horizon := s.now[0].target - s.leastWalk; s.now[0].target <= s.query.Latest {
		s.within(horizon)
	}
	stretches, changes, from := s.stretches, s.transfers.Changes, s.now[0].from
	for i := range stretches {
		g := &stretches[i]
		first := s.transfers.First[s.firstEvent[g.run]+1:]
		g.transfers.first, g.transfers.end = first[g.board], first[g.last]
		s.answer.Scanned += int(g.last - g.board)
	}
	for i := 0; i < len(stretches) && len(changes) > 0; i++ {
		s.touched ^= changes[min(int(stretches[i].transfers.first), len(changes)-1)] ^ changes[max(int(stretches[i].transfers.end), 1)-1]
	}
	for i, g := range stretches {
		if ahead := &stretches[min(i+lookahead, len(stretches)-1)]; ahead.transfers.end-ahead.transfers.first > long {
			lanes.Prefetch(changes[ahead.transfers.first:ahead.transfers.end])
		}
		s.answer.Compared += int(g.transfers.end - g.transfers.first)
		s.pickOpen(g)
		if len(s.open) < 32 && i < len(stretches)-1 {
			continue
		}
		for _, o := range s.open {
			if run, position := changes[o.via].split(s.positionBits); position < from[run] {
				s.enqueue(run, position, o.segment, o.via)
			}
		}
		s.open = s.open[:0]
	}
}

// pickOpen adds the transfers of a stretch that board a run earlier than it has been.
func (s *Searcher) pickOpen(g stretch) {
	changes, from, positionBits, count := s.transfers.Changes[g.transfers.first:g.transfers.end], s.now[0].from, s.positionBits, len(s.open)
	open := slices.Grow(s.open, len(changes))[:count+len(changes)]
	for i, c := range changes {
		run, position := c.split(positionBits)
		open[count] = opening{g.segment, g.transfers.first + uint32(i)}
		count += lanes.IsLess(position, from[run])
	}
	s.open = open[:count]
}
