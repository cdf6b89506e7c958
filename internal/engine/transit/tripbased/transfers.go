// Package tripbased finds Pareto-optimal journeys and profiles with Trip-Based routing (Witt, 2015).
//
// Preparation lists, for each halt of each run, the runs that are worth changing to there. A query is then a breadth-first
// search over stretches of runs, which looks up no stop and no time of departure after its first step.
package tripbased

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/transit"
	"github.com/routescope/routescope/internal/parallel"
)

// A Change is where a run is boarded. The upper bits say which of its pattern's runs it is, and the lower ones
// the halt, as Schedule.FirstHalts numbers them. Reading changes from memory is much of a query, so they are small.
type Change uint32

// newChange is for the nth run of a pattern.
func newChange(nth transit.RunID, halt uint32, haltBits uint8) Change {
	return Change(nth)<<haltBits | Change(halt)
}

// haltBits is how many bits of a change its halt takes. They can also number the segments of a round.
func haltBits(s *transit.Schedule) uint8 {
	count := 1
	for _, p := range s.Patterns {
		count += len(p.Halts) + 2*len(p.Links)
	}
	return uint8(bits.Len(uint(count)))
}

// An Event is a run's arrival at a halt.
type Event struct {
	End     uint32       // of its changes, which follow those of the event before
	Soonest transit.Time // at which a change from here, or from a later halt, arrives anywhere. It prunes better than the run's own arrival.
}

// Transfers are the changes from all events, in the order of Schedule.FirstEvents.
type Transfers struct {
	Events  []Event
	Changes []Change // and padding
}

// Columns implements flat.Table.
func (t *Transfers) Columns() []flat.Column {
	return []flat.Column{flat.Slice("events", &t.Events), flat.Slice("changes", &t.Changes)}
}

// Prepare finds the transfers of a schedule, and reduces them.
func Prepare(ctx context.Context, g transit.Ground) (*Transfers, error) {
	shift, firstEvent := haltBits(g.Schedule), g.FirstEvents()
	if slices.ContainsFunc(g.Patterns, func(p transit.Pattern) bool { return bits.Len(uint(p.End-p.First))+int(shift) > 32 }) {
		return nil, errors.New("the timetable is too large for Trip-Based routing, given its busiest line; use raptor")
	}
	t, byPattern := &Transfers{Events: make([]Event, firstEvent[len(g.Runs)])}, make([][]Change, len(g.Patterns))
	reducers := parallel.Scratch(func() *reducer { return newReducer(g.Schedule, shift) })
	err := parallel.Run(ctx, "finding the transfers between trips", len(g.Patterns), func(worker, id int) {
		r, p := reducers[worker], &g.Patterns[id]
		r.begin(p)
		for run := p.First; run < p.End; run++ {
			r.reduce(run, t.Events[firstEvent[run]:firstEvent[run+1]])
		}
		byPattern[id] = slices.Clone(r.kept)
	})
	if err != nil {
		return nil, err
	}
	for i := 1; i < len(t.Events); i++ {
		t.Events[i].End += t.Events[i-1].End
	}
	t.Changes = slices.Concat(append(byPattern, make([]Change, padding))...)
	return t, nil
}

// A candidate is a change from the pattern in hand to another.
type candidate struct {
	transit.Visit
	duration transit.Time
	run      transit.RunID // the first that the run in hand can catch. It only ever moves on.
}

// A reducer keeps a transfer only if it lets some berth be reached sooner than staying on, or changing later, does.
// It thus needs no rule for U-turns, which would be wrong here: who has walked to a stop may not walk on from it.
type reducer struct {
	*transit.Schedule
	haltBits   uint8
	firstHalt  []uint32
	candidates [][]candidate // by position
	kept       []Change

	// What the run in hand gives, with at most one change.
	arrival  []transit.Time
	earliest []transit.RunID // per halt of all patterns: the first run on which it is left
	boarded  []transit.RunID // per pattern: the first run that is boarded, whose links and later ones' are thus open
	berths   transit.Set[transit.Berth]
	patterns transit.Set[transit.PatternID]
}

