package mcrwalk

import (
	"context"
	"slices"

	"github.com/routescope/routescope/internal/data/street"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/multimodal"
	"github.com/routescope/routescope/internal/engine/queue"
	"github.com/routescope/routescope/internal/engine/transit"
)

// mostLabels bounds the time and the memory of a search. One that reaches it stops, with the journeys that it has.
const mostLabels = 8_000_000

// slotBits makes a slot of the calendar about half a minute long.
const slotBits = 15

// A slot of the calendar holds what falls into one stretch of time.
type slot struct {
	waiting []label
	settled []visit // in earlier rounds
}

type visit struct {
	at     uint32
	effort multimodal.Time
}

// streets is the scratch space for walking. Labels are settled in order of time, so one is beaten unless it has less effort
// than all before it at its vertex (Hernández et al., 2020). Most that are queued fail that test later, so they
// wait in a calendar, where they cost little, and only those of the present slot are put in order.
type streets struct {
	calendar    []slot
	queued      int               // in the calendar
	leastEffort []multimodal.Time // per vertex
	newest      []key             // per vertex: the last that was queued
	longestArc  graph.Weight      // takes more than all the time that there is
	exits       []graph.Weight    // from each vertex to the destination
	thresholds  [][2]key          // per port, onto the streets and off them

	due    []label // of the present slot
	order  queue.Heap
	better []graph.Arc
}

// closed is too late for any journey. It is the threshold of a port that has none.
const closed = key(multimodal.Never) << 32

func (s *Searcher) resetStreets() {
	s.calendar = append(s.calendar, make([]slot, max(int(s.longest>>slotBits)+1-len(s.calendar), 0))...)
	for i, old := range s.calendar {
		s.calendar[i] = slot{old.waiting[:0], old.settled[:0]}
	}
	s.order.Clear()
	s.queued, s.thresholds = 0, s.thresholds[:0]
	transit.Refill(&s.exits, s.Layers[street.Foot].Len(), graph.Infinity)
	transit.Refill(&s.newest, len(s.exits), closed)
	s.longestArc = graph.Weight(s.longest/s.Terms[multimodal.Walk].PerWeight) + 1
	for _, end := range s.Terminals[1].Ends[street.Foot] {
		s.exits[end.Vertex] = min(s.exits[end.Vertex], end.Offset)
	}
	for port := range multimodal.Port(len(s.Kinds)) {
		both := [2]key{closed, closed}
		for side := range both {
			if k, possible := s.threshold(side, port); possible {
				both[side] = k
			}
		}
		s.thresholds = append(s.thresholds, both)
	}
}

// step is what walking some weight adds to a key.
func (s *Searcher) step(w graph.Weight) key {
	return key(min(w, s.longestArc)) * walked(s.Terms[multimodal.Walk].PerWeight)
}

func (s *Searcher) stepOut(l label, port multimodal.Port) {
	s.enqueue(label{l.key + s.thresholds[port][0], uint32(port), graph.NoVertex, l.foot})
}

func (s *Searcher) enqueue(l label) {
	if s.isInTime(l.key) {
		slot := &s.calendar[l.time()>>slotBits]
		slot.waiting = append(slot.waiting, l)
		s.queued, s.newest[l.at] = s.queued+1, l.key
	}
}

func (s *Searcher) scanStreets(ctx context.Context) {
	transit.Refill(&s.leastEffort, len(s.exits), multimodal.Never)
	least := s.leastEffort
	for i := 0; s.queued > 0; i++ {
		slot, soon := &s.calendar[i], &s.calendar[min(i+2, len(s.calendar)-1)]
		lanes.Prefetch(soon.settled) // each slot was written long ago, and lies somewhere else
		lanes.Prefetch(soon.waiting)
		if len(slot.waiting) > 0 {
			if s.answer.IsCutShort = s.answer.Scanned > mostLabels; s.answer.IsCutShort || ctx.Err() != nil {
				return
			}
			s.scanSlot(slot, s.effortToBeat(multimodal.Time(i)<<slotBits))
		}
		for _, v := range slot.settled {
			least[v.at] = min(least[v.at], v.effort)
		}
	}
}

// effortToBeat is the least among the journeys that have arrived by a time.
func (s *Searcher) effortToBeat(time multimodal.Time) multimodal.Time {
	least := multimodal.Never
	for _, k := range s.target {
		if k.time() <= time {
			least = min(least, k.effort())
		}
	}
	return least
}

// scanSlot settles the labels of a slot that have less than some effort, and those that they add to it.
func (s *Searcher) scanSlot(slot *slot, most multimodal.Time) {
	least := s.leastEffort
	for s.due = s.due[:0]; ; {
		first := len(s.due)
		due, count := slices.Grow(s.due, len(slot.waiting))[:first+len(slot.waiting)], first
		for _, l := range slot.waiting {
			due[count] = l
			count += lanes.IsLess(l.effort(), min(least[l.at], most))
		}
		s.due, s.queued, slot.waiting = due[:count], s.queued-len(slot.waiting), slot.waiting[:0]
		for i := first; i < count; i++ {
			s.order.Push(graph.Vertex(i), graph.Weight(due[i].time()))
			lanes.PrefetchEnds(s.Layers[street.Foot].Out(graph.Vertex(due[i].at)))
		}
		for len(slot.waiting) == 0 {
			if s.order.MinKey() == graph.Infinity {
				return
			}
			if i, _ := s.order.Pop(); due[i].effort() < least[due[i].at] {
				l := due[i]
				least[l.at], slot.settled = l.effort(), append(slot.settled, visit{l.at, l.effort()})
				s.settle(l, most)
			}
		}
	}
}

func (s *Searcher) settle(l label, most multimodal.Time) {
	v, layer := graph.Vertex(l.at), &s.Layers[street.Foot]
	if s.answer.Scanned++; s.Recorder != nil && l.from != graph.NoVertex {
		s.Recorder.Add(multimodal.Event{Mode: multimodal.Walk, Round: uint8(s.round), From: l.from, To: v})
	}
	for _, a := range s.promising(l.key, layer.Out(v), most) {
		s.enqueue(label{l.key + s.step(a.Weight), uint32(a.Head), v, l.foot})
	}
	if s.exits[v] < graph.Infinity {
		s.walkToDoor(l, s.exits[v])
	}
	// Back at the port of alighting, the schedule's own transfers are at least as good.
	if port, isPort := layer.PortReachedAt(v); isPort && port != s.footholds[l.foot].port {
		if l.key, l.from = l.key+s.thresholds[port][1], v; s.isInTime(l.key) {
			s.arrive(l, port)
		}
	}
}

// promising picks the arcs along which a key is not known to be beaten. It is valid until the next call.
func (s *Searcher) promising(k key, arcs []graph.Arc, most multimodal.Time) []graph.Arc {
	if len(s.better) < len(arcs) {
		s.better = make([]graph.Arc, 2*len(arcs))
	}
	better, count := s.better, 0
	least, newest, perWeight, longest := s.leastEffort, s.newest[:len(s.leastEffort)], walked(s.Terms[multimodal.Walk].PerWeight), s.longestArc
	for _, a := range arcs {
		next := k + key(min(a.Weight, longest))*perWeight
		better[count] = a
		count += lanes.IsLess(next.effort(), min(least[a.Head], most)) &^ newest[a.Head].beats(next)
	}
	return better[:count]
}

func (s *Searcher) walkToDoor(l label, weight graph.Weight) {
	if lead, possible := s.threshold(1, multimodal.Door); possible {
		l.key += s.step(weight) + lead
		s.finish(l, multimodal.Door)
	}
}
