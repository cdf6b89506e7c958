package transitplan

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/engine/journey"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/engine/transit"
)

// A guidebook is for leaving between these hours. It has up to so many ways, each of which adds some share of the day.
const (
	firstHour, lastHour = 6, 22
	mostWays            = 4
	leastShare          = 0.04
)

// A leap is a ride without times: on any line from one berth to another.
type leap struct {
	board, alight transit.Berth
	seats         int
}

// A way is a transfer pattern, with its journeys.
type way struct {
	leaps    []leap
	journeys []transit.Itinerary // by departure; none arrives with or after a later one
	isGood   []bool              // for each minute of leaving
}

// Guidebook finds the ways of making a trip on the date of a request (Bast and Storandt, 2014). It takes the transfer patterns of a profile
// query, and then picks one after another for the most minutes at which it alone arrives nearly as early as the best journey.
func (p *Planner) Guidebook(ctx context.Context, r Request) (journey.Guidebook, error) {
	book := journey.Guidebook{Date: timetable.DateOf(r.Time.In(p.zone))}
	r.When = When{Time: book.Date.At(firstHour, 0, p.zone), Window: (lastHour - firstHour) * time.Hour}
	r.Technique, r.EarliestOnly, r.Record = RAPTOR, false, false
	if err := r.check(); err != nil {
		return book, err
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	t, err := p.newTrip(ctx, r)
	if err != nil {
		return book, err
	}
	q := t.query()
	q.Done = ctx.Done()
	best := t.direction(t.side).bounds().Search(q).Itineraries
	ways, err := t.waysOf(ctx, q, best)
	if err != nil {
		return book, err
	}
	if walk, isWalkable := t.directWalk(); isWalkable && !slices.ContainsFunc(best, func(it transit.Itinerary) bool { return it.Arrival-it.Departure < walk.time }) {
		book.Reason = "Walking is quickest at any time of day."
	} else if len(ways) == 0 {
		book.Reason = fmt.Sprintf("No journey leaves between %d:00 and %d:00 on %s. The timetable covers %s.", firstHour, lastHour, book.Date.Format(DateLayout), p.timetable.Coverage())
	} else {
		t.choose(&book, ways, rate(ways, q, best))
	}
	return book, nil
}

// waysOf takes the patterns of a sample of the best journeys, and finds all journeys of each.
func (t *trip) waysOf(ctx context.Context, q transit.Query, best []transit.Itinerary) (ways []*way, err error) {
	const mostSamples = 120
	var sample []transit.Itinerary
	for i := 0; i < len(best); i += len(best)/mostSamples + 1 {
		sample = append(sample, best[i])
	}
	if sample, err = t.tighten(ctx, q, sample); err != nil {
		return nil, err
	}
	for _, it := range sample {
		w := new(way)
		for _, ride := range it.Rides {
			board, alight := t.BerthsOfRide(ride)
			if last := len(w.leaps) - 1; ride.Seated {
				w.leaps[last].alight, w.leaps[last].seats = alight, w.leaps[last].seats+1
			} else {
				w.leaps = append(w.leaps, leap{board, alight, 0})
			}
		}
		if !slices.ContainsFunc(ways, func(other *way) bool { return slices.Equal(other.leaps, w.leaps) }) {
			t.followAll(q, w)
			ways = append(ways, w)
		}
	}
	return slices.DeleteFunc(ways, func(w *way) bool { return len(w.journeys) == 0 }), nil
}

func (t *trip) followAll(q transit.Query, w *way) {
	for departure := q.Departure; ; {
		it, possible := t.follow(q, w.leaps, departure)
		if last := len(w.journeys) - 1; possible && last >= 0 && w.journeys[last].Arrival >= it.Arrival {
			w.journeys = w.journeys[:last]
		}
		if !possible || it.Departure > q.Departure+q.Window {
			return
		}
		w.journeys, departure = append(w.journeys, it), it.Departure+1
	}
}

// follow takes each leap as soon as it can.
func (t *trip) follow(q transit.Query, leaps []leap, departure transit.Time) (transit.Itinerary, bool) {
	var rides []transit.Ride
	time := departure + t.ends[trace.Forward].strolls[t.StopOf(leaps[0].board)].time
	for i, l := range leaps {
		if i > 0 {
			changes := t.TransfersFrom(leaps[i-1].alight)
			time += changes[slices.IndexFunc(changes, func(c transit.Transfer) bool { return c.To == l.board })].Duration
		}
		taken, arrival := t.Through(l.board, l.alight, time, l.seats)
		if taken == nil {
			return transit.Itinerary{}, false
		}
		rides, time = append(rides, taken...), arrival
	}
	return t.Follow(&q, rides)
}

// rate marks the minutes at which each way is good, and returns at how many any journey leaves.
// A way is good if it arrives within five minutes, or a tenth of the time, of the best. Each change counts as three minutes.
func rate(ways []*way, q transit.Query, best []transit.Itinerary) (minutes int) {
	const perVehicle, leastTolerance = 3 * 60, 5 * 60
	arrivalOf := func(journeys []transit.Itinerary, departure transit.Time) transit.Time {
		arrival := transit.Never
		for _, it := range journeys {
			if it.Departure >= departure {
				arrival = min(arrival, it.Arrival+perVehicle*transit.Time(it.Vehicles()))
			}
		}
		return arrival
	}
	for departure := q.Departure; departure <= q.Departure+q.Window && arrivalOf(best, departure) < transit.Never; departure += 60 {
		least := arrivalOf(best, departure)
		for _, w := range ways {
			w.isGood = append(w.isGood, arrivalOf(w.journeys, departure) <= least+max(leastTolerance, (least-departure)/10))
		}
		minutes++
	}
	return minutes
}

func (t *trip) choose(book *journey.Guidebook, ways []*way, minutes int) {
	isCovered := make([]bool, minutes)
	gainOf := func(w *way) (gain int) {
		for minute, isGood := range w.isGood {
			if isGood && !isCovered[minute] {
				gain++
			}
		}
		return gain
	}
	for len(book.Ways) < mostWays {
		w := slices.MaxFunc(ways, func(a, b *way) int {
			return cmp.Or(gainOf(a)-gainOf(b), len(b.leaps)-len(a.leaps), int(b.journeys[0].Walk-a.journeys[0].Walk))
		})
		share := float64(gainOf(w)) / float64(minutes)
		if share < leastShare && len(book.Ways) > 0 {
			return
		}
		for minute, isGood := range w.isGood {
			isCovered[minute] = isCovered[minute] || isGood
		}
		book.Ways, book.Share = append(book.Ways, t.describeWay(w, share)), book.Share+share
	}
}

func (t *trip) describeWay(w *way, share float64) journey.Way {
	count := len(w.journeys)
	described := journey.Way{Lines: make([][]journey.Line, len(w.leaps)), Count: count, Share: share, First: t.Moment(w.journeys[0].Departure), Last: t.Moment(w.journeys[count-1].Departure)}
	var gaps []transit.Time
	for i, it := range w.journeys {
		if i > 0 {
			gaps = append(gaps, it.Departure-w.journeys[i-1].Departure)
		}
		for j, ride := range slices.DeleteFunc(slices.Clone(it.Rides), func(r transit.Ride) bool { return r.Seated }) {
			if line := lineOf(t.timetable, t.TripOf(ride.Run)); !slices.Contains(described.Lines[j], line) {
				described.Lines[j] = append(described.Lines[j], line)
			}
		}
	}
	if slices.Sort(gaps); count > 1 {
		described.Headway = seconds(gaps[len(gaps)/2])
	}
	byLength := slices.SortedStableFunc(slices.Values(w.journeys), func(a, b transit.Itinerary) int { return int(a.Arrival - a.Departure - b.Arrival + b.Departure) })
	described.Example = t.describe(byLength[count/2])
	return described
}
