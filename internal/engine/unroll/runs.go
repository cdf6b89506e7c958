package unroll

import (
	"time"

	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/engine/transit"
)

func durationOf(t *timetable.Timetable, trip *timetable.Trip) transit.Time {
	offsets := t.OffsetsOf(trip)
	return offsets[len(offsets)-1].Arrival
}

// A serviceDay is a date on which a service runs, with the time from which its trips count.
type serviceDay struct {
	date  timetable.Date
	start transit.Time
}

// A calendar knows the days of each service around an origin. Thousands of trips share a service, so it works each out once.
type calendar struct {
	*timetable.Timetable
	origin time.Time
	length transit.Time
	known  map[calendarKey][]serviceDay
}

type calendarKey struct {
	service  timetable.ServiceID
	feed     timetable.FeedID
	daysBack timetable.Date
}

// daysOf lists those on which a trip may be under way.
func (c *calendar) daysOf(trip *timetable.Trip) []serviceDay {
	const day = 24 * 3600
	end := transit.Time(0)
	for _, s := range c.SeriesOf(trip) {
		end = max(end, s.First+transit.Time(s.Count-1)*s.Headway)
	}
	key := calendarKey{trip.Service, c.LineOf(trip).Feed, timetable.Date((end + durationOf(c.Timetable, trip)) / day)}
	days, isKnown := c.known[key]
	if !isKnown {
		// A feed's clocks may be a day ahead of the origin's, or behind.
		today := timetable.DateOf(c.origin)
		for date := today - key.daysBack - 2; date <= today+timetable.Date(c.length/day)+2; date++ {
			if c.RunsOn(trip.Service, date) {
				days = append(days, serviceDay{date, transit.Time(date.Origin(c.Zone(key.feed)).Unix() - c.origin.Unix())})
			}
		}
		c.known[key] = days
	}
	return days
}

// each calls a function with every run, by trip and then by date.
func (c *calendar) each(do func(Run)) {
	for id := range timetable.TripID(len(c.Trips)) {
		trip := &c.Trips[id]
		duration := durationOf(c.Timetable, trip)
		for _, day := range c.daysOf(trip) {
			for _, s := range c.SeriesOf(trip) {
				for i := range transit.Time(s.Count) {
					if start := day.start + s.First + i*s.Headway; start > c.length {
						break
					} else if start+duration >= 0 {
						do(Run{Trip: id, Date: day.date, Start: start, Approximate: s.Approximate})
					}
				}
			}
		}
	}
}

// runsDuring lists runs by trip, and then by date. Counting them first costs less than growing the list.
func runsDuring(t *timetable.Timetable, origin time.Time, length transit.Time) []Run {
	c, count := calendar{t, origin, length, map[calendarKey][]serviceDay{}}, 0
	c.each(func(Run) { count++ })
	runs := make([]Run, 0, count)
	c.each(func(r Run) { runs = append(runs, r) })
	return runs
}
