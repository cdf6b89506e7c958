package transitplan

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/engine/journey"
	"github.com/routescope/routescope/internal/engine/store"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/engine/transit"
	"github.com/routescope/routescope/internal/engine/walk"
)

// A schedule spans a date and the horizon after its end, with room for a change of the clocks.
const scheduleLength = 50 * 3600

// daysKept is enough for stepping between leaving at and arriving by, over midnight.
const daysKept = 3

// Walking is what a traveller can walk on.
type Walking struct {
	Streets   *walk.Streets // nil for a region without any
	Footpaths *walk.Footpaths
}

// A Planner is safe for concurrent use, and answers one request at a time.
type Planner struct {
	timetable *timetable.Timetable
	zone      *time.Location
	zones     []*time.Location // per feed
	walking   func(ctx context.Context, stepFree bool) (Walking, error)

	// Disk, unless it is nil, is where the days' indexes are kept between runs. Only its functions are used.
	Disk *store.Store
	// Keeper, unless it is nil, is where the days themselves are.
	Keeper Keeper

	mutex   sync.Mutex
	days    []*Day // the most recently used is last
	walkers map[bool]*walk.Walker
}

// New returns a planner for a timetable, which asks for the means of walking when it first needs them.
func New(t *timetable.Timetable, walking func(ctx context.Context, stepFree bool) (Walking, error)) *Planner {
	p := &Planner{timetable: t, zone: t.LocalZone(), walking: walking, walkers: map[bool]*walk.Walker{}}
	for feed := range t.Feeds {
		p.zones = append(p.zones, t.Zone(timetable.FeedID(feed)))
	}
	return p
}

// Day unrolls a date, unless that is among the last few. It is not safe for concurrent use.
func (p *Planner) Day(ctx context.Context, date timetable.Date, o Options) (*Day, error) {
	o.MaxTransfers, o.MaxWalk, o.Criterion = 0, 0, 0 // these are for the query
	key := fmt.Sprint(date, o.key())
	if i := slices.IndexFunc(p.days, func(d *Day) bool { return d.key == key }); i >= 0 {
		d := p.days[i]
		p.days = append(slices.Delete(p.days, i, i+1), d)
		return d, nil
	}
	options, err := o.forUnrolling(p.timetable)
	if err != nil {
		return nil, err
	}
	walking, err := p.walking(ctx, o.Wheelchair)
	if err != nil {
		return nil, err
	}
	if p.walkers[o.Wheelchair] == nil {
		p.walkers[o.Wheelchair] = walk.NewWalker(walking.Streets)
	}
	d := &Day{timetable: p.timetable, zones: p.zones, wheelchair: o.Wheelchair}
	d.Day, d.mirror = p.unroll(date, key, walking.Footpaths, options)
	d.Walking, d.walker, d.key, d.disk = walking, p.walkers[o.Wheelchair], key, cmp.Or(p.Disk, new(store.Store))
	p.days = append(slices.Delete(p.days, 0, max(len(p.days)+1-daysKept, 0)), d)
	return d, nil
}

// Plan answers a request. That no journey exists is no error, but a result with a reason.
func (p *Planner) Plan(ctx context.Context, r Request) (journey.Result, error) {
	if err := r.check(); err != nil {
		return journey.Result{}, err
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	t, err := p.newTrip(ctx, r)
	if err != nil {
		return journey.Result{}, err
	}
	result, err := t.plan(ctx)
	if err == nil && len(result.Journeys) == 0 {
		result.Reason, result.Instead, err = p.explain(ctx, t)
	}
	return result, err
}

// A trip is a request, placed on a day.
type trip struct {
	Request
	*Day
	ends    [2]terminal       // the start, and the destination
	side    trace.Side        // that the search sets out from
	burdens [2]transit.Burden // by side
}

// tripOnDay returns a trip without ends.
func (p *Planner) tripOnDay(ctx context.Context, r Request) (*trip, error) {
	r.Time = r.Time.In(p.zone)
	side, first := r.Outset()
	day, err := p.Day(ctx, first, r.Options)
	return &trip{Request: r, Day: day, side: side}, err
}

func (p *Planner) newTrip(ctx context.Context, r Request) (*trip, error) {
	t, err := p.tripOnDay(ctx, r)
	if err != nil {
		return nil, err
	}
	t.ends = [2]terminal{t.terminal(r.From, trace.Forward), t.terminal(r.To, trace.Backward)}
	return t, t.weigh()
}

// query is the trip as a technique sees it: on the mirrored schedule if it is to arrive by a time.
func (t *trip) query() transit.Query {
	q := transit.Query{
		Sources: t.ends[t.side].berths, Targets: t.ends[1-t.side].berths, Departure: t.TimeOf(t.Time),
		Window: transit.Time(t.Window / time.Second), Vehicles: t.MaxTransfers + 1, IgnoreVehicles: t.EarliestOnly || t.Technique.Criteria == ArrivalOnly,
		Burden: t.burdens[t.side],
	}
	if t.ArriveBy {
		q.Departure = -q.Departure
	}
	q.Latest = q.Departure + transit.Time(Horizon/time.Second)
	return q
}

func (t *trip) plan(ctx context.Context) (result journey.Result, err error) {
	q := t.query()
	q.Done = ctx.Done()
	searcher, err := t.searcher(ctx, t.Technique, q)
	if err != nil {
		return result, err
	}
	began := time.Now()
	answer := searcher.Search(q)
	result.Search = journey.Search{Technique: t.Technique.Name, Scanned: answer.Scanned, Took: time.Since(began), Counts: cmp.Or(t.Technique.Counts, "departures")}
	found, err := t.tighten(ctx, q, answer.Itineraries)
	if err != nil {
		return result, err
	}
	if t.Technique.Criteria == ArrivalOnly && t.breaksLimit(ctx, searcher, q, found) {
		name := t.Technique.Name
		t.Technique, t.EarliestOnly = RAPTOR, true
		result, err = t.plan(ctx)
		result.Notes = append(result.Notes, name+" does not count changes, and the earliest journey has more than are allowed. This answer is raptor's.")
		return result, err
	}
	found = t.withWalk(q, found)
	slices.SortFunc(found, func(a, b transit.Itinerary) int {
		return cmp.Or(cmp.Compare(a.Arrival, b.Arrival), a.Vehicles()-b.Vehicles(), cmp.Compare(a.Walk, b.Walk))
	})
	for _, it := range found {
		if t.ArriveBy {
			it = t.MirrorItinerary(it)
		}
		result.Journeys = append(result.Journeys, t.describe(it))
	}
	if MarkBest(result.Journeys, t.When); t.Record && answer.Scanned > 0 {
		// Recording is a second run, so that the time reported is that of the search alone.
		q.Recorder = transit.NewRecorder()
		searcher.Search(q)
		result.Search.Space = t.space(searcher, q.Recorder, result.Journeys)
	}
	return result, ctx.Err()
}

// breaksLimit reports whether a search that does not count vehicles has relied on a journey with too many. One just after a window may have hidden others.
func (t *trip) breaksLimit(ctx context.Context, searcher transit.Searcher, q transit.Query, tightened []transit.Itinerary) bool {
	if q.Window > 0 {
		q.Departure, q.Window = q.Departure+q.Window+1, 0
		after, _ := t.tighten(ctx, q, searcher.Search(q).Itineraries) // the caller watches the context
		tightened = slices.Concat(tightened, after)
	}
	return slices.ContainsFunc(tightened, func(it transit.Itinerary) bool { return it.Vehicles() > q.Vehicles })
}
