// Package lanes holds the inner loops that work on many weights at once.
//
// Each is written in plain Go here. On a processor with AVX2, a generated twin takes its place at run time.
// The twins do not check indexes, so their callers must build them right. A kernel that serves one technique lies in its package.
package lanes

import "github.com/routescope/routescope/internal/engine/graph"

//go:generate go run -C generate . -out ../kernels_amd64.s

// Width is the number of searches that run side by side.
const Width = 16

// A Row is the cost of one vertex in each search. It fills one cache line.
type Row [Width]graph.Weight

// Unreached is the row of a vertex that no search has reached.
var Unreached = func() (row Row) {
	for lane := range row {
		row[lane] = graph.Infinity
	}
	return row
}()

// A Mask has a bit for each lane.
type Mask uint16

// A Link says that the cost of Tail is at most that of Head plus Weight.
type Link struct {
	Tail, Head graph.Vertex
	Weight     graph.Weight
}

// Gather sets the rows from first up to end, in order, to the least that their arcs in g give.
func Gather(rows []Row, g *graph.Graph, first, end int) {
	if HasAVX2 {
		gatherAVX2(rows[first:end], rows, g.FirstOut[first:end+1], g.Arcs)
		return
	}
	for v := first; v < end; v++ {
		rows[v] = Unreached
		for _, a := range g.Out(graph.Vertex(v)) {
			rows[v].lower(&rows[a.Head], a.Weight)
		}
	}
}

// lower is spelled out, since the compiler does not unroll loops.
func (r *Row) lower(by *Row, w graph.Weight) {
	r[0], r[1], r[2], r[3] = min(r[0], by[0]+w), min(r[1], by[1]+w), min(r[2], by[2]+w), min(r[3], by[3]+w)
	r[4], r[5], r[6], r[7] = min(r[4], by[4]+w), min(r[5], by[5]+w), min(r[6], by[6]+w), min(r[7], by[7]+w)
	r[8], r[9], r[10], r[11] = min(r[8], by[8]+w), min(r[9], by[9]+w), min(r[10], by[10]+w), min(r[11], by[11]+w)
	r[12], r[13], r[14], r[15] = min(r[12], by[12]+w), min(r[13], by[13]+w), min(r[14], by[14]+w), min(r[15], by[15]+w)
}

// Relax applies each link once, in order.
func Relax(rows []Row, links []Link) {
	if HasAVX2 {
		relaxAVX2(rows, links)
		return
	}
	for _, l := range links {
		rows[l.Tail].lower(&rows[l.Head], l.Weight)
	}
}

// MarkTight adds to the mask of each link the lanes in which it is tight: its tail is reached, at just the cost that the link gives.
func MarkTight(masks []Mask, rows []Row, links []Link) {
	if masks = masks[:len(links)]; HasAVX2 {
		markTightAVX2(masks, rows, links)
		return
	}
	for i, l := range links {
		tail, head, mask := &rows[l.Tail], &rows[l.Head], masks[i]
		for lane := range Width {
			var bit Mask
			if (tail[lane]^(head[lane]+l.Weight))|(tail[lane]+1)>>31 == 0 { // only Infinity + 1 has the top bit
				bit = 1
			}
			mask |= bit << lane
		}
		masks[i] = mask
	}
}

// Lower lowers each of costs to cost plus the weight at the same place, if that is less.
func Lower(costs []graph.Weight, cost graph.Weight, weights []graph.Weight) {
	done := 0
	if weights = weights[:len(costs)]; HasAVX2 {
		done = len(costs) &^ 7
		lowerAVX2(costs[:done], cost, weights)
	}
	for i := done; i < len(costs); i++ {
		costs[i] = min(costs[i], cost+weights[i])
	}
}

// BlockSize is the number of entries in a block.
const BlockSize = 8

// A Block is a cache line of a list that is sorted by vertex. The last is padded with NoVertex and Infinity.
type Block struct {
	Vertices [BlockSize]graph.Vertex
	Costs    [BlockSize]graph.Weight
}

// Meet merges two lists, and returns the least sum of the costs of a vertex that is in both, or Infinity.
func Meet(a, b []Block) graph.Weight {
	if HasAVX2 {
		return meetAVX2(a, b)
	}
	best := graph.Infinity
	for i, j := uint(0), uint(0); i/BlockSize < uint(len(a)) && j/BlockSize < uint(len(b)); {
		x, y := &a[i/BlockSize], &b[j/BlockSize]
		u, v, sum := x.Vertices[i%BlockSize], y.Vertices[j%BlockSize], x.Costs[i%BlockSize]+y.Costs[j%BlockSize]
		// Which list moves on is unpredictable, so each of these is a conditional move and no branch.
		if u != v {
			sum = best
		}
		if best = min(best, sum); u <= v {
			i++
		}
		if v <= u {
			j++
		}
	}
	return best
}