func newReducer(s *transit.Schedule, haltBits uint8) *reducer {
	r := &reducer{Schedule: s, haltBits: haltBits, firstHalt: s.FirstHalts(), berths: transit.NewSet[transit.Berth](s.Berths), patterns: transit.NewSet[transit.PatternID](len(s.Patterns))}
	transit.Refill(&r.arrival, s.Berths, transit.Never)
	transit.Refill(&r.earliest, int(r.firstHalt[len(s.Patterns)]), transit.NoRun)
	transit.Refill(&r.boarded, len(s.Patterns), transit.NoRun)
	r.arrival[transit.Nowhere] = -transit.Never
	return r
}

func (r *reducer) begin(p *transit.Pattern) {
	r.kept, r.candidates = r.kept[:0], make([][]candidate, len(p.Halts))
	for position, halt := range p.Halts {
		for _, t := range r.TransfersFrom(halt.Alight) {
			for _, visit := range r.VisitsTo(t.To) {
				r.candidates[position] = append(r.candidates[position], candidate{visit, t.Duration, r.Patterns[visit.Pattern].First})
			}
		}
	}
}

// reduce adds the transfers of a run, and fills in its events. Their ends count only their own changes.
func (r *reducer) reduce(run transit.RunID, events []Event) {
	halts, first, soonest := r.HaltsOf(run), len(r.kept), transit.Never
	for position := len(halts) - 1; position > 0; position-- {
		arrival, before := r.Arrival(run, position), len(r.kept)
		if arrival < r.arrival[halts[position].Alight] {
			r.arrive(halts[position].Alight, arrival)
		}
		for i := range r.candidates[position] {
			c := &r.candidates[position][i]
			p := &r.Patterns[c.Pattern]
			for c.run < p.End && r.Departure(c.run, int(c.Position)) < arrival+c.duration {
				c.run++
			}
			if c.run < p.End && r.ride(c) {
				r.kept = append(r.kept, newChange(c.run-p.First, r.firstHalt[c.Pattern]+uint32(c.Position), r.haltBits))
				soonest = min(soonest, r.Arrival(c.run, int(c.Position)+1))
			}
		}
		events[position] = Event{uint32(len(r.kept) - before), soonest}
	}
	slices.Reverse(r.kept[first:])
	r.forget()
}

// ride reports whether a change improves anything.
func (r *reducer) ride(c *candidate) (improves bool) {
	p := &r.Patterns[c.Pattern]
	r.patterns.Add(c.Pattern)
	if c.run < r.boarded[c.Pattern] {
		improves = len(r.LinksBetween(c.run, min(r.boarded[c.Pattern], p.End))) > 0
		r.boarded[c.Pattern] = c.run
	}
	earliest, start, offsets := r.earliest[r.firstHalt[c.Pattern]:][:len(p.Halts)], r.Runs[c.run].Start, r.Offsets[r.Runs[c.run].Timing:]
	for position := int(c.Position) + 1; position < len(earliest) && c.run < earliest[position]; position++ {
		earliest[position] = c.run
		if b, arrival := p.Halts[position].Alight, start+offsets[position].Arrival; arrival < r.arrival[b] {
			r.arrive(b, arrival)
			improves = true
		}
	}
	return improves
}

func (r *reducer) arrive(b transit.Berth, time transit.Time) {
	r.arrival[b] = time
	r.berths.Add(b)
}

func (r *reducer) forget() {
	for _, b := range r.berths.Members {
		r.arrival[b] = transit.Never
	}
	for _, id := range r.patterns.Members {
		r.boarded[id] = transit.NoRun
		flat.Fill(r.earliest[r.firstHalt[id]:r.firstHalt[id+1]], transit.NoRun)
	}
	r.berths.Clear()
	r.patterns.Clear()
}
