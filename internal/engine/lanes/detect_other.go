//go:build !amd64

package lanes

import "github.com/routescope/routescope/internal/engine/graph"

// HasAVX2 says whether the kernels run. Other processors have none, so the functions below are never called.
var HasAVX2 = false

func gatherAVX2(_, _ []Row, _ []uint32, _ []graph.Arc)       {}
func relaxAVX2([]Row, []Link)                                {}
func markTightAVX2([]Mask, []Row, []Link)                    {}
func lowerAVX2([]graph.Weight, graph.Weight, []graph.Weight) {}
func meetAVX2(_, _ []Block) graph.Weight                     { return graph.Infinity }

// These are only hints, so they may do nothing.
func prefetch(*byte, uintptr)     {}
func prefetchEnds(*byte, uintptr) {}
