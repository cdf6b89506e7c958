package multimodal

import (
	"slices"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/transit"
)

// A Leg is a ride, or a way over the streets. Between two rides in a row lies a transfer of the schedule.
type Leg struct {
	Mode     Mode
	Carrying bool
	Ride     transit.Ride
	From, To Port
	Weight   graph.Weight // in its layer

	// These are set by Follow. They include the leads, but not the time that it takes to get hold or get rid of a vehicle.
	Start, End Time
	Leads      [2]Time
}

// An Itinerary is a journey as a technique finds it.
type Itinerary struct {
	Legs               []Leg
	Departure, Arrival Time // the arrival is rounded up to a second
	Vehicles           int
	Burden
}

// Threshold is the time of the lead and of the rest that it takes to begin a leg, or to end it, at a port or the door.
func (q *Query) Threshold(mode Mode, side int, at Port) (lead, handling Time, possible bool) {
	b, streets := &q.Terms[mode].Boundaries[side], mode.Streets()
	if at == Door {
		return q.LeadTime(q.Terminals[side].Leads[streets]), b.AtDoor, b.AtDoor < Never
	}
	handling, length := b.AtPort, q.Layers[streets].Leads[at]
	if b.Ports&q.Kinds[at] == 0 {
		// A stop that is the trip's own end is as good as a door.
		if handling = b.AtDoor; !slices.Contains(q.Terminals[side].Ports, at) {
			return 0, 0, false
		}
	}
	return q.LeadTime(length), handling, handling < Never && length < graph.Infinity
}

// Follow takes some legs one by one, leaving as late as they allow. It returns their itinerary, and whether it can really be travelled.
func (q *Query) Follow(legs []Leg) (it Itinerary, possible bool) {
	it, possible = Itinerary{Legs: slices.Clone(legs), Departure: q.Departure}, true
	now, ridden := q.Departure, false
	for i := range it.Legs {
		leg := &it.Legs[i]
		if leg.Mode.IsBoarded() && !leg.Ride.Seated {
			it.Vehicles++
		}
		var fits bool
		if leg.Mode != Transit {
			now, fits = q.followStreets(leg, now, &it.Burden)
		} else {
			var ready Time
			if ready, fits = q.followRide(&it, i, now, ridden); !ridden {
				it.delay(i, leg.Start-ready)
			}
			now, ridden = leg.End, true
		}
		possible = possible && fits && (i == 0 || legs[i-1].Mode == Transit && leg.Mode == Transit || it.Legs[i-1].To == leg.From)
	}
	if len(legs) > 0 {
		for side, at := range [2]Port{it.Legs[0].From, it.Legs[len(legs)-1].To} {
			possible = possible && (at == Door || slices.Contains(q.Terminals[side].Ports, at))
		}
	}
	it.Arrival = TimeOf(now.Seconds())
	return it, possible && it.Arrival <= q.Latest && it.Vehicles <= q.Vehicles
}

func (q *Query) followStreets(leg *Leg, now Time, burden *Burden) (end Time, possible bool) {
	terms := &q.Terms[leg.Mode]
	leadIn, before, begins := q.Threshold(leg.Mode, 0, leg.From)
	leadOut, after, ends := q.Threshold(leg.Mode, 1, leg.To)
	moving := Time(leg.Weight) * terms.PerWeight
	leg.Start, leg.End, leg.Leads = now+before, now+before+leadIn+moving+leadOut, [2]Time{leadIn, leadOut}
	*burden = burden.After(terms, moving)
	burden.Effort, burden.Fare = burden.Effort+leadIn+leadOut, burden.Fare+terms.Flagfall
	return leg.End + after, begins && ends
}

