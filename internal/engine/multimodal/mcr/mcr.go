// Package mcr finds the journeys that are Pareto-optimal in arrival, vehicles, effort and fare, with
// multimodal multicriteria RAPTOR (Delling, Dibbelt, Pajor, Wagner and Werneck, 2013).
//
// Round k finds the journeys with k vehicles. It scans the patterns as McRAPTOR does, and then runs one multicriteria
// label-setting search over the streets. With buckets for effort and fare it is the paper's heuristic MCR-hb.
package mcr

import (
	"context"
	"slices"

	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/multimodal"
	"github.com/routescope/routescope/internal/engine/multimodal/mcrwalk"
	"github.com/routescope/routescope/internal/engine/queue"
)

// mostLabels bounds the time and the memory of a search. One that reaches it stops, with the journeys that it has.
const mostLabels = 2_000_000

type node uint32

// A Searcher implements multimodal.Searcher. The zero value is ready for use.
type Searcher struct {
	product multimodal.Product
	answer  multimodal.Answer
	round   uint8

	labels   []multimodal.Label
	isBeaten []bool
	// The nodes of a state start at firstNode: its vertices, or each berth for being ready and then each for having alighted.
	firstNode []node
	bags      []bag
	touched   []node
	target    bag

	queue    queue.Heap         // the labels on the streets, by the time since the departure
	hailed   []multimodal.Label // those that board a taxi or a shared bicycle, and so wait for the next round
	readied  []labelID
	alighted []labelID
	rides

	onFoot mcrwalk.Searcher
}

// Search implements multimodal.Searcher.
func (s *Searcher) Search(ctx context.Context, q multimodal.Query) (multimodal.Answer, error) {
	if mcrwalk.Takes(&q) {
		return s.onFoot.Search(ctx, q)
	}
	s.reset(&q)
	s.product.Begin(q, s)
	for {
		if err := s.scanStreets(ctx); err != nil {
			return s.answer, err
		}
		for _, k := range s.target {
			if l := s.labels[k.id]; l.Vehicles == s.round {
				s.answer.Itineraries = append(s.answer.Itineraries, s.product.Itinerary(l))
			}
		}
		if s.round++; s.answer.IsCutShort || len(s.readied)+len(s.hailed) == 0 {
			return s.answer, nil
		}
		s.scanPatterns()
		hailed := slices.Clone(s.hailed)
		s.hailed = s.hailed[:0]
		for _, l := range hailed {
			if l.At == atTarget {
				s.Finish(l)
			} else {
				s.Offer(l)
			}
		}
		for _, id := range s.alighted {
			if !s.isBeaten[id] {
				s.product.Change(s.labels[id])
			}
		}
	}
}

func (s *Searcher) reset(q *multimodal.Query) {
	for _, n := range s.touched {
		s.bags[n] = s.bags[n][:0]
	}
	s.answer, s.round, s.firstNode = multimodal.Answer{}, 0, append(s.firstNode[:0], 0)
	s.labels, s.isBeaten, s.touched, s.target, s.hailed, s.readied = s.labels[:0], s.isBeaten[:0], s.touched[:0], s.target[:0], s.hailed[:0], s.readied[:0]
	s.queue.Clear()
	for i, state := range q.States {
		size := 2 * q.Berths
		if state.Mode != multimodal.Transit {
			size = q.Layers[state.Mode.Streets()].Len()
		}
		s.firstNode = append(s.firstNode, s.firstNode[i]+node(size))
	}
	s.bags = append(s.bags, make([]bag, max(int(s.firstNode[len(q.States)])-len(s.bags), 0))...)
	s.rides.reset(q.Schedule)
}

func (s *Searcher) bucketsOf(b multimodal.Burden) (bottom, top multimodal.Burden) {
	bottom.Effort, top.Effort = bucketOf(b.Effort, s.product.Buckets.Effort)
	bottom.Fare, top.Fare = bucketOf(b.Fare, s.product.Buckets.Fare)
	return bottom, top
}

