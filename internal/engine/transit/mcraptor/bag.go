package mcraptor

import "github.com/routescope/routescope/internal/engine/transit"

// A label is one way to get somewhere. In the bag of a pattern, its time is the number of a run.
type label struct {
	load transit.Load
	time transit.Time
	exit exitID
}

// An exitID is an index into the exits of a search, which are in the order of their rounds. In the bag of a pattern, it is one into its rides.
type exitID int32

// A bag holds labels of which none is as good as another in both time and load. It may forget one that is
// beaten by a label of a later round, since the forgotten one has had its turn by then.
type bag []label

// misses is zero if one label is as good as another. Each comparison alone is unpredictable, so this leaves one branch for them all.
func misses(time, otherTime transit.Time, load, otherLoad, sets transit.Load) transit.Load {
	return (transit.Load(otherTime-time)|(otherLoad&^sets-load&^sets))>>63 | load&sets&^otherLoad
}

func (s *Searcher) covers(b bag, time transit.Time, load transit.Load) bool {
	i, sets := len(b), s.sets
	for i > 0 && misses(b[i-1].time, time, b[i-1].load, load, sets) != 0 { // the newest are the likeliest
		i--
	}
	s.answer.Compared += len(b) - max(i-1, 0)
	return i > 0
}

// put adds a label that the bag does not cover, and drops those that it beats.
func (s *Searcher) put(b *bag, l label) {
	labels, kept, sets := *b, 0, s.sets
	for _, old := range labels {
		missed := misses(l.time, old.time, l.load, old.load, sets)
		labels[kept] = old
		kept += int((missed | -missed) >> 63)
	}
	labels = append(labels[:kept], l)
	*b = labels
}

// firstWithin is the first run in the bag of a pattern whose load is no more than a given one, or else end.
func (s *Searcher) firstWithin(b bag, load transit.Load, end transit.RunID) transit.RunID {
	for i := range b {
		if run := min(transit.RunID(b[i].time), end); misses(0, 0, b[i].load, load, s.sets) == 0 {
			end = run
		}
	}
	s.answer.Compared += len(b)
	return end
}

// since lists the labels whose exits are from one on, which are the last ones.
func (b bag) since(exit exitID) bag {
	first := len(b)
	for first > 0 && b[first-1].exit >= exit {
		first--
	}
	return b[first:]
}
