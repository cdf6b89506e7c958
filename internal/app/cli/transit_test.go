package cli_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb/geojson"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/routescope/routescope/internal/engine"
)

const (
	villageFeed  = "../../../testdata/village.gtfs"
	toTheCity    = " --mode transit --from 50.0015,10.0015 --to stop:city"
	toTheStation = " --mode transit --from stop:mill --to stop:station"
)

const villageItinerary = `Tue 5 Mar 2024, 07:59 – 08:40: 41 min, 1 change, 2 min walk
   07:59  Mühlweg
            Walk 1 min, 70 m
   08:00  Mühle
            7 to Bahnhof (Bus, 2 stops, 10 min)
   08:10  Bahnhof (Platform A)
            Walk 2 min, 130 m
            Wait 4 min. Tight: 1 min to spare
   08:15  Bahnhof (Platform 1)
            RB to Stadt (Rail, 1 stop, 25 min)
   08:40  Stadt
`

// newTransitShell also has t.region, the village with its timetable.
func newTransitShell(t *testing.T) shell {
	t.Helper()
	s := newShell(t)
	s.ok("build -o @t.region " + village + " " + villageFeed)
	return s
}

func TestTimesAreReadInTheRegionsZone(t *testing.T) {
	s := newTransitShell(t)
	for _, when := range []string{
		"--depart 2024-03-05T07:00", "--depart 2024-03-05T07:59:08", "--depart 2024-03-05T06:59Z", "--depart 2024-03-05T01:59:00-05:00",
		"--arrive 2024-03-05T08:40", "--arrive 2024-03-05T23:00",
	} {
		assert.Contains(t, s.ok("route @t.region"+toTheCity+" "+when), villageItinerary, when)
	}
	assert.Contains(t, s.run("route @t.region"+toTheCity+" --depart 2024-03-05T07:59:09").stderr, "The last service has gone")
	assert.Contains(t, s.run("route @t.region"+toTheCity).stderr, "Leaving at 2024-", "today is not covered")
}

func TestWindowListsEveryDeparture(t *testing.T) {
	s := newTransitShell(t)
	for _, when := range []string{"--depart 2024-03-05T07:00", "--arrive 2024-03-05T08:10 --technique csa"} {
		out := s.ok("route @t.region" + toTheStation + " --window 1h " + when)
		assert.Equal(t, 3, strings.Count(out, "10 min, direct"))
		assert.Contains(t, out, "07:30 – 07:40")
	}
}

func TestJourneyAsJSON(t *testing.T) {
	out := newTransitShell(t).ok("route @t.region --mode transit --from stop:station --to stop:city --depart 2024-03-05T07:00 --format json")
	assert.JSONEq(t, `[{
		"departure": "2024-03-05T08:15:00+01:00", "arrival": "2024-03-05T08:40:00+01:00",
		"duration_s": 1500, "distance_m": 19941.7, "cost": 1500, "transfers": 0, "walk_s": 0, "price": null, "reliability": 1,
		"legs": [{
			"mode": "rail", "line": "RB", "colour": "#8446a8", "agency": "Dorfbus", "headsign": "Stadt", "trip": "train", "service_date": "2024-03-05", "start_time": "08:15:00",
			"departure": "2024-03-05T08:15:00+01:00", "arrival": "2024-03-05T08:40:00+01:00", "duration_s": 1500, "distance_m": 19941.7,
			"from": {"name": "Bahnhof", "stop": "track", "platform": "1", "location": [10.01, 50.0302]},
			"to": {"name": "Stadt", "stop": "city", "location": [10.1, 50.2]},
			"stops": [
				{"name": "Bahnhof", "stop": "track", "platform": "1", "location": [10.01, 50.0302],
				 "arrival": "2024-03-05T08:15:00+01:00", "departure": "2024-03-05T08:15:00+01:00"},
				{"name": "Stadt", "stop": "city", "location": [10.1, 50.2],
				 "arrival": "2024-03-05T08:40:00+01:00", "departure": "2024-03-05T08:40:00+01:00"}],
			"steps": [], "geometry": [[10.01, 50.0302], [10.1, 50.2]]}]}]`,
		string(decode[map[string]json.RawMessage](t, out)["journeys"]))
}

