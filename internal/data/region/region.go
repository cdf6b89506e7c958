// Package region is the file that holds the models of one area and the indexes prepared for them.
package region

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/routescope/routescope/internal/data/archive"
	"github.com/routescope/routescope/internal/data/basemap"
	"github.com/routescope/routescope/internal/data/facility"
	"github.com/routescope/routescope/internal/data/flat"
	"github.com/routescope/routescope/internal/data/gazetteer"
	"github.com/routescope/routescope/internal/data/geo"
	"github.com/routescope/routescope/internal/data/report"
	"github.com/routescope/routescope/internal/data/street"
	"github.com/routescope/routescope/internal/data/timetable"
)

// About describes a region.
type About struct {
	// ID is a hash of the models. It ties cached indexes to the data that they were made from.
	ID          string   `json:"id"`
	Name        string   `json:"name"`
	Sources     []string `json:"sources"`
	Attribution string   `json:"attribution"`
	// Caution is what a user must know before trusting the region, such as that it is made up.
	Caution string `json:"caution,omitempty"`
	// Bounds holds every street and stop. Core leaves out the few that stray far from the others.
	Bounds geo.Box       `json:"bounds"`
	Core   geo.Box       `json:"core"`
	Report report.Report `json:"report"`
	// FeedFindings is how many findings, at the end of the report, are about the timetable. Its feeds come last in Sources too.
	FeedFindings int `json:"feed_findings,omitempty"`
}

// A Region is safe for concurrent use.
type Region struct {
	About
	Streets    *street.Network
	Facilities *facility.List

	basemap     func() (*basemap.Map, error)
	timetable   func() (*timetable.Timetable, error) // nil for a region without one
	details     func() (*street.Details, error)      // likewise
	places      func() (*gazetteer.List, error)      // likewise
	file        *archive.Archive                     // nil until the region has been written and opened
	cache, days cache
}

// Models are what a region is made of. Any may be empty, and the last three nil.
type Models struct {
	Streets    *street.Network
	Basemap    *basemap.Map
	Facilities *facility.List
	Timetable  *timetable.Timetable
	Details    *street.Details
	Places     *gazetteer.List
}

// Columns implements flat.Table.
func (m Models) Columns() []flat.Column {
	columns := slices.Concat(flat.Nest("streets", m.Streets), flat.Nest("basemap", m.Basemap), flat.Nest("facilities", m.Facilities))
	if m.Timetable != nil {
		columns = append(columns, flat.Nest("timetable", m.Timetable)...)
	}
	if m.Details != nil {
		columns = append(columns, flat.Nest("details", m.Details)...)
	}
	if m.Places != nil {
		columns = append(columns, flat.Nest("places", m.Places)...)
	}
	return columns
}

// New returns a region that lives in memory. It works out about.ID.
func New(about About, m Models) *Region {
	hash := sha256.New()
	for _, column := range m.Columns() {
		_, _ = fmt.Fprintln(hash, column.Name, len(column.Bytes()))
		hash.Write(column.Bytes())
	}
	about.ID = hex.EncodeToString(hash.Sum(nil)[:16])
	r := &Region{About: about, Streets: m.Streets, Facilities: m.Facilities, basemap: func() (*basemap.Map, error) { return m.Basemap, nil }}
	r.timetable, r.details, r.places = atHand(m.Timetable), atHand(m.Details), atHand(m.Places)
	return r
}

func atHand[T any](model *T) func() (*T, error) {
	if model == nil {
		return nil
	}
	return func() (*T, error) { return model, nil }
}

// optional returns a model that a region may lack, or nil.
func optional[T any](load func() (*T, error)) (*T, error) {
	if load == nil {
		return nil, nil
	}
	return load()
}

