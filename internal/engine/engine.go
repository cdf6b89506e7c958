// Package engine plans routes in a region. It joins the street model to the techniques,
// and prepares their indexes when they are first needed.
package engine

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/routescope/routescope/internal/crash"
	"github.com/routescope/routescope/internal/data/region"
	"github.com/routescope/routescope/internal/data/street"
	"github.com/routescope/routescope/internal/data/traffic"
	"github.com/routescope/routescope/internal/engine/road"
	"github.com/routescope/routescope/internal/engine/store"
	"github.com/routescope/routescope/internal/engine/streetgraph"
	"github.com/routescope/routescope/internal/engine/transitplan"
	"github.com/routescope/routescope/internal/progress"
)

// Options say how to travel, and how to search.
type Options struct {
	Mode      street.Mode        `json:"mode"`
	Metric    streetgraph.Metric `json:"metric"`
	Technique string             `json:"technique"`
	streetgraph.Wishes
}

// An Engine is safe for concurrent use.
type Engine struct {
	region    *region.Region
	network   *street.Network
	store     *store.Store
	published *service
	keeper    transitplan.Keeper // or nil

	mutex   sync.Mutex
	shelves []*shelf // the most recently used first
	live    *service // under the latest updates
}

// New returns an engine for a region. It calls warn when it cannot keep an index for later runs.
func New(r *region.Region, warn func(error)) *Engine {
	save := func(index region.Index) {
		if err := r.CacheIndex(index); err != nil {
			warn(fmt.Errorf("an index could not be cached, and will be prepared again next time: %w", err))
		}
	}
	return newEngine(r, &store.Store{Load: r.LoadIndex, Save: save, OnDisk: r.HasIndex, Times: r})
}

// NewBrief is New for a process that answers a question or two. It also keeps the days that it unrolls on disk.
func NewBrief(r *region.Region, warn func(error)) *Engine {
	e := New(r, warn)
	e.keeper = r
	return e
}

func newEngine(r *region.Region, indexes *store.Store) *Engine {
	e := &Engine{region: r, network: r.Streets, store: indexes}
	e.published = e.newService(nil)
	return e
}

// Modes lists the modes that the region's streets serve.
func (e *Engine) Modes() []street.Mode {
	switch {
	case len(e.network.Edges) == 0:
		return nil
	case e.network.IsWeighted():
		return []street.Mode{street.Car}
	}
	return street.Modes[:]
}

// prepare fetches all that a search with the given options needs.
func (e *Engine) prepare(ctx context.Context, o Options, c *traffic.Conditions) (roadmap, error) {
	technique, err := TechniqueFor(Road, o.Technique)
	if err != nil {
		return roadmap{}, err
	}
	m, err := e.roadmapOf(ctx, o.variant(c))
	if err == nil {
		_, err = m.prepare(ctx, technique)
	}
	return m, err
}

func (m roadmap) prepare(ctx context.Context, t Technique) (func() road.Searcher, error) {
	return t.prepare(progress.WithSubject(ctx, fmt.Sprintf("Preparing %s for %s", t.Title, m.Mode)), m.workbench)
}

// countrySize is the number of streets from which a build prepares only driving. The indexes of
// all modes would not fit into a laptop's memory together, so the others wait for their first use.
const countrySize = 2_000_000

// Build prepares the default technique and the given ones for the fastest routes
// of every mode, and the footpaths of a timetable. It writes them to path with the region, which is in memory.
func Build(ctx context.Context, r *region.Region, path string, others ...Technique) error {
	e := newEngine(r, new(store.Store))
	techniques := []string{DefaultTechnique}
	for _, t := range others {
		if t.Solves == Road && !slices.Contains(techniques, t.Name) {
			techniques = append(techniques, t.Name)
		}
	}
	modes := e.Modes()
	if len(r.Streets.Edges) > countrySize {
		modes, e.store.Save = []street.Mode{street.Car}, func(region.Index) { debug.FreeOSMemory() } // the scratch space of each
	}
	// The modes are prepared side by side, which fills the cores while one of them is in a serial stage.
	group, groupCtx := errgroup.WithContext(ctx)
	parts := progress.Split(groupCtx, "Preparing routes", len(modes)*len(techniques))
	for i, mode := range modes {
		prepare := func() error {
			for j, technique := range techniques {
				part := parts[i*len(techniques)+j]
				_, err := e.prepare(part, Options{Mode: mode, Technique: technique}, nil)
				if _, isDeclined := errors.AsType[Declined](err); isDeclined && len(others) == len(Techniques) {
					continue // "all" means all that fit
				} else if err != nil {
					return err
				}
				progress.Report(part, technique, 1)
			}
			return nil
		}
		group.Go(func() error { return crash.Guard(prepare) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	if _, err := e.Places(ctx); err != nil {
		return err
	}
	if r.HasTimetable() {
		if _, err := e.walking(ctx, false); err != nil {
			return err
		}
	}
	// A region that cannot mix modes has nothing to prepare for them.
	if planner, cannot := e.published.multimodal(); cannot == nil && slices.ContainsFunc(others, func(t Technique) bool { return t.Solves == Multimodal }) {
		if err := planner.PrepareCores(ctx); err != nil {
			return err
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	var indexes []region.Index
	for _, built := range e.store.Built() {
		indexes = append(indexes, built.Index)
	}
	progress.Report(ctx, "Writing the region", 0)
	return r.Write(path, indexes)
}
