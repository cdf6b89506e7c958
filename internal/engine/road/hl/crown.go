package hl

import (
	"math"
	"math/bits"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/road/ch"
	"github.com/routescope/routescope/internal/engine/trace"
)

// peaks is the number of the highest hubs, which are numbered from the top.
const peaks = 128

// A peakSet has a bit for each peak.
type peakSet [peaks / 64]uint64

func (s *peakSet) add(peak ch.Rank) { s[peak/64] |= 1 << (peak % 64) }

// A crown is the part of a label that decides long trips: its peaks. Main memory takes longer than any merge, and
// a crown is three cache lines at a known address. It does the job of the partition oracle of Abraham et al. (2011).
type crown struct {
	Peaks peakSet
	// Around has the nearest peak of each other hub. Two labels whose sets are disjoint thus share only peaks.
	Around peakSet
	Whole  span
	Costs  [38]graph.Weight // of the peaks, in order
}

// nearestPeaks gives one for each rank.
func nearestPeaks(lists Lists) []ch.Rank {
	top, nearest := ch.Rank(len(lists)-1), make([]ch.Rank, len(lists))
	for r, labels := range lists {
		least := graph.Infinity
		for _, e := range labels[trace.Forward] {
			if top-e.Head < peaks && e.Weight < least {
				nearest[r], least = top-e.Head, e.Weight
			}
		}
	}
	return nearest
}

func crownOf(label []Entry, whole span, nearest []ch.Rank) crown {
	c, top := crown{Whole: whole}, ch.Rank(len(nearest)-1)
	for i := range label {
		switch e := label[len(label)-1-i]; {
		case top-e.Head >= peaks:
			c.Around.add(nearest[e.Head])
		case i == len(c.Costs):
			flat.Fill(c.Around[:], math.MaxUint64)
			return c
		default:
			c.Peaks.add(top - e.Head)
			c.Costs[i] = e.Weight
		}
	}
	c.Around.add(nearest[label[0].Head]) // so that no set is empty, and all meet that of a crown which has overflowed
	return c
}

// decides reports whether the crowns hold all hubs that their labels share.
func (c *crown) decides(other *crown) bool {
	var common uint64
	for word := range c.Around {
		common |= c.Around[word] & other.Around[word]
	}
	return common == 0
}

// meet is the least sum of the costs of a common peak.
func (c *crown) meet(other *crown) graph.Weight {
	best, i, j := graph.Infinity, 0, 0
	for word, own := range c.Peaks {
		theirs := other.Peaks[word]
		for common := own & theirs; common != 0; common &= common - 1 {
			higher := (common - 1) &^ common
			best = min(best, c.Costs[i+bits.OnesCount64(own&higher)]+other.Costs[j+bits.OnesCount64(theirs&higher)])
		}
		i, j = i+bits.OnesCount64(own), j+bits.OnesCount64(theirs)
	}
	return best
}