// admits reports whether a traveller would be new at a node, and could still be new at the target.
func (s *Searcher) admits(n node, time multimodal.Time, b multimodal.Burden, ridden bool) bool {
	k := key{fare: b.Fare, time: time, effort: b.Effort, ridden: ridden}
	_, top := s.bucketsOf(b)
	if most := s.product.PaidEffort; b.Fare > 0 && most > 0 && b.Effort > most {
		return false
	}
	return !s.bags[n].covers(k, top) && !s.target.covers(k, top)
}

func (s *Searcher) keep(b *bag, l multimodal.Label) labelID {
	id := labelID(len(s.labels))
	s.labels, s.isBeaten = append(s.labels, l), append(s.isBeaten, false)
	bottom, _ := s.bucketsOf(l.Burden)
	b.put(key{l.Fare, l.Time, l.Effort, id, l.Ridden, l.Vehicles}, bottom, func(beaten labelID) { s.isBeaten[beaten] = true })
	return id
}

func (s *Searcher) keepAt(n node, l multimodal.Label) labelID {
	if len(s.bags[n]) == 0 {
		s.touched = append(s.touched, n)
	}
	return s.keep(&s.bags[n], l)
}

// Offer implements multimodal.Visitor.
func (s *Searcher) Offer(l multimodal.Label) {
	switch n := s.firstNode[l.State] + node(l.At); {
	case !s.admits(n, l.Time, l.Burden, l.Ridden):
	case l.Vehicles > s.round:
		s.hailed = append(s.hailed, l)
	case s.product.States[l.State].Mode == multimodal.Transit:
		s.readied = append(s.readied, s.keepAt(n, l))
	default:
		s.queue.Push(graph.Vertex(s.keepAt(n, l)), graph.Weight(l.Time-s.product.Departure))
	}
}

// atTarget marks a hailed label that has arrived already, by a taxi that passed no vertex.
const atTarget = ^uint32(0)

// Finish implements multimodal.Visitor.
func (s *Searcher) Finish(l multimodal.Label) {
	l.Time, l.At, l.Ridden = multimodal.TimeOf(l.Time.Seconds()), atTarget, false
	if _, top := s.bucketsOf(l.Burden); l.Vehicles > s.round {
		s.hailed = append(s.hailed, l)
	} else if !s.target.covers(key{fare: l.Fare, time: l.Time, effort: l.Effort}, top) {
		s.keep(&s.target, l)
	}
}

func (s *Searcher) scanStreets(ctx context.Context) error {
	p := &s.product
	for s.queue.MinKey() < graph.Infinity {
		id, _ := s.queue.Pop()
		if s.answer.IsCutShort = len(s.labels) > mostLabels; s.answer.IsCutShort || id%1024 == 0 && ctx.Err() != nil {
			break
		}
		if s.isBeaten[id] {
			continue
		}
		s.answer.Scanned++
		l := s.labels[id]
		mode, first := p.States[l.State].Mode, s.firstNode[l.State]
		terms := &p.Terms[mode]
		longest := graph.Weight((p.Latest - l.Time) / terms.PerWeight)
		for _, a := range p.Layers[mode.Streets()].Out(graph.Vertex(l.At)) {
			if moving := multimodal.Time(a.Weight) * terms.PerWeight; a.Weight > longest || !s.admits(first+node(a.Head), l.Time+moving, l.After(terms, moving), l.Ridden) {
				continue
			}
			moved, _ := p.Move(l, a)
			if s.queue.Push(graph.Vertex(s.keepAt(first+node(a.Head), moved)), graph.Weight(moved.Time-p.Departure)); p.Recorder != nil {
				p.Recorder.Add(multimodal.Event{Mode: mode, Round: s.round, From: graph.Vertex(l.At), To: a.Head})
			}
		}
		p.Onward(l)
	}
	return ctx.Err()
}
