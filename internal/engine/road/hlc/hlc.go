// Package hlc finds shortest paths with Hub Label Compression (Delling, Goldberg and Werneck, 2013).
//
// A hub label is a tree: each hub hangs below the one before it on its shortest path. Neighbours reach far hubs
// through the same near ones, so their labels share whole subtrees. Each distinct subtree is stored once, as a
// token. A query unfolds two tokens into labels, and looks each hub of one up in the other.
package hlc

import (
	"cmp"
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/lanes"
	"github.com/routescope/routescope/internal/engine/road"
	"github.com/routescope/routescope/internal/engine/road/ch"
	"github.com/routescope/routescope/internal/engine/road/hl"
	"github.com/routescope/routescope/internal/engine/trace"
)

// A token is a subtree, by its place among the branches.
type token uint32

// A branch is a hub with its cost from the hub above it, and what hangs below it in turn.
type branch struct {
	Hub      ch.Rank
	Cost     graph.Weight
	Below    token
	Children uint32
}

// Tokens are compressed labels. If both sides have the same labels, the backward ones are empty.
type Tokens struct {
	roots    [2][]branch // by side and vertex
	branches [2][]branch // by side; the children of a token lie together
}

// Columns implements flat.Table.
func (t *Tokens) Columns() []flat.Column {
	return []flat.Column{
		flat.Slice("forward-roots", &t.roots[0]), flat.Slice("backward-roots", &t.roots[1]),
		flat.Slice("forward", &t.branches[0]), flat.Slice("backward", &t.branches[1]),
	}
}

// An unfolding is a label on its way out of its tokens. Its branches have their costs from the root.
type unfolding struct {
	label, stored []branch
	done          int // how many of the label's branches have had their children added
}

func (u *unfolding) start(t *Tokens, v graph.Vertex, side trace.Side) {
	u.label, u.stored, u.done = append(u.label[:0], t.roots[side][v]), t.branches[side], 0
	lanes.Prefetch(u.stored[u.label[0].Below:][:u.label[0].Children])
}

// deepen adds one level of the tree, and asks for the memory of the next. It reports whether there is one.
func (u *unfolding) deepen() (goesOn bool) {
	label := u.label
	for _, parent := range label[u.done:] {
		if parent.Children == 0 {
			continue
		}
		for _, child := range u.stored[parent.Below:][:parent.Children] {
			child.Cost += parent.Cost
			if label = append(label, child); child.Children > 0 {
				lanes.Prefetch(u.stored[child.Below:][:child.Children])
				goesOn = true
			}
		}
	}
	u.label, u.done = label, len(u.label)
	return goesOn
}

// unfold replaces a list by all the branches of a label.
func (t *Tokens) unfold(label []branch, v graph.Vertex, side trace.Side) []branch {
	u := unfolding{label: label}
	u.start(t, v, side)
	for goesOn := true; goesOn; {
		goesOn = u.deepen()
	}
	return u.label
}

// labels implements hl.Source.
type labels struct {
	*Tokens
	unfolded []branch
}

func (l *labels) AppendLabel(label []hl.Entry, v graph.Vertex, side trace.Side) []hl.Entry {
	l.unfolded = l.unfold(l.unfolded, v, side)
	for _, b := range l.unfolded {
		label = append(label, hl.Entry{Head: b.Hub, Weight: b.Cost})
	}
	return label
}

// A Searcher implements road.Searcher.
type Searcher struct {
	*Tokens
	hl.Reader
	hierarchy         *ch.Hierarchy
	forward, backward unfolding
	toHub             []graph.Weight
}

// NewSearcher returns a searcher for a hierarchy and its tokens.
func NewSearcher(h *ch.Hierarchy, t *Tokens) *Searcher {
	if len(t.roots[trace.Backward]) == 0 {
		t = &Tokens{[2][]branch{t.roots[0], t.roots[0]}, [2][]branch{t.branches[0], t.branches[0]}}
	}
	return &Searcher{Tokens: t, Reader: hl.NewReader(h, &labels{Tokens: t}), hierarchy: h, toHub: slices.Repeat([]graph.Weight{graph.Infinity}, h.Len())}
}

// Search implements road.Searcher.
func (s *Searcher) Search(q road.Query) road.Answer {
	best := road.Answer{Cost: graph.Infinity}
	if len(q.Sources) == 0 || len(q.Targets) == 0 {
		return best
	}
	for i, source := range q.Sources {
		for _, target := range q.Targets {
			if cost := min(source.Offset+s.between(source.Vertex, target.Vertex), graph.Infinity) + target.Offset; cost < best.Cost {
				best.Cost, s.Ends = cost, [2]graph.Vertex{source.Vertex, target.Vertex}
			}
			if i == 0 {
				best.Scanned += len(s.backward.label)
			}
		}
		best.Scanned += len(s.forward.label)
	}
	if q.Recorder.IsOn() {
		s.Record(q)
	}
	return best
}

// between unfolds two labels in turns, so that each waits for memory while the other works.
func (s *Searcher) between(source, target graph.Vertex) graph.Weight {
	s.forward.start(s.Tokens, source, trace.Forward)
	s.backward.start(s.Tokens, target, trace.Backward)
	for goesOn := true; goesOn; {
		goesOn = s.forward.deepen()
		goesOn = s.backward.deepen() || goesOn
	}
	best, toHub := graph.Infinity, s.toHub
	for _, b := range s.forward.label {
		toHub[b.Hub] = b.Cost
	}
	for _, b := range s.backward.label {
		best = min(best, toHub[b.Hub]+b.Cost)
	}
	for _, b := range s.forward.label {
		toHub[b.Hub] = graph.Infinity
	}
	return best
}

// Exhibit implements road.Exhibitor. It adds the two trees to what plain labels show.
func (s *Searcher) Exhibit(q road.Query) trace.Exhibit {
	own := hl.NewReader(s.hierarchy, &labels{Tokens: s.Tokens})
	own.Ends = s.Ends
	exhibit := own.Exhibit(q)
	for side := range trace.Side(2) {
		links := s.treeOf(s.Ends[side], side)
		exhibit.Figures = append(exhibit.Figures, trace.Links([...]string{"Branches of A's tree", "Branches of B's tree"}[side], trace.OfSource+trace.Tone(side), links...))
	}
	return exhibit
}

// treeOf finds the tree of a label as compression did. The tokens no longer tell it, once they are flattened.
func (s *Searcher) treeOf(v graph.Vertex, side trace.Side) (links []trace.Link) {
	label, names := s.unfold(nil, v, side), s.hierarchy.VertexOf
	slices.SortFunc(label, func(a, b branch) int { return cmp.Compare(a.Hub, b.Hub) })
	costs, parents := map[ch.Rank]graph.Weight{}, map[ch.Rank]ch.Rank{}
	for _, b := range label {
		costs[b.Hub] = b.Cost
	}
	for _, parent := range label {
		for _, b := range s.unfold(nil, names[parent.Hub], side)[1:] {
			if cost, isHub := costs[b.Hub]; isHub && cost == parent.Cost+b.Cost {
				parents[b.Hub] = parent.Hub
			}
		}
	}
	for _, b := range label[1:] {
		links = append(links, trace.LinkOn(side, names[parents[b.Hub]], names[b.Hub]))
	}
	return links
}
