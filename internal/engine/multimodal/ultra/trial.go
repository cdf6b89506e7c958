package ultra

import (
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/multimodal"
	"github.com/routescope/routescope/internal/engine/transit"
)

// A trial holds candidates against the witnesses of two rides and a walk. Those of several departures walk in one sweep, each in a lane.
type trial struct {
	afterTwo  []lanes.Row // per vertex of the sweep, since the lane's departure
	lanesUsed int
	accused   []accused
}

// An accused is a candidate with a new shortcut. It is needed unless a witness is at its port before a deadline.
type accused struct {
	Shortcut
	berth    transit.Berth
	lane     uint8
	deadline graph.Weight
}

// challenge puts the candidates of a departure on trial. A witness with as many rides must be strictly
// earlier: if ties were enough, two journeys could each be dropped for the other.
func (f *finder) challenge(departure transit.Time) {
	first, leaving := len(f.accused), multimodal.TimeOf(departure)
	var last Shortcut
	isNew := false
	for berth := 1; berth < f.Berths; berth++ {
		c := &f.candidates[berth]
		if c.From == transit.Nowhere {
			continue
		} else if c.Shortcut != last {
			last, isNew = c.Shortcut, !f.found[c.Shortcut]
		}
		if deadline := multimodal.TimeOf(c.arrival) - f.getBack[berth]; isNew && deadline <= f.afterOne[f.PortOf[berth]].time() {
			f.accused = append(f.accused, accused{last, transit.Berth(berth), uint8(f.lanesUsed), graph.Weight(max(int64(deadline)-int64(leaving), 0))})
		}
	}
	if len(f.accused) == first {
		return
	}
	copy(f.byTwo, f.byOne)
	f.ride(f.byTwo)
	left := slices.DeleteFunc(f.accused[first:], func(a accused) bool { return f.candidates[a.berth].arrival > f.byTwo[a.berth] })
	if f.accused = f.accused[:first+len(left)]; len(left) == 0 {
		return
	}
	if f.lanesUsed == 0 {
		flat.Fill(f.afterTwo, lanes.Unreached)
	}
	for berth := 1; berth < f.Berths; berth++ {
		if arrival := f.byTwo[berth]; arrival < transit.Never/2 {
			time := &f.afterTwo[f.PortOf[berth]][f.lanesUsed]
			*time = min(*time, graph.Weight(multimodal.TimeOf(arrival)+f.leads[berth]-leaving))
		}
	}
	if f.lanesUsed++; f.lanesUsed == lanes.Width {
		f.judge()
	}
}

// judge keeps the shortcuts of the accused that no witness beats.
func (f *finder) judge() {
	if f.lanesUsed > 0 {
		lanes.Relax(f.afterTwo, f.links)
	}
	for _, a := range f.accused {
		if a.deadline <= f.afterTwo[f.PortOf[a.berth]][a.lane] {
			f.found[a.Shortcut] = true
		}
	}
	f.accused, f.lanesUsed = f.accused[:0], 0
}