func TestJourneyAsGeoJSON(t *testing.T) {
	s := newTransitShell(t)
	for _, technique := range engine.TechniquesFor(engine.Transit) {
		out := s.ok("route @t.region" + toTheCity + " --depart 2024-03-05T07:00 --format geojson --show-search --png @map.png --technique " + technique.Name)
		collection, err := geojson.UnmarshalFeatureCollection([]byte(out))
		require.NoError(t, err)
		modes, visits := []string{}, 0
		for _, f := range collection.Features {
			switch f.Properties.MustString("kind") {
			case "leg":
				modes = append(modes, f.Properties.MustString("mode"))
			case "visit":
				visits++
			}
		}
		assert.Equal(t, []string{"foot", "bus", "foot", "rail"}, modes)
		assert.Positive(t, visits)
	}
}

func TestTransitFaultsHaveTheirStatusAndCause(t *testing.T) {
	s := newTransitShell(t)
	s.ok("build -o @feed.region " + villageFeed)
	const trip = "route @t.region" + toTheCity + " --depart 2024-03-05T07:00"
	s.expectFaults(map[string]outcome{
		trip + " --arrive 2024-03-05T09:00":                           {status: 2, stderr: "can't be used together"},
		trip + " --metric distance":                                   {status: 2, stderr: "--metric is for road only"},
		trip + " --technique cch":                                     {status: 2, stderr: "use one of raptor"},
		trip + " --walk-speed 0":                                      {status: 2, stderr: "walking speed"},
		trip + " --avoid-vehicles sleigh":                             {status: 2, stderr: "sleigh"},
		trip + " --avoid-lines 99":                                    {status: 1, stderr: `"99"`},
		trip + " --avoid-lines RB":                                    {status: 3, stderr: "options"},
		trip + " --max-transfers 0":                                   {status: 3, stderr: "the fewest is 1"},
		"route @t.region" + toTheCity + " --depart 8am":               {status: 2, stderr: "write 2023-09-19T08:00"},
		"route @t.region" + toTheCity + " --depart 2025-06-01T08:00":  {status: 3, stderr: "covers 1 Jan 2024 to 31 Dec 2024"},
		"route @t.region --mode transit --from stop:x --to stop:city": {status: 1, stderr: `"x"`},
		"route @t.region --wheelchair" + acrossTown:                   {status: 2, stderr: "--wheelchair is for transit only"},
		"route @v.region --mode transit" + acrossTown:                 {status: 1, stderr: "no timetable"},
		"route @feed.region" + acrossTown:                             {status: 1, stderr: "no streets"},
		"bench @t.region --mode transit --date 2030-01-01":            {status: 1, stderr: "2024-01-01 to 2024-12-31"},
		"build -o @x.region --transfer-radius 1e6 " + villageFeed:     {status: 2, stderr: "--transfer-radius"},
	})
}

func TestTransitBench(t *testing.T) {
	rows := decode[[]map[string]any](t, newTransitShell(t).ok("bench @t.region --mode transit --queries 40 --format json"))
	require.Len(t, rows, len(engine.TechniquesFor(engine.Transit)))
	for _, row := range rows {
		assert.Subset(t, row, map[string]any{"checked": 40.0, "mismatches": 0.0})
		assert.Positive(t, row["comparisons_per_stop"])
	}
	assert.Regexp(t, `arrival\+transfers\+range +raptor`, newTransitShell(t).ok("bench @t.region --mode transit --queries 5 --techniques raptor"))
}

