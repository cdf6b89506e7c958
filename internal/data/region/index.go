package region

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/routescope/routescope/internal/data/archive"
	"github.com/routescope/routescope/internal/data/flat"
)

const (
	indexPrefix = "index/"
	indexSuffix = ".index"
	timeSuffix  = ".time"
)

// An Index is a table derived from a region's models. Its key, a plain file name, includes
// a version: when the derivation changes the key does, and what was stored goes unused.
type Index struct {
	Key   string
	Table flat.Table
}

func (i Index) columns() []flat.Column { return flat.Nest(indexPrefix+i.Key, i.Table) }

// LoadIndex fills the table from the region file or the cache, and reports whether either had it whole.
func (r *Region) LoadIndex(index Index) bool {
	return r.file != nil && r.file.Load(index.columns()) == nil || r.cache.load(index)
}

// CacheIndex keeps an index for later runs.
func (r *Region) CacheIndex(index Index) error { return r.cache.save(index) }

// HasIndex reports whether the region file or the cache has an index with a key, whole or not.
func (r *Region) HasIndex(key string) bool {
	return slices.ContainsFunc(r.StoredIndexes(), func(stored StoredIndex) bool { return stored.Key == key })
}

// BuildTime is how long an index took to build on this computer, if that was noted.
func (r *Region) BuildTime(key string) (time.Duration, bool) {
	text, _ := os.ReadFile(filepath.Join(r.cache.dir, key+timeSuffix)) // nothing is no duration
	took, err := time.ParseDuration(string(text))
	return took, err == nil && r.cache.dir != ""
}

// NoteBuildTime keeps that in the cache. A region file cannot, since the same inputs must give the same bytes.
func (r *Region) NoteBuildTime(key string, took time.Duration) {
	if r.cache.dir != "" && os.MkdirAll(r.cache.dir, 0o755) == nil {
		_ = os.WriteFile(filepath.Join(r.cache.dir, key+timeSuffix), []byte(took.String()), 0o644) // at worst it is timed again
	}
}

// A StoredIndex describes an index that lies on disk.
type StoredIndex struct {
	Key    string `json:"key"`
	Bytes  int64  `json:"bytes"`
	Cached bool   `json:"cached"` // in the cache, not in the region file
}

// StoredIndexes lists the indexes in the region file, then those in the cache.
func (r *Region) StoredIndexes() []StoredIndex {
	var stored []StoredIndex
	if r.file == nil {
		return nil
	}
	for _, name := range r.file.Names() {
		if rest, isIndex := strings.CutPrefix(name, indexPrefix); isIndex {
			key, _, _ := strings.Cut(rest, "/")
			if len(stored) == 0 || stored[len(stored)-1].Key != key {
				stored = append(stored, StoredIndex{Key: key})
			}
			stored[len(stored)-1].Bytes += r.file.SizeOf(name)
		}
	}
	return append(stored, r.cache.list()...)
}

// A cache is a folder with one archive for each index of one region.
type cache struct {
	dir, checks string // empty for no cache
	limit       int64  // on the bytes of this folder and its siblings

	mutex  sync.Mutex
	mapped []*archive.Archive
}

// folderIn names a folder for what is derived from regions, or none if there is no cache.
func folderIn(cacheDir, name string) string {
	if cacheDir == "" {
		return ""
	}
	return filepath.Join(cacheDir, "indexes", name)
}

func (c *cache) path(index Index) string { return filepath.Join(c.dir, index.Key+indexSuffix) }

func (c *cache) load(index Index) bool {
	if c.dir == "" {
		return false
	}
	file, err := archive.Open(c.path(index))
	if err != nil {
		return false
	}
	if file.RememberChecks(c.checks); file.Load(index.columns()) != nil {
		_ = file.Close()
		return false
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.mapped = append(c.mapped, file)
	return true
}

func (c *cache) save(index Index) error {
	if c.dir == "" {
		return nil
	}
	if err := os.MkdirAll(c.dir, 0o755); err != nil {
		return err
	}
	defer trim(filepath.Dir(c.dir), c.limit)
	return archive.Write(c.path(index), index.columns())
}

func (c *cache) list() []StoredIndex {
	var stored []StoredIndex
	entries, _ := os.ReadDir(c.dir) // a missing folder is an empty cache
	for _, entry := range entries {
		key, isIndex := strings.CutSuffix(entry.Name(), indexSuffix)
		if info, err := entry.Info(); isIndex && err == nil {
			stored = append(stored, StoredIndex{Key: key, Bytes: info.Size(), Cached: true})
		}
	}
	return stored
}

func (c *cache) close() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var err error
	for _, file := range c.mapped {
		err = errors.Join(err, file.Close())
	}
	c.mapped = nil
	return err
}
