package transit_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/transit"
	"github.com/routescope/routescope/internal/engine/transit/acsa"
	"github.com/routescope/routescope/internal/engine/transit/reference"
	"github.com/routescope/routescope/internal/engine/transit/stationch"
	"github.com/routescope/routescope/internal/engine/transit/transferpatterns"
	"github.com/routescope/routescope/internal/engine/transit/tripbased"
)

// randomGround lays lines out at random along a ring of berths, with footpaths, forbidden changes and links.
func randomGround(random *rand.Rand, berths, lines, mostRuns int) transit.Ground {
	s := &transit.Schedule{Berths: berths + 1, Guaranteed: map[[2]transit.Berth]bool{}}
	near := func(b transit.Berth, reach int) transit.Berth {
		return transit.Berth((int(b)-1+berths*reach+random.IntN(2*reach+1)-reach)%berths + 1)
	}
	for range lines {
		p, b := transit.Pattern{First: transit.RunID(len(s.Runs))}, transit.Berth(1+random.IntN(berths))
		timing, time, length := uint32(len(s.Offsets)), transit.Time(0), 2+random.IntN(7)
		for i := range length {
			halt := transit.Halt{Board: b, Alight: b}
			if i == length-1 || random.IntN(15) == 0 {
				halt.Board = transit.Nowhere
			}
			if i == 0 || random.IntN(15) == 0 {
				halt.Alight = transit.Nowhere
			}
			dwell := transit.Time(60 * min(i, length-1-i, random.IntN(4)/3))
			p.Halts, s.Offsets = append(p.Halts, halt), append(s.Offsets, timetable.Offset{Arrival: time, Departure: time + dwell})
			b, time = near(b, 4), time+dwell+transit.Time(60*random.IntN(5))
		}
		start := transit.Time(0)
		for range 1 + random.IntN(mostRuns) {
			start += transit.Time(60 * random.IntN(25))
			s.Runs = append(s.Runs, transit.Run{Start: start, Timing: timing})
		}
		p.End = transit.RunID(len(s.Runs))
		s.Patterns = append(s.Patterns, p)
	}
	var transfers []transit.Transfer
	g := transit.Ground{Schedule: s, Positions: make([]graph.Position, s.Berths), Last: 3 * 3600}
	for b := transit.Berth(1); int(b) <= berths; b++ {
		g.Positions[b] = graph.Position{X: float32(b), Y: random.Float32()}
		if random.IntN(12) > 0 {
			transfers = append(transfers, transit.Transfer{From: b, To: b, Duration: transit.Time(60 * random.IntN(3))})
			s.Guaranteed[[2]transit.Berth{b, b}] = random.IntN(10) == 0
		}
		if other := near(b, 2); other != b && random.IntN(2) == 0 {
			transfers = append(transfers, transit.Transfer{From: b, To: other, Duration: 180, Walk: 120})
		}
	}
	s.Index(slices.Clone(transfers), nil)
	var links []transit.Link
	for range random.IntN(5) {
		link := transit.Link{From: transit.RunID(random.IntN(len(s.Runs))), To: transit.RunID(random.IntN(len(s.Runs)))}
		if s.Arrival(link.From, len(s.HaltsOf(link.From))-1) < s.Departure(link.To, 0) && !slices.Contains(links, link) {
			links = append(links, link)
		}
	}
	s.Index(transfers, links)
	return g
}

func randomQuery(random *rand.Rand, g transit.Ground) transit.Query {
	ends := func() (ends []transit.End) {
		for _, b := range random.Perm(g.Berths - 1)[:1+random.IntN(2)] {
			ends = append(ends, transit.End{Berth: transit.Berth(b + 1), Walk: transit.Time(60 * random.IntN(4))})
		}
		return ends
	}
	return transit.Query{Sources: ends(), Targets: ends(), Departure: transit.Time(random.IntN(3600)), Latest: 24 * 3600, Vehicles: transit.MostVehicles}
}

// The brute-force tests of the engine are on feeds too small for several levels of cells, deep hierarchies or hubs.
func TestIndexesOfLargerSchedulesAreExact(t *testing.T) {
	found := 0
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 7))
		berths := []int{40, 120, 900}[seed%8/7+min(seed%8, 1)]
		g := randomGround(random, berths, berths, 14)
		changes, err := tripbased.Prepare(t.Context(), g)
		require.NoError(t, err)
		patterns, err := transferpatterns.PrepareWithHubs(t.Context(), g, berths/8*int(seed%3))
		require.NoError(t, err)
		overlay, err := acsa.Prepare(t.Context(), g)
		require.NoError(t, err)
		hierarchy, err := stationch.Prepare(t.Context(), g)
		require.NoError(t, err)
		searchers := []transit.Searcher{tripbased.NewSearcher(g, changes), transferpatterns.NewSearcher(g, patterns), acsa.NewSearcher(g, overlay), stationch.NewSearcher(g, hierarchy)}
		for range 150 {
			q := randomQuery(random, g)
			for i, searcher := range searchers {
				if q.IgnoreVehicles = i >= 2; q.IgnoreVehicles {
					q.Vehicles = 200
				}
				want, got := reference.Arrivals(g.Schedule, q), slices.Repeat([]transit.Time{transit.Never}, q.Vehicles)
				for _, it := range searcher.Search(q).Itineraries {
					followed, possible := g.Follow(&q, it.Rides)
					require.True(t, possible, "seed %d, %T: %+v", seed, searcher, it)
					transit.Lower(got[followed.Vehicles()-1:], followed.Arrival)
					found++
				}
				if q.IgnoreVehicles {
					want, got = want[q.Vehicles-1:], got[q.Vehicles-1:]
				}
				require.Equal(t, want, got, "seed %d, %T: %+v", seed, searcher, q)
			}
		}
	}
	assert.Greater(t, found, 5000)
}

func TestHubsMakeThePatternsSmaller(t *testing.T) {
	g := randomGround(rand.New(rand.NewPCG(1, 1)), 150, 250, 14)
	all, err := transferpatterns.PrepareWithHubs(t.Context(), g, 0)
	require.NoError(t, err)
	some, err := transferpatterns.PrepareWithHubs(t.Context(), g, 20)
	require.NoError(t, err)
	assert.Less(t, flat.Size(some), flat.Size(all)*2/3)
}

func TestPreparationsCanBeCancelled(t *testing.T) {
	g := randomGround(rand.New(rand.NewPCG(1, 1)), 100, 100, 10)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var errs [4]error
	_, errs[0] = tripbased.Prepare(ctx, g)
	_, errs[1] = transferpatterns.Prepare(ctx, g)
	_, errs[2] = acsa.Prepare(ctx, g)
	_, errs[3] = stationch.Prepare(ctx, g)
	for _, err := range errs {
		assert.ErrorIs(t, err, context.Canceled)
	}
}

func TestTripBasedDeclinesWhatItsTransfersCannotName(t *testing.T) {
	const runs, halts = 1 << 17, 1 << 15
	s := &transit.Schedule{Berths: 1, Runs: make([]transit.Run, runs), Patterns: []transit.Pattern{
		{Halts: make([]transit.Halt, halts), End: 1}, {Halts: make([]transit.Halt, 2), First: 1, End: runs},
	}}
	s.Index(nil, nil)
	_, err := tripbased.Prepare(t.Context(), transit.Ground{Schedule: s})
	require.ErrorContains(t, err, "too large")
}