func TestDelaysAndAdvice(t *testing.T) {
	s := newTransitShell(t)
	const trip = " @t.region --from stop:station --to stop:city "
	const route = "route --mode transit" + trip + "--depart 2024-03-05T07:00 "
	assert.Contains(t, s.ok(route), "Fare unknown")
	assert.Contains(t, s.ok(route+"--delay train=7m --save-trip @late.json"), "08:47  Stadt (planned 08:40)")
	assert.Contains(t, s.ok("route @t.region --trip @late.json --format json"), `"planned_arrival":"2024-03-05T08:40:00+01:00"`)
	s.write("updates.json", `{"header": {"gtfsRealtimeVersion": "2.0", "timestamp": "1709618400"}, "entity": [
		{"id": "1", "tripUpdate": {"trip": {"tripId": "train"}, "delay": 120}}, {"id": "2", "tripUpdate": {"trip": {"tripId": "ghost"}}}]}`)
	late := s.run("route --mode transit" + trip + "--realtime @updates.json")
	assert.Contains(t, late.stdout, "08:17 – 08:42")
	assert.Contains(t, late.stderr, "1 trip with new times, 1 update that matches nothing: trip ghost")

	assert.Contains(t, s.ok("guidebook"+trip+"--date 2024-03-05"), "Once, at 08:15: 25 min, direct")
	assert.Contains(t, s.ok("guidebook"+trip+"--date 2024-03-05 --format json"), `"lines":[["RB"]]`)
	assert.Contains(t, s.ok("backups"+trip+"--depart 2024-03-05T07:00 --png @plan.png"), "expect to arrive at 08:42")
	assert.Contains(t, s.read("plan.png"), "PNG")
	s.write("page.pb", "<html>Sign in</html>")
	s.expectFaults(map[string]outcome{
		route + "--cancel train":                                 {status: 3, stderr: "1 trip cancelled"},
		route + "--cancel tram":                                  {status: 1, stderr: `no trip "tram" runs around 2024-03-05`},
		route + "--delay train":                                  {status: 2, stderr: "write TRIP=10m"},
		route + "--realtime @page.pb":                            {status: 1, stderr: "it is a web page"},
		route + "--criterion zones":                              {status: 1, stderr: "no fare zones"},
		route + "--criterion reliability --technique trip-based": {status: 2, stderr: "only mcraptor can"},
		route + "--technique ted --window 1h":                    {status: 1, stderr: "ted cannot search a window"},
		"guidebook" + trip + "--date 2031-01-01":                 {status: 3, stderr: "The timetable covers"},
	})
}

func TestABusyDayIsKeptForTheNextRun(t *testing.T) {
	s := newShell(t)
	require.NoError(t, os.CopyFS(s.path("busy"), os.DirFS(villageFeed)))
	s.write("busy/frequencies.txt", "trip_id,start_time,end_time,headway_secs,exact_times\nbus,00:00:00,24:00:00,20,1\n")
	s.ok("build -o @t.region " + village + " @busy")
	ask := func(flags string) string {
		return string(decode[struct{ Journeys json.RawMessage }](t, s.ok("route @t.region --format json"+toTheCity+" "+flags)).Journeys)
	}
	kept := func() []string {
		files, err := filepath.Glob(s.path("home/*/days/*/*.index"))
		require.NoError(t, err)
		return files
	}
	const tuesday = "--depart 2024-03-05T07:00"
	want := ask(tuesday)
	require.Len(t, kept(), 1)
	written, err := os.Stat(kept()[0])
	require.NoError(t, err)
	assert.Equal(t, want, ask(tuesday))
	read, err := os.Stat(kept()[0])
	require.NoError(t, err)
	assert.True(t, os.SameFile(written, read), "it is not written again")

	require.NoError(t, os.Truncate(kept()[0], written.Size()/2))
	assert.Equal(t, want, ask(tuesday), "a damaged day is unrolled again")
	assert.NotEqual(t, want, ask(tuesday+" --walk-speed 2"))
	assert.NotEqual(t, want, ask("--depart 2024-03-06T07:00"))
	assert.Len(t, kept(), 3)
}
