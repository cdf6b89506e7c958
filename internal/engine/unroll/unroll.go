// Package unroll lays a timetable out over a span of time, as the schedule that the techniques search.
// This is where every hard case of a feed is resolved, and every option of the traveller applied.
package unroll

import (
	"cmp"
	"slices"
	"time"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/engine/transit"
	"github.com/routescope/routescope/internal/engine/walk"
)

// Options are the traveller's wishes that change what there is to search.
type Options struct {
	Pace        walk.Pace
	ExtraChange transit.Time // added to every change but a timed one
	Wheelchair  bool         // leaves out the trips and stops that are known not to take one
	Avoided     []bool       // by line; may be nil
}

// A Day is a schedule, with what it takes to translate its ids back. Despite the name it may span more.
type Day struct {
	*transit.Schedule
	Origin time.Time
	Runs   []Run

	timetable *timetable.Timetable
	berths    berths
}

// A Run says what a run of the schedule is in the timetable.
type Run struct {
	Trip        timetable.TripID
	Date        timetable.Date // of service
	Start       transit.Time
	Approximate bool
	_           [3]byte
}

// New unrolls all that is under way between an origin and a length of time after it.
func New(t *timetable.Timetable, footpaths *walk.Footpaths, origin time.Time, length transit.Time, o Options) *Day {
	d := &Day{Schedule: &transit.Schedule{Offsets: t.Offsets}, Origin: origin, timetable: t, berths: newBerths(t)}
	runs := runsDuring(t, origin, length)
	links := linksAmong(t, runs) // before any is left out, or a vehicle might seem to skip a trip
	ids := d.addPatterns(runs, o)
	var kept []transit.Link
	for _, l := range links {
		if from, to := ids[l.From], ids[l.To]; from != leftOut && to != leftOut {
			kept = append(kept, transit.Link{From: from, To: to})
		}
	}
	d.Berths, d.Guaranteed = d.berths.count(), d.berths.guaranteed
	d.Index(d.berths.transfers(footpaths, o), kept)
	return d
}

// TimeOf converts a moment to the schedule's time.
func (d *Day) TimeOf(moment time.Time) transit.Time {
	return transit.Time(moment.Unix() - d.Origin.Unix())
}

// Moment converts a time of the schedule.
func (d *Day) Moment(t transit.Time) time.Time { return d.Origin.Add(time.Duration(t) * time.Second) }

// BerthsOf lists the berths of a stop.
func (d *Day) BerthsOf(stop timetable.StopID) []transit.Berth { return d.berths.of(stop) }

// StopOf is the stop of a berth other than transit.Nowhere.
func (d *Day) StopOf(berth transit.Berth) timetable.StopID { return d.berths.keyOf(berth).stop }

// LongestChanges gives, per berth, the most time that any rule asks for a change to it or, on the backward side, from it.
// That is at least the time to change where no rule applies, and transit.Never if a rule forbids a change.
func (d *Day) LongestChanges(side trace.Side) []transit.Time { return d.berths.longestChanges[side] }

// TripOf is the trip of a run.
func (d *Day) TripOf(run transit.RunID) *timetable.Trip { return &d.timetable.Trips[d.Runs[run].Trip] }

// CallsOf lists the calls of a run, which match its halts.
func (d *Day) CallsOf(run transit.RunID) []timetable.Call {
	return d.timetable.CallsOf(d.TripOf(run).Course)
}

const leftOut = ^transit.RunID(0)

// addPatterns groups the runs that the options allow, and returns the id that each has got.
func (d *Day) addPatterns(runs []Run, o Options) []transit.RunID {
	t := d.timetable
	// Runs can share a pattern if they share a course and their rule on bicycles, unless a transfer rule singles their trip out.
	groupOf := func(i uint32) uint32 {
		switch trip := &t.Trips[runs[i].Trip]; {
		case d.berths.singlesOut[runs[i].Trip]:
			return uint32(2*len(t.Courses)) + uint32(runs[i].Trip)
		case trip.TakesBikes:
			return uint32(len(t.Courses)) + uint32(trip.Course)
		default:
			return uint32(trip.Course)
		}
	}
	first, order := flat.Group(len(runs), 2*len(t.Courses)+len(t.Trips), groupOf)
	ids := slices.Repeat([]transit.RunID{leftOut}, len(runs))
	d.Runs, d.Schedule.Runs = make([]Run, 0, len(runs)), make([]transit.Run, 0, len(runs))
	for g := range len(first) - 1 {
		group := slices.DeleteFunc(order[first[g]:first[g+1]], func(i uint32) bool {
			trip := &t.Trips[runs[i].Trip]
			return o.Wheelchair && trip.Wheelchair == timetable.Inaccessible || o.Avoided != nil && o.Avoided[t.Courses[trip.Course].Line]
		})
		if len(group) == 0 {
			continue
		}
		slices.SortFunc(group, func(i, j uint32) int { return cmp.Or(int(runs[i].Start-runs[j].Start), int(i)-int(j)) })
		halts := d.berths.haltsOf(runs[group[0]].Trip, o.Wheelchair)
		for _, queue := range withoutOvertaking(t, runs, group) {
			p := transit.Pattern{Halts: halts, First: transit.RunID(len(d.Runs)), End: transit.RunID(len(d.Runs) + len(queue))}
			p.TakesBikes = t.Trips[runs[queue[0]].Trip].TakesBikes
			d.Patterns = append(d.Patterns, p)
			for _, i := range queue {
				ids[i], d.Runs = transit.RunID(len(d.Runs)), append(d.Runs, runs[i])
				d.Schedule.Runs = append(d.Schedule.Runs, transit.Run{Start: runs[i].Start, Timing: t.Trips[runs[i].Trip].Timing})
			}
		}
	}
	return ids
}

// withoutOvertaking deals runs, in order of their start, to the first queue whose last run they never pass.
func withoutOvertaking(t *timetable.Timetable, runs []Run, group []uint32) [][]uint32 {
	staysBehind := func(run, ahead Run) bool {
		own, others := &t.Trips[run.Trip], &t.Trips[ahead.Trip]
		if own.Timing == others.Timing {
			return true
		}
		lead, theirs := run.Start-ahead.Start, t.OffsetsOf(others)
		for i, o := range t.OffsetsOf(own) {
			if lead+o.Arrival < theirs[i].Arrival || lead+o.Departure < theirs[i].Departure {
				return false
			}
		}
		return true
	}
	queues := [][]uint32{group[:1]} // the first queue never gets ahead of the group, so it can take its memory
	for _, i := range group[1:] {
		q := slices.IndexFunc(queues, func(queue []uint32) bool { return staysBehind(runs[i], runs[queue[len(queue)-1]]) })
		if q < 0 {
			q, queues = len(queues), append(queues, nil)
		}
		queues[q] = append(queues[q], i)
	}
	return queues
}
