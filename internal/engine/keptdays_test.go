package engine_test

import (
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/routescope/routescope/internal/data/archive"
	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/engine/transit"
	"github.com/routescope/routescope/internal/engine/unroll"
	"github.com/routescope/routescope/internal/engine/walk"
)

func TestAStoredDayIsTheSameDay(t *testing.T) {
	for seed := range uint64(60) {
		tt, err := newRawFeed(rand.New(rand.NewPCG(seed, 5))).load(t).engine.Timetable()
		require.NoError(t, err)
		footpaths, err := walk.NewFootpaths(t.Context(), tt, nil, false)
		require.NoError(t, err)
		origin := tt.UsualDate(tt.FirstDate).At(0, 0, tt.LocalZone())
		want := unroll.New(tt, footpaths, origin, 50*3600, unroll.Options{Pace: 5})
		require.NotEmpty(t, want.Runs)

		path, stored := filepath.Join(t.TempDir(), "day"), new(unroll.Stored)
		require.NoError(t, archive.Write(path, want.Store(want.Mirror()).Columns()))
		file, err := archive.Open(path)
		require.NoError(t, err)
		require.NoError(t, file.Load(stored.Columns()))
		got, mirror := stored.Restore(tt, origin)

		requireSameSchedule(t, want.Schedule, got.Schedule)
		requireSameSchedule(t, want.Mirror(), mirror)
		require.Equal(t, want.Runs, got.Runs)
		for side := range trace.Side(2) {
			require.Equal(t, want.LongestChanges(side), got.LongestChanges(side))
		}
		for stop := range timetable.StopID(len(tt.Stops)) {
			require.Equal(t, want.BerthsOf(stop), got.BerthsOf(stop))
		}
		require.NoError(t, file.Close())
	}
}

func requireSameSchedule(t *testing.T, want, got *transit.Schedule) {
	t.Helper()
	require.Equal(t, want.Fingerprint(), got.Fingerprint())
	require.Equal(t, want.Guaranteed, got.Guaranteed)
	for b := range transit.Berth(want.Berths) {
		require.ElementsMatch(t, want.VisitsTo(b), got.VisitsTo(b))
		require.ElementsMatch(t, want.ExitsAt(b), got.ExitsAt(b))
		require.ElementsMatch(t, want.TransfersTo(b), got.TransfersTo(b))
	}
	for run := range transit.RunID(len(want.Runs)) {
		require.ElementsMatch(t, want.LinksFrom(run), got.LinksFrom(run))
	}
	for id, p := range want.Patterns {
		require.Equal(t, []transit.RunID{p.First, p.End}, []transit.RunID{got.Patterns[id].First, got.Patterns[id].End})
		require.Equal(t, p.TakesBikes, got.Patterns[id].TakesBikes)
	}
}