// Open maps a region file. Indexes that it lacks are kept below cacheDir, unless that is empty.
func Open(path, cacheDir string) (*Region, error) {
	file, err := archive.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	r := &Region{Streets: new(street.Network), Facilities: new(facility.List), file: file}
	r.cache.checks = folderIn(cacheDir, "checked")
	file.RememberChecks(r.cache.checks)
	var about []byte
	err = file.Load(slices.Concat(flat.Nest("streets", r.Streets), flat.Nest("facilities", r.Facilities), []flat.Column{flat.Slice("about", &about)}))
	if err == nil && (json.Unmarshal(about, &r.About) != nil || !isHex(r.ID)) {
		err = fmt.Errorf("%w: its description is unreadable", archive.ErrDamaged)
	}
	if err != nil {
		_ = file.Close()
		return nil, unreadable(path, err)
	}
	r.cache.dir, r.cache.limit = folderIn(cacheDir, r.ID), cacheLimit
	r.days.dir = daysFolder(cacheDir, r.ID)
	r.days.checks, r.days.limit = r.days.dir, daysLimit
	r.basemap = onFirstUse(path, file, "basemap", new(basemap.Map))
	if slices.Contains(file.Names(), "timetable/feeds") {
		r.timetable = onFirstUse(path, file, "timetable", new(timetable.Timetable))
	}
	if slices.Contains(file.Names(), "details/limits") {
		r.details = onFirstUse(path, file, "details", new(street.Details))
	}
	if slices.Contains(file.Names(), "places/all") {
		r.places = onFirstUse(path, file, "places", new(gazetteer.List))
	}
	return r, nil
}

// onFirstUse puts off verifying a model until it is needed, which for many commands is never.
func onFirstUse[T flat.Table](path string, file *archive.Archive, name string, model T) func() (T, error) {
	return sync.OnceValues(func() (T, error) {
		if err := file.Load(flat.Nest(name, model)); err != nil {
			return model, unreadable(path, err)
		}
		return model, nil
	})
}

func isHex(text string) bool {
	_, err := hex.DecodeString(text)
	return err == nil && text != ""
}

func unreadable(path string, err error) error {
	advice := ""
	switch {
	case errors.Is(err, archive.ErrForeign):
		advice = "; make one from a map with `routescope build -o REGION FILE`"
	case errors.Is(err, archive.ErrDamaged):
		advice = "; build it again from its source files"
	case errors.Is(err, archive.ErrNewer):
		advice = "; update Routescope, or build the region again"
	}
	return fmt.Errorf("cannot open %s: %w%s", path, err, advice)
}

// IsRegion reports whether the file at path claims to be a region.
func IsRegion(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, 16))
	return archive.HasMagic(start)
}

// Basemap returns the background map.
func (r *Region) Basemap() (*basemap.Map, error) { return r.basemap() }

// HasTimetable reports whether the region was built with a GTFS feed.
func (r *Region) HasTimetable() bool { return r.timetable != nil }

// Timetable returns the timetable, or nil if the region has none.
func (r *Region) Timetable() (*timetable.Timetable, error) { return optional(r.timetable) }

// Details returns those of the streets, or nil if the region has none.
func (r *Region) Details() (*street.Details, error) { return optional(r.details) }

// Places returns the gazetteer, or nil if the region has none.
func (r *Region) Places() (*gazetteer.List, error) { return optional(r.places) }

// Models returns all models, having verified them.
func (r *Region) Models() (m Models, err error) {
	m.Streets, m.Facilities = r.Streets, r.Facilities
	if m.Basemap, err = r.Basemap(); err == nil {
		m.Timetable, err = r.Timetable()
	}
	if err == nil {
		m.Details, err = r.Details()
	}
	if err == nil {
		m.Places, err = r.Places()
	}
	return m, err
}

// Write stores the region, with the given indexes, at path. A failure leaves the file there as it was.
func (r *Region) Write(path string, indexes []Index) error {
	models, err := r.Models()
	if err != nil {
		return err
	}
	about, err := json.Marshal(r.About)
	if err != nil {
		return err
	}
	columns := append([]flat.Column{flat.Slice("about", &about)}, models.Columns()...)
	for _, index := range indexes {
		columns = append(columns, index.columns()...)
	}
	return archive.Write(path, columns)
}

// FileSize is the size of the region's file, or zero for a region in memory.
func (r *Region) FileSize() int64 {
	if r.file == nil {
		return 0
	}
	return r.file.Size()
}

// Close unmaps the region. Neither its models nor its indexes may be used afterwards.
func (r *Region) Close() error {
	if r.file == nil {
		return nil
	}
	return errors.Join(r.cache.close(), r.days.close(), r.file.Close())
}
