package doortodoor

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/routescope/routescope/internal/data/geo"
	"github.com/routescope/routescope/internal/data/street"
	"github.com/routescope/routescope/internal/engine/multimodal"
	"github.com/routescope/routescope/internal/engine/multimodal/lcspp"
	"github.com/routescope/routescope/internal/engine/multimodal/mcrwalk"
	"github.com/routescope/routescope/internal/engine/multimodal/reference"
	"github.com/routescope/routescope/internal/engine/transitplan"
	"github.com/routescope/routescope/internal/engine/walk"
)

var (
	plainDijkstra = Technique{Name: "lcspp", New: func() multimodal.Searcher { return new(lcspp.Searcher) }}
	withShortcuts = Technique{Name: "ultra"}
)

var expressions = []string{
	"(walk | transit)*", "(walk | transit | taxi)*", "(walk | transit | bike)*", "(walk | transit | car | drop-off)*", "(walk | transit | shared-bike)*",
	"bike (transit walk?)+", "walk? transit+ walk?", "walk transit taxi transit walk", "bike transit+ bike", "(car | taxi) walk shared-bike walk",
}

func (c city) request(expression string) Request {
	r := Request{From: c.end(), To: c.end(), Transit: transitplan.DefaultOptions(), Options: DefaultOptions()}
	r.Expression, r.ArriveBy = expression, c.IntN(3) == 0
	r.Transit.MaxTransfers, r.Transit.Pace = pick(c.Rand, 0, 1, 3, 7), pick[walk.Pace](c.Rand, 2, 2, 4.7)
	if r.Time = time.Date(2024, 3, 5, 8, 0, c.IntN(1200), 0, c.Timetable.LocalZone()); r.ArriveBy {
		r.Time = r.Time.Add(50 * time.Minute)
	}
	return r
}

// outcomes searches, checks each journey, and returns what they come to.
func (t *trip) outcomes(test *testing.T, technique Technique, q multimodal.Query) []reference.Outcome {
	test.Helper()
	searcher, err := t.searcher(test.Context(), technique)
	require.NoError(test, err)
	answer, err := searcher.Search(test.Context(), q)
	require.NoError(test, err)
	var outcomes []reference.Outcome
	for _, it := range answer.Itineraries {
		followed, possible := q.Follow(it.Legs)
		require.True(test, possible, "%s: %+v", technique.Name, it)
		outcomes = append(outcomes, reference.Outcome{Time: followed.Arrival, Vehicles: followed.Vehicles, Burden: followed.Burden})
		if it = q.Tighten(it); t.ArriveBy {
			it = it.Mirror(t.Schedule)
		}
		t.checkSequence(test, it)
		t.checkDescription(test, it)
	}
	return outcomes
}

// checkSequence holds the legs against the expression, as Go's own matcher reads it, and against what is feasible.
func (t *trip) checkSequence(test *testing.T, it multimodal.Itinerary) {
	test.Helper()
	var word string
	for _, leg := range it.Legs {
		if !leg.Ride.Seated {
			word += "<" + leg.Mode.String() + map[bool]string{true: "!>", false: ">"}[leg.Carrying]
		}
	}
	pattern := regexp.MustCompile(`[a-z-]+`).ReplaceAllString(t.Expression, "(<$0!?>)")
	pattern = strings.NewReplacer("(<walk!?>)", "((<walk>)?)", " ", "").Replace(pattern)
	if word != "" {
		require.Regexp(test, "^("+pattern+")$", word)
	}
	require.Regexp(test, `^(<car>|<drop-off>|(<transit!>)*<bike>((<transit!>)+<bike>)*)?(<walk>|<transit>|<taxi>|<shared-bike>)*$`, word)
}