// followRide completes a leg of an itinerary, and returns when the traveller is ready for it.
func (q *Query) followRide(it *Itinerary, i int, now Time, ridden bool) (ready Time, possible bool) {
	leg := &it.Legs[i]
	ride, halts := leg.Ride, q.HaltsOf(leg.Ride.Run)
	board, alight := halts[ride.Board].Board, halts[ride.Alight].Alight
	leg.From, leg.To = q.PortOf[board], q.PortOf[alight]
	leg.Start, leg.End = TimeOf(q.Schedule.Departure(ride.Run, ride.Board)), TimeOf(q.Arrival(ride.Run, ride.Alight))
	possible = ride.Board < ride.Alight && (!leg.Carrying || q.Patterns[q.PatternOf[ride.Run]].TakesBikes)
	switch afterRide := i > 0 && it.Legs[i-1].Mode == Transit; {
	case ride.Seated:
		if !afterRide {
			return now, false
		}
		before := it.Legs[i-1].Ride
		return now, possible && ride.Board == 0 && before.Alight == len(q.HaltsOf(before.Run))-1 &&
			slices.Contains(q.LinksFrom(before.Run), transit.Link{From: before.Run, To: ride.Run})
	case afterRide:
		change, found := q.TransferBetween(it.Legs[i-1].Ride, ride)
		now, it.Effort, possible = now+TimeOf(change.Duration), it.Effort+TimeOf(change.Walk), possible && found
	case ridden:
		now += q.Changes[board]
	}
	return now, possible && board != transit.Nowhere && now <= leg.Start
}

// delay moves the first legs, so that the waiting is done at home.
func (it *Itinerary) delay(legs int, by Time) {
	it.Departure += by
	for i := range it.Legs[:legs] {
		it.Legs[i].Start += by
		it.Legs[i].End += by
	}
}

// After is the burden after some more time under way in a mode.
func (b Burden) After(terms *Terms, moving Time) Burden {
	if b.Fare += Money(moving) * terms.Meter; terms.IsEffort {
		b.Effort += moving
	}
	return b
}

// Tighten replaces each ride, from the last to the first, by the latest between the same berths that gives the same arrival.
func (q *Query) Tighten(it Itinerary) Itinerary {
	for i, leg := range slices.Backward(it.Legs) {
		if leg.Mode != Transit || leg.Ride.Seated {
			continue
		}
		halts := q.HaltsOf(leg.Ride.Run)
		for _, visit := range q.VisitsTo(halts[leg.Ride.Board].Board) {
			p, board := &q.Patterns[visit.Pattern], int(visit.Position)
			hops := 1 + slices.IndexFunc(p.Halts[board+1:], func(h transit.Halt) bool { return h.Alight == halts[leg.Ride.Alight].Alight })
			for run := q.Earliest(p.First, p.End, board, it.Legs[i].Start.Seconds()+1); hops > 0 && run < p.End; run++ {
				legs := slices.Clone(it.Legs)
				legs[i].Ride = transit.Ride{Run: run, Board: board, Alight: board + hops}
				later, possible := q.Follow(legs)
				if !possible || later.Arrival > it.Arrival {
					break
				}
				it = later
			}
		}
	}
	return it
}

// Mirror turns an itinerary into the same one on the mirror of its schedule.
func (it Itinerary) Mirror(s *transit.Schedule) Itinerary {
	m := Itinerary{Departure: -it.Arrival, Arrival: -it.Departure, Vehicles: it.Vehicles, Burden: it.Burden}
	for i, leg := range slices.Backward(it.Legs) {
		leg.From, leg.To, leg.Start, leg.End, leg.Leads = leg.To, leg.From, -leg.End, -leg.Start, [2]Time{leg.Leads[1], leg.Leads[0]}
		if leg.Mode == Transit {
			leg.Ride = s.MirrorItinerary(transit.Itinerary{Rides: []transit.Ride{leg.Ride}}).Rides[0]
			leg.Ride.Seated = i+1 < len(it.Legs) && it.Legs[i+1].Ride.Seated
		}
		m.Legs = append(m.Legs, leg)
	}
	return m
}
