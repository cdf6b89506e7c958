package transitplan

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/routescope/routescope/internal/data/geo"
	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/engine/transit"
	"github.com/routescope/routescope/internal/engine/walk"
	"github.com/routescope/routescope/internal/progress"
)

// arrivalsFrom returns the earliest arrival of a vehicle at each berth, within a time of the trip's, and sets the trip's start.
func (t *trip) arrivalsFrom(from End, within time.Duration) []transit.Time {
	t.ends[trace.Forward] = t.terminal(from, trace.Forward)
	q := t.query()
	q.Latest = q.Departure + transit.Time(within/time.Second)
	return t.direction(trace.Forward).bounds().Arrivals(q)
}

// newSpread returns a trip that has no ends yet. The caller holds the planner's mutex.
func (p *Planner) newSpread(ctx context.Context, r Request) (t *trip, err error) {
	if r.ArriveBy || r.Window > 0 {
		return nil, errors.New("matrices and isochrones are for one time of leaving")
	} else if err := r.check(); err != nil {
		return nil, err
	}
	r.Time = r.Time.In(p.zone)
	if date := timetable.DateOf(r.Time); date < p.timetable.FirstDate || date > p.timetable.LastDate() {
		return nil, fmt.Errorf("the timetable covers %s, and not %s", p.timetable.Coverage(), r.Time.Format(time.DateOnly))
	}
	t = &trip{Request: r}
	t.Day, err = p.Day(ctx, timetable.DateOf(r.Time), r.Options)
	return t, err
}

// A Reached is where a traveller can be on the street, or at a point off the map, some time after leaving.
type Reached struct {
	walk.Gate
	After time.Duration
}

// Reach lists the start of a request, and every stop at which a vehicle can be left within a time.
func (p *Planner) Reach(ctx context.Context, r Request, within time.Duration) ([]Reached, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	t, err := p.newSpread(ctx, r)
	if err != nil {
		return nil, err
	}
	arrivals, departure := t.arrivalsFrom(r.From, within), t.TimeOf(t.Time)
	reached := []Reached{{Gate: t.Streets.GateAt(r.From.At)}}
	if start := &reached[0]; start.OnStreet {
		start.After = time.Duration(t.Pace.Time(geo.Distance(start.At, start.Street.At))) * time.Second
	}
	for stop := range timetable.StopID(len(t.timetable.Stops)) {
		earliest := transit.Never
		for _, b := range t.BerthsOf(stop) {
			earliest = min(earliest, arrivals[b])
		}
		if out := t.Footpaths.WayOut(t.timetable, stop); earliest < transit.Never && out < math.MaxFloat32 {
			if after := time.Duration(earliest-departure+t.Pace.Time(out)) * time.Second; after < within {
				reached = append(reached, Reached{t.Footpaths.GateOf(t.timetable, stop), after})
			}
		}
	}
	return reached, nil
}

// Matrix hands over, source by source, the time from the request's until the earliest arrival at each target, or else none.
func (p *Planner) Matrix(ctx context.Context, r Request, sources, targets []geo.Point, none time.Duration, each func(int, []time.Duration) error) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	t, err := p.newSpread(ctx, r)
	if err != nil {
		return err
	}
	ends, row := make([]terminal, len(targets)), make([]time.Duration, len(targets))
	for j := 0; j < len(targets) && ctx.Err() == nil; j++ {
		progress.Report(ctx, "Placing the targets", float64(j)/float64(len(targets)))
		ends[j] = t.terminal(End{At: targets[j], Stop: timetable.None}, trace.Backward)
		ends[j].strolls = nil
	}
	// A matrix may take minutes, so journeys are planned between its rows.
	handOver := func(i int) error {
		p.mutex.Unlock()
		defer p.mutex.Lock()
		return each(i, row)
	}
	for i, source := range sources {
		if progress.Report(ctx, "Filling the matrix", float64(i)/float64(len(sources))); ctx.Err() != nil {
			return ctx.Err()
		}
		arrivals, departure := t.arrivalsFrom(End{At: source, Stop: timetable.None}, Horizon), t.TimeOf(t.Time)
		walkTo := t.walker.From(t.ends[trace.Forward].gate, 2*t.MaxWalk)
		for j := range ends {
			best := transit.Never
			for _, end := range ends[j].berths {
				best = min(best, arrivals[end.Berth]+end.Walk-departure)
			}
			if length, isWalkable := walkTo(ends[j].gate); isWalkable {
				best = min(best, t.Pace.Time(length))
			}
			if row[j] = time.Duration(best) * time.Second; row[j] > Horizon {
				row[j] = none
			}
		}
		if err := handOver(i); err != nil {
			return err
		}
	}
	return nil
}
