// Package lanestest tests a kernel and its twin in Go alike.
package lanestest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/routescope/routescope/internal/engine/lanes"
)

// EachPath runs a seeded test in plain Go and, where the processor has them, on the kernels. No other test may run meanwhile.
func EachPath(t *testing.T, test func(*rand.Rand)) {
	has := lanes.HasAVX2
	t.Cleanup(func() { lanes.HasAVX2 = has })
	for _, lanes.HasAVX2 = range slices.Compact([]bool{false, has}) {
		for seed := range uint64(300) {
			test(rand.New(rand.NewPCG(seed, 1)))
		}
	}
}
