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

// A Change is where a run is boarded: the run in the upper bits, and the position in the lower. Reading changes from memory is most of a query.
type Change uint32

// positionBits is how many bits of a change its position takes.
func positionBits(s *transit.Schedule) (count uint8) {
	for _, p := range s.Patterns {
		count = max(count, uint8(bits.Len(uint(len(p.Halts)))))
	}
	return count
}

func (c Change) split(positionBits uint8) (transit.RunID, uint16) {
	return transit.RunID(c >> (positionBits & 31)), uint16(c & (1<<(positionBits&31) - 1))
}

// Transfers are the changes from all halts of all runs, in the order of Schedule.FirstEvents.
type Transfers struct {
	First   []uint32
	Changes []Change
}

// Columns implements flat.Table.
func (t *Transfers) Columns() []flat.Column {
	return []flat.Column{flat.Slice("first", &t.First), flat.Slice("changes", &t.Changes)}
}

// Prepare finds the transfers of a schedule, and reduces them.
func Prepare(ctx context.Context, g transit.Ground) (*Transfers, error) {
	shift, firstEvent := positionBits(g.Schedule), g.FirstEvents()
	if bits.Len(uint(len(g.Runs)))+int(shift) > 32 {
		return nil, errors.New("the timetable has too many trips for Trip-Based routing, given its longest line; use raptor")
	}
	t, byPattern := &Transfers{First: make([]uint32, firstEvent[len(g.Runs)]+1)}, make([][]Change, len(g.Patterns))
	reducers := parallel.Scratch(func() *reducer { return newReducer(g.Schedule, shift) })
	err := parallel.Run(ctx, "finding the transfers between trips", len(g.Patterns), func(worker, id int) {
		r, p := reducers[worker], &g.Patterns[id]
		r.begin(p)
		for run := p.First; run < p.End; run++ {
			r.reduce(run, t.First[firstEvent[run]+1:][:len(p.Halts)])
		}
		byPattern[id] = slices.Clone(r.kept)
	})
	if err != nil {
		return nil, err
	}
	for event := range t.First[1:] {
		t.First[event+1] += t.First[event]
	}
	t.Changes = slices.Concat(byPattern...)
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
	positionBits uint8
	firstHalt    []uint32
	candidates   [][]candidate // by position
	kept         []Change

	// What the run in hand gives, with at most one change.
	arrival  []transit.Time
	earliest []transit.RunID // per halt of all patterns: the first run on which it is left
	boarded  []transit.RunID // per pattern: the first run that is boarded, whose links and later ones' are thus open
	berths   transit.Set[transit.Berth]
	patterns transit.Set[transit.PatternID]
}

func newReducer(s *transit.Schedule, positionBits uint8) *reducer {
	r := &reducer{Schedule: s, positionBits: positionBits, firstHalt: s.FirstHalts(), berths: transit.NewSet[transit.Berth](s.Berths), patterns: transit.NewSet[transit.PatternID](len(s.Patterns))}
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

// reduce adds the transfers of a run, and says how many each of its halts has.
func (r *reducer) reduce(run transit.RunID, counts []uint32) {
	halts, first := r.HaltsOf(run), len(r.kept)
	for position := len(halts) - 1; position > 0; position-- {
		arrival, before := r.Arrival(run, position), len(r.kept)
		if arrival < r.arrival[halts[position].Alight] {
			r.arrive(halts[position].Alight, arrival)
		}
		for i := range r.candidates[position] {
			c := &r.candidates[position][i]
			end := r.Patterns[c.Pattern].End
			for c.run < end && r.Departure(c.run, int(c.Position)) < arrival+c.duration {
				c.run++
			}
			if c.run < end && r.ride(c) {
				r.kept = append(r.kept, Change(c.run)<<r.positionBits|Change(c.Position))
			}
		}
		counts[position] = uint32(len(r.kept) - before)
	}
	slices.Reverse(r.kept[first:])
	r.forget()
}

// ride reports whether a change improves anything.
func (r *reducer) ride(c *candidate) (improves bool) {
	p := &r.Patterns[c.Pattern]
	r.patterns.Add(c.Pattern)
	if c.run < r.boarded[c.Pattern] {
		improves = len(p.LinksBetween(c.run, min(r.boarded[c.Pattern], p.End))) > 0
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
