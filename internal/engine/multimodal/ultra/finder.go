package ultra

import (
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/multimodal"
	"github.com/routescope/routescope/internal/engine/transit"
)

// longestWalk is longer than any schedule, and short enough to be added up a few times.
const longestWalk = 52 * 3600 * multimodal.Second

// A stamp is a time in its upper half and the berth that the walk began at in its lower, so that one comparison serves for both.
// Of equal times, a candidate's wins.
type stamp int64

const (
	witness   = 1<<32 - 1 // in place of a berth
	unreached = stamp(multimodal.Never)<<32 | witness
)

func stampOf(time multimodal.Time, from uint32) stamp { return stamp(time)<<32 | stamp(from) }

func (s stamp) time() multimodal.Time { return multimodal.Time(s >> 32) }

// A candidate is a journey of two rides with a walk between them, and none before or after.
type candidate struct {
	Shortcut
	arrival transit.Time
}

// A finder is one worker's scratch space.
type finder struct {
	*problem
	found map[Shortcut]bool
	trial

	start, afterOne     []stamp        // per vertex of the sweep
	ready, byOne, byTwo []transit.Time // per berth
	own                 []transit.Time // the arrivals of the candidates' first ride
	candidates          []candidate    // per berth, the best that ends there
	afterTransfer       []bool         // per berth: a transfer of the schedule is the fastest way there
	seated              transit.Set[transit.RunID]
	followed            []transit.RunID // per pattern, the first run whose links have been followed
}

func newFinder(p *problem) *finder {
	stamps, times := func() []stamp { return make([]stamp, p.vertices) }, func() []transit.Time { return make([]transit.Time, p.Berths) }
	return &finder{
		problem: p, found: map[Shortcut]bool{}, start: stamps(), afterOne: stamps(), trial: trial{afterTwo: make([]lanes.Row, p.vertices)},
		ready: times(), byOne: times(), byTwo: times(), own: times(), candidates: make([]candidate, p.Berths),
		afterTransfer: make([]bool, p.Berths), seated: transit.NewSet[transit.RunID](len(p.Runs)), followed: make([]transit.RunID, len(p.Patterns)),
	}
}

// walk lowers each stamp to the best that a walk from any other gives.
func (f *finder) walk(stamps []stamp) {
	for _, a := range f.arcs {
		stamps[a.head] = min(stamps[a.head], stamps[a.tail]+a.time)
	}
}

// from finds the shortcuts of the candidates that begin at a berth, for each of its departures from the last to the first.
func (f *finder) from(source transit.Berth) {
	var departures []transit.Time
	for _, visit := range f.VisitsTo(source) {
		for p := f.Patterns[visit.Pattern]; p.First < p.End; p.First++ {
			departures = append(departures, f.Schedule.Departure(p.First, int(visit.Position)))
		}
	}
	if slices.Sort(departures); len(departures) == 0 {
		return
	}
	flat.Fill(f.start, unreached)
	f.start[f.PortOf[source]] = stampOf(f.setOut[source], witness)
	f.walk(f.start)
	f.seated.Clear()
	flat.Fill(f.followed, transit.RunID(len(f.Runs)))
	for _, departure := range slices.Backward(slices.Compact(departures)) {
		f.rideOnce(source, departure)
		f.findCandidates()
		f.challenge(departure)
	}
	f.judge()
}

// rideOnce finds the earliest times with up to one ride, and then on the streets.
func (f *finder) rideOnce(source transit.Berth, departure transit.Time) {
	leaving := stampOf(multimodal.TimeOf(departure), 0)
	for v, s := range f.start {
		f.afterOne[v] = min(s+leaving, unreached)
	}
	f.board(f.afterOne)
	f.ready[source] = min(f.ready[source], departure)
	flat.Fill(f.byOne, transit.Never)
	f.ride(f.byOne)

	flat.Fill(f.own, transit.Never)
	var followed []transit.RunID
	var follow func(run transit.RunID, after int)
	follow = func(run transit.RunID, after int) {
		for position, halt := range f.HaltsOf(run) {
			if position > after {
				f.own[halt.Alight] = min(f.own[halt.Alight], f.Arrival(run, position))
			}
		}
		for _, link := range f.LinksFrom(run) {
			if !slices.Contains(followed, link.To) {
				followed = append(followed, link.To)
				follow(link.To, 0)
			}
		}
	}
	for _, visit := range f.VisitsTo(source) {
		p, position := &f.Patterns[visit.Pattern], int(visit.Position)
		for run := f.Earliest(p.First, p.End, position, departure); run < p.End && f.Schedule.Departure(run, position) == departure; run++ {
			follow(run, position)
		}
	}
	for berth := 1; berth < f.Berths; berth++ {
		from := uint32(witness)
		if f.own[berth] <= f.byOne[berth] {
			f.byOne[berth], from = f.own[berth], uint32(berth)
		}
		f.stepOut(f.afterOne, transit.Berth(berth), f.byOne[berth], from)
	}
	f.walk(f.afterOne)
	f.board(f.afterOne)
}

