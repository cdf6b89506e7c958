package cli

import (
	"strings"

	"github.com/routescope/routescope/internal/data/region"
	"github.com/routescope/routescope/internal/engine"
)

// A place is one as it is written: it may be a name that is yet to be looked up.
type place struct {
	engine.Place
	isName bool
}

// UnmarshalText reads coordinates, "node:N", "stop:ID" or a name.
func (p *place) UnmarshalText(text []byte) (err error) {
	p.Place, p.isName, err = engine.ParsePlace(string(text))
	return err
}

// A workplace is an open region with its engine.
type workplace struct {
	*session
	region *region.Region
	engine *engine.Engine
}

func (s *session) within(name string, work func(workplace) error) error {
	return s.withRegion(name, func(r *region.Region) error { return work(workplace{s, r, engine.NewBrief(r, s.warn)}) })
}

// find says which place it takes a name for, and gives every place its point. It takes nil.
func (w workplace) find(p *place) (*engine.Place, error) {
	if p == nil {
		return nil, nil
	}
	found := p.Place
	if p.isName {
		hit, err := w.engine.LookUp(w.ctx, p.Name, w.region.Core.Centre())
		if err != nil {
			return nil, err
		}
		found = w.engine.PlaceOf(hit)
		w.say("%q is taken to be %s, at %s.", p.Name, strings.TrimSuffix(hit.Name+", "+hit.Where, ", "), hit.At)
	}
	end, err := w.engine.Locate(found)
	found.At = end.At
	return &found, err
}
