package doortodoor

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/data/street"
	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/engine/layer"
	"github.com/routescope/routescope/internal/engine/multimodal"
	"github.com/routescope/routescope/internal/engine/multimodal/core"
	"github.com/routescope/routescope/internal/engine/multimodal/ultra"
	"github.com/routescope/routescope/internal/engine/road/ch"
	"github.com/routescope/routescope/internal/engine/store"
	"github.com/routescope/routescope/internal/engine/streetgraph"
	"github.com/routescope/routescope/internal/engine/trace"
	"github.com/routescope/routescope/internal/engine/transit"
	"github.com/routescope/routescope/internal/engine/transitplan"
	"github.com/routescope/routescope/internal/progress"
)

// streets is a layer, with what has been prepared on it.
type streets struct {
	*layer.Layer
	mode    street.Mode
	key     string // how those of its indexes start
	climber *ch.Climber
	paths   *ch.Searcher
}

type streetsKey struct {
	mode     street.Mode
	stepFree bool
}

func (p *Planner) streetsOf(ctx context.Context, mode street.Mode, stepFree bool) (*streets, error) {
	if known := p.streets[streetsKey{mode, stepFree}]; known != nil {
		return known, nil
	}
	profile := streetgraph.Profile{Mode: mode, Clocked: true, StepFree: stepFree}
	if mode == street.Foot {
		profile.Metric = streetgraph.Distance // which serves for any pace
	}
	profile, prefix, err := p.LayOut(ctx, profile)
	if err != nil {
		return nil, err
	}
	s := &streets{mode: mode, key: prefix + "layer-1"}
	index, err := store.Fetch(ctx, p.Store, s.key, func() (*layer.Index, error) { return layer.NewIndex(profile, p.ports.sitesOn(mode, stepFree)), nil })
	if err != nil {
		return nil, err
	}
	s.Layer = layer.New(profile, index)
	p.streets[streetsKey{mode, stepFree}] = s
	return s, nil
}

func (s *streets) contract(ctx context.Context, indexes *store.Store) error {
	if s.climber != nil {
		return nil
	}
	contracted, err := store.Fetch(ctx, indexes, s.key+"-core-2", func() (*ch.Core, error) {
		return ch.ContractToCore(progress.WithSubject(ctx, fmt.Sprintf("Preparing the %s network", s.mode)), &s.Graphs[trace.Forward], int(s.PortVertices()))
	})
	if err == nil {
		s.climber, s.paths = ch.NewClimber(contracted), ch.NewSearcher(&contracted.Hierarchy)
	}
	return err
}

// PrepareCores readies the streets of every mode, which is all that does not depend on the day.
func (p *Planner) PrepareCores(ctx context.Context) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, mode := range street.Modes {
		s, err := p.streetsOf(ctx, mode, false)
		if err == nil {
			err = s.contract(ctx, p.Store)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A direction is a day's network or its mirror.
type direction struct {
	*multimodal.Network
	day   *transitplan.Day
	side  trace.Side
	ultra *ultra.Searcher // made on first use
}

func (p *Planner) direction(day *transitplan.Day, walking *streets, side trace.Side) *direction {
	const kept = 3
	if i := slices.IndexFunc(p.directions, func(d *direction) bool { return d.day == day && d.side == side }); i >= 0 {
		return p.directions[i]
	}
	n := &multimodal.Network{
		Kinds: p.ports.kinds, StationOf: p.ports.stationOf,
		BerthsAt: make([][]transit.Berth, len(p.ports.kinds)), PortOf: make([]multimodal.Port, day.Berths),
	}
	for berth := transit.Nowhere + 1; int(berth) < day.Berths; berth++ {
		port := multimodal.Port(day.StopOf(berth))
		n.PortOf[berth], n.BerthsAt[port] = port, append(n.BerthsAt[port], berth)
	}
	changes := day.LongestChanges(side)
	for _, change := range changes {
		n.Changes = append(n.Changes, multimodal.TimeOf(change))
	}
	// A plain footpath is left to the streets, which have it too.
	usual := changes[transit.Nowhere]
	n.Schedule = day.WithTransfers(slices.DeleteFunc(day.Transfers(), func(t transit.Transfer) bool {
		from, to := n.PortOf[t.From], n.PortOf[t.To]
		path, isWalked := day.Footpaths.Between(timetable.StopID(from), timetable.StopID(to))
		return isWalked && !path.Indoors && walking.GateOf(from).OnStreet && walking.GateOf(to).OnStreet &&
			t.Duration == t.Walk+usual && changes[[...]transit.Berth{t.To, t.From}[side]] == usual
	}))
	if side == trace.Backward {
		n.Schedule = n.Mirror()
	}
	p.directions = append(p.directions[max(len(p.directions)+1-kept, 0):], &direction{Network: n, day: day, side: side})
	return p.directions[len(p.directions)-1]
}

// searcher prepares all that a technique needs for the trip.
func (t *trip) searcher(ctx context.Context, technique Technique) (multimodal.Searcher, error) {
	if technique.New == nil {
		return t.ultraSearcher(ctx)
	}
	if t.searchers[technique.Name] == nil {
		t.searchers[technique.Name] = technique.New()
	}
	if !technique.OnCores {
		return t.searchers[technique.Name], nil
	}
	onCores := core.Searcher{Inner: t.searchers[technique.Name], Side: t.side}
	for mode, s := range t.layers {
		if s != nil {
			if err := s.contract(ctx, t.Store); err != nil {
				return nil, err
			}
			onCores.Climbers[mode] = s.climber
		}
	}
	return onCores, nil
}

func (t *trip) ultraSearcher(ctx context.Context) (multimodal.Searcher, error) {
	if t.ultra != nil {
		return t.ultra, nil
	}
	ctx, s := progress.WithSubject(ctx, "Preparing ULTRA for this day"), t.layers[street.Foot]
	hierarchy, err := store.Fetch(ctx, t.Store, s.key+"-ch-3", func() (*ch.Hierarchy, error) { return ch.Contract(ctx, &s.Graphs[trace.Forward]) })
	if err != nil {
		return nil, err
	}
	walking := ultra.NewWalking(hierarchy, len(t.Kinds), t.side)
	kept := t.Store
	if t.IsPassing {
		kept = new(store.Store)
	}
	shortcuts, err := store.Fetch(ctx, kept, s.key+"-ultra-1-"+t.fingerprint(), func() (*ultra.Shortcuts, error) { return ultra.Find(ctx, &t.query, walking) })
	if err != nil {
		return nil, err
	}
	t.ultra = ultra.NewSearcher(&t.query, walking, shortcuts)
	return t.ultra, nil
}

// fingerprint names all that shortcuts depend on. Dates with the same service thus share them, and no others do.
func (t *trip) fingerprint() string {
	hash, n := sha256.New(), t.Network
	_, _ = fmt.Fprint(hash, t.side, t.query.Terms[multimodal.Walk].PerWeight, n.Fingerprint())
	hash.Write(flat.Bytes(n.PortOf))
	hash.Write(flat.Bytes(n.Changes))
	return fmt.Sprintf("%x", hash.Sum(nil)[:12])
}
