package tripbased

import (
	"math/bits"
	"slices"

	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/transit"
)

//go:generate go run -C ../../lanes/generate . -out ../../transit/tripbased/pick_amd64.s

// padding is how far the kernel may read past a list of changes, and write past its own.
const padding = 8

// A stretch is the changes that are worth testing of a segment.
type stretch struct {
	first, end uint32
	segment    mark // its place in the round, from 1
}

// changing is the scratch space of a round. A round goes over its segments several times, in short loops whose branches
// can be foreseen. Their data lies all over memory, and the processor can then wait for many reads at once.
type changing struct {
	timely    []int32
	stretches []stretch
	open      []Change
	openFrom  []mark
}

// change offers the transfers from the segments from first on.
func (s *Searcher) change(first int) {
	total := s.cut(s.segments[first:], s.now[0].target-s.leastWalk)
	s.answer.Compared += total
	s.open, s.openFrom = slices.Grow(s.open[:0], total+padding)[:total], slices.Grow(s.openFrom[:0], total+padding)[:total]
	count := pickOpen(s.open, s.openFrom, s.stretches, s.transfers.Changes, s.now[0].earliest, s.haltMask())
	s.offer(s.open[:count], s.openFrom)
}

// cut lists the stretches of some segments, up to where changing gets nowhere before a time. It returns the number of their changes.
func (s *Searcher) cut(segments []segment, horizon transit.Time) (total int) {
	timely, count, events := slices.Grow(s.timely[:0], len(segments))[:len(segments)], 0, s.transfers.Events
	for i := range segments {
		g := &segments[i]
		timely[count] = int32(i)
		count += lanes.IsLess(g.board, g.last) & lanes.IsLess(events[g.firstEvent+uint32(min(g.board+1, g.last))].Soonest, horizon)
	}
	stretches, scanned := slices.Grow(s.stretches[:0], count)[:count], 0
	for i, place := range timely[:count] {
		g := &segments[place]
		board, last := g.firstEvent+uint32(g.board), g.firstEvent+uint32(g.last)
		for events[last].Soonest >= horizon {
			last--
		}
		first, end := events[board].End, events[last].End
		stretches[i], scanned, total = stretch{first, end, mark(place + 1)}, scanned+int(last-board), total+int(end-first)
		lanes.PrefetchEnds(s.transfers.Changes[first:end])
	}
	s.timely, s.stretches, s.answer.Scanned = timely, stretches, s.answer.Scanned+scanned
	return total
}

// pickOpen lists the changes that lead to an earlier run than their halt has, each with its segment, and returns their number.
func pickOpen(open []Change, from []mark, stretches []stretch, changes []Change, earliest []mark, haltMask Change) (count int) {
	if lanes.HasAVX2 {
		return pickAVX2(open, from, stretches, changes, earliest, haltMask, &setBits)
	}
	for _, g := range stretches {
		for _, c := range changes[g.first:g.end] {
			open[count], from[count] = c, g.segment
			count += lanes.IsLess(mark(c), earliest[c&haltMask])
		}
	}
	return count
}

// setBits lists, for each byte, the places of its set bits.
var setBits = func() (places [256][8]uint8) {
	for i := range places {
		for j, rest := 0, uint8(i); rest != 0; j, rest = j+1, rest&(rest-1) {
			places[i][j] = uint8(bits.TrailingZeros8(rest))
		}
	}
	return places
}()
