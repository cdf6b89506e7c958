package csa

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/routescope/routescope/internal/engine/lanes/lanestest"
	"github.com/routescope/routescope/internal/engine/transit"
)

func TestSiftMarksWhatAPlainScanWouldTake(t *testing.T) {
	lanestest.EachPath(t, func(random *rand.Rand) {
		time := func() transit.Time { return []transit.Time{-transit.Never, -3, 0, 1, 2, transit.Never}[random.IntN(6)] }
		labels, aboardFrom, batch := make([]label, 9), make([]uint16, 9), make([]Connection, random.IntN(batchSize+1))
		for i := range labels {
			labels[i], aboardFrom[i] = label{time(), time()}, []uint16{0, 1, 40000, notAboard}[random.IntN(4)]
		}
		var got, want marks
		for i := range batch {
			c := Connection{
				departure: transit.Time(random.IntN(7)) - 3, from: transit.Berth(random.IntN(9)), run: transit.RunID(random.IntN(9)), position: []uint16{0, 1, 50000}[random.IntN(3)],
				onward: uint16(random.IntN(batchSize)), arrival: transit.Time(random.IntN(7)) - 3, to: transit.Berth(random.IntN(9)),
			}
			isAboard := aboardFrom[c.run] <= c.position
			if batch[i] = c; isAboard && c.arrival < labels[c.to].arrival || !isAboard && labels[c.from].ready <= c.departure {
				want.add(i)
			}
		}
		got.sift(batch, labels, aboardFrom)
		require.Equal(t, want, got)
	})
}
