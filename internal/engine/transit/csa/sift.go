package csa

import (
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/transit"
)

//go:generate go run -C ../../lanes/generate . -out ../../transit/csa/sift_amd64.s

const batchSize = 256

// marks has a bit for each connection of a batch.
type marks [batchSize / 64]uint64

func (m *marks) add(i int) { m[uint(i)/64] |= 1 << (uint(i) % 64) }

// sift marks the connections at which a run can be boarded, and those that improve an arrival with a run that has been.
// It is where a query spends its time. Those tests are unpredictable, so it does not branch.
func (m *marks) sift(batch []Connection, labels []label, aboardFrom []uint16) {
	done := 0
	if lanes.HasAVX2 {
		done = len(batch) &^ 7
		siftAVX2(m, batch[:done], labels, aboardFrom)
	}
	for done < len(batch) {
		end := min(done|63+1, len(batch))
		m[done/64] |= siftWord(batch[done:end], labels, aboardFrom) >> (-end & 63)
		done = end
	}
}

// siftWord gives the marks of up to 64 connections, with the last in the top bit. Each test is the sign of a difference.
func siftWord(batch []Connection, labels []label, aboardFrom []uint16) (word uint64) {
	for i := range batch {
		c := &batch[i]
		isOutside := transit.Time(c.position) - transit.Time(aboardFrom[c.run])
		isMissed, improves := c.departure-labels[c.from].ready, c.arrival-labels[c.to].arrival
		word = word>>1 | uint64(isOutside&^isMissed|improves&^isOutside)&(1<<63)
	}
	return word
}
