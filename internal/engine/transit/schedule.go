// Package transit is the contract of the timetable techniques, each of which is a package below this one.
//
// A technique sees only a Schedule, in which time zones, calendars, frequencies, overtaking, transfer
// rules and the traveller's options have all been worked out. Arriving by a time is the same search on its Mirror.
package transit

import (
	"cmp"
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/parallel"
)

// Time is in seconds: a duration, or a moment counted from the schedule's origin.
type Time = timetable.Seconds

// Never is later than any time. Adding a duration to it does not overflow.
const Never Time = 1 << 30

// A Berth is a stop, as the runs that obey the same transfer rules there see it. Most stops are one berth.
type Berth uint32

// Nowhere is the berth of a halt that forbids boarding or alighting. Nobody is ever there, which spares the searches a test.
const Nowhere Berth = 0

// A PatternID is an index into Schedule.Patterns.
type PatternID uint32

// A RunID is an index into Schedule.Runs.
type RunID uint32

// A Halt is a position along a pattern.
type Halt struct{ Board, Alight Berth }

// A Pattern is runs that make the same halts, and keep their order at every one. RAPTOR's authors call it a route.
type Pattern struct {
	Halts      []Halt
	First, End RunID
	Links      []Link // from its runs, in their order
	TakesBikes bool
}

// A Run is one vehicle's passage along a pattern.
type Run struct {
	Start  Time
	Timing uint32 // the first of its offsets. Many runs share them, so they stay in the processor's cache.
}

// A Link says that those aboard a run at its end may stay seated for another, from its start.
type Link struct{ From, To RunID }

// A Transfer is a change of vehicles, at one stop or with one footpath.
type Transfer struct {
	From, To Berth
	Duration Time // from arriving to being ready to board
	Walk     Time // the part of that which is spent walking
}

// A Visit is where a pattern can be boarded, or left.
type Visit struct {
	Pattern  PatternID
	Position int32
}

// A Schedule is all that runs during a day or two. It is immutable once indexed.
type Schedule struct {
	Berths    int
	Patterns  []Pattern
	Runs      []Run
	Offsets   []timetable.Offset
	PatternOf []PatternID // per run
	// Guaranteed holds the changes, from one berth to another, at which the second vehicle waits for the first.
	Guaranteed map[[2]Berth]bool

	visits, exits      lists[Visit]
	outgoing, incoming lists[Transfer]
	links              []Link
	firstLink          []uint32 // per run
}

// Index completes a schedule whose berths, patterns, runs and offsets are set.
func (s *Schedule) Index(transfers []Transfer, links []Link) {
	s.indexTransfers(transfers)
	s.indexPatterns(links)
}

// Transfers returns a copy of all transfers.
func (s *Schedule) Transfers() []Transfer { return slices.Clone(s.outgoing.items) }

// WithTransfers returns the schedule with other transfers. It shares all the rest.
func (s Schedule) WithTransfers(transfers []Transfer) *Schedule {
	s.indexTransfers(transfers)
	return &s
}

func (s *Schedule) indexTransfers(transfers []Transfer) {
	both := [...]*lists[Transfer]{&s.outgoing, &s.incoming}
	parallel.For(parallel.Workers(), len(both), func(_, i int) { *both[i] = s.listTransfers(transfers, i == 1) })
}

func (s *Schedule) listTransfers(transfers []Transfer, turnRound bool) lists[Transfer] {
	l := newLists(s.Berths, func(yield func(Berth, Transfer) bool) {
		for _, t := range transfers {
			if turnRound {
				t.From, t.To = t.To, t.From
			}
			if !yield(t.From, t) {
				return
			}
		}
	})
	for b := range Berth(s.Berths) {
		slices.SortStableFunc(l.of(b), func(a, b Transfer) int { return int(a.Duration - b.Duration) })
	}
	return l
}

