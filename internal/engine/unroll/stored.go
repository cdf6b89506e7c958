package unroll

import (
	"time"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/engine/transit"
)

// Stored is a day and the mirror of its schedule as a flat.Table.
type Stored struct {
	schedules      transit.Stored
	runs           []Run
	berths         []berthKey
	longestChanges [2][]transit.Time
}

// Store flattens the day.
func (d *Day) Store(mirror *transit.Schedule) *Stored {
	return &Stored{transit.Store(d.Schedule, mirror), d.Runs, d.berths.keys, d.berths.longestChanges}
}

// Columns implements flat.Table.
func (s *Stored) Columns() []flat.Column {
	return append(s.schedules.Columns(), flat.Slice("runs", &s.runs), flat.Slice("extra-berths", &s.berths),
		flat.Slice("longest-to", &s.longestChanges[0]), flat.Slice("longest-from", &s.longestChanges[1]))
}

// Restore undoes Store, given the timetable and the origin that the day was unrolled from.
func (s *Stored) Restore(t *timetable.Timetable, origin time.Time) (d *Day, mirror *transit.Schedule) {
	d = &Day{Origin: origin, Runs: s.runs, timetable: t, berths: newBerths(t)}
	d.Schedule, mirror = s.schedules.Restore(t.Offsets)
	d.berths.longestChanges = s.longestChanges
	for _, key := range s.berths {
		d.berths.berthFor(key.stop, key.line, key.trip)
	}
	return d, mirror
}
