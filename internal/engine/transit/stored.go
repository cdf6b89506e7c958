package transit

import (
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/data/timetable"
)

// Stored is a schedule and its mirror as a flat.Table. It leaves out the schedule's offsets, which are the timetable's.
type Stored struct {
	berths     int64
	sides      [2]storedSide
	guaranteed [][2]Berth
}

type storedSide struct {
	Schedule
	patterns []storedPattern
	halts    []Halt
}

type storedPattern struct {
	EndOfHalts uint32
	First, End RunID
	TakesBikes bool
	_          [3]byte
}

// Store flattens a schedule and its mirror. It shares most of their memory.
func Store(s, mirror *Schedule) Stored {
	stored := Stored{berths: int64(s.Berths), sides: [2]storedSide{{Schedule: *s}, {Schedule: *mirror}}}
	halts := s.FirstHalts()[len(s.Patterns)]
	for i := range stored.sides {
		side := &stored.sides[i]
		side.halts = make([]Halt, 0, halts)
		for _, p := range side.Patterns {
			side.halts = append(side.halts, p.Halts...)
			side.patterns = append(side.patterns, storedPattern{EndOfHalts: uint32(len(side.halts)), First: p.First, End: p.End, TakesBikes: p.TakesBikes})
		}
	}
	for change, waits := range s.Guaranteed {
		if waits {
			stored.guaranteed = append(stored.guaranteed, change)
		}
	}
	return stored
}

// Columns implements flat.Table.
func (t *Stored) Columns() []flat.Column {
	s, mirror := &t.sides[0], &t.sides[1]
	return slices.Concat(
		flat.Nest("schedule", s), flat.Nest("mirror", mirror), flat.Nest("outgoing", &s.outgoing), flat.Nest("incoming", &s.incoming),
		[]flat.Column{
			flat.Value("berths", &t.berths), flat.Slice("guaranteed", &t.guaranteed), flat.Slice("pattern-of", &s.PatternOf), flat.Slice("mirror/offsets", &mirror.Offsets),
		})
}

func (s *storedSide) Columns() []flat.Column {
	return slices.Concat(flat.Nest("visits", &s.visits), flat.Nest("exits", &s.exits), []flat.Column{
		flat.Slice("patterns", &s.patterns), flat.Slice("halts", &s.halts), flat.Slice("runs", &s.Runs), flat.Slice("links", &s.links), flat.Slice("first-link", &s.firstLink),
	})
}

// Restore undoes Store, for a table that has been loaded.
func (t *Stored) Restore(offsets []timetable.Offset) (s, mirror *Schedule) {
	s, mirror = t.sides[0].restore(), t.sides[1].restore()
	s.Berths, s.Offsets = int(t.berths), offsets
	mirror.Berths, mirror.PatternOf, mirror.outgoing, mirror.incoming = s.Berths, s.PatternOf, s.incoming, s.outgoing
	for _, change := range t.guaranteed {
		s.Guaranteed[change], mirror.Guaranteed[[2]Berth{change[1], change[0]}] = true, true
	}
	return s, mirror
}

func (s *storedSide) restore() *Schedule {
	s.Patterns, s.Guaranteed = make([]Pattern, len(s.patterns)), map[[2]Berth]bool{}
	first := uint32(0)
	for id, p := range s.patterns {
		s.Patterns[id] = Pattern{s.halts[first:p.EndOfHalts], p.First, p.End, s.LinksBetween(p.First, p.End), p.TakesBikes}
		first = p.EndOfHalts
	}
	return &s.Schedule
}
