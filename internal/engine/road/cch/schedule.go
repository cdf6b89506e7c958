package cch

import (
	"math/bits"

	"github.com/routescope/routescope/internal/data/flat"
)

// schedule splits the ranks into stages of tasks. A vertex depends only on its descendants,
// so the subtrees that make up a stage can be customized side by side.
func (t *Topology) schedule(workers int) (stages [][][]rank) {
	n, descendants := len(t.rankOf), t.descendants()
	// Small subtrees are stage 0. Each later stage is for subtrees up to twice the size of the last.
	small := max(n/(8*workers), 1)
	stageOf := func(r rank) int { return bits.Len(uint(int(descendants[r]) / small)) }
	taskOf := make([]uint32, n)
	var taskStages []int
	for r := rank(n) - 1; r != noRank; r-- {
		if parent := t.parent(r); parent != noRank && stageOf(parent) == stageOf(r) {
			taskOf[r] = taskOf[parent]
		} else {
			taskOf[r], taskStages = uint32(len(taskStages)), append(taskStages, stageOf(r))
		}
	}
	first, ranks := flat.Group(n, len(taskStages), func(r rank) uint32 { return taskOf[r] })
	stages = make([][][]rank, bits.Len(uint(n/small))+1)
	for task, stage := range taskStages {
		stages[stage] = append(stages[stage], ranks[first[task]:first[task+1]])
	}
	return stages
}
