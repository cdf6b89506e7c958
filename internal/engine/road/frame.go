package road

import (
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/search"
	"github.com/routescope/routescope/internal/engine/trace"
)

// A Frame is what the descendants of Dijkstra's algorithm share: a tree for each side, the best path so far,
// the rules for when to stop, and the record. A technique embeds it, and decides which arcs to relax.
type Frame struct {
	Trees   [2]*search.Tree // by side; a search from one end has only the first
	Best    Answer
	Meeting graph.Vertex // of the trees, or the target, on the best path

	// Numbers gives the technique's own number for each vertex of the graph, and Names the reverse. Both are nil for the same.
	Numbers, Names []graph.Vertex
	// Unkey turns a label into a cost for the record, if labels are not costs.
	Unkey func(trace.Side, graph.Vertex, graph.Weight) graph.Weight

	next     trace.Side
	targets  []End
	lastStep graph.Weight // the least offset of a target
	log
}

// OneSided returns a frame for searches from the sources alone.
func OneSided(vertices int) Frame { return Frame{Trees: [2]*search.Tree{search.NewTree(vertices)}} }

// TwoSided returns a frame for searches from both ends.
func TwoSided(vertices int) Frame {
	return Frame{Trees: [2]*search.Tree{search.NewTree(vertices), search.NewTree(vertices)}}
}

// Reset empties the frame for a query.
func (f *Frame) Reset(q Query) {
	f.Best, f.next, f.log = Answer{Cost: graph.Infinity}, trace.Forward, log{recorder: q.Recorder, best: graph.Infinity}
	if f.Trees[trace.Forward].Reset(); f.Trees[trace.Backward] != nil {
		f.Trees[trace.Backward].Reset()
	} else {
		f.targets, f.lastStep = q.Targets, leastOffset(q.Targets)
	}
}

// Start is Reset, and queues the ends.
func (f *Frame) Start(q Query) {
	f.Reset(q)
	for side, ends := range q.Ends() {
		for _, end := range ends {
			if f.Numbers != nil {
				end.Vertex = f.Numbers[end.Vertex]
			}
			if f.Trees[trace.Backward] != nil {
				f.Offer(trace.Side(side), end.Vertex, end.Offset, graph.NoVertex)
			} else if side == 0 {
				f.Trees[side].Offer(end.Vertex, end.Offset, graph.NoVertex)
			}
		}
	}
}

// Settle takes the next vertex of a search from one end, until no target can be reached for less than it has been.
func (f *Frame) Settle() (v graph.Vertex, cost graph.Weight, found bool) {
	if v, cost, found = f.Trees[trace.Forward].Settle(f.Best.Cost - f.lastStep); found {
		f.count(trace.Forward, v)
		f.Arrive(v, cost)
	}
	return v, cost, found
}

// Take is Settle for labels that include a bound on the rest of the way. The caller must call Arrive.
func (f *Frame) Take() (v graph.Vertex, key graph.Weight, found bool) {
	if v, key, found = f.Trees[trace.Forward].Settle(f.Best.Cost); found {
		f.count(trace.Forward, v)
	}
	return v, key, found
}

// Arrive sees whether v is a target.
func (f *Frame) Arrive(v graph.Vertex, cost graph.Weight) {
	for _, target := range f.targets {
		if target.Vertex == v && cost+target.Offset < f.Best.Cost {
			f.Best.Cost, f.Meeting = cost+target.Offset, v
		}
	}
}

func (f *Frame) count(side trace.Side, v graph.Vertex) {
	if f.Best.Scanned++; f.recorder.IsOn() {
		f.recordVisit(side, v)
	}
}

// Alternate takes the next vertex of each side in turn, until the two radii add up to the best path.
func (f *Frame) Alternate() (side trace.Side, v graph.Vertex, cost graph.Weight, found bool) {
	side, f.next = f.next&1, 1-f.next
	if v, cost, found = f.Trees[side].Settle(f.Best.Cost - min(f.Trees[1-side].Radius(), f.Best.Cost)); found {
		f.count(side, v)
	}
	return side, v, cost, found
}

// Climb is Alternate for a hierarchy. The summit may lie anywhere along the path, so each side
// goes on until it alone is past the best cost. The sides meet here, so the trees can be relaxed directly.
func (f *Frame) Climb() (side trace.Side, v graph.Vertex, cost graph.Weight, found bool) {
	for range 2 {
		side, f.next = f.next&1, 1-f.next
		if v, cost, found = f.Trees[side].Settle(f.Best.Cost); found {
			f.count(side, v)
			f.Meet(side, v, cost)
			break
		}
	}
	return side, v, cost, found
}

// Meet sees whether the sides meet at v. A search that relaxes its trees directly must call it for each vertex that it takes.
func (f *Frame) Meet(side trace.Side, v graph.Vertex, cost graph.Weight) {
	if total := cost + f.Trees[1-side].Cost(v); total < f.Best.Cost {
		f.Best.Cost, f.Meeting = total, v
	}
}

// Offer queues v on one of two sides if cost beats its label, and sees whether the sides meet there.
func (f *Frame) Offer(side trace.Side, v graph.Vertex, cost graph.Weight, parent graph.Vertex) {
	if tree := f.Trees[side]; cost < tree.Cost(v) {
		tree.Improve(v, cost, parent)
		f.Meet(side, v, cost)
	}
}

// Relax offers the head of each of v's arcs, on one of two sides.
func (f *Frame) Relax(side trace.Side, v graph.Vertex, cost graph.Weight, arcs []graph.Arc) {
	tree := f.Trees[side]
	for _, a := range arcs {
		if through := cost + a.Weight; through < tree.Cost(a.Head) {
			tree.Improve(a.Head, through, v)
			f.Meet(side, a.Head, through)
		}
	}
}

// Finish ends a search.
func (f *Frame) Finish() Answer {
	if f.recorder.IsOn() {
		f.catchUp()
	}
	return f.Best
}

// AppendPath appends the best path as the trees have it: with its shortcuts, and in the technique's own numbers.
func (f *Frame) AppendPath(path []graph.Vertex) []graph.Vertex {
	if path = f.Trees[trace.Forward].AppendFromRoot(path, f.Meeting); f.Trees[trace.Backward] == nil {
		return path
	}
	return f.Trees[trace.Backward].AppendToRoot(path[:len(path)-1], f.Meeting)
}
