package multimodal

import (
	"iter"
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/transit"
)

// A Label is a traveller at a node of the product: at a vertex of their state's layer or, if that is transit, at a berth.
type Label struct {
	Burden
	Time     Time
	At       uint32
	State    StateID
	Vehicles uint8
	Ridden   bool // has been on transit, so that boarding is a change

	trail int32 // the legs that are done
	from  Port  // where and when the present one joined its layer
	began Time
}

// A Passenger is a traveller aboard a run.
type Passenger struct {
	Label
	Run    transit.RunID
	Board  int32
	Seated bool
}

// A Visitor is a search, as the product sees it.
type Visitor interface {
	// Offer takes a label that has just joined a layer, or is ready to board.
	Offer(Label)
	// Finish takes a label that is at the destination.
	Finish(Label)
}

// A Product knows the arcs of the product graph that lead from one leg to the next. Those within a leg are left to the search.
// It belongs to one goroutine, and the zero value is ready for use.
type Product struct {
	Query
	visitor Visitor
	exits   PerLayer[[]graph.Weight] // from each vertex to the destination
	trail   []doneLeg
}

// A doneLeg is a compact Leg. For a ride, the ends are positions and the amount is its run.
type doneLeg struct {
	before, from, to int32
	amount           uint32
	state            StateID
	seated           bool
}

const noLegs = -1

// Begin takes a new query, and offers its first labels.
func (p *Product) Begin(q Query, v Visitor) {
	for streets, layer := range q.Layers {
		if layer.Graph != nil {
			p.exits[streets] = slices.Grow(p.exits[streets][:0], layer.Len())[:layer.Len()]
			flat.Fill(p.exits[streets], graph.Infinity)
			for _, end := range q.Terminals[1].Ends[streets] {
				p.exits[streets][end.Vertex] = min(p.exits[streets][end.Vertex], end.Offset)
			}
		}
	}
	p.Query, p.visitor, p.trail = q, v, p.trail[:0]
	start := Label{Time: q.Departure, trail: noLegs}
	for _, port := range q.Terminals[0].Ports {
		if p.leave(start, port, q.First); slices.Contains(q.Terminals[1].Ports, port) {
			v.Finish(start)
		}
	}
	for state := range q.First.All() {
		mode := q.States[state].Mode
		if mode == Transit || q.Terminals[0].Ports != nil {
			continue
		}
		if l, possible := p.join(start, state, Door); possible {
			for _, end := range q.Terminals[0].Ends[mode.Streets()] {
				if moved, inTime := p.Move(l, graph.Arc{Head: end.Vertex, Weight: end.Offset}); inTime {
					v.Offer(moved)
				}
			}
			p.exit(l, q.Direct[mode.Streets()])
		}
	}
}

// Move takes a label along an arc of its layer, if that ends in time.
func (p *Product) Move(l Label, a graph.Arc) (moved Label, inTime bool) {
	terms := &p.Terms[p.States[l.State].Mode]
	moving := int64(a.Weight) * int64(terms.PerWeight)
	inTime = int64(l.Time)+moving <= int64(p.Latest)
	l.Time, l.At, l.Burden = l.Time+Time(moving), uint32(a.Head), l.After(terms, Time(moving))
	return l, inTime
}

// join begins a leg over the streets.
func (p *Product) join(l Label, state StateID, at Port) (joined Label, possible bool) {
	mode := p.States[state].Mode
	lead, handling, possible := p.Threshold(mode, 0, at)
	if mode.IsBoarded() {
		l.Vehicles++
	}
	l.Time, l.Effort, l.Fare = l.Time+lead+handling, l.Effort+lead, l.Fare+p.Terms[mode].Flagfall
	l.State, l.from, l.began, l.At = state, at, l.Time, uint32(p.Layers[mode.Streets()].Leave)+uint32(at)
	return l, possible && l.Time <= p.Latest && int(l.Vehicles) <= p.Vehicles
}

// quit ends a leg over the streets.
func (p *Product) quit(l Label, at Port) (done Label, possible bool) {
	mode := p.States[l.State].Mode
	lead, handling, possible := p.Threshold(mode, 1, at)
	if !possible || l.Time+lead+handling > p.Latest {
		return l, false
	}
	p.trail = append(p.trail, doneLeg{before: l.trail, from: int32(l.from), to: int32(at), amount: uint32((l.Time - l.began) / p.Terms[mode].PerWeight), state: l.State})
	l.Time, l.Effort, l.trail = l.Time+lead+handling, l.Effort+lead, int32(len(p.trail)-1)
	return l, true
}

// exit goes on to the destination's door, which is a weight away.
func (p *Product) exit(l Label, weight graph.Weight) {
	if weight == graph.Infinity || !p.Last.Has(l.State) {
		return
	}
	if moved, inTime := p.Move(l, graph.Arc{Weight: weight}); inTime {
		if done, possible := p.quit(moved, Door); possible {
			p.visitor.Finish(done)
		}
	}
}

// Onward offers all that can follow for a label on the streets, other than going on along them.
func (p *Product) Onward(l Label) {
	state := &p.States[l.State]
	streets := state.Mode.Streets()
	p.exit(l, p.exits[streets][l.At])
	if port, isPort := p.Layers[streets].PortReachedAt(graph.Vertex(l.At)); isPort {
		if done, possible := p.quit(l, port); possible {
			// A car may be left at a stop only if that is the destination.
			next := state.Next
			if p.Terms[state.Mode].Boundaries[1].Ports&p.Kinds[port] == 0 {
				next = 0
			}
			p.arrive(done, port, next)
		}
	}
}