func (f *finder) stepOut(stamps []stamp, berth transit.Berth, arrival transit.Time, from uint32) {
	if arrival < transit.Never/2 {
		stamps[f.PortOf[berth]] = min(stamps[f.PortOf[berth]], stampOf(multimodal.TimeOf(arrival)+f.leads[berth], from))
	}
}

// board sets when each berth can be boarded from the streets.
func (f *finder) board(stamps []stamp) {
	for berth := 1; berth < f.Berths; berth++ {
		f.ready[berth] = transit.Never
		if time := stamps[f.PortOf[berth]].time(); time < longestWalk && f.Changes[berth] < longestWalk {
			f.ready[berth] = (time + f.leads[berth] + f.Changes[berth]).Seconds()
		}
	}
	f.ready[transit.Nowhere] = transit.Never
}

// ride is a round of RAPTOR for the witnesses. They do not stay seated, which at worst leaves a shortcut too many.
func (f *finder) ride(arrivals []transit.Time) {
	for i := range f.Patterns {
		p := &f.Patterns[i]
		for position, run := 0, p.End; position < len(p.Halts); {
			next := f.NextCatch(p, run, position, f.ready)
			if run < p.End {
				start, offsets := f.Runs[run].Start, f.Offsets[int(f.Runs[run].Timing)+position:]
				for i, halt := range p.Halts[position:min(next+1, len(p.Halts))] {
					arrivals[halt.Alight] = min(arrivals[halt.Alight], start+offsets[i].Arrival)
				}
			}
			if position = next + 1; next < len(p.Halts) {
				run = f.Earliest(p.First, run-1, next, f.ready[p.Halts[next].Board])
			}
		}
	}
}

// findCandidates rides on from the berths to which a candidate's walk is the fastest way.
func (f *finder) findCandidates() {
	for berth := 1; berth < f.Berths; berth++ {
		for _, t := range f.transfersAfter(transit.Berth(berth)) {
			// The transfer is there anyway, so a walk that is no faster is not needed.
			if time := f.byOne[berth] + t.Duration; time <= f.ready[t.To] {
				f.ready[t.To], f.afterTransfer[t.To] = time, true
			}
		}
	}
	for berth, arrival := range f.byOne {
		f.candidates[berth] = candidate{arrival: arrival} // one ride is the time to beat
	}
	for id := range f.Patterns {
		f.rideCandidates(transit.PatternID(id))
	}
	clear(f.afterTransfer)
}

func (f *finder) transfersAfter(berth transit.Berth) []transit.Transfer {
	if f.byOne[berth] > transit.Never/2 {
		return nil
	}
	return f.TransfersFrom(berth)
}

// rideCandidates scans a pattern. Of the candidates that catch the same run, it keeps the one with the shortest walk.
func (f *finder) rideCandidates(id transit.PatternID) {
	p := &f.Patterns[id]
	run, shortcut := p.End, Shortcut{}
	for position, halt := range p.Halts {
		if run < p.End {
			f.offer(halt.Alight, candidate{shortcut, f.Arrival(run, position)})
		}
		at := f.afterOne[f.PortOf[halt.Board]]
		if uint32(at) == witness || halt.Board == transit.Nowhere || f.afterTransfer[halt.Board] {
			continue
		}
		from, ready := transit.Berth(at), f.ready[halt.Board]
		caught := f.Earliest(p.First, run, position, ready)
		if caught == p.End || ready > f.Schedule.Departure(caught, position) {
			continue
		}
		walked := graph.Weight((at.time() - multimodal.TimeOf(f.byOne[from]) - f.leads[from]) / f.Terms[multimodal.Walk].PerWeight)
		if caught < run || walked < shortcut.Weight {
			run, shortcut = caught, Shortcut{from, halt.Board, walked}
		}
	}
	// A link that a later departure from the source has followed has had its shortcut kept, if it was needed.
	if run < f.followed[id] {
		f.staySeated(shortcut, f.LinksBetween(run, min(f.followed[id], p.End)))
		f.followed[id] = run
	}
}

func (f *finder) staySeated(shortcut Shortcut, links []transit.Link) {
	for _, link := range links {
		if !f.seated.Has(link.To) {
			f.seated.Add(link.To)
			for position, halt := range f.HaltsOf(link.To) {
				f.offer(halt.Alight, candidate{shortcut, f.Arrival(link.To, position)})
			}
			f.staySeated(shortcut, f.LinksFrom(link.To))
		}
	}
}

func (f *finder) offer(berth transit.Berth, c candidate) {
	if best := &f.candidates[berth]; c.arrival < best.arrival || c.arrival == best.arrival && c.Weight < best.Weight {
		*best = c
	}
}
