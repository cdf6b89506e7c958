// Package routegraph holds the four searches of the realistic time-dependent model (Pyrga, Schulz, Wagner and Zaroliagis, 2008).
// They share one label-setting loop, and differ in the labels that a vertex keeps.
//
// A berth has two vertices, for having arrived and for being ready to board, and its transfers lead from the one kind to the other.
// A pattern has a route vertex at each halt. The arc from a berth to it takes as long as the next run is away.
// A label there names its run, so that no search can slip onto another one without a change.
package routegraph

import "github.com/routescope/routescope/internal/engine/transit"

type kind uint8

const (
	ready   kind = iota // at a berth
	arrived             // at a berth
	riding              // about to leave a halt
	waiting             // at the end of the first run of a link, or able to wait for any later run of its pattern
	seated              // at the start of the second run of a link
)

type vertex uint32

// A label is one way to get to a vertex.
type label struct {
	vertex vertex
	// Of two labels at a vertex, one is as good as the other if neither its value nor its rank is higher.
	value int32 // the time, or on a route vertex the run
	rank  int32 // the number of vehicles or, in a profile search, of later departures
	time  transit.Time

	kind kind
	run  transit.RunID // for all but a ready label
	at   uint32        // the berth or the link, by its kind
	exit transit.Exit
}

// A numbering gives each vertex its id.
type numbering struct {
	*transit.Schedule
	firstHalt, firstLink []uint32 // per pattern
	first                [seated + 2]vertex
}

func newNumbering(s *transit.Schedule) numbering {
	n := numbering{Schedule: s, firstHalt: s.FirstHalts(), firstLink: make([]uint32, len(s.Patterns)+1)}
	for i, p := range s.Patterns {
		n.firstLink[i+1] = n.firstLink[i] + uint32(len(p.Links))
	}
	berths, links := uint32(s.Berths), n.firstLink[len(s.Patterns)]
	for kind, count := range [...]uint32{ready: berths, arrived: berths, riding: n.firstHalt[len(s.Patterns)], waiting: links, seated: links} {
		n.first[kind+1] = n.first[kind] + vertex(count)
	}
	return n
}

func (n *numbering) vertices() int { return int(n.first[seated+1]) }

// atBerth moves a label to one of a berth's vertices.
func (n *numbering) atBerth(l label, k kind, b transit.Berth, time transit.Time) label {
	l.kind, l.vertex, l.at, l.time, l.value = k, n.first[k]+vertex(b), uint32(b), time, int32(time)
	return l
}

// aboard moves a label to a route vertex.
func (n *numbering) aboard(l label, run transit.RunID, exit transit.Exit) label {
	l.kind, l.vertex = riding, n.first[riding]+vertex(n.firstHalt[n.PatternOf[run]])+vertex(exit.Position)
	l.run, l.exit, l.time, l.value = run, exit, n.Departure(run, int(exit.Position)), int32(run)
	return l
}

// onLink moves a label to a vertex of one of a pattern's links.
func (n *numbering) onLink(l label, k kind, pattern transit.PatternID, link int) label {
	p := &n.Patterns[pattern]
	l.kind, l.vertex, l.at, l.value = k, n.first[k]+vertex(n.firstLink[pattern])+vertex(link), uint32(link), 0
	if l.run, l.time = p.Links[link].From, n.Arrival(p.Links[link].From, len(p.Halts)-1); k == seated {
		l.time = n.Departure(p.Links[link].To, 0)
	}
	return l
}

// firstLinkFrom is the place of the first link of a pattern that leaves a run or a later one.
func (n *numbering) firstLinkFrom(p *transit.Pattern, run transit.RunID) int {
	return len(p.Links) - len(n.LinksBetween(run, p.End))
}