func (s *Schedule) indexPatterns(links []Link) {
	slices.SortFunc(links, func(a, b Link) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	s.PatternOf, s.links, s.firstLink = make([]PatternID, len(s.Runs)), links, make([]uint32, len(s.Runs)+1)
	next := uint32(0)
	for id := range PatternID(len(s.Patterns)) {
		p := &s.Patterns[id]
		for run := p.First; run < p.End; run++ {
			for int(next) < len(links) && links[next].From == run {
				next++
			}
			s.PatternOf[run], s.firstLink[run+1] = id, next
		}
		p.Links = s.LinksBetween(p.First, p.End)
	}
	s.visits, s.exits = s.listVisits(func(h Halt) Berth { return h.Board }), s.listVisits(func(h Halt) Berth { return h.Alight })
}

func (s *Schedule) listVisits(berthOf func(Halt) Berth) lists[Visit] {
	return newLists(s.Berths, func(yield func(Berth, Visit) bool) {
		for id := range s.Patterns {
			for position, halt := range s.Patterns[id].Halts {
				if b := berthOf(halt); b != Nowhere && !yield(b, Visit{PatternID(id), int32(position)}) {
					return
				}
			}
		}
	})
}

// Bytes is the size of the parts of a schedule that grow with it.
func (s *Schedule) Bytes() int64 {
	size := len(flat.Bytes(s.Runs)) + len(flat.Bytes(s.Offsets)) + 2*len(flat.Bytes(s.PatternOf)) + 2*len(flat.Bytes(s.visits.items)) + 2*len(flat.Bytes(s.outgoing.items))
	for _, p := range s.Patterns {
		size += len(flat.Bytes(p.Halts)) + len(flat.Bytes(p.Links))
	}
	return int64(size)
}

// VisitsTo lists where patterns can be boarded at a berth.
func (s *Schedule) VisitsTo(b Berth) []Visit { return s.visits.of(b) }

// ExitsAt lists where patterns can be left at a berth. Like the visits, they are in order of pattern and position.
func (s *Schedule) ExitsAt(b Berth) []Visit { return s.exits.of(b) }

// TransfersFrom lists the changes that are open after arriving at a berth, the quickest first.
func (s *Schedule) TransfersFrom(b Berth) []Transfer { return s.outgoing.of(b) }

// AppendTransfers appends those from some berths.
func (s *Schedule) AppendTransfers(into []Transfer, berths []Berth) []Transfer {
	return s.outgoing.gather(into, berths)
}

// TransfersTo lists the changes that lead to a berth, turned round.
func (s *Schedule) TransfersTo(b Berth) []Transfer { return s.incoming.of(b) }

// HaltsOf lists the halts of a run.
func (s *Schedule) HaltsOf(run RunID) []Halt { return s.Patterns[s.PatternOf[run]].Halts }

// Arrival is when a run reaches a position.
func (s *Schedule) Arrival(run RunID, position int) Time {
	return s.Runs[run].Start + s.Offsets[int(s.Runs[run].Timing)+position].Arrival
}

// Departure is when a run leaves a position.
func (s *Schedule) Departure(run RunID, position int) Time {
	return s.Runs[run].Start + s.Offsets[int(s.Runs[run].Timing)+position].Departure
}

// Earliest is the first of the runs from first up to end that leaves a position no earlier than a time, or end.
func (s *Schedule) Earliest(first, end RunID, position int, time Time) RunID {
	// One who is aboard already seldom gains a run, and more seldom two.
	if first == end || s.Departure(end-1, position) < time {
		return end
	} else if end--; first == end || s.Departure(end-1, position) < time {
		return end
	}
	for end--; first < end; {
		if middle := (first + end) / 2; s.Departure(middle, position) < time {
			first = middle + 1
		} else {
			end = middle
		}
	}
	return first
}

// NextCatch is the first position of a pattern, from one on, at which the run before a given one can be boarded by a time per berth. Else it is their number.
func (s *Schedule) NextCatch(p *Pattern, run RunID, from int, ready []Time) int {
	if run == p.First {
		return len(p.Halts)
	}
	halts, before := p.Halts[from:], s.Runs[run-1]
	for i, offset := range s.Offsets[int(before.Timing)+from:][:len(halts)] {
		if ready[halts[i].Board]-before.Start <= offset.Departure {
			return from + i
		}
	}
	return len(p.Halts)
}

// LinksBetween lists the links from the runs from first up to end, which may not be before it.
func (s *Schedule) LinksBetween(first, end RunID) []Link {
	return s.links[s.firstLink[first]:s.firstLink[end]]
}

// LinksFrom lists the runs that those aboard a run may stay seated for.
func (s *Schedule) LinksFrom(run RunID) []Link { return s.LinksBetween(run, run+1) }
