package lanes

import "github.com/routescope/routescope/internal/engine/graph"

//go:noescape
func gatherAVX2(into, rows []Row, firstOut []uint32, arcs []graph.Arc)

//go:noescape
func relaxAVX2(rows []Row, links []Link)

//go:noescape
func markTightAVX2(masks []Mask, rows []Row, links []Link)

//go:noescape
func lowerAVX2(costs []graph.Weight, cost graph.Weight, weights []graph.Weight)

//go:noescape
func meetAVX2(a, b []Block) graph.Weight

//go:noescape
func prefetch(first *byte, size uintptr)

//go:noescape
func prefetchEnds(first *byte, size uintptr)
