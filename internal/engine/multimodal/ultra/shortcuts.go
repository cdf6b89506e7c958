package ultra

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/multimodal"
	"github.com/routescope/routescope/internal/engine/road/ch"
	"github.com/routescope/routescope/internal/engine/transit"
	"github.com/routescope/routescope/internal/parallel"
	"github.com/routescope/routescope/internal/progress"
)

// A Shortcut is a walk over the streets from one ride to the next.
type Shortcut struct {
	From, To transit.Berth
	Weight   graph.Weight
}

// Shortcuts hold for one schedule and one walking speed.
type Shortcuts struct{ All []Shortcut }

// Columns implements flat.Table.
func (s *Shortcuts) Columns() []flat.Column { return []flat.Column{flat.Slice("all", &s.All)} }

// A problem is what all workers share. Its times are in milliseconds.
type problem struct {
	*multimodal.Query
	vertices int
	arcs     []arc
	links    []lanes.Link      // the same
	leads    []multimodal.Time // per berth
	// A witness stands in for a candidate only if the rest of the journey can do without the candidate's berths, which a transfer
	// of the schedule may reach faster than the streets. So it sets out later, and must be back earlier, by these margins per berth.
	setOut, getBack []multimodal.Time
}

// An arc is one of the sweep, with its time placed as in a stamp.
type arc struct {
	tail, head uint32
	time       stamp
}

// Find lists the shortcuts for the network, the walking layer and the walking speed of a query, on all cores.
func Find(ctx context.Context, q *multimodal.Query, w *Walking) (*Shortcuts, error) {
	p := newProblem(q, w)
	finders := make([]*finder, parallel.Workers())
	for i := range finders {
		finders[i] = newFinder(p)
	}
	var done atomic.Int64
	parallel.For(len(finders), q.Berths, func(worker, berth int) {
		if ctx.Err() == nil {
			finders[worker].from(transit.Berth(berth))
			progress.Report(ctx, "finding shortcuts", float64(done.Add(1))/float64(q.Berths))
		}
	})
	for _, f := range finders[1:] {
		maps.Copy(finders[0].found, f.found)
	}
	return &Shortcuts{slices.SortedFunc(maps.Keys(finders[0].found), func(a, b Shortcut) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})}, ctx.Err()
}

func newProblem(q *multimodal.Query, w *Walking) *problem {
	sweep, perWeight := ch.NewSweep(w.hierarchy, graph.Vertices(len(q.Kinds))), q.Terms[multimodal.Walk].PerWeight
	p := &problem{Query: q, vertices: sweep.Vertices}
	for i, a := range sweep.Arcs {
		ends := [2]uint32{uint32(sweep.Tails[i]), uint32(a.Head)}
		p.arcs = append(p.arcs, arc{ends[w.side], ends[1-w.side], stamp(min(int64(a.Weight)*int64(perWeight), int64(longestWalk))) << 32})
	}
	if w.side != 0 {
		slices.Reverse(p.arcs)
	}
	p.arcs = needed(p.arcs, p.vertices, len(q.Kinds))
	for _, a := range p.arcs {
		p.links = append(p.links, lanes.Link{Tail: graph.Vertex(a.head), Head: graph.Vertex(a.tail), Weight: graph.Weight(a.time.time())})
	}
	leastChange := slices.Min(q.Changes)
	for berth := range q.Berths {
		lead := q.LeadTime(min(leadOf(q, q.PortOf[berth]), graph.Weight(longestWalk/perWeight)))
		p.leads, p.setOut, p.getBack = append(p.leads, lead), append(p.setOut, lead-leastChange), append(p.getBack, lead)
	}
	for from := range transit.Berth(q.Berths) {
		for _, t := range q.TransfersFrom(from) {
			walk := multimodal.Time(min(int64(w.between(q.PortOf[from], q.PortOf[t.To]))*int64(perWeight), int64(longestWalk))) - multimodal.TimeOf(t.Duration)
			p.setOut[t.To] = max(p.setOut[t.To], p.leads[from]+walk)
			p.getBack[from] = max(p.getBack[from], walk+p.leads[t.To]+min(q.Changes[t.To], longestWalk))
		}
	}
	return p
}

// needed keeps the arcs of a sweep that make up one shortest walk between each two ports, which are its first vertices.
func needed(arcs []arc, vertices, ports int) (kept []arc) {
	isNeeded, stamps, isOpen := make([]bool, len(arcs)), make([]stamp, vertices), make([]bool, vertices)
	var improving []int
	for source := range ports {
		flat.Fill(stamps, unreached)
		stamps[source], improving = 0, improving[:0]
		for i, a := range arcs {
			if through := stamps[a.tail] + a.time; through < stamps[a.head] {
				stamps[a.head], improving = through, append(improving, i)
			}
		}
		// Going backwards, an open vertex owes its time to the next arc into it.
		clear(isOpen)
		flat.Fill(isOpen[:ports], true)
		for _, i := range slices.Backward(improving) {
			if a := arcs[i]; isOpen[a.head] {
				isNeeded[i], isOpen[a.head], isOpen[a.tail] = true, false, true
			}
		}
	}
	for i, a := range arcs {
		if isNeeded[i] {
			kept = append(kept, a)
		}
	}
	return kept
}
