package transitplan

import (
	"crypto/sha256"
	"fmt"
	"time"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/engine/transit"
	"github.com/routescope/routescope/internal/engine/unroll"
	"github.com/routescope/routescope/internal/engine/walk"
)

// A Keeper holds unrolled days between runs of the program.
type Keeper interface {
	LoadDay(key string, day flat.Table) bool
	KeepDay(key string, day flat.Table)
}

// worthKeeping is the number of runs from which a day takes longer to unroll than to open.
const worthKeeping = 5000

// unroll takes a date from the keeper, or else unrolls it. The mirror is nil unless the day is kept.
func (p *Planner) unroll(date timetable.Date, key string, footpaths *walk.Footpaths, o unroll.Options) (d *unroll.Day, mirror *transit.Schedule) {
	origin := date.At(0, 0, p.zone)
	if p.Keeper == nil {
		return unroll.New(p.timetable, footpaths, origin, scheduleLength, o), nil
	}
	key = p.withClocks(key, origin)
	if stored := new(unroll.Stored); p.Keeper.LoadDay(key, stored) {
		return stored.Restore(p.timetable, origin)
	}
	if d = unroll.New(p.timetable, footpaths, origin, scheduleLength, o); len(d.Runs) >= worthKeeping {
		mirror = d.Mirror()
		p.Keeper.KeepDay(key, d.Store(mirror))
	}
	return d, mirror
}

// withClocks makes a file name of a day's key and of what the feeds' clocks say around it, since the rules of a time zone can change.
func (p *Planner) withClocks(key string, origin time.Time) string {
	const reach = 7 // days
	hash := sha256.New()
	_, _ = fmt.Fprint(hash, key, origin.Unix())
	for _, zone := range p.zones {
		for date := timetable.DateOf(origin) - reach; date <= timetable.DateOf(origin)+reach; date++ {
			_, _ = fmt.Fprintln(hash, date.Origin(zone).Unix())
		}
	}
	return fmt.Sprintf("%.10x", hash.Sum(nil))
}
