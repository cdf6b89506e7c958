package tripbased

import (
	"math"
	"math/bits"
	"slices"

	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/transit"
)

// A mark is the earliest run on which the search leaves a halt, in the same bits as a change. While a round has
// only offered that run, the lower bits tell from which segment, counting from 1. Else they are zero.
//
// The paper keeps the first halt for each run, which says the same. This way round, a segment marks only its own halts.
type mark uint32

// A line says where a pattern's numbers start.
type line struct {
	firstRun                     transit.RunID
	firstEvent, firstHalt, halts uint32
}

// halts is what a searcher knows of all halts of all patterns.
type halts struct {
	haltBits   uint8
	lines      []line // per pattern
	patternAt  []transit.PatternID
	unreached  []mark          // nothing is earlier than that of a pattern's last halt, which so ends every loop along it
	unfollowed []transit.RunID // per pattern: the run after the last that has links
	isOffered  []uint64        // a bit for each halt
	claims     []claim
}

func newHalts(s *transit.Schedule, firstEvent []uint32) halts {
	h := halts{haltBits: haltBits(s)}
	for id, p := range s.Patterns {
		h.lines = append(h.lines, line{p.First, firstEvent[p.First], uint32(len(h.patternAt)), uint32(len(p.Halts))})
		for range p.Halts {
			h.patternAt, h.unreached = append(h.patternAt, transit.PatternID(id)), append(h.unreached, mark(p.End-p.First)<<h.haltBits)
		}
		h.unreached[len(h.unreached)-1] = 0
		h.unfollowed = append(h.unfollowed, 0)
		if len(p.Links) > 0 {
			h.unfollowed[id] = p.Links[len(p.Links)-1].From + 1
		}
	}
	h.isOffered = make([]uint64, len(h.patternAt)/64+1)
	return h
}

func (h *halts) haltMask() Change { return 1<<h.haltBits - 1 }

func (s *Searcher) changeTo(run transit.RunID, at transit.Visit) Change {
	return newChange(run-s.Patterns[at.Pattern].First, s.lines[at.Pattern].firstHalt+uint32(at.Position), s.haltBits)
}

// setOut offers the first runs from some berths, as if from one segment.
func (s *Searcher) setOut(departure transit.Time, sources []transit.End) {
	for _, source := range sources {
		for _, visit := range s.VisitsTo(source.Berth) {
			p := &s.Patterns[visit.Pattern]
			c := s.changeTo(s.Earliest(p.First, p.End, int(visit.Position), departure+source.Walk), visit)
			if mark(c) < s.now[0].earliest[c&s.haltMask()] {
				s.offer([]Change{c}, []mark{1})
			}
		}
	}
}

// offer lets each halt keep the earliest run that it is offered. The changes must be better than what the last round left there.
func (s *Searcher) offer(changes []Change, from []mark) {
	earliest, isOffered, low := s.now[0].earliest, s.isOffered, s.haltMask()
	from = from[:len(changes)]
	for i, c := range changes {
		halt := c & low
		earliest[halt] = min(earliest[halt], mark(c&^low)|from[i])
		isOffered[halt/64] |= 1 << (halt % 64)
	}
}

// A claim is the halts from first up to end, on which an offer is the best.
type claim struct {
	first, end uint32
	offer      mark
}

// settle lets each offer claim the halts after its own for as long as its run is the earliest. It so passes over the offers that it beats.
func (s *Searcher) settle() []claim {
	earliest, isOffered, low, claims := s.now[0].earliest, s.isOffered, mark(s.haltMask()), s.claims[:0]
	for halt := uint(0); ; {
		word := halt / 64
		rest := isOffered[word] & (math.MaxUint64 << (halt % 64))
		for ; rest == 0; rest = isOffered[word] {
			if word++; word == uint(len(isOffered)) {
				clear(isOffered)
				s.claims = claims
				return claims
			}
		}
		halt = 64*word + uint(bits.TrailingZeros64(rest))
		first, offer := halt, earliest[halt]
		run := offer &^ low
		for ; run < earliest[halt]; halt++ {
			earliest[halt] = run
		}
		claims = append(claims, claim{uint32(first), uint32(halt), offer})
	}
}

// board turns the offers into new segments. They were made by the segments from before on.
func (s *Searcher) board(before int) {
	claims, shift := s.settle(), s.haltBits&31
	known := len(s.segments)
	s.segments = slices.Grow(s.segments, len(claims))[:known+len(claims)]
	segments, events := s.segments[known:], s.transfers.Events
	for i, c := range claims {
		l, nth := &s.lines[s.patternAt[c.first]], uint32(c.offer>>shift)
		p := passage{l.firstRun + transit.RunID(nth), s.patternAt[c.first], l.firstEvent + nth*l.halts}
		board, last := c.first-l.firstHalt, c.end-l.firstHalt
		segments[i] = segment{p, span{uint16(board), uint16(last)}, int32(before) + int32(c.offer&(1<<shift-1)) - 1, viaTransfer}
		lanes.PrefetchEnds(events[p.firstEvent+board : p.firstEvent+last+1])
	}
	for _, later := range s.now[1:] {
		for _, c := range claims {
			for halt, run := c.first, c.offer>>shift<<shift; run < later.earliest[halt]; halt++ {
				later.earliest[halt] = run
			}
		}
	}
}
