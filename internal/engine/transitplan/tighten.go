package transitplan

import (
	"cmp"
	"context"
	"slices"

	"github.com/routescope/routescope/internal/engine/transit"
)

// tighten replaces each itinerary by the one that a traveller would want for its arrival: with the
// fewest vehicles, then leaving as late as it can, then with the least walking.
//
// A search for the earliest arrival cares for none of this: it takes the first bus, only to wait for the same
// train. So McRAPTOR runs backwards from the arrival, within the corridor that the forward search can reach in time.
func (t *trip) tighten(ctx context.Context, q transit.Query, found []transit.Itinerary) ([]transit.Itinerary, error) {
	ahead, back := t.direction(t.side), t.direction(1-t.side)
	reach := transit.Query{Sources: q.Sources, Departure: q.Departure, Latest: q.Departure}
	for _, it := range found {
		reach.Latest, reach.Vehicles = max(reach.Latest, it.Arrival), max(reach.Vehicles, it.Vehicles())
	}
	var ready [][]transit.Time
	for i, it := range found {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if q.Window > 0 {
			reach.Departure, reach.Latest, reach.Vehicles = it.Departure, it.Arrival, it.Vehicles()
		}
		if q.Window > 0 || ready == nil {
			ready = ahead.bounds().ReadyTimes(reach)
		}
		backwards := transit.Query{Sources: q.Targets, Targets: q.Sources, Departure: -it.Arrival, Latest: -reach.Departure, Vehicles: it.Vehicles()}
		options := back.corridor().SearchWithin(backwards, ready).Itineraries
		if backwards.Burden = t.burdens[1-t.side]; backwards.Burden.Criterion != transit.Walking {
			options = append(options, back.corridor().SearchWithin(backwards, ready).Itineraries...)
		}
		if load := q.Burden.Of(ahead.Schedule, it); t.Technique.Criteria == WithBurden {
			options = slices.DeleteFunc(options, func(o transit.Itinerary) bool {
				return !backwards.Burden.Of(back.Schedule, o).IsWithin(load, q.Burden.Sets())
			})
		}
		// The itinerary itself is among them, or something that beats it.
		found[i] = back.MirrorItinerary(slices.MinFunc(options, func(a, b transit.Itinerary) int {
			return cmp.Or(a.Vehicles()-b.Vehicles(), cmp.Compare(a.Arrival, b.Arrival), cmp.Compare(a.Walk, b.Walk))
		}))
	}
	return found, ctx.Err()
}

// withWalk lets walking all the way compete, as a journey without rides or transfers that can leave at any time.
func (t *trip) withWalk(q transit.Query, found []transit.Itinerary) []transit.Itinerary {
	direct, possible := t.directWalk()
	if !possible {
		return found
	}
	walk := transit.Itinerary{Departure: q.Departure, Arrival: q.Departure + direct.time, Walk: direct.time}
	found = slices.DeleteFunc(found, func(it transit.Itinerary) bool {
		if q.Window > 0 {
			return it.Arrival-it.Departure >= direct.time
		}
		return it.Arrival >= walk.Arrival && (t.Technique.Criteria != WithBurden || t.Criterion != transit.Walking || it.Walk >= walk.Walk)
	})
	beaten := q.Window == 0 && q.Burden.Criterion != transit.FareZones && slices.ContainsFunc(found, func(it transit.Itinerary) bool {
		return it.Arrival <= walk.Arrival && (it.Vehicles() == 1 || q.IgnoreVehicles)
	})
	if !beaten {
		found = append(found, walk)
	}
	return found
}
