package transferpatterns

import (
	"math"
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/transit"
)

const notServed = math.MaxInt32

// A departureBoard answers the direct-connection queries from one berth and time, as Schedule.Direct would, and with fewer branches.
type departureBoard struct {
	*transit.Schedule
	berth     transit.Berth
	time      transit.Time
	boardAt   []int32         // per pattern: the position of the berth, or notServed
	hasRepeat bool            // some pattern passes the berth twice
	recent    []transit.RunID // per pattern: the run that was last found
	matches   []transit.Visit
}

func newDepartureBoard(s *transit.Schedule) departureBoard {
	return departureBoard{Schedule: s, boardAt: slices.Repeat([]int32{notServed}, len(s.Patterns)), recent: make([]transit.RunID, len(s.Patterns))}
}

// forget drops the runs that were found, which would be poor guesses for another query.
func (b *departureBoard) forget() { flat.Fill(b.recent, transit.NoRun) }

// show turns the board to a berth and a time.
func (b *departureBoard) show(berth transit.Berth, time transit.Time) {
	for _, visit := range b.VisitsTo(b.berth) {
		b.boardAt[visit.Pattern] = notServed
	}
	b.berth, b.time, b.hasRepeat = berth, time, false
	for _, visit := range b.VisitsTo(berth) {
		b.hasRepeat = b.hasRepeat || b.boardAt[visit.Pattern] != notServed
		b.boardAt[visit.Pattern] = visit.Position
	}
}

// arrivalAt is the earliest at a berth without a change, or Never.
func (b *departureBoard) arrivalAt(to transit.Berth) (arrival transit.Time) {
	if b.hasRepeat {
		_, arrival = b.Direct(b.berth, to, b.time)
		return arrival
	}
	exits, count := b.ExitsAt(to), 0
	matches := slices.Grow(b.matches[:0], len(exits))[:len(exits)]
	for _, exit := range exits {
		matches[count] = exit
		count += lanes.IsLess(b.boardAt[exit.Pattern], exit.Position)
	}
	b.matches, arrival = matches, transit.Never
	for _, exit := range matches[:count] {
		p, position := &b.Patterns[exit.Pattern], int(b.boardAt[exit.Pattern])
		run := b.earliestNear(p, b.recent[exit.Pattern], position, b.time)
		if b.recent[exit.Pattern] = run; run < p.End {
			arrival = min(arrival, b.Arrival(run, int(exit.Position)))
		}
	}
	return arrival
}

// earliestNear is Earliest for a whole pattern. It is quick if the answer is close to a guess, which may be any run.
func (b *departureBoard) earliestNear(p *transit.Pattern, guess transit.RunID, position int, time transit.Time) transit.RunID {
	const few = 4
	if guess < p.First || guess >= p.End {
		return b.Earliest(p.First, p.End, position, time)
	}
	for run := guess; run < min(guess+few, p.End); run++ {
		if b.Departure(run, position) < time {
			continue
		} else if run > guess {
			return run
		}
		return b.Earliest(p.First, guess, position, time)
	}
	return b.Earliest(min(guess+few, p.End), p.End, position, time)
}