// checkDescription follows the legs in space and in time, and measures the streets of each against what the search took them for.
func (t *trip) checkDescription(test *testing.T, it multimodal.Itinerary) {
	test.Helper()
	if t.layers[street.Foot].paths == nil {
		return
	}
	j := t.describe(it)
	require.False(test, t.ArriveBy && j.Arrival.After(t.Time) || !t.ArriveBy && j.Departure.Before(t.Time))
	for i, leg := range j.Legs {
		require.GreaterOrEqual(test, leg.Duration, time.Duration(0))
		if i > 0 {
			require.False(test, leg.Departure.Before(j.Legs[i-1].Arrival))
			require.True(test, leg.From.At == j.Legs[i-1].To.At || leg.Ride != nil && leg.Ride.Seated, "leg %d", i)
		}
	}
	for _, leg := range it.Legs {
		if leg.Mode == multimodal.Transit {
			continue
		}
		w := t.wayOf(wayKey{leg.Mode.Streets(), leg.From, leg.To})
		if leg.Mode != multimodal.Walk {
			require.InDelta(test, float64(leg.Weight)/100, w.Duration.Seconds(), 0.5, "%+v", leg)
		} else if !w.Estimated {
			require.InDelta(test, float64(leg.Weight)/10, float64(w.Geometry.Length()), float64(3+w.Distance/geo.Metres(200)), "%+v", leg)
		}
	}
}

func earliestOf(outcomes []reference.Outcome) multimodal.Time {
	earliest := multimodal.Never
	for _, o := range outcomes {
		earliest = min(earliest, o.Time)
	}
	return earliest
}

// byVehicles is the earliest arrival with at most 0, 1, 2... vehicles.
func byVehicles(outcomes []reference.Outcome) (arrivals [9]multimodal.Time) {
	for most := range arrivals {
		arrivals[most] = earliestOf(slices.DeleteFunc(slices.Clone(outcomes), func(o reference.Outcome) bool { return o.Vehicles > most }))
	}
	return arrivals
}

func TestTechniquesEqualPlainLabelSetting(t *testing.T) {
	var tradeOffs, answered = 0, map[string]int{}
	for seed := range uint64(150) {
		c := newCity(t, seed)
		for i, expression := range expressions {
			t.Run(fmt.Sprint(seed, "-", i), func(t *testing.T) {
				trip, err := c.newTrip(t.Context(), c.request(expression))
				require.NoError(t, err)
				q := trip.query
				want := reference.ParetoSet(q)
				require.ElementsMatch(t, want, trip.outcomes(t, tightening, q))
				require.Equal(t, earliestOf(want), reference.EarliestArrival(q))
				for _, technique := range []Technique{plainDijkstra, earliest} {
					require.Equal(t, earliestOf(want), earliestOf(trip.outcomes(t, technique, q)), technique.Name)
				}
				trip.Expression = "" // as if the modes were chosen freely, which relaxes most
				require.NoError(t, trip.relax(t.Context(), &q))
				trip.Expression = expression
				require.Equal(t, earliestOf(want), earliestOf(trip.outcomes(t, tightening, q)), "relaxed")
				if answered[expression] += min(len(want), 1); len(want) > 2 {
					tradeOffs++
				}
			})
		}
	}
	t.Log(tradeOffs, answered)
	require.Greater(t, tradeOffs, 200)
	for _, expression := range expressions {
		require.Greater(t, answered[expression], 10, expression)
	}
}

func TestMCRForWalkingEqualsMCRForAllModes(t *testing.T) {
	tradeOffs := 0
	for seed := range uint64(300) {
		c := newCity(t, seed)
		for i := range 20 {
			trip, err := c.newTrip(t.Context(), c.request(expressions[0]))
			require.NoError(t, err)
			general := trip.query
			general.Buckets.Effort = 1 // which relaxes nothing
			require.True(t, mcrwalk.Takes(&trip.query) && !mcrwalk.Takes(&general))
			want := trip.outcomes(t, tightening, general)
			require.ElementsMatch(t, want, trip.outcomes(t, tightening, trip.query), "seed %d, trip %d", seed, i)
			tradeOffs += min(len(want)/3, 1)
		}
	}
	require.Greater(t, tradeOffs, 500)
}

func TestShortcutsSufficeForEveryTrip(t *testing.T) {
	changes := 0
	for seed := range uint64(300) {
		c := newCity(t, seed)
		for i := range 40 {
			r := c.request(expressions[0])
			r.Transit.Pace = 2
			trip, err := c.newTrip(t.Context(), r)
			require.NoError(t, err)
			want := byVehicles(trip.outcomes(t, tightening, trip.query))
			require.Equal(t, want, byVehicles(trip.outcomes(t, withShortcuts, trip.query)), "seed %d, trip %d", seed, i)
			if want[8] < want[1] {
				changes++
			}
		}
	}
	require.Greater(t, changes, 500, "journeys with changes come up")
}