func (p *Product) arrive(l Label, at Port, next StateSet) {
	if p.Last.Has(l.State) && slices.Contains(p.Terminals[1].Ports, at) {
		p.visitor.Finish(l)
	}
	p.leave(l, at, next)
}

// leave begins each of some next legs at a port.
func (p *Product) leave(l Label, at Port, next StateSet) {
	for state := range next.All() {
		mode := p.States[state].Mode
		if mode == Transit {
			for _, berth := range p.BerthsAt[at] {
				ready := l
				if l.Ridden {
					ready.Time += p.Changes[berth]
				}
				p.await(ready, state, berth)
			}
		} else if joined, possible := p.join(l, state, at); possible && (l.trail == noLegs || p.Terms[mode].Boundaries[0].Ports&p.Kinds[at] != 0) {
			if mode == Taxi && l.Ridden && p.TaxiGoesToDoor {
				p.exit(joined, p.exits[mode.Streets()][joined.At])
			} else {
				p.visitor.Offer(joined)
			}
		}
	}
}

func (p *Product) await(l Label, state StateID, at transit.Berth) {
	if l.Time <= p.Latest && int(l.Vehicles) < p.Vehicles && len(p.VisitsTo(at)) > 0 {
		l.State, l.At, l.Ridden = state, uint32(at), true
		p.visitor.Offer(l)
	}
}

// Catch returns the first run of a pattern that a label at one of its positions can board.
func (p *Product) Catch(l *Label, pattern *transit.Pattern, position int) (run transit.RunID, found bool) {
	run = p.Earliest(pattern.First, pattern.End, position, l.Time.Seconds())
	return run, run < pattern.End && (pattern.TakesBikes || !p.States[l.State].Carrying)
}

// Aboard puts a label on a run.
func (l Label) Aboard(run transit.RunID, position int) Passenger {
	l.Vehicles++
	return Passenger{Label: l, Run: run, Board: int32(position)}
}

// Alight returns the label of a passenger who gets off at a position.
func (p *Product) Alight(aboard *Passenger, position int) Label {
	l := aboard.Label
	p.trail = append(p.trail, doneLeg{l.trail, aboard.Board, int32(position), uint32(aboard.Run), l.State, aboard.Seated})
	l.Time, l.At, l.trail = TimeOf(p.Arrival(aboard.Run, position)), uint32(p.HaltsOf(aboard.Run)[position].Alight), int32(len(p.trail)-1)
	return l
}

// Change offers all that can follow for a label that has alighted.
func (p *Product) Change(l Label) {
	state, port := &p.States[l.State], p.PortOf[l.At]
	onStreets := state.Next
	for next := range state.Next.All() {
		if p.States[next].Mode != Transit {
			continue
		}
		onStreets &^= next.Set()
		for _, t := range p.TransfersFrom(transit.Berth(l.At)) {
			if state.AfterWalk.Has(next) || p.StationOf[port] == p.StationOf[p.PortOf[t.To]] {
				ready := l
				ready.Time, ready.Effort = l.Time+TimeOf(t.Duration), l.Effort+TimeOf(t.Walk)
				p.await(ready, next, t.To)
			}
		}
	}
	p.arrive(l, port, onStreets)
}

// Continuations yields a passenger on each run that they can stay seated for, that leaves before a time, and that is wanted.
// One who has not stayed seated before may have waited for any later run of their pattern.
func (p *Product) Continuations(aboard Passenger, before Time, wanted func(transit.RunID) bool) iter.Seq[Passenger] {
	return func(yield func(Passenger) bool) {
		pattern := &p.Patterns[p.PatternOf[aboard.Run]]
		end := pattern.End
		if aboard.Seated {
			end = aboard.Run + 1
		}
		for _, link := range p.LinksBetween(aboard.Run, end) {
			if TimeOf(p.Schedule.Departure(link.From, 0)) >= before {
				return
			}
			if (p.Patterns[p.PatternOf[link.To]].TakesBikes || !p.States[aboard.State].Carrying) && wanted(link.To) {
				aboard.Run = link.From
				if !yield(Passenger{Label: p.Alight(&aboard, len(pattern.Halts)-1), Run: link.To, Seated: true}) {
					return
				}
			}
		}
	}
}

// Itinerary is the journey of a label that has finished.
func (p *Product) Itinerary(l Label) Itinerary {
	var legs []Leg
	for i := l.trail; i != noLegs; i = p.trail[i].before {
		done := p.trail[i]
		leg := Leg{Mode: p.States[done.state].Mode, Carrying: p.States[done.state].Carrying}
		if leg.Mode == Transit {
			leg.Ride = transit.Ride{Run: transit.RunID(done.amount), Board: int(done.from), Alight: int(done.to), Seated: done.seated}
		} else {
			leg.From, leg.To, leg.Weight = Port(done.from), Port(done.to), graph.Weight(done.amount)
		}
		legs = append(legs, leg)
	}
	slices.Reverse(legs)
	it, _ := p.Follow(legs) // the tests and the benchmark are where this is doubted
	return it
}
