package transitplan

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/data/geo"
	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/store"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/engine/transit"
	"github.com/routescope/routescope/internal/engine/transit/mcraptor"
	"github.com/routescope/routescope/internal/engine/transit/raptor"
	"github.com/routescope/routescope/internal/engine/unroll"
	"github.com/routescope/routescope/internal/engine/walk"
)

// A Day is the timetable unrolled from one date on, under one set of options.
type Day struct {
	*unroll.Day
	timetable  *timetable.Timetable
	zones      []*time.Location // per feed
	wheelchair bool
	Walking
	walker     *walk.Walker
	key        string
	disk       *store.Store
	directions [2]*direction // by side

	// These are made on first use.
	mirror    *transit.Schedule
	places    []graph.Position
	zoneLoads [2][][]transit.Load // by side
	fareZones []flat.TextID       // by bit
}

// A direction is a schedule or its mirror, with all that has been made for it.
type direction struct {
	*transit.Schedule
	bounds      func() *raptor.Searcher
	corridor    func() *mcraptor.Searcher
	searchers   map[string]transit.Searcher
	indexes     *store.Store
	fingerprint func() string
}

func (d *Day) direction(side trace.Side) *direction {
	if d.directions[side] == nil {
		s := d.Schedule
		if side == trace.Backward {
			if d.mirror == nil {
				d.mirror = s.Mirror()
			}
			s = d.mirror
		}
		indexes := &store.Store{Load: d.disk.Load, Save: d.disk.Save, OnDisk: d.disk.OnDisk, Times: d.disk.Times}
		d.directions[side] = &direction{
			Schedule: s, searchers: map[string]transit.Searcher{}, indexes: indexes, fingerprint: sync.OnceValue(s.Fingerprint),
			bounds:   sync.OnceValue(func() *raptor.Searcher { return raptor.NewSearcher(s) }),
			corridor: sync.OnceValue(func() *mcraptor.Searcher { return mcraptor.NewSearcher(s) }),
		}
	}
	return d.directions[side]
}

// Unmirrored turns a ride of one side's schedule into that of the day.
func (d *Day) Unmirrored(side trace.Side, ride transit.Ride) transit.Ride {
	if side == trace.Backward {
		return d.MirrorItinerary(transit.Itinerary{Rides: []transit.Ride{ride}}).Rides[0]
	}
	return ride
}

func (d *Day) pointOf(b transit.Berth) geo.Point {
	return d.timetable.Stops[d.StopOf(max(b, transit.Nowhere+1))].At
}

// positions places the berths on one flat map.
func (d *Day) positions() []graph.Position {
	if d.places == nil {
		plane := geo.PlaneAt(d.pointOf(transit.Nowhere))
		for b := range transit.Berth(d.Berths) {
			east, north := plane.Project(d.pointOf(b))
			d.places = append(d.places, graph.Position{X: float32(east), Y: float32(north)})
		}
	}
	return d.places
}

// weigh sets the trip's third criterion.
func (t *trip) weigh() error {
	if t.Technique.Criteria != WithBurden {
		return nil
	}
	if t.Criterion == transit.FareZones && t.zoneLoads[0] == nil {
		if err := t.findZones(); err != nil {
			return err
		}
	}
	for side := range t.burdens {
		t.burdens[side] = transit.Burden{Criterion: t.Criterion, Zones: t.zoneLoads[side]}
	}
	return nil
}

func (d *Day) findZones() error {
	d.fareZones = nil
	for _, stop := range d.timetable.StopOrder {
		d.fareZones = append(d.fareZones, d.timetable.ZoneOf(stop))
	}
	slices.Sort(d.fareZones)
	if d.fareZones = slices.DeleteFunc(slices.Compact(d.fareZones), func(zone flat.TextID) bool { return zone == 0 }); len(d.fareZones) == 0 {
		return errors.New("the timetable has no fare zones to weigh; if its stops.txt has zone_id, build the region again")
	} else if len(d.fareZones) > transit.MostZones {
		return fmt.Errorf("the timetable has %d fare zones, and no more than %d can be weighed", len(d.fareZones), transit.MostZones)
	}
	d.zoneLoads = [2][][]transit.Load{{}, {}}
	for _, p := range d.Patterns {
		loads := make([]transit.Load, len(p.Halts))
		for i, call := range d.CallsOf(p.First) {
			if bit, isZoned := slices.BinarySearch(d.fareZones, d.timetable.ZoneOf(call.Stop)); isZoned {
				loads[i] = 1 << bit
			}
		}
		d.zoneLoads[trace.Forward] = append(d.zoneLoads[trace.Forward], slices.Clone(loads))
		slices.Reverse(loads)
		d.zoneLoads[trace.Backward] = append(d.zoneLoads[trace.Backward], loads)
	}
	return nil
}
