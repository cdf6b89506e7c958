package hlc

import (
	"context"
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/engine/graph"
	"github.com/routescope/routescope/internal/engine/road/ch"
	"github.com/routescope/routescope/internal/engine/road/hl"
	"github.com/routescope/routescope/internal/parallel"
	"github.com/routescope/routescope/internal/progress"
)

// New builds the labels of a hierarchy, and compresses them.
func New(ctx context.Context, h *ch.Hierarchy) (*Tokens, error) {
	lists, err := hl.NewLists(ctx, h)
	if err != nil {
		return nil, err
	}
	t := new(Tokens)
	parallel.For(parallel.Workers(), int(lists.Sides()), func(_, side int) {
		c := &compressor{lists: lists, side: side, places: slices.Repeat([]place{{cost: graph.Infinity}}, h.Len()), known: map[string]token{}}
		t.roots[side] = make([]branch, h.Len())
		// From the top down, so that the tokens which most labels share lie together.
		for r := h.Len() - 1; r >= 0 && ctx.Err() == nil; r-- {
			if t.roots[side][h.VertexOf[r]] = c.compress(lists[r][side]); side == 0 && r%1024 == 0 {
				progress.Report(ctx, "compressing", 1-float64(r)/float64(h.Len()))
			}
		}
		t.branches[side] = c.flatten(t.roots[side])
	})
	return t, ctx.Err()
}

// A place is what the label at hand says about a hub.
type place struct {
	cost   graph.Weight
	parent int32 // among the label's entries
}

type compressor struct {
	lists    hl.Lists
	side     int
	places   []place    // by hub
	children [][]branch // by entry
	known    map[string]token
	branches []branch
	tokens   []branch // one that leads to each, in order
}

// compress returns the root of a label, and stores the tokens below it that are new.
func (c *compressor) compress(label []hl.Entry) branch {
	for len(c.children) < len(label) {
		c.children = append(c.children, nil)
	}
	for _, e := range label {
		c.places[e.Head] = place{cost: e.Weight}
	}
	// The parent of a hub is the highest other hub through whose own label it is reached.
	for i, parent := range label[1:] {
		for _, e := range c.lists[parent.Head][c.side][1:] {
			if p := &c.places[e.Head]; p.cost == parent.Weight+e.Weight {
				p.parent = int32(i + 1)
			}
		}
	}
	// Children are higher than their parents, so going down the label finishes them first.
	for i := len(label) - 1; ; i-- {
		hub, parent := label[i].Head, c.places[label[i].Head].parent
		b := branch{Hub: hub, Cost: label[i].Weight - label[parent].Weight, Below: c.intern(c.children[i]), Children: uint32(len(c.children[i]))}
		if c.places[hub].cost, c.children[i] = graph.Infinity, c.children[i][:0]; i == 0 {
			return b
		}
		c.children[parent] = append(c.children[parent], b)
	}
}

func (c *compressor) intern(children []branch) token {
	if len(children) == 0 {
		return 0
	}
	known, isKnown := c.known[string(flat.Bytes(children))]
	if !isKnown {
		known, c.branches = token(len(c.branches)), append(c.branches, children...)
		c.known[string(flat.Bytes(children))] = known
		c.tokens = append(c.tokens, branch{Below: known, Children: uint32(len(children))})
	}
	return known
}

// flatten returns the branches, with all descendants of a popular token as its children. Unfolding
// that is then one copy, and no chain of reads from memory. It points the roots to the new places.
func (c *compressor) flatten(roots []branch) (flattened []branch) {
	const popular = 12 // labels
	childrenOf := func(b branch) []branch { return c.branches[b.Below:][:b.Children] }
	uses, isNeeded := make([]uint32, len(c.branches)+1), make([]bool, len(c.branches)+1)
	use := func(branches []branch, count uint32, needs bool) {
		for _, b := range branches {
			if b.Children > 0 {
				uses[b.Below], isNeeded[b.Below] = uses[b.Below]+count, isNeeded[b.Below] || needs
			}
		}
	}
	use(roots, 1, true)
	for _, t := range slices.Backward(c.tokens) {
		use(childrenOf(t), uses[t.Below], uses[t.Below] < popular)
	}
	moved := make([]branch, len(c.branches)+1)
	relink := func(branches []branch) {
		for i := range branches {
			if b := &branches[i]; b.Children > 0 {
				b.Below, b.Children = moved[b.Below].Below, moved[b.Below].Children
			}
		}
	}
	for _, t := range c.tokens {
		if !isNeeded[t.Below] {
			continue
		}
		first := len(flattened)
		if flattened = append(flattened, childrenOf(t)...); uses[t.Below] < popular {
			relink(flattened[first:])
		} else {
			for i := first; i < len(flattened); i++ {
				parent := flattened[i]
				for _, child := range childrenOf(parent) {
					child.Cost += parent.Cost
					flattened = append(flattened, child)
				}
				flattened[i].Below, flattened[i].Children = 0, 0
			}
		}
		moved[t.Below] = branch{Below: token(first), Children: uint32(len(flattened) - first)}
	}
	relink(roots)
	return flattened
}
