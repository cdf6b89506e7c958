package engine

import (
	"sync"

	"github.com/routescope/routescope/internal/data/realtime"
	"github.com/routescope/routescope/internal/data/timetable"
	"github.com/routescope/routescope/internal/engine/doortodoor"
	"github.com/routescope/routescope/internal/engine/transitplan"
)

// A service is the timetable, as published or under some updates, with its planners. Each part is made on first use.
type service struct {
	updates    *realtime.Updates
	tally      realtime.Tally // once the timetable is made
	timetable  func() (*timetable.Timetable, error)
	transit    func() (*transitplan.Planner, error)
	multimodal func() (*doortodoor.Planner, error)
}

func (e *Engine) newService(updates *realtime.Updates) *service {
	s := &service{updates: updates}
	s.timetable = sync.OnceValues(func() (*timetable.Timetable, error) {
		t, err := e.Timetable()
		if err == nil && updates != nil {
			t, s.tally = realtime.Apply(t, updates)
		}
		return t, err
	})
	s.transit = sync.OnceValues(func() (*transitplan.Planner, error) {
		t, err := s.timetable()
		if err != nil {
			return nil, err
		}
		planner := transitplan.New(t, e.walking)
		if updates == nil { // an index for the delays of one moment is not worth keeping
			planner.Disk, planner.Keeper = e.store, e.keeper
		}
		return planner, nil
	})
	s.multimodal = sync.OnceValues(func() (*doortodoor.Planner, error) { return e.newMultimodalPlanner(s, e.store) })
	return s
}

func (e *Engine) serviceFor(updates *realtime.Updates) *service {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if updates == nil {
		e.live = nil // it holds a second timetable, with its days
		return e.published
	}
	if e.live == nil || e.live.updates != updates {
		e.live = e.newService(updates)
	}
	return e.live
}

// Tally applies some updates, and counts what they do.
func (e *Engine) Tally(updates *realtime.Updates) (realtime.Tally, error) {
	s := e.serviceFor(updates)
	_, err := s.timetable()
	return s.tally, err
}
