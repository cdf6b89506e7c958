package tripbased

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/routescope/routescope/internal/engine/lanes/lanestest"
)

func TestPickOpenListsTheChangesToEarlierRuns(t *testing.T) {
	const haltBits, size = 4, 70
	lanestest.EachPath(t, func(random *rand.Rand) {
		run := func() uint32 { return []uint32{0, 1, 2, 1 << 27, 1<<28 - 1}[random.IntN(5)] }
		earliest, changes := make([]mark, 1<<haltBits), make([]Change, size+padding)
		for halt := range earliest {
			earliest[halt] = mark(run() << haltBits)
		}
		for i := range size {
			changes[i] = Change(run()<<haltBits | random.Uint32N(1<<haltBits))
		}
		stretches, total, want, wantFrom := make([]stretch, random.IntN(6)), 0, []Change{}, []mark{}
		for i := range stretches {
			a, b := random.Uint32N(size+1), random.Uint32N(size+1)
			stretches[i] = stretch{min(a, b), max(a, b), mark(i + 1)}
			for _, c := range changes[min(a, b):max(a, b)] {
				if total++; uint32(c>>haltBits) < uint32(earliest[c%(1<<haltBits)]>>haltBits) {
					want, wantFrom = append(want, c), append(wantFrom, mark(i+1))
				}
			}
		}
		open, from := make([]Change, total+padding), make([]mark, total+padding)
		count := pickOpen(open, from, stretches, changes, earliest, 1<<haltBits-1)
		require.Equal(t, want, open[:count])
		require.Equal(t, wantFrom, from[:count])
	})
}
